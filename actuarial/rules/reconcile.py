"""Which of a year's normal costs to take: the papers' first choice, unless the others contradict it."""

import math
from collections.abc import Callable

from actuarial.records import Doubt
from actuarial.rules import schedules, sources
from actuarial.rules.cost import TOTAL, Cost
from actuarial.rules.ledger import Conventions, Year

SOURCES: dict[Conventions, tuple[Callable[[Year], Cost | None], ...]] = {
    "bea-2013": (
        schedules.schedule_of_changes,
        schedules.service_cost_on_funding_basis,
        sources.last_years_rate,
        sources.last_years_balance_sheet,
        sources.last_years_amount,
        sources.own_rate,
        sources.own_balance_sheet,
        sources.own_amount,
        schedules.service_cost_on_other_basis,
    ),
    "lenze-2009": (
        sources.own_rate,
        sources.own_amount,
        sources.own_balance_sheet,
        schedules.service_cost,
        schedules.schedule_of_changes,
    ),
}
AGREEMENT = 0.10  # of the total: pay that was not as expected, and an unstated timing, stay within it
NEXT_YEAR = 0.30  # the valuation that ends a year prices the next, perhaps on new benefits and assumptions
DURATION = 22  # years; only to compare normal costs that were measured at somewhat different rates
WIDEST_RATE_GAP = 0.015

SCHEDULE, SERVICE_COST = "the schedule of changes", "the GASB service cost"


def reconcile(costs: list[Cost]) -> Cost:
    """`costs` are on one definition and in the papers' order. The trail says how the rest compare."""
    ranked = sorted(costs, key=_handicaps)
    chosen = next((cost for cost in ranked if not _is_outvoted(cost, costs)), ranked[0])
    others = [other for other in costs if other is not chosen and _gap(chosen, other) is not None]
    if others:
        lost = ranked[: ranked.index(chosen)]
        said = "; ".join(_described(other, chosen, other in lost) for other in others)
        chosen.note("compare_sources", f"On the same definition and discount rate: {said}.")
    if outside := [other for other in others if _witness(other) != _witness(chosen)]:
        _doubt_if_alone(chosen, outside)
    return chosen


def _handicaps(cost: Cost) -> tuple[bool, ...]:
    """What puts a source behind those that the papers rank lower. Reports come before imports, as ever."""
    return cost.basis.rate.guessed, cost.expenses_in_doubt, _rests_on_import(cost)


def _rests_on_import(cost: Cost) -> bool:
    """Its figure is imported, or the members' share that makes a total of it is."""
    share = cost.members.inputs[:1] if cost.side == "employer" and cost.members else ()
    years = cost.year.ledger.years
    return any(years[ref.year].values[ref.field].origin == "imported" for ref in (cost.figure, *share))


def _witness(cost: Cost) -> str:
    """The rate, dollars and present values of one valuation are one voice, not three."""
    if cost.figure.field == "service_cost":
        return SERVICE_COST
    return (
        SCHEDULE if cost.figure.field.startswith("rollforward_") else f"the valuation of {cost.figure.year}"
    )


def _gap(cost: Cost, other: Cost) -> float | None:
    """How much larger the other total is, on this one's discount rate. None where they cannot be compared."""
    rate_gap = other.basis.discount_rate - cost.basis.discount_rate
    if cost.basis.cost_method != other.basis.cost_method or abs(rate_gap) > WIDEST_RATE_GAP:
        return None
    if not cost.total or not other.total or min(cost.total, other.total) <= 0:
        return None
    return other.total * math.exp(DURATION * rate_gap) / cost.total - 1


def _within(gap: float, slack: float) -> bool:
    return 1 / (1 + slack) <= 1 + gap <= 1 + slack


def _votes(cost: Cost, costs: list[Cost]) -> tuple[set[str], set[str]]:
    """The witnesses for it, its own among them, and those against it."""
    gaps = [(other, gap) for other in costs if (gap := _gap(cost, other)) is not None]
    backing = {_witness(cost), *(_witness(other) for other, gap in gaps if _within(gap, AGREEMENT))}
    return backing, {
        _witness(other) for other, gap in gaps if not _within(gap, _slack(cost, other))
    } - backing


def _slack(cost: Cost, other: Cost) -> float:
    """How far two sources may differ before one contradicts the other."""
    closing = f"the valuation of {cost.year.number}"
    return NEXT_YEAR if closing in (_witness(cost), _witness(other)) else AGREEMENT


def _is_outvoted(cost: Cost, costs: list[Cost]) -> bool:
    """A rival that contradicts it has more witnesses, or as many if this is a valuation's schedule.

    Schedules put one-off costs on their normal cost line. Imports cast doubt on a report, but outvote none.
    """
    if not _rests_on_import(cost):
        costs = [other for other in costs if not _rests_on_import(other)]
    backing, against = _votes(cost, costs)
    needed = len(backing) + (_witness(cost) != SCHEDULE)
    return any(
        len(_votes(rival, costs)[0]) >= needed for rival in costs if _contradicts(rival, cost, against)
    )


def _contradicts(rival: Cost, cost: Cost, against: set[str]) -> bool:
    return _witness(rival) in against and _gap(cost, rival) is not None


def _described(other: Cost, chosen: Cost, lost: bool) -> str:
    gap, name = _gap(chosen, other) or 0, _witness(other)
    if name not in (SCHEDULE, SERVICE_COST):
        in_values = other.figure.field.startswith("pv_")
        form = "rate" if other.from_rate else "balance sheet" if in_values else "amount"
        name = f"the {form} of {other.figure.year}"
    return f"{name} is {abs(gap):.1%} {'higher' if gap >= 0 else 'lower'}{', and is passed over' * lost}"


def _doubt_if_alone(chosen: Cost, others: list[Cost]) -> None:
    """No other witness agrees, and the nearest is further off than a year's changes explain."""
    if any(_within(_gap(chosen, other) or 0, _slack(chosen, other)) for other in others):
        return
    nearest = min(others, key=lambda other: abs(_gap(chosen, other) or 0))
    sentence = (
        f"The total normal cost is {chosen.total:,.0f} by {_witness(chosen)}, but "
        f"{_described(nearest, chosen, False)}, and no other source agrees with it."
    )
    chosen.year.doubt(Doubt(TOTAL, "sources_disagree", sentence, (chosen.figure, nearest.figure)))
