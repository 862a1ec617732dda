"""Analysts' decisions on which plan a report belongs to, and that two plans are one."""

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from actuarial.errors import UsageError
from db.tables.decisions import PlanDecision
from db.tables.documents import Document
from db.tables.observations import Section
from db.tables.plans import Plan
from identity import link_pending
from identity.matching import Matcher
from identity.names import says_whose
from identity.registry import all_plans, create_plan
from review.deciding import ConflictError
from review.log import is_undone
from review.plans import plan_decisions, sections_of
from review.queue import refresh_queue, refresh_report_items
from review.reports import section_named

_MATCH = ("match", "match_note")
_INHERITED = ("ppd_id", "website")


def plan_named(session: Session, name: str, state: str | None) -> Plan:
    """The plan of that name, which is made if there is none."""
    name = " ".join(name.split())
    if not name:
        raise UsageError("A plan needs a name.")
    known = Matcher(all_plans(session)).match(name, state).plan_id
    return session.get_one(Plan, known) if known else create_plan(session, name, state, "analyst")


def assign(session: Session, section: Section, plan: Plan | None, *, author: str, reason: str) -> None:
    """With no plan, the figures stay out of the panel. The decision outlives re-extraction."""
    before, after = section.plan_id, plan.id if plan else None
    learns = bool(
        plan and section.state == plan.state and before is None and says_whose(section.name, plan.state)
    )
    alias = section.name if plan and learns and section.name not in plan.aliases else None
    session.add(
        PlanDecision(
            action="assign",
            section_id=section.id,
            from_plan=before,
            to_plan=after,
            author=author,
            reason=reason,
            before=section.model_dump(include=set(_MATCH)) | {"alias": alias},
        )
    )
    section.plan_id, section.match, section.match_note = after, "decided", ""
    if plan and alias:
        plan.aliases = [*plan.aliases, alias]
        _match_again(session, section, Section.match == "doubtful")
    refresh_queue(session, list(filter(None, (before, after))))
    refresh_report_items(session)


def _match_again(session: Session, like: Section, *only: ColumnElement[bool] | bool) -> None:
    """Other reports' plans of the same name, once that name has become an alias or has ceased to be one."""
    query = select(Section).where(Section.name == like.name, Section.state == like.state, *only)
    for section in session.exec(query.where(Section.id != like.id)).all():
        section.plan_id, section.match, section.match_note, section.match_candidates = None, "pending", "", []
    link_pending(session)


def section_for(session: Session, document: Document, plan: Plan, *, author: str) -> Section:
    """The plan's part of a report, which is made if the reader found none."""
    sections = session.exec(
        select(Section).where(Section.document == document.sha256).order_by(col(Section.id))
    ).all()
    if section := next((section for section in sections if section.plan_id == plan.id), None):
        return section
    is_taken = any(section.name == plan.name and section.year for section in sections)
    section = section_named(session, document, f"{plan.name} ({plan.id})" if is_taken else plan.name)
    assign(session, section, plan, author=author, reason="")
    return section


def merge(session: Session, absorbed: Plan, into: Plan, *, author: str, reason: str) -> None:
    """The absorbed plan's reports, imports and facts go to the other, and its id and names lead there."""
    if absorbed.id == into.id:
        raise UsageError(f"{into.id} cannot be merged into itself.")
    for plan in (absorbed, into):
        if plan.merged_into:
            raise UsageError(f"{plan.id} has already been merged into {plan.merged_into}.")
    before = {
        "moved": sections_of(session, absorbed.id),
        "kept": sections_of(session, into.id),
        "parts": list(session.exec(select(Plan.id).where(Plan.part_of == absorbed.id))),
        "inherited": [name for name in _INHERITED if not getattr(into, name)],
    }
    session.add(
        PlanDecision(
            action="merge",
            from_plan=absorbed.id,
            to_plan=into.id,
            before=before,
            author=author,
            reason=reason,
        )
    )
    for section in session.exec(select(Section).where(Section.plan_id == absorbed.id)):
        section.plan_id = into.id
    for part in session.exec(select(Plan).where(Plan.part_of == absorbed.id)):
        part.part_of = None if part is into else into.id
    absorbed.merged_into = into.id
    into.ppd_id, into.website = into.ppd_id or absorbed.ppd_id, into.website or absorbed.website
    refresh_queue(session, [absorbed.id, into.id])
    refresh_report_items(session)


def take_back(session: Session, made: PlanDecision) -> list[str]:
    """Puts back what stood before the decision, and gives the plans that this changes."""
    for plan in (session.get(Plan, plan_id) for plan_id in (made.to_plan, made.from_plan) if plan_id):
        if plan and plan.merged_into and (made.section_id or plan.id == made.to_plan):
            raise ConflictError(
                f"{plan.name} has since been merged into {plan.merged_into}. Undo that first."
            )
    if made.section_id is None:
        _part_again(session, made)
    else:
        _unassign(session, made, session.get_one(Section, made.section_id))
    return [plan_id for plan_id in (made.from_plan, made.to_plan) if plan_id]


def _standing(session: Session, section: Section) -> PlanDecision | None:
    made = plan_decisions(session, section.id or 0)
    return next((decision for decision in reversed(made) if not is_undone(session, decision)), None)


def _unassign(session: Session, made: PlanDecision, section: Section) -> None:
    if (standing := _standing(session, section)) and standing.id != made.id:
        raise ConflictError(f"{standing.author} has since chosen this report's plan again. Undo that first.")
    # A decision of the first release kept no record of what stood before it.
    before = made.before or {"match": "matched" if made.from_plan else "pending", "match_note": ""}
    section.plan_id, section.match, section.match_note = made.from_plan, before["match"], before["match_note"]
    if section.match == "pending" and section.year is None:
        section.match = "decided"  # an analyst made it, so its name must not lead back to the plan
    if before.get("alias"):
        plan = session.get_one(Plan, made.to_plan)
        plan.aliases = [alias for alias in plan.aliases if alias != before["alias"]]
        _match_again(session, section, Section.match == "matched", Section.plan_id == plan.id)
    elif section.match == "pending":
        link_pending(session)


def _part_again(session: Session, made: PlanDecision) -> None:
    """Reports that came after the merge, or that it kept no record of, go by their names."""
    absorbed, into = session.get_one(Plan, made.from_plan), session.get_one(Plan, made.to_plan)
    before = made.before or {}
    absorbed.merged_into = None
    for name in before.get("inherited", ()):
        if getattr(into, name) == getattr(absorbed, name):
            setattr(into, name, None)
    for part in before.get("parts", ()):
        session.get_one(Plan, part).part_of = absorbed.id
    matcher = Matcher(all_plans(session))
    for section in session.exec(select(Section).where(Section.plan_id == into.id)).all():
        chosen = _standing(session, section)
        if chosen and (chosen.id or 0) > (made.id or 0):
            continue
        named = (
            chosen.to_plan if chosen else matcher.match(section.name, section.state, section.system).plan_id
        )
        if not chosen and section.name.partition(" ")[0] == absorbed.id:
            named = absorbed.id  # an imported file's section is named for its plan's id
        if section.id in before.get("moved", ()) or (
            named == absorbed.id and section.id not in before.get("kept", ())
        ):
            section.plan_id = absorbed.id
