"""A plan's own duration, from the liability at another rate that its valuation or GASB report prints."""

from collections.abc import Iterator
from dataclasses import replace
from math import log
from typing import NamedTuple

from actuarial.discount import HIGHEST_RATE
from actuarial.methods import ENTRY_AGE
from actuarial.methods.conversion import Conversion, factor_of
from actuarial.methods.factors import rate_factors
from actuarial.methods.nearby import REACH, nearest_first
from actuarial.records import PlanHistory, PlanYear, Ref, Step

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
    kind: str = "one-point sensitivity"

    @property
    def duration(self) -> float:
        return log(self.ratio) / log((1 + self.rate) / (1 + self.other_rate))

    @property
    def plausible(self) -> bool:
        return (
            self.ratio > 0
            and POINT <= self.rate <= HIGHEST_RATE - POINT
            and PLAUSIBLE_DURATIONS[0] <= self.duration <= PLAUSIBLE_DURATIONS[1]
        )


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


def one_point_sensitivities(year: PlanYear, *, downward: bool = True) -> Iterator[Sensitivity]:
    """The plausible ones: funding before GASB, and the side toward the standard rate first."""
    sides = [("minus", -POINT), ("plus", POINT)]
    for read in (_funding, _gasb):
        for side, shift in sides if downward else sides[::-1]:
            if (found := read(year, side, shift)) and found.plausible:
                yield found


def low_risk_sensitivity(year: PlanYear) -> Sensitivity | None:
    names = ("discount_rate", "accrued_liability", "low_risk_rate", "low_risk_liability")
    rate, liability, low_rate, low_liability = map(year.number, names)
    # Across less than half a point, rounding in the printed rate would swamp the duration.
    if not (rate and liability and low_rate and low_liability) or rate - low_rate < POINT / 2:
        return None
    inputs = tuple(Ref(year.year, name) for name in names)
    ratio = low_liability / liability
    found = Sensitivity(year.year, None, rate, low_rate, ratio, inputs, "low-default-risk liability")
    return found if found.plausible else None


def own_sensitivity(
    history: PlanHistory, year: int, *, downward: bool, low_risk_toward: float | None = None
) -> Sensitivity | None:
    """That of the nearest year. Given a rate, a low-default-risk liability serves if it is nearer to it."""
    for near in nearest_first(history, year):
        found = next(one_point_sensitivities(near, downward=downward), None)
        if low_risk_toward is not None and (low := low_risk_sensitivity(near)):
            found = min(found or low, low, key=lambda one: abs(one.other_rate - low_risk_toward))
        if found:
            return found
    return None


def power_that_gives(ratio: float, weighted: list[tuple[float, float]]) -> float:
    """The k at which the weighted mean of factor^k is `ratio`. Its logarithm is all but linear in k."""
    total = sum(weight for weight, _ in weighted)
    power = 1.0
    for _ in range(8):
        power *= log(ratio) / log(sum(weight * factor**power for weight, factor in weighted) / total)
    return power


def add_own_duration(
    history: PlanHistory, year: int, conversion: Conversion, steps: dict[str, list[Step]]
) -> None:
    """Raise the method's rate factors to the power at which they give the plan's printed sensitivity."""
    standard, cost_method, from_rate, to_rate = conversion[:4]
    toward = to_rate if standard.own_figures else None
    printed = own_sensitivity(history, year, downward=to_rate < from_rate, low_risk_toward=toward)
    if printed is None:
        note = f" No one-point sensitivity was read within {REACH} years, so the method's duration stands."
        for trail in steps.values():
            trail[0] = replace(trail[0], evidence=trail[0].evidence + note)
        return
    modelled = rate_factors(standard, printed.cost_method or cost_method, printed.rate, printed.other_rate)
    weighted = [(float(trail[0].before or 0), factor_of(modelled, name)) for name, trail in steps.items()]
    power = power_that_gives(printed.ratio, weighted)
    whole_change = rate_factors(standard, cost_method, from_rate, to_rate)
    for name, trail in steps.items():
        before, correction = float(trail[-1].after), factor_of(whole_change, name) ** (power - 1)
        evidence = (
            f"Multiplied by {correction:.4f}: the plan's {printed.kind} of {printed.year} gives a "
            f"duration of {printed.duration:.1f} years, {power:.2f} times the method's."
        )
        trail.append(Step("own_duration", evidence, before, before * correction, printed.inputs))
