"""The arithmetic behind the rules. Money is in dollars and rates are fractions."""

from collections.abc import Sequence
from statistics import fmean


def roll_forward(liability: float, normal_cost: float, benefits: float, rate: float) -> float:
    """L(t) = (L(t-1) + N)(1 + i) - B(1 + i/2), with N at the start of the year. Lenze (2009), equation 21."""
    return (liability + normal_cost) * (1 + rate) - benefits * (1 + rate / 2)


def roll_back(liability: float, normal_cost: float, benefits: float, rate: float) -> float:
    """Equation 21 solved for L(t-1): (L(t) + B(1 + i/2)) / (1 + i) - N."""
    return (liability + benefits * (1 + rate / 2)) / (1 + rate) - normal_cost


def residual_normal_cost(opening: float, closing: float, benefits: float, rate: float) -> float:
    """Equation 21 solved for N: all of the liability's change that is neither interest nor benefits."""
    return roll_back(closing, opening, benefits, rate)


def restate_by_duration(liability: float, duration: float, rate: float, new_rate: float) -> float:
    """L* = L / (1 + D (r* - r) / (1 + r*)), with D in years. Lenze (2009), appendix, on New York City."""
    return liability / (1 + duration * (new_rate - rate) / (1 + new_rate))


def with_interest(amount: float, rate: float, years: float) -> float:
    """amount × (1 + i)^years. Negative years take interest off."""
    return float(amount * (1 + rate) ** years)


def level_dollar_payment(balance: float, rate: float, years: int = 30) -> float:
    """The constant payment, at the start of each year, that pays off a balance: U d / (1 - v^n)."""
    if rate == 0:
        return balance / years
    return balance * (rate / (1 + rate)) / (1 - (1 + rate) ** -years)


def trimmed_mean(values: Sequence[float]) -> float:
    """The mean without the highest and the lowest quarter; of three values, the middle one."""
    cut = (len(values) + 1) // 4
    return fmean(sorted(values)[cut : len(values) - cut])


def grow_between(first: float, last: float, share: float) -> float:
    """The value `share` of the way from one positive amount to another, at a constant rate of growth."""
    return float(first * (last / first) ** share)
