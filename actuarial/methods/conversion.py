"""How one plan-year's figures get from the method and rate of their valuation to the standard."""

from typing import NamedTuple

from actuarial.methods import Factors
from actuarial.methods.standard import Standard
from actuarial.records import Ref


class Conversion(NamedTuple):
    standard: Standard  # with the plan's own members and terms, where those are asked for
    cost_method: str
    from_rate: float
    to_rate: float
    factors: Factors
    evidence: str
    inputs: tuple[Ref, ...]


def factor_of(found: Factors, part: str) -> float:
    return found.retired_liability if part == "retired_liability" else found.active_liability
