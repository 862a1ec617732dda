"""A year's normal cost from a valuation's own results: method 2 of Lenze (2013), and Lenze (2009)."""

from actuarial.rules import member_share
from actuarial.rules.basis import ENTRY_AGE
from actuarial.rules.cost import Cost, payroll_of
from actuarial.rules.ledger import Quantity, Year, pct, start
from actuarial.rules.printed_cost import basis_of, printed_cost, side_of
from actuarial.rules.rates import EMPLOYER_RATE, TOTAL_RATE, on_other_payroll, printed_base, rate_base


def _rate_on_payroll(rule: str, year: Year, valuation: Year) -> Cost | None:
    """A rate is only multiplied by the payroll that it is a share of.

    Where the year's payroll is unknown or is not that one, the valuation's dollars serve; without those, its
    printed base.
    """
    side = side_of(valuation, TOTAL_RATE, EMPLOYER_RATE)
    if side is None:
        return None
    payroll: Quantity | None = payroll_of(year)
    on_base = payroll is None or on_other_payroll(valuation, year)
    if on_base:
        in_dollars = "total_normal_cost" in valuation or "employer_normal_cost" in valuation
        payroll = None if in_dollars else printed_base(valuation)
    if payroll is None:
        return None
    name = f"{side}_normal_cost_rate"
    evidence = (
        f"The {side} rate of {pct(valuation[name])} in the valuation of {valuation.number}, on "
        f"{'the payroll that it is a share of,' if on_base else 'payroll of'} {payroll.value:,.0f}."
    )
    amount = start(rule, evidence, valuation[name] * payroll.value, valuation.ref(name), *payroll.inputs)
    share = member_share.share_of_published(year, valuation, payroll, in_dollars=False)
    if cost := printed_cost(year, valuation, side, amount, payroll, share, basis_of(valuation, year)):
        cost.from_rate = True
    return cost


def last_years_rate(year: Year) -> Cost | None:
    """Method 2a: the normal cost rate of last year's valuation × this year's payroll."""
    return _rate_on_payroll("method_2a_last_years_rate", year, year.previous)


def own_rate(year: Year) -> Cost | None:
    """The rate of the valuation that ends the year × that year's payroll. Lenze (2009); method 2c."""
    bea = year.ledger.conventions == "bea-2013"
    return _rate_on_payroll("method_2c_published_rate" if bea else "rate_of_the_year_ended", year, year)


def _balance_sheet(year: Year, valuation: Year) -> Cost | None:
    """Method 2b: PV(future normal costs) / PV(future salaries) × payroll. Entry age only."""
    payroll, salaries = payroll_of(year), valuation.get("pv_future_salaries")
    side = side_of(valuation, "pv_future_normal_costs", "pv_future_employer_normal_costs")
    if not payroll or not salaries or not side:
        return None
    basis = basis_of(valuation, year)
    if not basis or basis.cost_method != ENTRY_AGE:
        return None
    name = "pv_future_normal_costs" if side == "total" else "pv_future_employer_normal_costs"
    rate = valuation[name] / salaries
    evidence = (
        f"Future {side} normal costs are {pct(rate)} of future salaries in the valuation of "
        f"{valuation.number}; that rate is put on payroll of {payroll.value:,.0f}."
    )
    inputs = (*valuation.refs(name, "pv_future_salaries"), *payroll.inputs)
    amount = start("method_2b_balance_sheet", evidence, rate * payroll.value, *inputs)
    share = member_share.share_of_published(year, valuation, payroll, in_dollars=False)
    return printed_cost(year, valuation, side, amount, payroll, share, basis)


def last_years_balance_sheet(year: Year) -> Cost | None:
    return _balance_sheet(year, year.previous)


def own_balance_sheet(year: Year) -> Cost | None:
    """It averages all future years, so the same valuation's printed rate comes before it."""
    return _balance_sheet(year, year)


def _published_amount(rule: str, year: Year, valuation: Year) -> Cost | None:
    side = side_of(valuation, "total_normal_cost", "employer_normal_cost")
    if side is None:
        return None
    name = f"{side}_normal_cost"
    base = rate_base(valuation) if on_other_payroll(valuation, year) else printed_base(valuation)
    payroll = base or payroll_of(valuation) or payroll_of(year)
    evidence = f"The {side} normal cost in the valuation of {valuation.number}."
    amount = start(rule, evidence, valuation[name], valuation.ref(name))
    share = member_share.share_of_published(year, valuation, payroll, in_dollars=True)
    return printed_cost(year, valuation, side, amount, payroll, share, basis_of(valuation, year))


def last_years_amount(year: Year) -> Cost | None:
    """Method 2c: the dollars that last year's valuation published for this year."""
    return _published_amount("method_2c_published_amount", year, year.previous)


def own_amount(year: Year) -> Cost | None:
    """The dollars in the valuation that ends the year, where no rate can be put on the year's payroll."""
    bea = year.ledger.conventions == "bea-2013"
    return _published_amount("method_2c_published_amount" if bea else "amount_of_the_year_ended", year, year)
