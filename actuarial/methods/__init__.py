"""Ways to restate a plan's figures on a common cost method and discount rate.

Only names live here, so that the command line's help can import them at no cost.
"""

from typing import NamedTuple

DEFAULT_METHOD = "bea-2013"
TYPICAL_PLAN_METHODS = ("bea-2013", "bea-2018")
MODEL_METHODS = (*TYPICAL_PLAN_METHODS, "lenze-2009")
RATE_ONLY_METHODS = ("pbgc-termination", "pbgc-acm", "uniform", "ippolito", "duration")
METHODS = MODEL_METHODS + RATE_ONLY_METHODS

ACCRUED_BENEFIT = "accrued_benefit"
PROJECTED_UNIT_CREDIT = "projected_unit_credit"
ENTRY_AGE = "entry_age"
BASES = (ACCRUED_BENEFIT, PROJECTED_UNIT_CREDIT, ENTRY_AGE)

# Aggregate and frozen methods have no liability of their own; each stands on the basis that it starts from.
BASIS_OF_COST_METHOD = {
    "entry_age": ENTRY_AGE,
    "projected_unit_credit": PROJECTED_UNIT_CREDIT,
    "unit_credit": ACCRUED_BENEFIT,
    "accrued_benefit": ACCRUED_BENEFIT,
    "aggregate": ENTRY_AGE,
    "frozen_initial_liability": ENTRY_AGE,
    "frozen_attained_age": PROJECTED_UNIT_CREDIT,
}


class Factors(NamedTuple):
    """What to multiply a plan's own figures by."""

    normal_cost: float
    active_liability: float
    retired_liability: float
