"""What analysts' picks teach the reader about the same plan's other reports. Undoing a pick withdraws it."""

from collections import defaultdict
from typing import Any, NamedTuple

from sqlmodel import Session, col, select

from db.standing import standing_decisions
from db.tables.decisions import Decision
from db.tables.documents import Document
from db.tables.observations import Section


class Pick(NamedTuple):
    """A standing decision on a number whose place in its report is known in words."""

    field: str
    lesson: dict[str, Any]
    document: str
    credit: str  # for the provenance


def picks_by_plan(session: Session) -> dict[str, list[Pick]]:
    """The earliest first."""
    teaching = select(Decision.section_id).where(col(Decision.lesson).is_not(None))
    query = select(Section.id, Section.plan_id, Section.document, Document.name).join(Document)
    sections = {id_ or 0: rest for id_, *rest in session.exec(query.where(col(Section.id).in_(teaching)))}
    picks: dict[str, list[Pick]] = defaultdict(list)
    for made in sorted(standing_decisions(session, sections).values(), key=lambda made: made.id or 0):
        plan_id, sha256, name = sections[made.section_id]
        if made.lesson and plan_id and sha256:
            credit = f"{made.author}'s pick in {name}, page {made.page}"
            picks[plan_id].append(Pick(made.field, made.lesson, sha256, credit))
    return dict(picks)


def picks_by_report(session: Session) -> dict[str, list[tuple[str, Pick]]]:
    """Those made in other reports of its plans, each once, and with the plan as this report names it."""
    picks = picks_by_plan(session)
    query = select(Section).join(Document).where(col(Section.plan_id).in_(picks), Document.media == "pdf")
    found: dict[str, list[tuple[str, Pick]]] = defaultdict(list)
    for section in session.exec(query.order_by(col(Section.name))):
        first: dict[str, Pick] = {}
        for pick in picks[section.plan_id or ""]:
            if pick.document != section.document:
                first.setdefault(f"{pick.field} {pick.lesson}", pick)
        found[section.document] += [(section.name, pick) for pick in first.values()]
    return {sha256: taught for sha256, taught in found.items() if taught}
