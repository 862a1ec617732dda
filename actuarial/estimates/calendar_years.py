"""From a plan's fiscal years to calendar years. Lenze (2009), appendix."""

import datetime as dt
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from actuarial.discount import HIGHEST_RATE, Schedule
from actuarial.estimates.quantities import STANDARD, Point, cola_counts, quantities
from actuarial.estimates.slips import without_impossible, without_slips
from actuarial.plan_facts import fact_in_year
from actuarial.records import PlanHistory
from actuarial.rules import adjust
from actuarial.standardize import Standard, standardize
from actuarial.years import closing_date

MEMBERS_REACH = 5  # years over which a count of members stands in for a missing one
FASTEST_GROWTH = 0.10  # a year, in extrapolating


class Part(NamedTuple):
    value: float
    filled: float  # the share of it that rests on stand-ins


@dataclass(slots=True)
class SampleYear:
    """One plan in one calendar year."""

    plan_id: str
    state: str
    year: int
    members: float | None  # active
    parts: dict[str, Part]
    from_report: bool = False
    fiscal_liability: float | None = None  # as printed, to recognize one plan under two names
    cola: tuple[str, ...] = ()
    beneficiaries: float | None = None
    slips: tuple[str, ...] = ()  # fields of the fiscal year that were left out
    impossible: bool = False  # whether impossible values of the fiscal year were left out


def calendar_rate(standard: Standard, year: int) -> float | None:
    """One rate for the whole calendar year: a yield series gives that of December."""
    rate = standard.discount_rule.rate_for(year, dt.date(year, 12, 31))
    return rate if rate is not None and 0 <= rate <= HIGHEST_RATE else None


def sample_years(reported: PlanHistory, standard: Standard) -> list[SampleYear]:
    """Adjusts and standardizes a plan, and gives it in calendar years."""
    if not reported.state:
        return []
    adjusted, impossible = without_impossible(adjust(reported, standard.conventions, for_estimates=True))
    adjusted, slips = without_slips(adjusted)
    rates = {year: rate for year in adjusted.years if (rate := calendar_rate(standard, year)) is not None}
    # Both fiscal years of a calendar year are restated at its rate, so a change of rate is not smeared.
    own = _restated(adjusted, standard, rates)
    shifted = {year + 1: rate for year, rate in rates.items() if rates.get(year + 1) != rate}
    as_next = own | _restated(adjusted, standard, shifted, only=True)
    members, beneficiaries = _counts(adjusted, "active_members"), _counts(adjusted, "retired_members")
    found = []
    for number, year in adjusted.years.items():
        excluded = fact_in_year(reported.facts, "exclude_from_estimates", number)
        if (excluded and excluded.value) or not (own[number] or number in slips or number in impossible):
            continue
        before, after = own.get(number - 1, {}), as_next.get(number + 1, {})
        same_rate = rates.get(number - 1) == rates.get(number)
        parts = {
            name: to_calendar_year(
                before.get(name) if same_rate or name not in STANDARD else None, point, after.get(name)
            )
            for name, point in own[number].items()
        }
        printed = year.values.get("accrued_liability")
        found.append(
            SampleYear(
                reported.plan_id,
                reported.state,
                number,
                _at_year_end(members, number),
                parts,
                from_report=bool(printed and printed.origin != "imported"),
                fiscal_liability=year.number("accrued_liability"),
                cola=cola_counts(year),
                beneficiaries=_at_year_end(beneficiaries, number),
                slips=tuple(slips.get(number, ())),
                impossible=number in impossible,
            )
        )
    return found


def _restated(
    adjusted: PlanHistory, standard: Standard, rates: dict[int, float], only: bool = False
) -> dict[int, dict[str, Point]]:
    """The quantities of every year, or `only` of those in `rates`, each standardized at its rate."""
    wanted = {number: year for number, year in adjusted.years.items() if number in rates}
    if wanted:
        history = adjusted if standard.uses_nearby_years else replace(adjusted, years=wanted)
        done = standardize(history, replace(standard, discount=Schedule(tuple(sorted(rates.items())))))
        wanted = {number: done.years[number] for number in wanted}
    return {
        number: quantities(year) for number, year in (wanted if only else adjusted.years | wanted).items()
    }


def _counts(history: PlanHistory, name: str) -> dict[int, Point]:
    counted = {
        number: Point(float(value.value), value.date)
        for number, year in history.years.items()
        if (value := year.values.get(name))
    }
    found = dict(counted)
    for number in history.years.keys() - counted.keys() if counted else ():
        nearest = min(counted, key=lambda other: abs(other - number))
        if abs(nearest - number) <= MEMBERS_REACH:
            found[number] = counted[nearest]
    return found


def _at_year_end(counts: dict[int, Point], year: int) -> float | None:
    return to_calendar_year(None, counts[year], counts.get(year + 1)).value if year in counts else None


@cache
def _month(day: dt.date | None) -> int:
    return closing_date(day).month if day else 6


def to_calendar_year(before: Point | None, point: Point, after: Point | None) -> Part:
    """The weighted mean of the fiscal year that ends in the calendar year and the next.

    A year that ends in month m has the weight m/12. Where the next is lacking, it is extrapolated at the
    growth of the year before, and counts as filled.
    """
    month = _month(point.date)
    if month == 12:
        return Part(point.value, point.filled)
    if after is None:
        growth = point.value / before.value - 1 if before and before.value > 0 and point.value > 0 else 0
        after = Point(point.value * (1 + min(max(growth, -FASTEST_GROWTH), FASTEST_GROWTH)), point.date, True)
    weight = (12 - month) / (12 - month + _month(after.date))
    return Part(
        point.value + weight * (after.value - point.value),
        (1 - weight) * point.filled + weight * after.filled,
    )
