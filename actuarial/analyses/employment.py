"""The full cost of employing a workforce, and of its unfunded liability. Norcross and Hardgrave (2011)."""

from typing import NamedTuple

from actuarial.analyses.checks import check_not_negative, check_positive, check_share
from actuarial.discount import HIGHEST_RATE
from actuarial.errors import InputError
from actuarial.methods.rate_only import duration

DURATION = 15.0


class Cost(NamedTuple):
    item: str
    amount: float
    per_worker: float | None
    share_of_budget: float | None


def _market_factor(discount_rate: float, market_rate: float, years: float) -> float:
    check_share("discount_rate", discount_rate, 0, HIGHEST_RATE)
    check_share("market_rate", market_rate, 0, HIGHEST_RATE)
    check_positive(duration=years)
    return duration(discount_rate, market_rate, years).normal_cost


def market_normal_cost(
    employer_normal_cost: float,
    member_contributions: float,
    discount_rate: float,
    market_rate: float,
    years: float = DURATION,
) -> float:
    """The whole normal cost is restated, and the employer bears all of the difference."""
    total = employer_normal_cost + member_contributions
    return total * _market_factor(discount_rate, market_rate, years) - member_contributions


def employment_cost(
    *,
    pay: float,
    employer_normal_cost: float,
    policy_offsets: float = 0,
    market_normal_cost: float | None = None,
    life_insurance: float | None = None,
    health_insurance: float | None = None,
    retiree_health: float | None = None,
    legally_required: float | None = None,
    workers: float | None = None,
    budget: float | None = None,
) -> list[Cost]:
    """Each item given, then the total with pensions as reported, without offsets, and at a market rate."""
    given = {
        "pay": pay,
        "life_insurance": life_insurance,
        "health_insurance": health_insurance,
        "retiree_health": retiree_health,
        "legally_required": legally_required,
    }
    others = {item: amount for item, amount in given.items() if amount is not None}
    check_not_negative(**others, policy_offsets=policy_offsets)
    check_positive(**{name: n for name, n in (("workers", workers), ("budget", budget)) if n is not None})
    pensions = {"as_reported": employer_normal_cost, "without_offsets": employer_normal_cost + policy_offsets}
    if market_normal_cost is not None:
        pensions["at_market_rate"] = market_normal_cost
    items = others | {f"pension_{name}": cost for name, cost in pensions.items()}
    items |= {f"total_{name}": sum(others.values()) + cost for name, cost in pensions.items()}
    return [
        Cost(item, amount, amount / workers if workers else None, amount / budget if budget else None)
        for item, amount in items.items()
    ]


def market_unfunded_liability(
    liability: float, market_assets: float, discount_rate: float, market_rate: float, years: float = DURATION
) -> float:
    check_not_negative(liability=liability, market_assets=market_assets)
    return liability * _market_factor(discount_rate, market_rate, years) - market_assets


def employer_share(amount: float, employer_payroll: float, plan_payroll: float) -> float:
    """A local employer's part of a shared plan's amount, by payroll."""
    check_positive(plan_payroll=plan_payroll)
    if not 0 <= employer_payroll <= plan_payroll:
        raise InputError(
            f"employer_payroll is {employer_payroll:,.0f}, but must be from 0 to the plan's payroll."
        )
    return amount * employer_payroll / plan_payroll


def amortization_payment(
    amount: float, rate: float, years: int, growth: float = 0, *, in_advance: bool = True
) -> float:
    """The first of `years` payments that grow by `growth`: 0 is level dollar, payroll's is level percent."""
    check_share("The interest rate", rate, 0, HIGHEST_RATE)
    check_share("growth", growth, -0.1, 0.15)
    if not 1 <= years <= 200:
        raise InputError(f"years is {years}, but must be from 1 to 200.")
    annuity_due = sum(((1 + growth) / (1 + rate)) ** year for year in range(years))
    return amount / annuity_due * (1 if in_advance else 1 + rate)
