"""The normal cost in a schedule of changes, the valuation's or GASB 67's: method 1 of Lenze (2013)."""

from actuarial.rules import member_share
from actuarial.rules.basis import ENTRY_AGE, assumption, gasb_basis
from actuarial.rules.cost import Cost, payroll_of
from actuarial.rules.gasb_rates import closing_rate_of_interest
from actuarial.rules.ledger import Year, start
from actuarial.rules.printed_cost import assume_no_change, basis_of, printed_cost, side_of


def schedule_of_changes(year: Year) -> Cost | None:
    """The year's normal cost in the schedule of changes in the accrued or unfunded liability."""
    side = side_of(year, "rollforward_normal_cost", "rollforward_employer_normal_cost")
    if side is None:
        return None
    name = "rollforward_normal_cost" if side == "total" else "rollforward_employer_normal_cost"
    payroll = payroll_of(year)
    share = member_share.share_of_schedule(year, year[name] if side == "total" else None, payroll)
    evidence = f"The {side} normal cost of the year in the schedule of changes."
    amount = start("method_1_schedule_of_changes", evidence, year[name], year.ref(name))
    return printed_cost(year, year.previous, side, amount, payroll, share, basis_of(year.previous, year))


def service_cost(year: Year) -> Cost | None:
    """GASB 67 service cost: entry age total normal cost, without expenses, at the year's opening rate."""
    return _service_cost(year) if year.get("service_cost", 0) > 0 else None


def frozen_benefits(year: Year) -> Cost | None:
    """A nil service cost in a year that bore interest: no one earns benefits. An import's nil is a blank."""
    nil = year.get("service_cost") == 0 and year.values["service_cost"].origin != "imported"
    return _service_cost(year) if nil and year.get("interest_cost", 0) > 0 else None


def _service_cost(year: Year) -> Cost | None:
    before = year.previous
    blended = year.get("gasb_discount_rate") != year.get("discount_rate") or "discount_rate" not in year
    rate = (
        closing_rate_of_interest(year)
        or before.gasb_rate
        or (None if blended else assumption(before, "discount_rate"))
        or assume_no_change(year.gasb_rate, before)
    )
    evidence = "Service cost in the GASB 67 schedule of changes."
    amount = start("use_service_cost", evidence, year["service_cost"], year.ref("service_cost"))
    basis = rate and gasb_basis(rate, year.ref("service_cost"))
    share = member_share.actual_member_contributions(year)
    if cost := printed_cost(year, year, "total", amount, payroll_of(year), share, basis):
        cost.complete, cost.admin, cost.date = True, "excluded", year.date("service_cost")
    return cost


def service_cost_on_funding_basis(year: Year) -> Cost | None:
    """Where nothing shows that the plan funds on another basis, GASB's schedule is the papers' method 1."""
    cost = service_cost(year)
    return cost if cost and _is_on_funding_basis(cost) else None


def service_cost_on_other_basis(year: Year) -> Cost | None:
    """At a blended rate, or for a plan that does not fund by entry age, it is the last resort."""
    cost = service_cost(year)
    return cost if cost and not _is_on_funding_basis(cost) else None


def _is_on_funding_basis(cost: Cost) -> bool:
    for year in (cost.year.previous, cost.year):
        method, rate = assumption(year, "cost_method"), assumption(year, "discount_rate")
        if method and method.step.after != ENTRY_AGE:
            return False
        if rate and year.gasb_rate and rate.step.after != year.gasb_rate.step.after:
            return False
    return True
