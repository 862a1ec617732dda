"""The arithmetic that ties a report's figures together."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Sum:
    words: str
    total: str
    parts: tuple[str, ...]
    optional: tuple[str, ...] = ()  # may be left out; a leading "-" subtracts


@dataclass(frozen=True, slots=True)
class Product:
    words: str
    amount: str
    rate: str
    bases: tuple[str, ...]


SOLVENCY = Sum(
    "the solvency test adds up to the accrued liability",
    "accrued_liability",
    ("solvency_member_contributions", "solvency_retirees", "solvency_active_employer"),
)
UNFUNDED = Sum(
    "liability less assets is the unfunded liability",
    "accrued_liability",
    ("actuarial_assets", "unfunded_liability"),
)
NET_LIABILITY = Sum(
    "total pension liability less net position is the net pension liability",
    "total_pension_liability",
    ("market_assets", "net_pension_liability"),
)
SUMS = (
    SOLVENCY,
    UNFUNDED,
    NET_LIABILITY,
    Sum(
        "the liabilities by status add up to the accrued liability",
        "accrued_liability",
        ("active_liability", "retired_liability"),
        ("inactive_liability",),
    ),
    Sum(
        "future benefits less future normal costs are the accrued liability",
        "pv_future_benefits",
        ("accrued_liability", "pv_future_normal_costs"),
    ),
    Sum(
        "future benefits less future contributions are the accrued liability",
        "pv_future_benefits",
        ("accrued_liability", "pv_future_employer_normal_costs", "pv_future_member_contributions"),
    ),
    Sum(
        "total normal cost less members' share is the employers'",
        "total_normal_cost",
        ("employer_normal_cost", "expected_member_contributions"),
        ("-admin_expense_load",),
    ),
    Sum(
        "the total rate less the members' is the employers'",
        "total_normal_cost_rate",
        ("employer_normal_cost_rate", "member_contribution_rate"),
        ("-admin_expense_rate",),
    ),
)
_PAYROLLS = ("valuation_payroll", "covered_payroll")
PRODUCTS = (
    Product(
        "assets over liability are the funded ratio",
        "actuarial_assets",
        "funded_ratio",
        ("accrued_liability",),
    ),
    Product(
        "rate times payroll is the total normal cost",
        "total_normal_cost",
        "total_normal_cost_rate",
        _PAYROLLS,
    ),
    Product(
        "rate times payroll is the employer normal cost",
        "employer_normal_cost",
        "employer_normal_cost_rate",
        _PAYROLLS,
    ),
    Product(
        "rate times payroll is what members contribute",
        "expected_member_contributions",
        "member_contribution_rate",
        _PAYROLLS,
    ),
    Product("rate times payroll is the expense load", "admin_expense_load", "admin_expense_rate", _PAYROLLS),
)
