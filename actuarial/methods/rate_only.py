"""Formulas that change the discount rate and leave the cost method alone. Rates are fractions.

Normal cost is earned by active members, so it takes their factor.
"""

from math import exp

from actuarial.methods import Factors


def _factors(active: float, retired: float) -> Factors:
    return Factors(normal_cost=active, active_liability=active, retired_liability=retired)


def pbgc_termination(from_rate: float, to_rate: float) -> Factors:
    """exp(-15.02 (r* - r)) for actives and exp(-5.38 (r* - r)) for retirees. Rassier (2014), A.1 and A.2."""
    change = to_rate - from_rate
    return _factors(exp(-15.02 * change), exp(-5.38 * change))


def pbgc_acm(from_rate: float, to_rate: float, retirement_age: float) -> Factors:
    """0.94^(100 (r* - r)) for retirees; for actives, times ((1 + r) / (1 + r*))^(age - 50). A.3 and A.4."""
    retired = 0.94 ** (100 * (to_rate - from_rate))
    return _factors(retired * ((1 + from_rate) / (1 + to_rate)) ** (retirement_age - 50), retired)


def uniform(from_rate: float, to_rate: float, years_in_retirement: int, years_to_retirement: int) -> Factors:
    """Members spread evenly over the years of retirement, and over the years until it. A.5 and A.6.

    These are the sums of annuities due behind the paper's closed forms, which divide by zero at a zero rate.
    """

    def active(rate: float) -> float:
        wait = sum((1 + rate) ** -year for year in range(1, years_to_retirement + 1))
        return wait * sum((1 + rate) ** -year for year in range(years_in_retirement))

    def retired(rate: float) -> float:
        return sum((years_in_retirement - year) * (1 + rate) ** -year for year in range(years_in_retirement))

    return _factors(active(to_rate) / active(from_rate), retired(to_rate) / retired(from_rate))


def ippolito(from_rate: float, to_rate: float) -> Factors:
    """exp(-7.7 (r* - r)) for actives and exp(-5.7 (r* - r)) for retirees. Mitchell and Smith (1994)."""
    change = to_rate - from_rate
    return _factors(exp(-7.7 * change), exp(-5.7 * change))


def duration(from_rate: float, to_rate: float, years: float) -> Factors:
    """((1 + r) / (1 + r*))^years, as if all were paid on one day. Norcross and Hardgrave (2011)."""
    factor = ((1 + from_rate) / (1 + to_rate)) ** years
    return _factors(factor, factor)
