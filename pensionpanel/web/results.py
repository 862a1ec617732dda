"""One plan's results as they stand now. A decision shows at once, without waiting for the whole panel."""

from dataclasses import dataclass

from sqlmodel import Session

from actuarial.records import PlanHistory
from db.histories import reported_histories
from db.precedence import Readings
from db.tables.plans import Plan
from flows.building import standardized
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


def plan_results(session: Session, settings: Settings, plan: Plan) -> PlanResults:
    history = next(reported_histories(session, [plan.id]), PlanHistory(plan.id, plan.name, plan.state))
    failures: dict[str, str] = {}
    done = next(standardized([history], standard_for(session, settings), failures)) if history.years else []
    flags = {(year, field): found for (_, year, field), found in open_flags(session, [plan.id]).items()}
    return PlanResults(
        done[0] if done else history, readings_of(session, plan.id), flags, failures.get(plan.id)
    )
