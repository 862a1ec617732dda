"""Schedules and columns that carry the name of no known plan."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from extractors.outline.drafts import Draft, clash, set_aside_as_total, summed_in
from extractors.outline.model import Stretch
from extractors.outline.plan_names import PLURAL, PlanNames, Words
from extractors.outline.schedules import Schedule
from extractors.propose.screening import PART, UNNAMED
from extractors.vocabulary.contexts import is_health
from extractors.vocabulary.loading import patterns

_TOPIC = patterns("outline.toml", "topic")
_UNDESCRIBED = "plan_not_described: only the statements show this fund. Check that it pays defined benefits."
StretchOf = Callable[[Schedule], Stretch]


def place_unnamed(
    drafts: Sequence[Draft], plans: list[Draft], stretch_of: StretchOf, names: PlanNames
) -> None:
    """A liability under no name is that of the plan in whose stretch it stands, unless it is a total."""
    by_key = {plan.key: plan for plan in plans}
    placed = {schedule for plan in plans for schedule in plan.schedules}
    unnamed = [
        draft
        for draft in drafts
        if draft.books and placed.isdisjoint(draft.schedules) and not draft.books[0].rejected
    ]
    for draft in sorted(unnamed, key=lambda draft: draft.size):
        stretches = [stretch_of(schedule) for schedule in draft.books]
        around = [by_key[key] for key in stretches[0].plans if key in by_key]
        is_over_all = len(around) > 1 and all(0 < plan.size < 0.99 * draft.size for plan in around)
        parts = summed_in(draft, plans)
        if parts and _has_history(draft) and not any(map(_has_history, parts)):
            # The government accounts for the whole, so these are only its divisions.
            for part in parts:
                plans.remove(part)
                names.remove(part.key)
                for schedule in part.schedules:
                    schedule.rejected = PART
            for schedule in draft.schedules:
                schedule.is_total = False
            stretches = []
        elif is_over_all or parts:
            set_aside_as_total(draft)
            continue
        named = [names.in_heading(name) for name in draft.names]
        votes = Counter(keys[0] for keys in (*named, *(one.plans for one in stretches)) if len(keys) == 1)
        owners = [by_key[key] for key, _ in votes.most_common(1) if by_key[key] in plans]
        if not owners:
            own = [plan for plan in plans if not plan.is_cost_sharing]
            owners = own if len(own) == 1 else [plan for plan in own if not plan.books]
            for schedule in draft.schedules if len(plans) > 1 and not draft.books[0].has_changes else ():
                schedule.doubt = UNNAMED
        if len(owners) == 1 and not clash(draft, owners[0]):
            owners[0].absorb(draft)
        elif _is_a_plan(draft, plans):
            plans.append(draft)
            by_key[draft.key] = draft


def join_to_descriptions(plans: list[Draft], stretch_of: StretchOf, names: PlanNames) -> bool:
    """A schedule may call a plan by another name than the note does. Returns whether any did."""
    count = len(plans)
    for described in [*plans]:
        if described.books or not described.is_typed or described.is_agent or described.is_cost_sharing:
            continue
        within = [
            plan
            for plan in plans
            if any(not one.name and stretch_of(one).plans == (described.key,) for one in plan.books)
        ]
        if len(within) == 1 and not within[0].is_typed:
            within[0].absorb(described)
            plans.remove(described)
            names.remove(described.key)
    return len(plans) < count


def only_in_statements(schedules: Sequence[Schedule], names: PlanNames) -> Iterator[Draft]:
    """A state keeps the books of plans that it has no part in, and its notes pass them over."""
    found: dict[Words, Draft] = {}
    for one in schedules:
        words, said = names.words(one.heads), one.heads.lower()
        beside = (other.heads for other in schedules if other.table is one.table)
        is_unknown = (
            words
            and not (PLURAL.search(said) or said.startswith("total"))
            and not (one.rejected or one.is_total or names.in_heading(one.heads))
        )
        in_full = " ".join((said, *(names.acronyms[short].lower() for short in names.acronyms_in(one.heads))))
        is_pension = _TOPIC["pension_name"].search(in_full) and not (
            _TOPIC["savings"].search(said) or is_health(said)
        )
        if one.kind == "statement" and is_unknown and is_pension and any(map(names.in_heading, beside)):
            one.doubt = _UNDESCRIBED
            found.setdefault(words, Draft(f"statement {len(found)}", [one.heads])).schedules.append(one)
    for draft in found.values():
        if any("employer_contributions" in schedule.fields for schedule in draft.schedules):
            yield draft


def _is_a_plan(draft: Draft, plans: Sequence[Draft]) -> bool:
    """With no name to go by, only the first liability of a report, or one with its own service cost."""
    has_changes = any(schedule.has_changes for schedule in draft.books)
    is_first = draft.is_borne_out and not any(plan.books for plan in plans)
    return is_first or (has_changes and len(draft.books) > 1)


def _has_history(draft: Draft) -> bool:
    return any(one.has_changes and one.years > 2 for one in draft.books)
