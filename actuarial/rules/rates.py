"""Whether a valuation's printed rates can be used together, and on the plan's payroll."""

from actuarial.rules.ledger import Year
from actuarial.rules.payroll import PAYROLL

TOTAL_RATE, EMPLOYER_RATE = "total_normal_cost_rate", "employer_normal_cost_rate"
MEMBER_RATE = "member_contribution_rate"
HIGHEST_MEMBER_RATE = 0.35
SLACK = 0.02  # of pay: expenses and refunds may sit in one rate and not in another
WIDEST_BASE = 1.25  # times the plan's payroll


def rates_agree(valuation: Year) -> bool:
    """False where total less employer is not the members' rate, as when their payrolls differ."""
    total, employer = valuation.get(TOTAL_RATE), valuation.get(EMPLOYER_RATE)
    if total is None or employer is None:
        return True
    if (member := valuation.get(MEMBER_RATE)) is None:
        return -SLACK <= total - employer <= HIGHEST_MEMBER_RATE
    return abs(total - employer - member) <= SLACK


def on_wider_payroll(valuation: Year) -> bool:
    """A closed plan may state its rates as shares of the pay of members of other plans too."""
    base = valuation.get("valuation_payroll")
    for dollars, rate in (("employer_normal_cost", EMPLOYER_RATE), ("total_normal_cost", TOTAL_RATE)):
        if dollars in valuation and valuation.get(rate, 0) > 0.01:
            base = valuation[dollars] / valuation[rate]
    return base is not None and base > WIDEST_BASE * valuation.get(PAYROLL, base)


def member_rate(valuation: Year) -> float | None:
    """The members' rate, if it is plausible and a share of this plan's payroll."""
    rate = valuation.get(MEMBER_RATE)
    if (
        rate is None
        or rate > HIGHEST_MEMBER_RATE
        or not rates_agree(valuation)
        or on_wider_payroll(valuation)
    ):
        return None
    return rate
