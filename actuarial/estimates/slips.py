"""Figures so far out of line that one of them would ruin a national total."""

from dataclasses import replace
from statistics import median

from actuarial.records import PlanHistory
from actuarial.rules.ratios import IMPOSSIBLE
from actuarial.trail import doubted_fields

SLIP = 10  # times the plan's usual amount
NEIGHBOURS, FEWEST_NEIGHBOURS = 4, 2
# What is watched, and the adjusted fields that go with it. An employer's share can rightly jump from nothing.
_WATCHED = {
    "liability": ("liability", "active_liability", "retired_liability"),
    "total_normal_cost": ("total_normal_cost", "employer_normal_cost"),
    "payroll": ("payroll",),
}


def without_impossible(history: PlanHistory) -> tuple[PlanHistory, set[int]]:
    """The adjusted plan without impossible values and what rests on them, and the years that lose any."""
    if not any(doubt.code == IMPOSSIBLE for year in history.years.values() for doubt in year.doubts):
        return history, set()
    lost = {n: names for n in history.years if (names := doubted_fields(history, n, only=IMPOSSIBLE))}
    return _without(history, lost), set(lost)


def without_slips(history: PlanHistory) -> tuple[PlanHistory, dict[int, list[str]]]:
    """The adjusted plan without its slips, and the names of each year's."""
    slips: dict[int, list[str]] = {}
    for name in _WATCHED:
        amounts = {
            n: amount for n, year in history.years.items() if (amount := year.number(f"adjusted_{name}"))
        }
        for number, amount in amounts.items():
            near = sorted(amounts, key=lambda other: abs(other - number))[1 : NEIGHBOURS + 1]
            if len(near) >= FEWEST_NEIGHBOURS and amount > SLIP * median(amounts[other] for other in near):
                slips.setdefault(number, []).append(name)
    lost = {
        n: {f"adjusted_{part}" for name in names for part in _WATCHED[name]} for n, names in slips.items()
    }
    return _without(history, lost), slips


def _without(history: PlanHistory, lost: dict[int, set[str]]) -> PlanHistory:
    years = dict(history.years)
    for number, names in lost.items():
        values = {name: value for name, value in years[number].values.items() if name not in names}
        years[number] = replace(years[number], values=values)
    return replace(history, years=years)
