"""One plan's results as they stand now. A decision shows at once, without waiting for the whole panel."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlmodel import Session, col

from actuarial.records import PlanHistory
from actuarial.standardize import Standard
from db.histories import reported_histories
from db.inputs import input_digests
from db.overview import panel_is_current
from db.precedence import Readings
from db.results import latest_build, load_results
from db.tables.observations import Observation
from db.tables.plans import Plan
from db.tables.results import BuiltPlan
from flows.building import standardized
from flows.fingerprint import fingerprint
from flows.settings import Settings
from flows.standard import standard_for
from review.queue import open_flags
from review.surroundings import readings_of


@dataclass(frozen=True, slots=True)
class PlanResults:
    history: PlanHistory
    readings: Readings
    flags: dict[tuple[int, str], list[str]]  # open doubts about values of the panel, by year and field
    failure: str | None  # why the history is only as reported


def plan_results(session: Session, settings: Settings, plan: Plan, fields: Collection[str]) -> PlanResults:
    """Its readings are the flagged ones, the decided ones, and all of these fields."""
    standard = standard_for(session, settings)
    failures: dict[str, str] = {}
    history = _stored(session, standard, plan.id)
    if history is None:
        history = next(reported_histories(session, [plan.id]), PlanHistory(plan.id, plan.name, plan.state))
        done = next(standardized([history], standard, failures)) if history.years else []
        history = done[0] if done else history
    flags = {(year, field): found for (_, year, field), found in open_flags(session, [plan.id]).items()}
    wanted = (col(Observation.status) == "flagged") | col(Observation.field).in_(fields)
    return PlanResults(history, readings_of(session, plan.id, wanted), flags, failures.get(plan.id))


def _stored(session: Session, standard: Standard, plan_id: str) -> PlanHistory | None:
    """Unless the plan's inputs, the standard or the code have changed since."""
    build = latest_build(session)
    if build is None or build.fingerprint != fingerprint(standard):
        return None
    if not panel_is_current(session):
        built = session.get(BuiltPlan, (build.id, plan_id))
        if built is None or built.inputs != input_digests(session, [plan_id]).get(plan_id):
            return None
    return next(load_results(session, [plan_id]), None)
