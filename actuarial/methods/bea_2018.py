"""The national accounts since 2018: the typical plan of Lenze (2013), on a projected basis."""

from actuarial.methods import Factors
from actuarial.methods.assumptions import Assumptions
from actuarial.methods.bea_2013 import implied_inflation, plan_inflation, totals


def factors(from_basis: str, to_basis: str, from_rate: float, to_rate: float, plan: Assumptions) -> Factors:
    """The typical plan's totals on the standard's terms, over its totals on the plan's.

    Each side projects pay with the inflation that its own rate implies (footnote 9). The standard's real
    rate is the lower, so the factors are above 1 even where the two discount rates are the same.
    """
    own = totals(plan, from_basis, from_rate, plan_inflation(plan, from_rate))
    standard = totals(plan, to_basis, to_rate, implied_inflation(to_rate, plan.standard_real_rate))
    return Factors(*(after / before for before, after in zip(own, standard, strict=True)))
