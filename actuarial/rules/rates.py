"""Whether a valuation's printed rates can be used together, and which payroll they are shares of."""

from actuarial.rules.ledger import Quantity, Year, pct
from actuarial.rules.payroll import PAYROLL

TOTAL_RATE, EMPLOYER_RATE = "total_normal_cost_rate", "employer_normal_cost_rate"
MEMBER_RATE = "member_contribution_rate"
HIGHEST_MEMBER_RATE = 0.35
SLACK = 0.02  # of pay: expenses and refunds may sit in one rate and not in another
# Times the plan's payroll. A base may look two years ahead, and dollars may lack half a year's interest.
NARROWEST_BASE, WIDEST_BASE = 0.9, 1.25
SLIP = 50  # a base that is this many times larger or smaller is in another scale
_DOLLARS_AND_RATES = (
    ("total_normal_cost", (TOTAL_RATE,)),
    ("employer_normal_cost", (EMPLOYER_RATE,)),
    ("total_normal_cost", (EMPLOYER_RATE, MEMBER_RATE)),
)


def rates_agree(valuation: Year) -> bool:
    """False where total less employer is not the members' rate, as when their payrolls differ."""
    total, employer = valuation.get(TOTAL_RATE), valuation.get(EMPLOYER_RATE)
    if total is None or employer is None:
        return True
    if (member := valuation.get(MEMBER_RATE)) is None:
        return -SLACK <= total - employer <= HIGHEST_MEMBER_RATE
    return abs(total - employer - member) <= SLACK


def rate_base(valuation: Year) -> Quantity | None:
    """The payroll that the valuation's rates are shares of: its dollars over their rate, else as printed.

    The dollars come first, because a report that has two bases calls either its valuation payroll.
    """
    for dollars, rates in _DOLLARS_AND_RATES:
        if valuation.get(dollars, 0) > 0 and all(name in valuation for name in rates):
            rate = sum(valuation[name] for name in rates)
            if rate > 0.01 and not _is_slip(base := valuation[dollars] / rate, valuation):
                words = f"{base:,.0f}, of which the normal cost of {valuation[dollars]:,.0f} is {pct(rate)}"
                return Quantity(base, words, valuation.refs(dollars, *rates))
    return printed_base(valuation)


def printed_base(valuation: Year) -> Quantity | None:
    base = valuation.get("valuation_payroll", 0)
    if base <= 0 or _is_slip(base, valuation):
        return None
    return Quantity(base, f"{base:,.0f}", valuation.refs("valuation_payroll"))


def _is_slip(base: float, valuation: Year) -> bool:
    return not 1 / SLIP < base / valuation.get(PAYROLL, base) < SLIP


def on_other_payroll(valuation: Year, year: Year | None = None) -> bool:
    """Whether the rates are shares of more or less pay than the plan's own, of the valuation or of `year`.

    A closed plan may state them on the pay of other plans' members too, and covered payroll may hold pay that
    bears no normal cost.
    """
    base = rate_base(valuation)
    payroll = valuation.get(PAYROLL) or (year and year.get(PAYROLL))
    if not base or not payroll or NARROWEST_BASE <= base.value / payroll <= WIDEST_BASE:
        return False
    return not _members_refute(valuation, base.value / payroll, payroll)


def _members_refute(valuation: Year, ratio: float, payroll: float) -> bool:
    """Whether what members paid shows their rate to be of this payroll, and not of `ratio` times it.

    The dollars are then a slip, or a part. Purchases of service blur this test, so for a small gap the
    printed base must side with it.
    """
    rate, paid = valuation.get(MEMBER_RATE, 0), valuation.get("member_contributions", 0)
    if rate <= 0.01 or not paid:
        return False
    if ratio > 1:
        return paid <= 1.2 * rate * payroll
    if ratio < 1 / WIDEST_BASE:
        return paid >= 0.85 * rate * payroll
    return paid >= rate * payroll and valuation.get("valuation_payroll", 0) >= payroll


def member_rate(valuation: Year, year: Year | None = None) -> float | None:
    """The members' rate, if it is plausible and a share of this plan's payroll."""
    return None if on_other_payroll(valuation, year) else plausible_member_rate(valuation)


def plausible_member_rate(valuation: Year) -> float | None:
    rate = valuation.get(MEMBER_RATE)
    return None if rate is None or rate > HIGHEST_MEMBER_RATE or not rates_agree(valuation) else rate
