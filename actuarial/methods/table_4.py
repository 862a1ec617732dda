"""The 45 age and service cells that Lenze (2013) prints in Table 4."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from actuarial.methods.mortality import Array

PLAN_RATE, PLAN_INFLATION = 0.08, 1.08 / 1.049 - 1  # panel A
STANDARD_RATE, STANDARD_INFLATION = 0.055, 1.055 / 1.025 - 1  # panel B
AVERAGE_PAY = 35_735  # Table 3


class Table4(NamedTuple):
    entry_age: NDArray[np.int64]
    age: NDArray[np.int64]
    entry_age_normal_cost: Array
    accrued_benefit_normal_cost: Array
    share: Array


@cache
def table_4() -> Table4:
    text = files("actuarial").joinpath("data", "lenze_2013_table_4.toml").read_text(encoding="utf-8")
    panels = {name: np.concatenate(rows, dtype=float) for name, rows in tomllib.loads(text).items()}
    row, column = np.tril_indices(9)
    return Table4(entry_age=20 + 5 * (row - column), age=22 + 5 * row, **panels)
