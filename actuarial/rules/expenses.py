"""Administrative expense comes out of normal cost, once. Lenze (2009), appendix; Lenze (2013), Appendix A."""

from statistics import fmean

from actuarial.fields import Admin
from actuarial.rules.cost import Cost, Lacking
from actuarial.rules.ledger import Quantity, Year, cite, pct
from actuarial.rules.rates import EMPLOYER_RATE, MEMBER_RATE, TOTAL_RATE

LOAD_RATE, LOAD, PAID, ASSETS = (
    "admin_expense_rate",
    "admin_expense_load",
    "admin_expenses",
    "actuarial_assets",
)
# The sum of expenses over that of actuarial assets in the Public Plans Database, fiscal 2001-2020.
AVERAGE_EXPENSE_RATIO = 0.00075
_COSTS = ("total_normal_cost", TOTAL_RATE, "employer_normal_cost", EMPLOYER_RATE)
LARGE_LOAD = 0.05  # of total normal cost

Finding = tuple[Admin, Quantity]  # the quantity holds only the reason and its inputs


def prints_load(valuation: Year) -> bool:
    return bool(valuation.get(LOAD_RATE) or valuation.get(LOAD))


def remove_admin_expense(cost: Cost) -> None:
    """Normal cost less the expense load, in dollars, where the figure is shown to include it."""
    finding = _finding(cost)
    if finding is None:
        if load := _load(cost):
            evidence = (
                f"Expenses are assumed to be {load.words}. Nothing shows them in this figure, so it stands."
            )
            cost.note("admin_expense_not_shown", evidence, *load.inputs)
            cost.expenses_in_doubt = load.value > LARGE_LOAD * (cost.total or cost.amount.value)
        return
    admin, why = finding
    if admin == "excluded":
        load = None if cost.complete else _load(cost)
        what = f"the expense load of {load.words}" if load else "administrative expense"
        inputs = (*why.inputs, *(load.inputs if load else ()))
        cost.note(
            "admin_expense_already_excluded", f"The figure already excludes {what}: {why.words}.", *inputs
        )
    else:
        load = _load(cost) or fill_admin_expense(cost.year)
        evidence = f"Administrative expense of {load.words}, is taken out: {why.words}."
        cost.add("remove_admin_expense", evidence, load._replace(inputs=(*load.inputs, *why.inputs)), -1)
    cost.admin = "excluded"


def _load(cost: Cost) -> Quantity | None:
    if load := cost.printed_item(cost.valuation, LOAD_RATE, LOAD) or cost.share_set("admin_expense_share"):
        return load
    if cost.valuation is not cost.year and (load := cost.printed_item(cost.year, LOAD_RATE, LOAD)):
        return load._replace(words=f"{load.words}, as in the valuation of {cost.year.number}", filled=True)
    return None


def _finding(cost: Cost) -> Finding | None:
    if cost.admin:
        why = "it is so by definition" if cost.complete else f"the report shows it to be {cost.admin}"
        return cost.admin, Quantity(0, why, ())
    if fact := cost.year.fact("normal_cost_includes_admin") or cost.year.affirmed("admin_expense_share"):
        return "included" if fact.value else "excluded", Quantity(0, cite(fact), ())
    return _from_equal_figure(cost) or _from_rates(cost) or _from_last_valuation(cost)


def _from_equal_figure(cost: Cost) -> Finding | None:
    """A schedule of changes repeats last year's dollars, whose qualifier is then its own."""
    name = f"{cost.side}_normal_cost"
    printed = cost.valuation.values.get(name)
    if (
        not printed
        or not printed.admin
        or abs(cost.amount.value - cost.valuation[name]) > 0.001 * cost.amount.value
    ):
        return None
    words = f"it is the normal cost of the {cost.valuation.number} valuation, where it is {printed.admin}"
    return printed.admin, Quantity(0, words, cost.valuation.refs(name))


def _from_rates(cost: Cost) -> Finding | None:
    """Where total less members' less employers' rate is the load, only one of the two rates carries it."""
    valuation, names = cost.valuation, (TOTAL_RATE, MEMBER_RATE, EMPLOYER_RATE, LOAD_RATE)
    if not cost.from_rate or not all(name in valuation for name in names):
        return None
    total, member, employer, load = (valuation[name] for name in names)
    if not load or abs(abs(total - member - employer) - load) > 0.00011:
        return None
    carrier = "total" if total - member > employer else "employer"
    words = f"the rates differ by the load of {pct(load)}, so only the {carrier} rate carries it"
    return "included" if cost.side == carrier else "excluded", Quantity(0, words, valuation.refs(*names))


def _from_last_valuation(cost: Cost) -> Finding | None:
    """Contributions pay for expenses, so a roll-forward of the unfunded liability must charge them.

    With no line of their own, they are in its normal cost, as they were in the last valuation's.
    """
    if not cost.figure.field.startswith("rollforward_") or "rollforward_benefits" in cost.year:
        return None
    before = cost.valuation
    loaded = [name for name in _COSTS if name in before and before.values[name].admin == "included"]
    if not loaded or not _load(cost):
        return None
    words = f"it is in the normal cost of the {before.number} valuation, and the schedule has no line for it"
    return "included", Quantity(0, words, before.refs(loaded[0]))


def fill_admin_expense(year: Year) -> Quantity:
    """With no load printed: what was paid; else assets × the ratio of other years, or of all systems."""
    if PAID in year:
        return Quantity(year[PAID], f"{year[PAID]:,.0f}, as paid in the year", year.refs(PAID), True)
    if ASSETS not in year:
        raise Lacking(f"{LOAD_RATE}, {LOAD} or {PAID}")
    others = [other for other in year.ledger if PAID in other and other.get(ASSETS)]
    ratio = fmean(other[PAID] / other[ASSETS] for other in others) if others else AVERAGE_EXPENSE_RATIO
    whose = "the plan's other years" if others else "all systems"
    words = f"{ratio * year[ASSETS]:,.0f}, at {pct(ratio)} of assets as in {whose}"
    inputs = (year.ref(ASSETS), *(ref for other in others for ref in other.refs(PAID, ASSETS)))
    return Quantity(ratio * year[ASSETS], words, inputs, True)
