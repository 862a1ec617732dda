"""Long series from short ones. Rassier (2014), equations 3.1 to 3.12. A series maps years to values."""

from collections.abc import Mapping
from itertools import pairwise
from statistics import fmean

from actuarial.analyses.checks import check_positive, check_share
from actuarial.errors import InputError

Series = Mapping[int, float]
LAG = 20  # years from the accrual of a benefit to its payment


def _positive(series: Series, year: int, name: str) -> float:
    if year not in series:
        raise InputError(f"{name} has no value for {year}.")
    check_positive(**{f"{name} in {year}": series[year]})
    return series[year]


def _known(series: Series, name: str) -> dict[int, float]:
    if not series:
        raise InputError(f"{name} has no values.")
    return dict(series)


def backcast(series: Series, indicator: Series) -> dict[int, float]:
    """Back to the indicator's first year, at the indicator's rates of change."""
    filled = _known(series, "The series")
    ratio = filled[min(filled)] / _positive(indicator, min(filled), "The indicator")
    return {year: ratio * value for year, value in sorted(indicator.items()) if year < min(filled)} | filled


def interpolate(series: Series, indicator: Series | None = None) -> dict[int, float]:
    """Equation 3.11: between known years, the ratio to the indicator moves in a straight line."""
    filled = _known(series, "The series")

    def level(year: int) -> float:
        return 1.0 if indicator is None else _positive(indicator, year, "The indicator")

    for first, last in pairwise(sorted(series)):
        for year in range(first + 1, last):
            along = (year - first) / (last - first)
            filled[year] = level(year) * (
                (1 - along) * series[first] / level(first) + along * series[last] / level(last)
            )
    return dict(sorted(filled.items()))


def extrapolate(series: Series, last_year: int, years: int = 2) -> dict[int, float]:
    """On at the average growth of the previous `years`."""
    filled = _known(series, "The series")
    for year in range(max(filled) + 1, last_year + 1):
        before = [_positive(filled, earlier, "The series") for earlier in range(year - years - 1, year)]
        filled[year] = before[-1] * fmean(later / earlier for earlier, later in pairwise(before))
    return filled


def covered_payroll(active_participants: float, employment: float, wages: float) -> float:
    """Equations 3.1 and 3.2: the coverage rate times all wages."""
    check_positive(active_participants=active_participants, employment=employment, wages=wages)
    return active_participants / employment * wages


def normal_cost_series(
    normal_cost: Series, payroll: Series, benefits: Series, lag: int = LAG
) -> dict[int, float]:
    """Equations 3.3 to 3.7, for every year of `payroll`.

    A later year has the average rate of the two before it. An earlier year has the average rate of the five
    after it, over one plus the five-year average change in the rate of benefits paid `lag` years later.
    """
    known = _known(normal_cost, "normal_cost")
    rates = interpolate({year: cost / _positive(payroll, year, "payroll") for year, cost in known.items()})
    for year in range(max(rates) + 1, max(payroll) + 1):
        rates[year] = fmean(rates[earlier] for earlier in (year - 2, year - 1) if earlier in rates)
    last_paid = max(benefits.keys() & payroll.keys(), default=0)
    for year in range(min(rates) - 1, min(payroll) - 1, -1):
        start = max(
            min(year + lag, last_paid - 5), year
        )  # a shorter lag where the benefits are yet to be paid
        paid = [
            _positive(benefits, one, "benefits") / _positive(payroll, one, "payroll")
            for one in range(start, start + 6)
        ]
        growth = fmean(later / earlier for earlier, later in pairwise(paid))
        rates[year] = fmean(rates[later] for later in range(year + 1, year + 6) if later in rates) / growth
    return {year: rates[year] * payroll[year] for year in sorted(payroll)}


def property_income(
    bonds: float, interest_rate: float, equities: float, dividend_yield: float
) -> tuple[float, float]:
    """Equations 3.8 and 3.9: interest, and dividends."""
    check_share("interest_rate", interest_rate, -0.02, 0.25)
    check_share("dividend_yield", dividend_yield, 0, 0.25)
    return bonds * interest_rate, equities * dividend_yield


def liability_series(
    assets: Series, funded_ratio: Series, benefits: Series | None = None, years: int = 3, lag: int = LAG
) -> dict[int, float]:
    """Equations 3.10 to 3.12: assets over the average funded ratio of the `years` up to each.

    Years with no ratio are interpolated, on the benefits paid `lag` years later if those are given.
    """
    liabilities = {
        year: _positive(assets, year, "assets")
        / fmean(
            _positive(funded_ratio, one, "funded_ratio")
            for one in range(year - years + 1, year + 1)
            if one in funded_ratio
        )
        for year in _known(funded_ratio, "funded_ratio")
    }
    return interpolate(
        liabilities, {year - lag: paid for year, paid in benefits.items()} if benefits else None
    )
