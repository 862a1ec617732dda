"""A plan's own members, in place of the typical plan's."""

from dataclasses import replace

from actuarial.methods.nearby import REACH, nearest_first
from actuarial.methods.standard import Standard
from actuarial.records import Band, PlanHistory, PlanYear

GRID_TOLERANCE = 0.25  # a grid this far from the member count covers one tier or group, not the plan


def _covers(bands: tuple[Band, ...], members: float | None) -> bool:
    counted = sum(band.count for band in bands)
    aged = all(band.age_from is not None or band.age_to is not None for band in bands)
    return counted > 0 and aged and (not members or abs(counted / members - 1) <= GRID_TOLERANCE)


def nearest_actives(history: PlanHistory, year: int) -> PlanYear | None:
    """The nearest year with a whole grid of age and service."""
    for near in nearest_first(history, year):
        served = any(band.service_from for band in near.actives)
        if served and _covers(near.actives, near.number("active_members")):
            return near
    return None


def with_own_grids(standard: Standard, history: PlanHistory, year: int) -> tuple[Standard, str]:
    """The standard with the plan's nearest grids as its distributions, and which those were."""
    assumptions, used = standard.assumptions, []
    if near := nearest_actives(history, year):
        assumptions = replace(assumptions, actives=near.actives)
        used.append(f"actives of {near.year}")
    for near in nearest_first(history, year):
        if _covers(near.retirees, near.number("retired_members")):
            assumptions = replace(assumptions, retirees=near.retirees)
            used.append(f"retirees of {near.year}")
            break
    if not used:
        return standard, f"the typical members, as no whole grid was read within {REACH} years"
    return replace(standard, assumptions=assumptions), f"the plan's own {' and '.join(used)}"
