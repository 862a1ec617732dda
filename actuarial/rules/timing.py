"""The point of the year to which normal cost carries interest."""

from typing import NamedTuple

from actuarial.fields import Timing
from actuarial.records import Ref
from actuarial.rules.cost import Cost
from actuarial.rules.formulas import with_interest
from actuarial.rules.interest import YEARS_IN, interest_fits
from actuarial.rules.ledger import Year, cite, pct

_EMPLOYER_FIGURES = ("employer_normal_cost", "employer_normal_cost_rate")
_PUBLISHED = (*_EMPLOYER_FIGURES, "total_normal_cost", "total_normal_cost_rate")
TOLERANCE = 0.12  # of a year


class Finding(NamedTuple):
    timing: Timing
    why: str
    inputs: tuple[Ref, ...] = ()


def move_interest(cost: Cost) -> None:
    """N × (1 + i)^t, where t is the time in years from the figure's timing to that of the conventions.

    Lenze (2013), Appendix A, moves it to mid-year and takes an unstated timing for mid-year.
    Lenze (2009), appendix, takes out interest that is shown to be in it.
    """
    bea = cost.year.ledger.conventions == "bea-2013"
    target: Timing = "middle" if bea else "beginning"
    finding, cost.timing = _finding(cost), target
    _move_members_share(cost, finding, target)
    if finding is None:
        return
    years, rate = YEARS_IN[target] - YEARS_IN[finding.timing], cost.basis.discount_rate
    where = f"The figure is at the {finding.timing} of the year ({finding.why})"
    if years == 0:
        cost.note("interest_already_in_place", f"{where}, as is wanted.", *finding.inputs)
        return
    span = "a year's" if abs(years) == 1 else "half a year's"
    evidence = f"{where}, so {span} interest at {pct(rate)} is {'added' if years > 0 else 'taken off'}."
    after = with_interest(cost.amount.value, rate, years)
    rule = "move_to_mid_year" if bea else "remove_interest"
    cost.step(rule, evidence, after, *cost.basis.rate.step.inputs, *finding.inputs)


def _move_members_share(cost: Cost, finding: Finding | None, target: Timing) -> None:
    """A share that is what a printed figure leaves of the total carries that figure's interest.

    What members paid, or their rate on pay beside a printed total, falls through the year, and stays.
    """
    members = cost.members
    if not members or members.inputs[0].field == "adjusted_member_contributions":
        return
    timing = finding and finding.timing
    if cost.side == "total" and not members.proportional:
        employers = (cost.valuation.values.get(name) for name in _EMPLOYER_FIGURES)
        timing = next((figure.timing for figure in employers if figure and figure.timing), None)
    if timing and (years := YEARS_IN[target] - YEARS_IN[timing]):
        moved = with_interest(members.value, cost.basis.discount_rate, years)
        words = f"{members.words}, which is {moved:,.0f} at the {target} of the year"
        cost.members = members._replace(value=moved, words=words)


def _finding(cost: Cost) -> Finding | None:
    if cost.timing:
        return Finding(cost.timing, "by its definition" if cost.complete else "as the report shows")
    figure = cost.figure.field
    if not cost.amount.value:
        return None
    if figure == "service_cost":
        found = infer_service_cost_timing(cost.year, cost.basis.discount_rate)
        if found := found or _from_equal_figure(cost):
            return found
    if fact := cost.year.fact("normal_cost_timing"):
        return next(Finding(timing, cite(fact)) for timing in YEARS_IN if timing == fact.value)
    if figure == "service_cost":
        return _as_in_other_years(cost.year)
    if figure.startswith("rollforward_"):
        return infer_schedule_timing(cost.year, figure, cost.basis.discount_rate) or _from_equal_figure(cost)
    return _as_repeated_in_schedule(cost.valuation) if figure in _PUBLISHED else None


def _as_repeated_in_schedule(valuation: Year) -> Finding | None:
    """A schedule of changes that repeats a valuation's dollars shows when the actuary's figures fall."""
    name = "rollforward_normal_cost"
    for year in (valuation.ledger.year(valuation.number + 1), valuation):
        before = year.previous
        if name not in year or not (timing := year.values[name].timing) or "total_normal_cost" not in before:
            continue
        loads = (0, before.get("admin_expense_load", 0))
        if any(abs(before["total_normal_cost"] + load - year[name]) <= 0.001 * year[name] for load in loads):
            why = f"as the schedule of changes for {year.number} shows of the valuation of {before.number}"
            return Finding(timing, why, (year.ref(name), before.ref("total_normal_cost")))
    return None


def _as_in_other_years(year: Year) -> Finding | None:
    """An actuary states service cost alike from year to year, so a year that does not show how is no step."""
    near = (year.ledger.year(year.number + offset) for offset in (-1, 1, -2, 2))
    shown = [
        (other.number, found)
        for other in near
        if "service_cost" in other
        and (rate := other.previous.gasb_rate)
        and (found := infer_service_cost_timing(other, float(rate.step.after)))
    ]
    if len({found.timing for _, found in shown}) != 1:
        return None
    number, found = shown[0]
    return found._replace(why=f"as the schedule's interest shows for {number}")


def _from_equal_figure(cost: Cost) -> Finding | None:
    """A schedule of changes often repeats last year's dollars, whose timing is then its own."""
    before, name = cost.year.previous, f"{cost.side}_normal_cost"
    printed, repeated = before.values.get(name), cost.year[cost.figure.field]
    if not printed or not printed.timing or abs(before[name] - repeated) > 0.001 * abs(repeated):
        return None
    return Finding(
        printed.timing, f"it is the normal cost of the {before.number} valuation", before.refs(name)
    )


def infer_schedule_timing(year: Year, figure: str, rate: float) -> Finding | None:
    """From the interest in a valuation's schedule of changes in the accrued or the unfunded liability."""
    for opening, outflow in (
        (("accrued_liability",), "rollforward_benefits"),
        (("unfunded_liability",), "rollforward_contributions"),
        (("accrued_liability", "actuarial_assets"), "rollforward_contributions"),
    ):
        if found := _infer(year, rate, opening, figure, outflow, "rollforward_interest"):
            return found
    return None


def infer_service_cost_timing(year: Year, rate: float) -> Finding | None:
    """From the interest in the GASB 67 schedule of changes."""
    exact = [fit for fit in interest_fits(year) if fit.gives(rate)]
    if len({fit.timing for fit in exact}) == 1:
        return Finding(exact[0].timing, "as the schedule's interest shows", exact[0].inputs)
    if year.get("benefit_changes"):  # they may bear interest too
        return None
    return _infer(
        year, rate, ("total_pension_liability",), "service_cost", "benefit_payments", "interest_cost"
    )


def _infer(
    year: Year, rate: float, opening: tuple[str, ...], figure: str, outflow: str, interest: str
) -> Finding | None:
    """Interest is i (L + a N - B/2). Solved for a, it shows how much of the year N has yet to earn interest.

    a is 1 at the beginning, ½ at mid-year and 0 at the end. Lenze (2013), Appendix A, method 1.
    """
    before = year.previous
    if (
        interest not in year
        or outflow not in year
        or not year[figure]
        or not all(n in before for n in opening)
    ):
        return None
    balance = before[opening[0]] - sum(before[name] for name in opening[1:])
    if abs(year[interest] - rate * balance) <= 0.0001 * abs(year[interest]):
        return None  # the line is interest on the opening balance alone
    share = (year[interest] / rate - balance + year[outflow] / 2) / year[figure]
    for timing, elapsed in YEARS_IN.items():
        if abs(share - (1 - elapsed)) <= TOLERANCE:
            why = f"the schedule's interest gives it {share:.2f} of a year's"
            return Finding(timing, why, (*year.refs(interest, outflow), *before.refs(*opening)))
    return None
