"""Each plan's values as reported: the input of the adjustment rules."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import Any

from sqlmodel import Session, col, select

from actuarial.fields import FIELDS
from actuarial.records import Band, PlanHistory, PlanYear, Value
from actuarial.years import closing_date, fiscal_year
from db.plan_facts import facts_by_plan
from db.precedence import Place, Readings, places, plan_readings, precedence
from db.standing import standing_decisions, subject
from db.tables.observations import MemberGrid
from db.tables.plans import Plan


def reported_histories(session: Session, plan_ids: Collection[str] | None = None) -> Iterator[PlanHistory]:
    """Accepted and reviewed values only, one for each plan, year and field, in the order of plan ids."""
    plans = {plan.id: plan for plan in session.exec(select(Plan))}
    facts = facts_by_plan(session)
    sections: dict[str, dict[int, Place]] = defaultdict(dict)
    for place in places(session, plan_ids):
        sections[place.plan_id][place.id] = place
    with_grids = set(session.exec(select(MemberGrid.section_id).distinct()))
    for plan_id, readings in plan_readings(session, plan_ids):
        years = reported_years(readings)
        if not with_grids.isdisjoint(sections[plan_id]):
            _attach_grids(session, sections[plan_id], years)
        if years:
            yield PlanHistory(
                plan_id, plans[plan_id].name, plans[plan_id].state, years, facts.get(plan_id, ())
            )


def reported_years(readings: Readings) -> dict[int, PlanYear]:
    years: dict[int, PlanYear] = {}
    for (year, field), rivals in sorted(readings.items()):
        usable = [reading.value for reading in rivals if reading.usable]
        if not usable:
            continue
        if len(usable) > 1 and FIELDS[field].source != "statements":
            usable = _at_valuation_date(usable, readings, year) or usable
        years.setdefault(year, PlanYear(year)).values[field] = usable[0]
    return years


def _at_valuation_date(usable: list[Value], readings: Readings, year: int) -> list[Value]:
    """Where a year has two dates, assets and payroll should be those of the day of its liability."""
    liability = readings.get((year, "accrued_liability"))
    if not liability or not liability[0].usable or not (day := liability[0].value.date):
        return []
    return [
        value
        for value in usable
        if value.origin == usable[0].origin and value.date and closing_date(value.date) == closing_date(day)
    ]


def _attach_grids(session: Session, sections: dict[int, Place], years: dict[int, PlanYear]) -> None:
    decided = standing_decisions(session, sections)
    rivals: list[tuple[tuple[Any, ...], str, date, list[dict[str, Any]]]] = []
    for grid in session.exec(select(MemberGrid).where(col(MemberGrid.section_id).in_(sections))):
        if (
            grid.status == "accepted"
            and subject(grid.section_id, f"{grid.kind}_grid", grid.date) not in decided
        ):
            rank = precedence(sections[grid.section_id], grid.kind, fiscal_year(grid.date), grid.date)
            rivals.append(((0, *rank), grid.kind, grid.date, grid.cells))
    for decision in decided.values():
        if decision.cells and decision.action != "reject":
            rivals.append(
                ((-(decision.id or 0),), decision.field.removesuffix("_grid"), decision.date, decision.cells)
            )
    for _, kind, day, cells in sorted(rivals, key=lambda rival: rival[0], reverse=True):
        if year := years.get(fiscal_year(day)):
            setattr(year, kind, tuple(Band(**cell) for cell in cells))
