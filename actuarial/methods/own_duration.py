"""A plan's own duration, from the one-point sensitivity that its valuation or GASB report prints."""

from math import log
from typing import NamedTuple

from actuarial.discount import HIGHEST_RATE
from actuarial.methods import ENTRY_AGE
from actuarial.methods.nearby import nearest_first
from actuarial.records import PlanHistory, PlanYear, Ref

POINT = 0.01
PLAUSIBLE_DURATIONS = (4.0, 25.0)


class Sensitivity(NamedTuple):
    """The printed liability at `other_rate` is `ratio` times that at `rate`."""

    year: int
    cost_method: str | None  # None: the plan's own
    rate: float
    other_rate: float
    ratio: float
    inputs: tuple[Ref, ...]

    @property
    def duration(self) -> float:
        return log(self.ratio) / log((1 + self.rate) / (1 + self.other_rate))


def _funding(year: PlanYear, side: str, shift: float) -> Sensitivity | None:
    names = ("discount_rate", "accrued_liability", f"accrued_liability_rate_{side}_1")
    rate, liability, shifted = map(year.number, names)
    if not (rate and liability and shifted):
        return None
    inputs = tuple(Ref(year.year, name) for name in names)
    return Sensitivity(year.year, None, rate, rate + shift, shifted / liability, inputs)


def _gasb(year: PlanYear, side: str, shift: float) -> Sensitivity | None:
    """Assets do not move with the rate, so the total liability moves by as much as the net one."""
    net_name = "net_pension_liability" if "net_pension_liability" in year.values else "market_assets"
    names = (
        "gasb_discount_rate",
        "total_pension_liability",
        net_name,
        f"net_pension_liability_rate_{side}_1",
    )
    rate, total, printed, shifted = map(year.number, names)
    if not (rate and total) or printed is None or shifted is None:
        return None
    assets = printed if net_name == "market_assets" else total - printed
    inputs = tuple(Ref(year.year, name) for name in names)
    return Sensitivity(year.year, ENTRY_AGE, rate, rate + shift, (assets + shifted) / total, inputs)


def own_sensitivity(history: PlanHistory, year: int, *, downward: bool) -> Sensitivity | None:
    """The nearest plausible one: funding before GASB, and the side toward the standard rate first."""
    sides = [("minus", -POINT), ("plus", POINT)]
    for near in nearest_first(history, year):
        for read in (_funding, _gasb):
            for side, shift in sides if downward else sides[::-1]:
                found = read(near, side, shift)
                if (
                    found
                    and found.ratio > 0
                    and POINT <= found.rate <= HIGHEST_RATE - POINT
                    and PLAUSIBLE_DURATIONS[0] <= found.duration <= PLAUSIBLE_DURATIONS[1]
                ):
                    return found
    return None


def power_that_gives(ratio: float, weighted: list[tuple[float, float]]) -> float:
    """The k at which the weighted mean of factor^k is `ratio`. Its logarithm is all but linear in k."""
    total = sum(weight for weight, _ in weighted)
    power = 1.0
    for _ in range(8):
        power *= log(ratio) / log(sum(weight * factor**power for weight, factor in weighted) / total)
    return power
