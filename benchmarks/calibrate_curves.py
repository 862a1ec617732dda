"""Fit the termination, disability and merit curves of `bea-2013` to Lenze (2013), and show the shipped fit.

The targets are the ratio of panel B to panel A in the 45 cells of Table 4, the ratio of their averages, and
the average pay of Table 3. No national or state total is used.
"""

import numpy as np

from actuarial.methods import ACCRUED_BENEFIT, ENTRY_AGE, table_4
from actuarial.methods.assumptions import Assumptions
from actuarial.methods.decrements import Curves, decrements
from actuarial.methods.mortality import Array
from actuarial.methods.valuation import value_actives

# Round figures for a general workforce. A light pull toward them settles what Table 4 cannot.
START = Curves(0.035, 0.21, 9.0, 0.5, 2.0, 0.0016, 0.12, 0.045)
PULL = 0.03
RATIO_WEIGHT = 3


def against_the_paper(curves: Curves) -> tuple[Array, float, float]:
    """Model over paper: for each cell's B/A, for the ratio of the averages, and for average pay."""
    cells, plan = table_4.table_4(), Assumptions()
    tables, at = decrements(plan, curves), (cells.entry_age, cells.age)
    a = value_actives(plan, tables, ENTRY_AGE, table_4.PLAN_RATE, table_4.PLAN_INFLATION)
    b = value_actives(plan, tables, ACCRUED_BENEFIT, table_4.STANDARD_RATE, table_4.STANDARD_INFLATION)
    pay = cells.entry_age_normal_cost / a.normal_cost[at]
    modelled, printed = b.normal_cost[at] * pay, cells.accrued_benefit_normal_cost
    return (
        modelled / printed,
        float(modelled @ cells.share / (printed @ cells.share)),
        float(np.average(pay, weights=cells.share)) / table_4.AVERAGE_PAY,
    )


def _curves(shifts: Array) -> Curves:
    return Curves(*(np.array(START) * np.exp(shifts)).tolist())


def _misses(shifts: Array) -> Array:
    cells, ratio, pay = against_the_paper(_curves(shifts))
    return np.concatenate([np.log(cells), [RATIO_WEIGHT * np.log(ratio), np.log(pay)], PULL * shifts])


def fit() -> Curves:
    """Least squares in the logarithms, by half Gauss-Newton steps."""
    shifts, nudge = np.zeros(len(START)), 1e-6
    for _ in range(40):
        misses = _misses(shifts)
        slopes = np.array([(_misses(shifts + step) - misses) / nudge for step in nudge * np.eye(len(START))])
        shifts -= np.linalg.lstsq(slopes.T, misses)[0] / 2
    return _curves(shifts)


def main() -> None:
    print(f"{'parameter':<20}{'fitted':>10}{'shipped':>10}")
    for name, fitted, shipped in zip(Curves._fields, fit(), Curves(), strict=True):
        print(f"{name:<20}{fitted:>10.4f}{shipped:>10.4f}")
    cells, ratio, pay = against_the_paper(Curves())
    print(
        f"Shipped curves against the paper: worst cell {np.abs(cells - 1).max():.1%}, "
        f"ratio {ratio - 1:+.1%}, average pay {pay - 1:+.1%}"
    )


if __name__ == "__main__":
    main()
