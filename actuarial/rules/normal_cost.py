"""Each year's normal cost: choose a figure, adjust it once, and work out its other side."""

from collections.abc import Iterable, Iterator

from actuarial.rules.basis import SPREAD_GAIN, borrowed_basis, lacking_assumption, resembling_basis
from actuarial.rules.cost import COST_FIELDS, COST_METHOD, COST_RATE, EMPLOYER, TOTAL, Cost, Lacking
from actuarial.rules.expenses import remove_admin_expense
from actuarial.rules.items import ITEM_RULES, remove_medical_cost
from actuarial.rules.ledger import Amount, Ledger, Year, cite, pct, start
from actuarial.rules.liability import LIABILITY
from actuarial.rules.members import MEMBERS
from actuarial.rules.payroll import PAYROLL
from actuarial.rules.reconcile import SOURCES, reconcile
from actuarial.rules.schedules import frozen_benefits
from actuarial.rules.stand_ins import REACH, average_residual, entry_age_equivalent, residual_runs
from actuarial.rules.timing import move_interest

LOWEST_RATE, HIGHEST_RATE = 0.005, 1.0  # of payroll; a total normal cost outside these is a slip
LOWEST_EMPLOYER_RATE = -0.1
MOST_LIABILITIES = 3  # only in a plan's first years is normal cost as large as the liability
_RATES = ("total_normal_cost_rate", "employer_normal_cost_rate")
_AMOUNTS = ("total_normal_cost", "employer_normal_cost", "rollforward_normal_cost")


def adjust_normal_costs(ledger: Ledger) -> None:
    for year in ledger:
        costs = [cost for cost in _candidates(year) if cost.basis.cost_method not in SPREAD_GAIN]
        _finish(costs or filter(None, [frozen_benefits(year)]))


def fill_normal_costs(ledger: Ledger) -> None:
    """Only years with a liability and a payroll of their own are filled, so one report yields no long run."""
    # A large plan that joined the sample midway would put a false step into its state's estimate.
    reach = 2 * REACH if ledger.for_estimates else REACH
    known = {year.number for year in ledger if EMPLOYER in year and PAYROLL in year}
    frozen = {year.number for year in ledger if year.get(TOTAL) == 0}
    empty = [year for year in ledger if COST_RATE not in year and EMPLOYER not in year.record.missing]
    runs = None
    for year in empty:
        if LIABILITY in year and PAYROLL in year:
            usable = known - {number for number in frozen if number > year.number}
            if source := _nearest_of(year, usable, reach):
                hold_normal_cost_rate(year, source)
                continue
            runs = residual_runs(ledger) if runs is None else runs
            residual = average_residual(year, runs)
            if residual and _is_plausible(residual):
                _finish([residual])
                continue
        if published := next(_candidates(year), None):
            published.basis = resembling_basis(published.basis)
            _finish([published])
        else:
            year.lacks(_cause(year), *COST_FIELDS)


def _nearest_of(year: Year, numbers: set[int], reach: int) -> Year | None:
    return year.nearest(lambda other: other.number in numbers, reach)


def _cause(year: Year) -> str:
    if any(name in year for name in (*_RATES, *_AMOUNTS)):
        if "cost_method" not in year or not 0.01 <= year.get("discount_rate", 0) <= 0.15:
            return lacking_assumption(year)
        if PAYROLL not in year:
            return year.record.missing[PAYROLL]
        return "a normal cost that is plausible beside the payroll"
    return "gasb_discount_rate" if "service_cost" in year else "total_normal_cost or total_normal_cost_rate"


def _candidates(year: Year) -> Iterator[Cost]:
    for source in (entry_age_equivalent, *SOURCES[year.ledger.conventions]):
        if (cost := source(year)) and _is_plausible(cost):
            yield cost


def _on_one_definition(costs: Iterable[Cost]) -> list[Cost]:
    """Without expenses and other items, and with the conventions' interest; else left out."""
    done, unknown = [], []
    for cost in costs:
        try:
            if not cost.complete:
                for rule in ITEM_RULES if cost.year.ledger.facts else (remove_medical_cost,):
                    rule(cost)
            remove_admin_expense(cost)
        except Lacking as lacking:
            unknown.append((cost.year, str(lacking)))
            continue
        move_interest(cost)
        done.append(cost)
    if unknown and not done:
        year, cause = unknown[0]
        year.lacks(cause, *COST_FIELDS)
        year.unknown_items[TOTAL] = cause
    return done


def _is_plausible(cost: Cost) -> bool:
    value, payroll = cost.amount.value, cost.year.get(PAYROLL)
    if abs(value) > MOST_LIABILITIES * cost.year.get(LIABILITY, cost.valuation.get(LIABILITY, abs(value))):
        return False
    if payroll is None:
        return value > 0 or cost.side == "employer"
    if cost.side == "employer":
        if not cost.members:
            return LOWEST_EMPLOYER_RATE <= value / payroll <= HIGHEST_RATE
        value += cost.members.value
    return LOWEST_RATE <= value / payroll <= HIGHEST_RATE


def _finish(costs: Iterable[Cost]) -> None:
    if comparable := _on_one_definition(costs):
        _put_both_sides(reconcile(comparable))


def _put_both_sides(cost: Cost) -> None:
    year = cost.year
    cost.basis.put(year, COST_METHOD, COST_RATE)
    amount = cost.amount._replace(filled=cost.amount.filled or cost.basis.filled)
    if cost.side == "total":
        _put(cost, TOTAL, amount)
        if employer := _other_side(cost, TOTAL, -1):
            _put(cost, EMPLOYER, add_pickup(employer, cost))
    else:
        _put(cost, EMPLOYER, add_pickup(amount, cost))
        if total := _other_side(cost, EMPLOYER, 1):
            if pickup := year[EMPLOYER] - amount.value:
                evidence = "What employers pay for members is already in the employers' part."
                total = total.then("count_pickup_once", evidence, total.value - pickup)
            _put(cost, TOTAL, total)
    year.lacks("member_contribution_rate or member_contributions", TOTAL, EMPLOYER)


def _put(cost: Cost, name: str, amount: Amount) -> None:
    cost.year.put(name, amount, cost.date, cost.admin, cost.timing)


def _other_side(cost: Cost, known: str, sign: int) -> Amount | None:
    if not (members := cost.members):
        return None
    year = cost.year
    words = "Employer normal cost plus" if sign > 0 else "Total normal cost less"
    evidence = f"{words} the members' share of {members.words}."
    return start(
        cost.members_rule, evidence, year[known] + sign * members.value, year.ref(known), *members.inputs
    )


def add_pickup(employer: Amount, cost: Cost) -> Amount:
    """Employer normal cost + the members' contributions that employers pay. Lenze (2009), appendix."""
    fact, members = cost.year.affirmed("member_pickup_share"), cost.members
    # Adjusted member contributions are already net of it, and so is a figure worked out from them.
    net = members and members.inputs[0].field == MEMBERS and (cost.side == "total" or cost.complete)
    if not fact or not cost.payroll or net:
        return employer
    pickup = float(fact.value) * cost.payroll.value
    if members and members.inputs[0].field != MEMBERS:
        pickup = min(pickup, members.value)
    evidence = f"Employers also pay {pickup:,.0f} of the members' share ({cite(fact)})."
    return employer.then("add_pickup", evidence, employer.value + pickup, *cost.payroll.inputs)


def hold_normal_cost_rate(year: Year, source: Year) -> None:
    """The nearest year's adjusted normal cost over its payroll, times this year's. Lenze (2009), appendix.

    It also gives aggregate and frozen years the entry age rate of a later valuation.
    """
    borrowed_basis(source, COST_METHOD, COST_RATE).put(year, COST_METHOD, COST_RATE)
    for name in (TOTAL, EMPLOYER):
        if like := source.values.get(name):
            rate = source[name] / source[PAYROLL]
            evidence = (
                f"The {pct(rate)} of payroll of {source.number} is held, on payroll of {year[PAYROLL]:,.0f}."
            )
            inputs = (*source.refs(name, PAYROLL), year.ref(PAYROLL))
            amount = start("hold_normal_cost_rate", evidence, rate * year[PAYROLL], *inputs, filled=True)
            year.put(name, amount, year.date(LIABILITY), like.admin, like.timing)
    year.lacks("member_contribution_rate or member_contributions", TOTAL)
