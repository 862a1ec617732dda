"""Analysts' decisions on which plan a report belongs to, and that two plans are one."""

from sqlmodel import Session, select

from actuarial.errors import UsageError
from db.tables.decisions import PlanDecision
from db.tables.observations import Section
from db.tables.plans import Plan
from identity.matching import Matcher
from identity.names import GENERIC, names_state, words_of
from identity.registry import all_plans, create_plan
from review.queue import refresh_queue, refresh_report_items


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
    session.add(
        PlanDecision(
            action="assign",
            section_id=section.id,
            from_plan=before,
            to_plan=after,
            author=author,
            reason=reason,
        )
    )
    section.plan_id, section.match, section.match_note = after, "decided", ""
    if plan and section.state == plan.state and before is None and _says_whose(section.name, plan):
        plan.aliases = list(dict.fromkeys([*plan.aliases, section.name]))
    refresh_queue(session, list(filter(None, (before, after))))
    refresh_report_items(session)


def _says_whose(name: str, plan: Plan) -> bool:
    """Only such a name may become an alias, by which next year's report is matched without asking."""
    return not name.startswith("Unnamed plan") and (
        names_state(name, plan.state) or not set(words_of(name, plan.state)) <= GENERIC
    )


def merge(session: Session, absorbed: Plan, into: Plan, *, author: str, reason: str) -> None:
    """The absorbed plan's reports, imports and facts go to the other, and its id and names lead there."""
    if absorbed.id == into.id:
        raise UsageError(f"{into.id} cannot be merged into itself.")
    for plan in (absorbed, into):
        if plan.merged_into:
            raise UsageError(f"{plan.id} has already been merged into {plan.merged_into}.")
    session.add(
        PlanDecision(action="merge", from_plan=absorbed.id, to_plan=into.id, author=author, reason=reason)
    )
    for section in session.exec(select(Section).where(Section.plan_id == absorbed.id)):
        section.plan_id = into.id
    for part in session.exec(select(Plan).where(Plan.part_of == absorbed.id)):
        part.part_of = None if part is into else into.id
    absorbed.merged_into = into.id
    into.ppd_id, into.website = into.ppd_id or absorbed.ppd_id, into.website or absorbed.website
    refresh_queue(session, [absorbed.id, into.id])
    refresh_report_items(session)
