"""No member is counted twice: not under two names, and not in a system and again in its parts."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from actuarial.estimates.calendar_years import SampleYear
from actuarial.wholes import wholes_of

SAME_LIABILITY, SAME_MEMBERS = 0.0005, 0.02
ENOUGH_OF_THE_WHOLE = 0.95


def twins(plans: Iterable[SampleYear]) -> set[frozenset[str]]:
    """Pairs of plans in one state and year with the same printed liability and much the same membership."""
    ranked = sorted(
        (p.fiscal_liability, p.members, p.plan_id) for p in plans if p.fiscal_liability and p.members
    )
    found = set()
    for place, (liability, members, plan_id) in enumerate(ranked):
        for index in range(place + 1, len(ranked)):
            other_liability, other_members, other_id = ranked[index]
            if other_liability > liability * (1 + SAME_LIABILITY):
                break
            if abs(other_members - members) <= SAME_MEMBERS * members:
                found.add(frozenset((plan_id, other_id)))
    return found


def without_twins(plans: list[SampleYear], pairs: Iterable[frozenset[str]]) -> list[SampleYear]:
    """Of each pair the one with more figures stays, then the one read from a report."""
    by_id = {plan.plan_id: plan for plan in plans}
    for pair in sorted(pairs, key=sorted):
        if pair <= by_id.keys():
            del by_id[min(pair, key=lambda name: (_worth(by_id[name]), by_id[name].from_report, name))]
    return list(by_id.values())


def _worth(plan: SampleYear) -> int:
    return sum(name.startswith(("reported_", "standard_")) for name in plan.parts)


def whole_or_parts(plans: list[SampleYear], part_of: Mapping[str, str]) -> list[SampleYear]:
    """A system's parts, each on its own method and rate, if they hold 95% of its members; else the whole."""
    wholes = wholes_of({(plan.plan_id, plan.year) for plan in plans}, part_of)
    within: dict[str | None, list[SampleYear]] = defaultdict(list)
    for plan in plans:
        within[wholes.get((plan.plan_id, plan.year))].append(plan)

    def chosen(plan: SampleYear) -> list[SampleYear]:
        parts = [kept for part in within.get(plan.plan_id, ()) for kept in chosen(part)]
        as_good = sum(part.members or 0 for part in parts if _worth(part) >= _worth(plan))
        enough = (
            as_good >= ENOUGH_OF_THE_WHOLE * (plan.members or 0) or "reported_liability" not in plan.parts
        )
        return parts if parts and enough else [plan]

    return [kept for plan in within[None] for kept in chosen(plan)]
