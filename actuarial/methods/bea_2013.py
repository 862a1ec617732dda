"""The method of Lenze (2013): value a typical plan both ways, and take the ratio."""

from functools import lru_cache

from actuarial.methods import ACCRUED_BENEFIT, Factors, members
from actuarial.methods.assumptions import Assumptions
from actuarial.methods.decrements import Curves, Decrements, decrements
from actuarial.methods.valuation import pension_values, value_actives


@lru_cache(maxsize=16)
def _model(plan: Assumptions) -> tuple[Decrements, members.Actives, members.Retirees]:
    return (
        decrements(plan, Curves()),
        members.actives(plan.actives, plan.last_age),
        members.retirees(plan.retirees),
    )


@lru_cache(maxsize=8192)
def totals(plan: Assumptions, basis: str, rate: float, inflation: float) -> tuple[float, float, float]:
    """The typical plan's normal cost, active liability and retired liability."""
    tables, actives, retirees = _model(plan)
    costs = value_actives(plan, tables, basis, rate, inflation)
    cells = actives.entry_age, actives.age
    pensions = pension_values(plan, tables.annuitant_mortality, rate)[retirees.age]
    return (
        float(costs.normal_cost[cells] @ actives.payroll),
        float(costs.liability[cells] @ actives.payroll),
        float(pensions @ retirees.benefits),
    )


def implied_inflation(rate: float, real_rate: float) -> float:
    """Footnote 9. The paper never met a rate below the real one; here that does not make pay fall."""
    return max((1 + rate) / (1 + real_rate) - 1, 0)


def plan_inflation(plan: Assumptions, rate: float) -> float:
    return plan.plan_inflation or implied_inflation(rate, plan.plan_real_rate)


def factors(from_basis: str, to_basis: str, from_rate: float, to_rate: float, plan: Assumptions) -> Factors:
    """The typical plan's totals on the standard's terms, over its totals on the plan's.

    Accrued benefits are valued with the inflation that the standard rate implies, and projected benefits
    with the inflation that the plan's rate implies. So within one basis only the discount rate changes.
    """

    def valued(basis: str, rate: float) -> tuple[float, float, float]:
        if basis == ACCRUED_BENEFIT:
            return totals(plan, basis, rate, implied_inflation(to_rate, plan.standard_real_rate))
        return totals(plan, basis, rate, plan_inflation(plan, from_rate))

    own, standard = valued(from_basis, from_rate), valued(to_basis, to_rate)
    return Factors(*(after / before for before, after in zip(own, standard, strict=True)))
