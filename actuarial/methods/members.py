"""Who is in the plan: the weights with which the valuation's ages and services are added up."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from actuarial.methods import ENTRY_AGE, table_4
from actuarial.methods.assumptions import OLDEST_AGE, YOUNGEST_AGE, Assumptions
from actuarial.methods.decrements import Curves, decrements
from actuarial.methods.mortality import Array
from actuarial.methods.valuation import value_actives
from actuarial.records import Band

# The paper prints no retirees. Benefits in payment follow a bell curve over its ten ages.
RETIREE_AGES = np.arange(47, 93, 5)
RETIREE_MEAN_AGE, RETIREE_AGE_SPREAD = 68.0, 10.0


class Actives(NamedTuple):
    entry_age: NDArray[np.int64]
    age: NDArray[np.int64]
    payroll: Array


class Retirees(NamedTuple):
    age: NDArray[np.int64]
    benefits: Array


@cache
def typical_pay() -> Array:
    """Pay in each cell of Table 4, which is not printed: panel A over the model's entry-age rate."""
    cells, plan = table_4.table_4(), Assumptions()
    tables = decrements(plan, Curves())
    rates = value_actives(plan, tables, ENTRY_AGE, table_4.PLAN_RATE, table_4.PLAN_INFLATION).normal_cost
    return cells.entry_age_normal_cost / rates[cells.entry_age, cells.age]


def _middle(lowest: int | None, highest: int | None) -> int:
    """An open band is taken to be five years wide."""
    if lowest is not None:
        return lowest + 2 if highest is None else (lowest + highest) // 2
    return 0 if highest is None else (max(highest - 4, 0) + highest) // 2


def _amounts(bands: tuple[Band, ...], usual: Array) -> Array:
    """Count times average amount. Where a band prints no amount, `usual` stands in at the others' level."""
    counts = np.array([band.count for band in bands], dtype=float)
    printed = np.array([band.average_amount or 0 for band in bands], dtype=float)
    known = (printed > 0) * counts
    level = known @ printed / (known @ usual) if known.any() else 1
    return np.asarray(counts * np.where(printed > 0, printed, usual * level))


def actives(bands: tuple[Band, ...], last_age: int) -> Actives:
    """Members past the last age keep their service and retire within the year."""
    cells = table_4.table_4()
    cell_service = cells.age - cells.entry_age
    if bands:
        age = np.array([_middle(band.age_from, band.age_to) for band in bands])
        service = np.array([_middle(band.service_from, band.service_to) for band in bands])
        nearest = (np.abs(age[:, None] - cells.age) + np.abs(service[:, None] - cell_service)).argmin(axis=1)
        payroll = _amounts(bands, typical_pay()[nearest])
    else:
        age, service, payroll = cells.age, cell_service, cells.share * typical_pay()
    age = np.clip(age, YOUNGEST_AGE, last_age - 1)
    return Actives(np.maximum(age - service, YOUNGEST_AGE), age, payroll)


def retirees(bands: tuple[Band, ...]) -> Retirees:
    if not bands:
        return Retirees(
            RETIREE_AGES, np.exp(-(((RETIREE_AGES - RETIREE_MEAN_AGE) / RETIREE_AGE_SPREAD) ** 2) / 2)
        )
    age = np.array([_middle(band.age_from, band.age_to) for band in bands])
    return Retirees(np.minimum(age, OLDEST_AGE), _amounts(bands, np.ones(len(bands))))
