"""Giving each newly read part of a report its plan."""

from sqlmodel import Session, col, func, select

from actuarial.fields import SIZE_FIELDS
from actuarial.states import STATES
from db.tables.observations import Observation, Section
from db.tables.plans import Plan
from identity.figures import plan_with_its_figures
from identity.matching import Match, Matcher
from identity.names import LOCAL, is_of_totals, names_state, words_of
from identity.registry import all_plans, create_plan
from identity.renaming import keep_plan

_NEAR_YEARS, _TIMES_SMALLER = 6, 5
_SMALLEST_IN_REGISTRY = 250e6  # dollars; it lists only large systems


def link_pending(session: Session) -> None:
    """The largest first, so that the plans created do not depend on the order of the files."""
    session.flush()
    pending = session.exec(select(Section).where(Section.match == "pending")).all()
    matcher = Matcher(all_plans(session))
    sizes = {section.id: _size(session, section) for section in pending}
    pending = sorted(
        pending, key=lambda s: (not s.plan_id, s.state is None, -sizes[s.id], s.name, s.document)
    )
    for section in pending:
        if section.plan_id:
            keep_plan(session, section, matcher)
        else:
            _link(session, section, matcher)
    for section in pending:
        if section.match == "doubtful":  # a report that came after it may have its figures
            _link_by_figures(session, section)
        is_totals = is_of_totals(section.name)
        if is_totals and section.plan_id and section.year and section.system:
            _put_parts_under(session, section)
    session.flush()


def _link(session: Session, section: Section, matcher: Matcher) -> None:
    match = matcher.match(section.name, section.state, section.system)
    if match.plan_id and match.plan_id in _plans_beside(session, section):
        match = Match(None, (match.plan_id,), f"Another part of the same report is already {match.plan_id}.")
    if match.plan_id and (doubt := _too_small(session, section, session.get_one(Plan, match.plan_id))):
        match = Match(None, (match.plan_id,), doubt)
    if match.doubt:
        section.match, section.match_note = "doubtful", match.doubt
        section.match_candidates = list(match.candidates)
    elif match.plan_id:
        section.match, section.plan_id = "matched", match.plan_id
    elif not _link_by_figures(session, section):
        plan = create_plan(session, section.name, section.state, "report")
        plan.aliases, plan.part_of = _other_names(section), matcher.whole_of(section.name, section.state)
        matcher.add(plan)
        section.match, section.plan_id = "created", plan.id


def _link_by_figures(session: Session, section: Section) -> bool:
    if plan_id := plan_with_its_figures(session, section, but=_plans_beside(session, section)):
        section.match, section.plan_id, section.match_candidates = "matched", plan_id, []
        section.match_note = "Matched by its amounts, which another source gives for this plan."
    return plan_id is not None


def _plans_beside(session: Session, section: Section) -> set[str | None]:
    """Those that other parts of its report were read to be about."""
    read = select(Section.plan_id).where(Section.document == section.document, col(Section.year).is_not(None))
    return set(session.exec(read))


def _size(session: Session, section: Section) -> float:
    query = select(func.max(Observation.number)).where(
        Observation.section_id == section.id, col(Observation.field).in_(SIZE_FIELDS)
    )
    return session.exec(query).one() or 0


def _too_small(session: Session, section: Section, plan: Plan) -> str:
    """One employer's account in a statewide system is reported under the system's name."""
    size, year = _size(session, section), section.year or 0
    near = select(Section).where(
        Section.plan_id == plan.id, col(Section.year).between(year - _NEAR_YEARS, year + _NEAR_YEARS)
    )
    usual = max((_size(session, other) for other in session.exec(near).all()), default=0)
    if (
        0
        < size
        < max(usual / _TIMES_SMALLER, _SMALLEST_IN_REGISTRY * (plan.origin == "registry" and year >= 2000))
    ):
        return f"It is named like {plan.id}, but far smaller (${size:,.0f}). It may be one employer's part."
    return ""


def _other_names(section: Section) -> list[str]:
    """A plan of a statewide system also issues reports under its own name alone."""
    system = section.system or ""
    own = section.name.removeprefix(f"{system}: ")
    is_statewide = names_state(system, section.state) and LOCAL.isdisjoint(words_of(system, section.state))
    return [f"{STATES[section.state or '']} {own}"] if is_statewide and own != section.name else []


def _put_parts_under(session: Session, whole: Section) -> None:
    """So that estimates do not count a system's members twice."""
    siblings = select(Section.plan_id).where(Section.document == whole.document)
    for plan in session.exec(select(Plan).where(col(Plan.id).in_(siblings), Plan.id != whole.plan_id)):
        plan.part_of = plan.part_of or whole.plan_id
