"""What analysts' picks teach the reader about the same plan's other reports. Undoing a pick withdraws it."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from sqlmodel import Session, col, select

from db.standing import standing_decisions
from db.tables.decisions import Decision, PlanDecision
from db.tables.documents import Document
from db.tables.observations import Section
from review.log import is_undone


class Pick(NamedTuple):
    """A standing decision on a number whose place in its report is known in words."""

    field: str
    lesson: dict[str, Any]
    document: str
    credit: str  # for the provenance


def picks_by_report(
    session: Session, plan_ids: Collection[str] | None = None
) -> dict[str, list[tuple[str, Pick]]]:
    """Those made in other reports of its plans, each once, and with the plan as this report names it.

    With `plan_ids`, for those plans' reports only.
    """
    query = select(Section).join(Document).where(Document.media == "pdf").order_by(col(Section.name))
    if plan_ids is not None:
        wanted = col(Section.document).in_(select(Section.document).where(col(Section.plan_id).in_(plan_ids)))
        query = query.where(wanted)
        plan_ids = set(filter(None, session.exec(select(Section.plan_id).where(wanted))))
    picks = _picks_by_plan(session, plan_ids)
    found: dict[str, list[tuple[str, Pick]]] = defaultdict(list)
    for section in session.exec(query.where(col(Section.plan_id).in_(picks))) if picks else ():
        first: dict[str, Pick] = {}
        for pick in picks[section.plan_id or ""]:
            if pick.document != section.document:
                first.setdefault(f"{pick.field} {pick.lesson}", pick)
        found[section.document] += [(section.name, pick) for pick in first.values()]
    return {sha256: taught for sha256, taught in found.items() if taught}


def _picks_by_plan(session: Session, plan_ids: Collection[str] | None) -> dict[str, list[Pick]]:
    """The earliest first."""
    teaching = select(Decision.section_id).where(col(Decision.lesson).is_not(None))
    query = select(Section, Document.name).join(Document).where(col(Section.id).in_(teaching))
    if plan_ids is not None:
        query = query.where(col(Section.plan_id).in_(plan_ids))
    sections = {section.id or 0: (section, name) for section, name in session.exec(query)}
    picks: dict[str, list[Pick]] = defaultdict(list)
    for made in sorted(standing_decisions(session, sections).values(), key=lambda made: made.id or 0):
        section, name = sections[made.section_id]
        if made.lesson and section.plan_id:
            credit = f"{made.author} picked in {name}, page {made.page}"
            picks[section.plan_id].append(Pick(made.field, made.lesson, section.document, credit))
    return dict(picks)


def name_taught_by(session: Session, section: Section) -> PlanDecision | None:
    """The standing decision that made the name under which a report prints a plan one of its aliases."""
    query = select(PlanDecision).where(
        PlanDecision.to_plan == section.plan_id, PlanDecision.action == "assign"
    )
    taught = (made for made in session.exec(query).all() if (made.before or {}).get("alias") == section.name)
    return next((made for made in taught if not is_undone(session, made)), None)
