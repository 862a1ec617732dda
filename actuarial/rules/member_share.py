"""The members' share of normal cost, in dollars: what lies between the total and the employers' part."""

from actuarial.rules.ledger import Quantity, Year, pct
from actuarial.rules.members import MEMBERS
from actuarial.rules.payroll import PAYROLL
from actuarial.rules.rates import (
    EMPLOYER_RATE,
    HIGHEST_MEMBER_RATE,
    MEMBER_RATE,
    TOTAL_RATE,
    on_other_payroll,
    plausible_member_rate,
    rates_agree,
)

EXPECTED = "expected_member_contributions"

Share = tuple[str, Quantity]  # with the name of the rule that found it


def share_of_published(
    year: Year, valuation: Year, payroll: Quantity | None, in_dollars: bool
) -> Share | None:
    """For a valuation's own figure: the employers' rate is the total less the members'. Lenze (2009)."""
    if not rates_agree(valuation):
        return actual_member_contributions(year)
    return (
        (published_member_amount(valuation) if in_dollars else None)
        or member_rate_on_payroll(valuation, payroll)
        or difference_of_rates(valuation, payroll)
        or published_member_amount(valuation)
        or actual_member_contributions(year)
    )


def share_of_schedule(year: Year, total: float | None, payroll: Quantity | None) -> Share | None:
    """For the figure in a schedule of changes: methods 1a to 1d of Lenze (2013), in that order."""
    before = year.previous
    printed = before.get("total_normal_cost")
    # Schedules often restate last year's normal cost on the pay that was in fact earned.
    restated = total is not None and printed is not None and abs(total - printed) > 0.01 * printed
    if not restated and (found := published_member_amount(before)):
        return "method_1a_member_amount", found[1]
    if rates_agree(before) and (found := _by_rates(before, total) or member_rate_on_payroll(before, payroll)):
        return "method_1b_member_rate", found[1]
    if total is not None and (found := _by_present_values(before, total) or _by_present_values(year, total)):
        return found
    found = actual_member_contributions(year)
    return found and ("method_1d_actual_contributions", found[1])


def published_member_amount(valuation: Year) -> Share | None:
    """The dollars that the valuation expects of members, or its total less its employer normal cost."""
    most = HIGHEST_MEMBER_RATE * valuation.get(PAYROLL, float("inf"))
    if valuation.get(EXPECTED, most) < most:
        words = f"{valuation[EXPECTED]:,.0f}, as the valuation of {valuation.number} expected"
        return "published_member_amount", Quantity(valuation[EXPECTED], words, valuation.refs(EXPECTED))
    names = ("total_normal_cost", "employer_normal_cost")
    if (share := _difference(valuation, *names)) is None or share > most:
        return None
    words = f"{share:,.0f}, total less employer normal cost in the valuation of {valuation.number}"
    return "published_member_amount", Quantity(share, words, valuation.refs(*names))


def member_rate_on_payroll(valuation: Year, payroll: Quantity | None) -> Share | None:
    """The members' rate × payroll."""
    if not payroll or not _is_base(payroll, valuation) or (rate := plausible_member_rate(valuation)) is None:
        return None
    words = f"{rate * payroll.value:,.0f}, at their rate of {pct(rate)}"
    return "member_rate", Quantity(rate * payroll.value, words, (valuation.ref(MEMBER_RATE), *payroll.inputs))


def difference_of_rates(valuation: Year, payroll: Quantity | None) -> Share | None:
    """(Total rate - employer rate) × payroll."""
    rate = _difference(valuation, TOTAL_RATE, EMPLOYER_RATE)
    if not payroll or rate is None or not _is_base(payroll, valuation):
        return None
    words = f"{rate * payroll.value:,.0f}, at the total less the employers' rate, {pct(rate)}"
    inputs = (*valuation.refs(TOTAL_RATE, EMPLOYER_RATE), *payroll.inputs)
    return "member_rate", Quantity(rate * payroll.value, words, inputs)


def _is_base(payroll: Quantity, valuation: Year) -> bool:
    """Whether the valuation's rates are shares of this payroll."""
    if payroll.inputs[0].field != PAYROLL:
        return True  # it is the valuation's own base
    return not on_other_payroll(valuation, valuation.ledger.year(payroll.inputs[0].year))


def _difference(valuation: Year, total: str, employer: str) -> float | None:
    """Only of figures that treat expenses and interest alike."""
    if total not in valuation or employer not in valuation:
        return None
    whole, part = valuation.values[total], valuation.values[employer]
    alike = (whole.admin, whole.timing) == (part.admin, part.timing)
    return (
        valuation[total] - valuation[employer] if alike and valuation[total] >= valuation[employer] else None
    )


def _by_rates(valuation: Year, total: float | None) -> Share | None:
    """Total × m / (e + m), with the member and employer rates."""
    member, employer = valuation.get(MEMBER_RATE), valuation.get(EMPLOYER_RATE)
    if total is None or member is None or employer is None or member + employer <= 0:
        return None
    share = total * member / (member + employer)
    words = (
        f"{share:,.0f}, in the proportion of their rate of {pct(member)} to the employers' {pct(employer)}"
    )
    return "member_rate", Quantity(
        share, words, valuation.refs(MEMBER_RATE, EMPLOYER_RATE), proportional=True
    )


def _by_present_values(valuation: Year, total: float) -> Share | None:
    """Total × PV(member contributions) / PV(member and employer normal contributions)."""
    names = ("pv_future_member_contributions", "pv_future_employer_normal_costs")
    if not all(name in valuation for name in names) or (both := sum(valuation[name] for name in names)) <= 0:
        return None
    share = valuation[names[0]] / both
    words = f"{total * share:,.0f}, as they bear {pct(share)} of the present value of future normal costs"
    return "method_1c_present_values", Quantity(
        total * share, words, valuation.refs(*names), proportional=True
    )


def actual_member_contributions(year: Year) -> Share | None:
    """The last resort, since purchases of service and errors in payroll then fall on the employers' part."""
    if MEMBERS not in year:
        return None
    return "actual_member_contributions", Quantity(year[MEMBERS], f"{year[MEMBERS]:,.0f}", year.refs(MEMBERS))
