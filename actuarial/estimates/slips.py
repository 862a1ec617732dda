"""Figures so far out of line with a plan's other years that one of them would ruin a national total."""

from dataclasses import replace
from statistics import median

from actuarial.records import PlanHistory

SLIP = 10  # times the plan's usual amount
NEIGHBOURS, FEWEST_NEIGHBOURS = 4, 2
# What is watched, and the adjusted fields that go with it. An employer's share can rightly jump from nothing.
_WATCHED = {
    "liability": ("liability", "active_liability", "retired_liability"),
    "total_normal_cost": ("total_normal_cost", "employer_normal_cost"),
    "payroll": ("payroll",),
}


def without_slips(history: PlanHistory) -> tuple[PlanHistory, dict[int, list[str]]]:
    """The adjusted plan without its slips, and the names of each year's."""
    years, slips = dict(history.years), dict[int, list[str]]()
    for name, parts in _WATCHED.items():
        amounts = {
            n: amount for n, year in history.years.items() if (amount := year.number(f"adjusted_{name}"))
        }
        for number, amount in amounts.items():
            near = sorted(amounts, key=lambda other: abs(other - number))[1 : NEIGHBOURS + 1]
            if len(near) >= FEWEST_NEIGHBOURS and amount > SLIP * median(amounts[other] for other in near):
                dropped = {f"adjusted_{part}" for part in parts}
                values = {field: v for field, v in years[number].values.items() if field not in dropped}
                years[number] = replace(years[number], values=values)
                slips.setdefault(number, []).append(name)
    return replace(history, years=years), slips
