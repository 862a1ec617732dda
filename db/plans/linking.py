"""Giving each newly read part of a report its plan."""

from sqlmodel import Session, col, select

from db.plans.matching import Matcher
from db.plans.names import COMBINED, words_of
from db.plans.registry import all_plans, create_plan
from db.tables.observations import Section
from db.tables.plans import Plan


def link_pending(session: Session) -> None:
    """In the order of their names, so that the plans created do not depend on the order of the files."""
    session.flush()
    pending = session.exec(select(Section).where(Section.match == "pending")).all()
    matcher = Matcher(all_plans(session))
    for section in sorted(pending, key=lambda s: (s.state is None, s.name, s.state or "", s.document)):
        match = matcher.match(section.name, section.state, section.system)
        siblings = select(Section.plan_id).where(Section.document == section.document)
        if match.plan_id and match.plan_id in session.exec(siblings).all():
            match = match._replace(
                plan_id=None,
                candidates=(match.plan_id,),
                doubt=f"Another part of the same report is already {match.plan_id}.",
            )
        if match.doubt:
            section.match, section.match_note = "doubtful", match.doubt
            section.match_candidates = list(match.candidates)
        elif match.plan_id:
            section.match, section.plan_id = "matched", match.plan_id
        else:
            plan = create_plan(session, section.name, section.state, "report")
            matcher.add(plan)
            section.match, section.plan_id = "created", plan.id
    for section in pending:
        if section.plan_id and COMBINED in words_of(section.name, section.state) and section.system:
            _put_parts_under(session, section)
    session.flush()


def _put_parts_under(session: Session, whole: Section) -> None:
    """So that estimates do not count a system's members twice."""
    siblings = select(Section.plan_id).where(Section.document == whole.document)
    for plan in session.exec(select(Plan).where(col(Plan.id).in_(siblings), Plan.id != whole.plan_id)):
        plan.part_of = plan.part_of or whole.plan_id
