"""A report that is read again keeps its plans' ids, whatever the new reading calls them."""

from sqlmodel import Session, col, select

from db.tables.observations import Section
from db.tables.plans import Plan
from identity.matching import Matcher
from identity.names import is_of_totals, says_whose


def keep_plan(session: Session, section: Section, matcher: Matcher) -> None:
    """The plan learns the new name, unless that points to another plan. Then an analyst is asked."""
    plan = session.get_one(Plan, section.plan_id)
    section.match = "matched"
    if is_of_totals(plan.name):
        _free_parts(session, plan)
    if section.year is None:
        return
    match = matcher.match(section.name, section.state, section.system)
    if match.plan_id == plan.id:
        return
    if match.plan_id or (plan.origin != "report" and not match.doubt):
        other = f"that of {match.plan_id}" if match.plan_id else "not one of that plan's"
        section.match, section.match_candidates = "renamed", [plan.id, *filter(None, [match.plan_id])]
        section.match_note = f"It was matched to {plan.id}, but the name that is read now is {other}."
    elif (
        plan.origin == "report"
        and plan.state in (None, section.state)
        and says_whose(section.name, section.state)
    ):
        _learn_name(session, plan, section)
        matcher.replace(plan)


def _learn_name(session: Session, plan: Plan, section: Section) -> None:
    """It replaces the old one if no report has that now, as it may have covered several plans."""
    still_named = select(Section.id).where(Section.plan_id == plan.id, Section.name == plan.name)
    if session.exec(still_named).first() is None:
        plan.name = section.name
    else:
        plan.aliases = [*plan.aliases, section.name]
    plan.state = section.state


def _free_parts(session: Session, totals: Plan) -> None:
    """Totals over plans hold those plans only while some report is read to give them."""
    read = select(Section.name).where(Section.plan_id == totals.id, col(Section.year).is_not(None))
    if not any(is_of_totals(name) for name in session.exec(read)):
        for part in session.exec(select(Plan).where(Plan.part_of == totals.id)):
            part.part_of = None
