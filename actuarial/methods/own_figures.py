"""What a plan's own reports say in place of the typical plan: its members' ages, and its duration."""

from collections.abc import Iterator
from dataclasses import replace
from math import log
from typing import NamedTuple

from actuarial.discount import HIGHEST_RATE
from actuarial.methods import ENTRY_AGE
from actuarial.methods.standard import Standard
from actuarial.records import Band, PlanHistory, PlanYear, Ref

REACH = 5  # years; both change slowly, and few plans print them every year
POINT = 0.01
PLAUSIBLE_DURATIONS = (4.0, 25.0)
GRID_TOLERANCE = 0.25  # a grid this far from the member count covers one tier or group, not the plan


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


def _nearest_first(history: PlanHistory, year: int) -> Iterator[PlanYear]:
    for distance in range(REACH + 1):
        for other in sorted({year - distance, year + distance}):
            if other in history.years:
                yield history.years[other]


def _covers(bands: tuple[Band, ...], members: float | None) -> bool:
    counted = sum(band.count for band in bands)
    aged = all(band.age_from is not None or band.age_to is not None for band in bands)
    return counted > 0 and aged and (not members or abs(counted / members - 1) <= GRID_TOLERANCE)


def with_own_grids(standard: Standard, history: PlanHistory, year: int) -> tuple[Standard, str]:
    """The standard with the plan's nearest grids as its distributions, and which those were."""
    assumptions, used = standard.assumptions, []
    for near in _nearest_first(history, year):
        served = any(band.service_from for band in near.actives)
        if served and _covers(near.actives, near.number("active_members")):
            assumptions = replace(assumptions, actives=near.actives)
            used.append(f"actives of {near.year}")
            break
    for near in _nearest_first(history, year):
        if _covers(near.retirees, near.number("retired_members")):
            assumptions = replace(assumptions, retirees=near.retirees)
            used.append(f"retirees of {near.year}")
            break
    if not used:
        return standard, f"the typical members, as no whole grid was read within {REACH} years"
    return replace(standard, assumptions=assumptions), f"the plan's own {' and '.join(used)}"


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
    for near in _nearest_first(history, year):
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
