"""The analyses as pure functions: national accounts, the full cost of employment, and funding behaviour."""

from actuarial.analyses.accounts import pension_transactions
from actuarial.analyses.employment import (
    amortization_payment,
    employer_share,
    employment_cost,
    market_normal_cost,
    market_unfunded_liability,
)
from actuarial.analyses.funding import Funding, alternative_liabilities, summarize_funding
from actuarial.analyses.funding_model import fit_funding_model, unemployment_change
from actuarial.analyses.private_plans import Filing, tabulate_filings
from actuarial.analyses.series import (
    backcast,
    covered_payroll,
    extrapolate,
    interpolate,
    liability_series,
    normal_cost_series,
    property_income,
)
from actuarial.analyses.smoothing import replay_returns, simulate_gaps, smoothed_value
from actuarial.discount import BEA_SCHEDULE, Constant

__all__ = [
    "BEA_SCHEDULE",
    "Constant",
    "Filing",
    "Funding",
    "alternative_liabilities",
    "amortization_payment",
    "backcast",
    "covered_payroll",
    "employer_share",
    "employment_cost",
    "extrapolate",
    "fit_funding_model",
    "interpolate",
    "liability_series",
    "market_normal_cost",
    "market_unfunded_liability",
    "normal_cost_series",
    "pension_transactions",
    "property_income",
    "replay_returns",
    "simulate_gaps",
    "smoothed_value",
    "summarize_funding",
    "tabulate_filings",
    "unemployment_change",
]
