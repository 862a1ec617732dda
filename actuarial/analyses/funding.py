"""How well plans are funded, in stock and in flow. Mitchell and Smith (1994), Tables 1 and A1."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from actuarial.analyses.checks import check_share
from actuarial.discount import HIGHEST_RATE
from actuarial.methods.rate_only import ippolito

# Wage growth, discount rate and years until retirement. Each pension is paid for 37 - 23 years.
ALTERNATIVES = {"pbo_2": (0.05, 0.07, 23), "pbo_3": (0.05, 0.07, 18), "pbo_4": (0.05, 0.08, 23)}
YEARS_RETIRED = 14
WINDING_DOWN = 3  # beneficiaries for each active member


@dataclass(frozen=True, slots=True)
class Funding:
    """One plan in one year. What is not known is None."""

    plan_id: str
    year: int
    state: str | None = None
    liability: float | None = None
    retired_liability: float | None = None
    market_assets: float | None = None
    required_contribution: float | None = None
    employer_contributions: float | None = None
    discount_rate: float | None = None
    wage_growth_rate: float | None = None
    covered_payroll: float | None = None
    active_members: float | None = None
    retired_members: float | None = None

    @property
    def stock_ratio(self) -> float | None:
        return ratio(self.market_assets, self.liability)

    @property
    def flow_ratio(self) -> float | None:
        return ratio(self.employer_contributions, self.required_contribution)

    @property
    def winding_down(self) -> bool:
        """So few are still working that amounts per worker mean little."""
        return (ratio(self.retired_members, self.active_members) or 0) > WINDING_DOWN

    @property
    def spread(self) -> float | None:
        """The assumed return less assumed wage growth: in effect, the real discount rate."""
        if self.discount_rate is None or self.wage_growth_rate is None:
            return None
        return self.discount_rate - self.wage_growth_rate


class FundingSummary(NamedTuple):
    plans: int
    median_stock_ratio: float | None
    weighted_stock_ratio: float | None
    median_flow_ratio: float | None
    weighted_flow_ratio: float | None
    mean_spread: float | None


def ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


def summarize_funding(plans: Sequence[Funding]) -> FundingSummary:
    """A weighted ratio is that of the sums, over the plans that have both of its figures."""
    stocks = [(plan.stock_ratio, plan.liability or 0) for plan in plans if plan.stock_ratio is not None]
    flows = [
        (plan.flow_ratio, plan.required_contribution or 0) for plan in plans if plan.flow_ratio is not None
    ]
    spreads = [plan.spread for plan in plans if plan.spread is not None]
    return FundingSummary(len(plans), *_middles(stocks), *_middles(flows), ratio(sum(spreads), len(spreads)))


def _middles(weighted: list[tuple[float, float]]) -> tuple[float | None, float | None]:
    mean = ratio(sum(value * weight for value, weight in weighted), sum(weight for _, weight in weighted))
    return (median(value for value, _ in weighted) if weighted else None), mean


def alternative_liabilities(plan: Funding, common_rate: float) -> dict[str, float | None]:
    """PBO-1 weights Ippolito's two factors by head count. PBO-2 to PBO-4 revalue by equation A3."""
    found: dict[str, float | None] = dict.fromkeys(("pbo_1", *ALTERNATIVES))
    rate, growth = plan.discount_rate, plan.wage_growth_rate
    check_share("The common rate", common_rate, 0, HIGHEST_RATE)
    if plan.liability is None or rate is None:
        return found
    check_share(f"discount_rate of {plan.plan_id} in {plan.year}", rate, 0, HIGHEST_RATE)
    if plan.active_members is not None and plan.retired_members:
        retired, by = (
            plan.retired_members / (plan.active_members + plan.retired_members),
            ippolito(rate, common_rate),
        )
        found["pbo_1"] = plan.liability * (
            (1 - retired) * by.active_liability + retired * by.retired_liability
        )
    if growth is not None and plan.retired_liability is not None:
        for name, (new_growth, new_rate, wait) in ALTERNATIVES.items():
            deferral = ((1 + new_growth) / (1 + new_rate) * (1 + rate) / (1 + growth)) ** wait
            active = (plan.liability - plan.retired_liability) * deferral
            found[name] = (active + plan.retired_liability) * _annuity(new_rate) / _annuity(rate)
    return found


def _annuity(rate: float) -> float:
    return sum((1 + rate) ** -year for year in range(1, YEARS_RETIRED + 1))
