"""Private plans' liability and normal cost at a common rate, from Form 5500. Rassier (2014), section 3."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from actuarial.analyses.checks import check_not_negative, check_share
from actuarial.discount import HIGHEST_RATE, Discount
from actuarial.errors import InputError
from actuarial.methods.factors import factors
from actuarial.methods.standard import Standard

REPORTING_CHANGED = 2009


@dataclass(frozen=True, slots=True)
class Filing:
    plan: str  # the sponsor's EIN and the plan's number
    year: int
    discount_rate: float
    liability: float
    retired_liability: float
    normal_cost: float
    assets: float = 0.0
    member_contributions: float = 0.0
    admin_expenses: float = 0.0

    def __post_init__(self) -> None:
        check_share("The effective interest rate", self.discount_rate, 0.005, HIGHEST_RATE)
        check_not_negative(retired_liability=self.retired_liability, normal_cost=self.normal_cost)
        if self.retired_liability > self.liability:
            raise InputError("The retirees' funding target is more than the whole.")

    @property
    def comparable_normal_cost(self) -> float:
        """From 2009 the form adds expenses and takes members' contributions off. This undoes both."""
        if self.year < REPORTING_CHANGED:
            return self.normal_cost
        return max(self.normal_cost - self.admin_expenses, 0) + self.member_contributions


class PrivateYear(NamedTuple):
    year: int
    plans: int
    discount_rate: float
    reported_liability: float
    liability: float
    normal_cost: float
    assets: float
    coverage_factor: float  # the amounts have been multiplied by it


def tabulate_filings(
    filings: Iterable[Filing],
    discount: Discount,
    method: str = "pbgc-termination",
    incomplete: Collection[int] = (),
) -> list[PrivateYear]:
    """Of a plan's filings for one year, the last stands.

    Years that are `incomplete` are adjusted for coverage.
    """
    standard = Standard(method)
    if standard.target_basis:
        raise InputError(
            "Funding targets are accrued benefits already. Use a method that changes only the rate,"
            f" not {method}."
        )
    years: dict[int, dict[str, Filing]] = defaultdict(dict)
    for filing in filings:
        years[filing.year][filing.plan] = filing
    if unknown := set(incomplete) - years.keys():
        raise InputError(f"There are no filings for {min(unknown)}, so its coverage cannot be adjusted.")
    table = []
    for year, plans in sorted(years.items()):
        rate = discount.rate_for(year)
        if rate is None:
            raise InputError(f"There is no rate for {year} in {discount}.")
        scale = coverage_factor(years, year, incomplete) if year in incomplete else 1.0
        amounts = (_restated(filing, standard, rate) for filing in plans.values())
        reported, liability, cost, assets = (scale * sum(column) for column in zip(*amounts, strict=True))
        table.append(PrivateYear(year, len(plans), rate, reported, liability, cost, assets, scale))
    return table


def _restated(filing: Filing, standard: Standard, rate: float) -> tuple[float, float, float, float]:
    by = factors(standard, "unit_credit", filing.discount_rate, rate)
    active = filing.liability - filing.retired_liability
    liability = active * by.active_liability + filing.retired_liability * by.retired_liability
    return filing.liability, liability, filing.comparable_normal_cost * by.normal_cost, filing.assets


def coverage_factor(years: dict[int, dict[str, Filing]], year: int, incomplete: Collection[int]) -> float:
    """The nearest complete year's liability, over the part of it whose plans have also filed for `year`."""
    complete = min(years.keys() - set(incomplete), key=lambda other: (abs(other - year), other), default=None)
    whole = years[complete] if complete else {}
    present = sum(filing.liability for plan, filing in whole.items() if plan in years[year])
    if not present:
        raise InputError(
            f"The coverage of {year} cannot be adjusted: it shares no plan with a complete year."
        )
    return sum(filing.liability for filing in whole.values()) / present
