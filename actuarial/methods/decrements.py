"""How members of the typical plan leave service and are paid: users' tables, or smooth curves.

Lenze (2013) takes termination, disability and merit pay from a book in copyright. The curves stand in for
those tables; `benchmarks/calibrate_curves.py` fits them to the paper's Table 4, and to nothing else.
"""

from typing import NamedTuple

import numpy as np

from actuarial.methods import mortality
from actuarial.methods.assumptions import Assumptions, ByAge, ByEntryAge
from actuarial.methods.mortality import AGES, Array, by_age


class Curves(NamedTuple):
    termination_floor: float = 0.022  # the yearly rate that older members tend to
    termination_at_20: float = 0.133  # on top of the floor, at age 20
    termination_fade: float = 11.8  # years of age over which that excess falls by 1/e
    new_hire_excess: float = 1.64  # proportion added in the first year of service
    new_hire_fade: float = 4.9  # years of service over which it falls by 1/e
    disability_at_45: float = 0.0013
    disability_growth: float = 0.125  # for each year of age
    merit_at_20: float = 0.047  # the yearly raise, which falls in a straight line to nothing at 65


class Decrements(NamedTuple):
    """Yearly rates by age. `termination` is by entry age, then age; `merit` is a pay index."""

    termination: Array
    disability: Array
    merit: Array
    employee_mortality: Array
    annuitant_mortality: Array
    disabled_mortality: Array


def termination_curve(curves: Curves) -> Array:
    """Nobody withdraws who could retire early instead, at 55 with ten years of service."""
    service = np.maximum(AGES - AGES[:, None], 0)
    youth = np.exp(-np.maximum(AGES - 20, 0) / curves.termination_fade)
    settled = curves.termination_floor + curves.termination_at_20 * youth
    rates = settled * (1 + curves.new_hire_excess * np.exp(-service / curves.new_hire_fade))
    return np.where((AGES >= 55) & (service >= 10), 0.0, rates)


def disability_curve(curves: Curves) -> Array:
    return curves.disability_at_45 * np.exp(curves.disability_growth * (np.minimum(AGES, 65) - 45.0))


def merit_curve(curves: Curves) -> Array:
    raises = curves.merit_at_20 * np.clip((65 - AGES) / 45, 0, 1)
    return np.asarray(np.cumprod(1 + raises) / (1 + raises), dtype=np.float64)


def _termination_table(table: ByEntryAge) -> Array:
    """Each entry age takes the rates of the nearest listed one."""
    listed = np.array([entry_age for entry_age, _ in table])
    nearest = np.abs(AGES[:, None] - listed).argmin(axis=1)
    return np.asarray(np.array([by_age(rates) for _, rates in table])[nearest], dtype=np.float64)


def decrements(assumptions: Assumptions, curves: Curves) -> Decrements:
    def supplied(table: ByAge, default: Array) -> Array:
        return by_age(table) if table else default

    return Decrements(
        _termination_table(assumptions.termination) if assumptions.termination else termination_curve(curves),
        supplied(assumptions.disability, disability_curve(curves)),
        supplied(assumptions.merit, merit_curve(curves)),
        supplied(assumptions.employee_mortality, mortality.employee_mortality()),
        supplied(assumptions.annuitant_mortality, mortality.annuitant_mortality()),
        supplied(assumptions.disabled_mortality, mortality.disabled_mortality()),
    )
