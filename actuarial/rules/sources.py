"""Where a year's normal cost comes from: the appendices of Lenze (2009) and Lenze (2013)."""

from collections.abc import Callable

from actuarial.records import Step
from actuarial.rules import member_share
from actuarial.rules.basis import (
    ENTRY_AGE,
    Assumption,
    Basis,
    assumption,
    funding_basis,
    gasb_basis,
    gasb_rate,
)
from actuarial.rules.cost import Cost, Side, payroll_of
from actuarial.rules.expenses import prints_load
from actuarial.rules.ledger import Amount, Conventions, Quantity, Year, pct, start
from actuarial.rules.liability import LIABILITY
from actuarial.rules.member_share import Share
from actuarial.rules.payroll import PAYROLL
from actuarial.rules.rates import EMPLOYER_RATE, TOTAL_RATE, on_wider_payroll, rates_agree

SCHEDULE_SLACK = 0.10


def _cost(
    year: Year,
    valuation: Year,
    side: Side,
    amount: Amount,
    payroll: Quantity | None,
    share: Share | None,
    basis: Basis | None,
) -> Cost | None:
    """The figure's qualifiers are those of the first input of its first step."""
    if basis is None:
        return None
    ref = amount.steps[0].inputs[0]
    figure = year.ledger.years[ref.year].values[ref.field]
    date = year.date(LIABILITY, PAYROLL) or (figure.date if ref.year == year.number else None)
    rule, members = share or ("", None)
    return Cost(
        year, valuation, side, amount, basis, date, payroll, members, rule, figure.admin, figure.timing
    )


def _assumed(found: Assumption | None, valuation: Year) -> Assumption | None:
    if not found:
        return None
    evidence = (
        f"Not read for {valuation.number}, when this normal cost was measured; the next year's stands in."
    )
    return Assumption(Step("assume_no_change", evidence, None, found.step.after, found.step.inputs), True)


def _basis(valuation: Year, year: Year) -> Basis | None:
    if valuation is year:
        return funding_basis(year)
    method, rate = (
        assumption(valuation, name) or _assumed(assumption(year, name), valuation)
        for name in ("cost_method", "discount_rate")
    )
    return Basis(method, rate) if method and rate else None


def _side(valuation: Year, total: str, employer: str) -> Side | None:
    """The employers' figure, as in the papers, unless only the total is printed, consistent or explicit."""
    if employer not in valuation or total not in valuation:
        return "employer" if employer in valuation else "total" if total in valuation else None
    only_total_explicit = valuation.values[total].admin and not valuation.values[employer].admin
    if not rates_agree(valuation) or (only_total_explicit and prints_load(valuation)):
        return "total"
    return "employer"


def schedule_of_changes(year: Year) -> Cost | None:
    """Method 1: the year's normal cost in the schedule of changes in the accrued or unfunded liability.

    It is passed over where it is more than 10% from what last year's rates give on this year's payroll, for
    schedules also put one-off costs on that line.
    """
    side = _side(year, "rollforward_normal_cost", "rollforward_employer_normal_cost")
    if side is None:
        return None
    name = "rollforward_normal_cost" if side == "total" else "rollforward_employer_normal_cost"
    payroll = payroll_of(year)
    share = member_share.share_of_schedule(year, year[name] if side == "total" else None, payroll)
    evidence = f"The {side} normal cost of the year in the schedule of changes."
    amount = start("method_1_schedule_of_changes", evidence, year[name], year.ref(name))
    cost = _cost(year, year.previous, side, amount, payroll, share, _basis(year.previous, year))
    check = last_years_rate(year) or own_rate(year)
    if cost and check and (found := _total(cost)) and (expected := _total(check)):
        return cost if abs(found / expected - 1) <= SCHEDULE_SLACK else None
    return cost


def _total(cost: Cost) -> float | None:
    if cost.side == "total":
        return cost.amount.value
    return cost.amount.value + cost.members.value if cost.members else None


def _rate_on_payroll(rule: str, year: Year, valuation: Year) -> Cost | None:
    side, payroll = _side(valuation, TOTAL_RATE, EMPLOYER_RATE), payroll_of(year)
    if side is None or payroll is None or on_wider_payroll(valuation):
        return None
    name = f"{side}_normal_cost_rate"
    evidence = (
        f"The {side} rate of {pct(valuation[name])} in the valuation of {valuation.number}, on payroll of "
        f"{payroll.value:,.0f}."
    )
    amount = start(rule, evidence, valuation[name] * payroll.value, valuation.ref(name), *payroll.inputs)
    share = member_share.share_of_published(year, valuation, payroll, in_dollars=False)
    if cost := _cost(year, valuation, side, amount, payroll, share, _basis(valuation, year)):
        cost.from_rate = True
    return cost


def last_years_rate(year: Year) -> Cost | None:
    """Method 2a: the normal cost rate of last year's valuation × this year's payroll."""
    return _rate_on_payroll("method_2a_last_years_rate", year, year.previous)


def own_rate(year: Year) -> Cost | None:
    """The rate of the valuation that ends the year × that year's payroll. Lenze (2009); method 2c."""
    bea = year.ledger.conventions == "bea-2013"
    return _rate_on_payroll("method_2c_published_rate" if bea else "rate_of_the_year_ended", year, year)


def balance_sheet(year: Year) -> Cost | None:
    """Method 2b: PV(future normal costs) / PV(future salaries) × payroll. Entry age only."""
    payroll, bea = payroll_of(year), year.ledger.conventions == "bea-2013"
    for valuation in (year.previous, year) if bea else (year,):
        salaries = valuation.get("pv_future_salaries")
        if not payroll or not salaries:
            continue
        side = _side(valuation, "pv_future_normal_costs", "pv_future_employer_normal_costs")
        basis = _basis(valuation, year)
        if side and basis and basis.cost_method == ENTRY_AGE:
            name = "pv_future_normal_costs" if side == "total" else "pv_future_employer_normal_costs"
            rate = valuation[name] / salaries
            evidence = (
                f"Future {side} normal costs are {pct(rate)} of future salaries in the valuation of "
                f"{valuation.number}; that rate is put on payroll of {payroll.value:,.0f}."
            )
            inputs = (*valuation.refs(name, "pv_future_salaries"), *payroll.inputs)
            amount = start("method_2b_balance_sheet", evidence, rate * payroll.value, *inputs)
            share = member_share.share_of_published(year, valuation, payroll, in_dollars=False)
            return _cost(year, valuation, side, amount, payroll, share, basis)
    return None


def _published_amount(rule: str, year: Year, valuation: Year) -> Cost | None:
    side = _side(valuation, "total_normal_cost", "employer_normal_cost")
    if side is None:
        return None
    name = f"{side}_normal_cost"
    payroll = payroll_of(valuation, "valuation_payroll") or payroll_of(valuation) or payroll_of(year)
    evidence = f"The {side} normal cost in the valuation of {valuation.number}."
    amount = start(rule, evidence, valuation[name], valuation.ref(name))
    share = member_share.share_of_published(year, valuation, payroll, in_dollars=True)
    return _cost(year, valuation, side, amount, payroll, share, _basis(valuation, year))


def last_years_amount(year: Year) -> Cost | None:
    """Method 2c: the dollars that last year's valuation published for this year."""
    return _published_amount("method_2c_published_amount", year, year.previous)


def own_amount(year: Year) -> Cost | None:
    """The dollars in the valuation that ends the year, where no rate can be put on the year's payroll."""
    bea = year.ledger.conventions == "bea-2013"
    return _published_amount("method_2c_published_amount" if bea else "amount_of_the_year_ended", year, year)


def service_cost(year: Year) -> Cost | None:
    """GASB 67 service cost: entry age total normal cost, without expenses, at the year's opening rate."""
    if year.get("service_cost", 0) <= 0:
        return None
    before = year.previous
    blended = year.get("gasb_discount_rate") != year.get("discount_rate") or "discount_rate" not in year
    rate = (
        gasb_rate(before)
        or (None if blended else assumption(before, "discount_rate"))
        or _assumed(gasb_rate(year), before)
    )
    evidence = "Service cost in the GASB 67 schedule of changes."
    amount = start("use_service_cost", evidence, year["service_cost"], year.ref("service_cost"))
    basis = rate and gasb_basis(rate, year.ref("service_cost"))
    cost = _cost(
        year, year, "total", amount, payroll_of(year), member_share.actual_member_contributions(year), basis
    )
    if cost:
        cost.complete, cost.admin, cost.date = True, "excluded", year.date("service_cost")
    return cost


SOURCES: dict[Conventions, tuple[Callable[[Year], Cost | None], ...]] = {
    "bea-2013": (
        schedule_of_changes,
        last_years_rate,
        balance_sheet,
        last_years_amount,
        own_rate,
        own_amount,
        service_cost,
    ),
    "lenze-2009": (own_rate, own_amount, balance_sheet, service_cost, schedule_of_changes),
}
