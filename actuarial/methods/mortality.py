"""The RP-2000 death rates, as arrays indexed by age."""

import csv
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from actuarial.methods.assumptions import OLDEST_AGE, ByAge

Array = NDArray[np.float64]
AGES = np.arange(OLDEST_AGE + 1)


def by_age(table: ByAge) -> Array:
    """A value for every age: straight lines between the listed ages, level beyond them."""
    ages, values = zip(*table, strict=True)
    return np.asarray(np.interp(AGES, ages, values), dtype=np.float64)


@cache
def _published(name: str) -> ByAge:
    lines = files("actuarial").joinpath("data", "rp2000.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return tuple((int(row["age"]), float(row[name])) for row in rows if row[name])


def employee_mortality(*, female: bool = False) -> Array:
    return by_age(_published("female_employee" if female else "male_employee"))


def annuitant_mortality(*, female: bool = False) -> Array:
    """The healthy annuitants' table starts at 50; younger annuitants take the employees' rates."""
    table = _published("female_annuitant" if female else "male_annuitant")
    return np.where(table[0][0] > AGES, employee_mortality(female=female), by_age(table))


def disabled_mortality() -> Array:
    return by_age(_published("male_disabled"))


def annuities_due(death_rates: Array, discount: float) -> Array:
    """At each age, the value of 1 a year for life, paid in advance: a(x) = 1 + v (1 - q(x)) a(x + 1)."""
    values = [1.0]
    for rate in death_rates[-2::-1].tolist():
        values.append(1 + discount * (1 - rate) * values[-1])
    return np.array(values[::-1])
