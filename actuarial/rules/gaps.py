"""Liabilities for years without a usable one. All from Lenze (2009), section V and the appendix."""

import datetime as dt
from itertools import pairwise

from actuarial.rules.basis import (
    ENTRY_AGE,
    SPREAD_GAIN,
    borrowed_basis,
    funding_basis,
    resembling_basis,
)
from actuarial.rules.cost import COST_METHOD, COST_RATE, TOTAL
from actuarial.rules.formulas import grow_between, roll_back, roll_forward, with_interest
from actuarial.rules.ledger import Ledger, Quantity, Year, pct, start
from actuarial.rules.liability import LIABILITY, METHOD, RATE, Liability, funding_liability
from actuarial.rules.payroll import PAYROLL
from actuarial.years import closing_date

LONGEST_GAP = 2  # valuations are at most three years apart
LONGEST_BACKCAST = 7  # the paper's longest: 2007 back to 2000


def add_years_between_valuations(ledger: Ledger) -> None:
    valued = [year.number for year in ledger if "accrued_liability" in year and "discount_rate" in year]
    between = (range(first + 1, last) for first, last in pairwise(valued))
    ledger.add_years([number for gap in between if len(gap) <= LONGEST_GAP for number in gap])


def fill_liabilities(ledger: Ledger) -> None:
    measured = {year.number for year in ledger if LIABILITY in year}
    for year in reversed(ledger.years.values()):
        if LIABILITY not in year and (
            filled := backcast_liability(year, measured) or spread_gain_liability(year)
        ):
            filled.put(year)
    known = {year.number for year in ledger if LIABILITY in year}
    for year in ledger:
        sides = LIABILITY not in year and year.around(lambda other: other.number in known, LONGEST_GAP)
        if sides and (filled := interpolate_liability(year, *sides) or roll_liability_forward(year)):
            filled.put(year)


def backcast_liability(year: Year, measured: set[int]) -> Liability | None:
    """Equation 21 run backwards from a later entry age liability, for a year of aggregate or frozen funding.

    L(t) = (L(t+1) + B(1 + i/2)) / (1 + i) - N, with N the later entry age normal cost rate × payroll.
    """
    funding, later = funding_basis(year), year.ledger.year(year.number + 1)
    if not funding or funding.cost_method not in SPREAD_GAIN or LIABILITY not in later:
        return None
    anchor = year.nearest(lambda other: other.number in measured, LONGEST_BACKCAST, 1)
    continues = later.number in measured or later.values[LIABILITY].steps[0].rule == "backcast_liability"
    if not anchor or not continues or later.values[METHOD].value != ENTRY_AGE:
        return None
    return _rolled("backcast_liability", year, later, flows=later)


def roll_liability_forward(year: Year) -> Liability | None:
    """Equation 21 from last year, for a year between two valuations on different methods or rates."""
    if LIABILITY not in year.previous:
        return None
    return _rolled("roll_liability_forward", year, year.previous, flows=year)


def _rolled(rule: str, year: Year, source: Year, flows: Year) -> Liability | None:
    cost, benefits = _normal_cost_like(source, flows), flows.get("benefit_payments")
    if cost is None or benefits is None:
        return None
    roll = roll_forward if source.number < year.number else roll_back
    value = roll(source[LIABILITY], cost.value, benefits, source[RATE])
    if value <= 0:
        return None
    evidence = (
        f"From {source[LIABILITY]:,.0f} in {source.number}, with interest at {pct(source[RATE])}, "
        f"benefits of {benefits:,.0f} and {cost.words}."
    )
    inputs = (*source.refs(LIABILITY, RATE), flows.ref("benefit_payments"), *cost.inputs)
    amount = start(rule, evidence, value, *inputs, filled=True)
    return Liability(amount, borrowed_basis(source, METHOD, RATE), _same_day(source, year))


def _normal_cost_like(liability: Year, year: Year) -> Quantity | None:
    """Total normal cost at the start of `year`, at the rate of the nearest year on the liability's basis."""

    def alike(other: Year) -> bool:
        return (
            TOTAL in other
            and (other is year or PAYROLL in other)
            and other.values[COST_METHOD].value == liability.values[METHOD].value
            and other[COST_RATE] == liability[RATE]
        )

    source = year if alike(year) else year.nearest(alike, LONGEST_BACKCAST + 1)
    if not source:
        return None
    cost = with_interest(source[TOTAL], liability[RATE], -0.5 * (source.values[TOTAL].timing == "middle"))
    if PAYROLL not in year:
        return Quantity(cost, f"normal cost of {cost:,.0f}", year.refs(TOTAL)) if source is year else None
    share = cost / source[PAYROLL]
    words = f"normal cost of {pct(share)} of payroll, as in {source.number}"
    return Quantity(share * year[PAYROLL], words, (*source.refs(TOTAL, PAYROLL), year.ref(PAYROLL)))


def spread_gain_liability(year: Year) -> Liability | None:
    """The aggregate or frozen liability as published, where there is nothing to do otherwise."""
    published = funding_liability(year)
    return published and published._replace(basis=resembling_basis(published.basis))


def interpolate_liability(year: Year, first: Year, last: Year) -> Liability | None:
    """Constant growth between two valuations on the same method and rate, as when they are biennial."""
    if any(first.values[name].value != last.values[name].value for name in (METHOD, RATE)):
        return None
    share = (year.number - first.number) / (last.number - first.number)
    evidence = (
        f"Between {first[LIABILITY]:,.0f} in {first.number} and {last[LIABILITY]:,.0f} in {last.number}, "
        "which are on the same method and rate."
    )
    value = grow_between(first[LIABILITY], last[LIABILITY], share)
    amount = start(
        "interpolate_liability", evidence, value, first.ref(LIABILITY), last.ref(LIABILITY), filled=True
    )
    return Liability(amount, borrowed_basis(first, METHOD, RATE), _same_day(first, year))


def _same_day(source: Year, year: Year) -> dt.date | None:
    if not (day := source.date(LIABILITY)):
        return None
    day = closing_date(day)
    return dt.date(year.number, day.month, min(day.day, 28) if day.month == 2 else day.day)
