"""The plans in a government's own report. Names propose them; the figures that they print tell them apart."""

import re
from collections.abc import Callable, Sequence

from extractors.outline.descriptions import described_plans
from extractors.outline.drafts import Draft, clash, have_own_notes, set_aside_as_total, summed_in
from extractors.outline.passages import Passage
from extractors.outline.plan_names import ESSENTIAL, OWN, WEAK, PlanNames, Words, is_employer
from extractors.propose.screening import SHARE

OF_EMPLOYER = re.compile(
    r"(?i)\b(?:city|county|town|village|state|district|government)(?:[’']s)?(?: only| share| portion)?\W*$"
)
_OF_EMPLOYERS = re.compile(r"employers[’']? net pension")


def named_plans(drafts: Sequence[Draft], passages: Sequence[Passage], names: PlanNames) -> list[Draft]:
    """Those with a named liability, and those that the notes describe."""
    plans: list[Draft] = []
    described = list(described_plans(passages, names))
    for draft in (*drafts, *described):
        draft.names = [one for name in draft.names for one in names.with_nicknames(name)]
    with_books = [draft for draft in drafts if draft.books and _is_named(draft, names)]
    for draft in (*sorted(with_books, key=lambda one: -len(one.schedules)), *described):
        if _is_employers_part(draft, plans, names):
            for schedule in draft.schedules:
                schedule.rejected = SHARE
        else:
            _join(draft, plans, names, _are_same)
    for draft in [*plans]:
        others = [plan for plan in plans if plan is not draft]
        if _join(draft, others, names, _abridges, or_add=False):
            plans.remove(draft)
    for draft in [plan for plan in plans if plan.books and summed_in(plan, plans)]:
        set_aside_as_total(draft)
        plans.remove(draft)
    return plans


def _is_employers_part(draft: Draft, plans: Sequence[Draft], names: PlanNames) -> bool:
    """A smaller liability under a plan's name and "City", as in "General Plan - City"."""
    return any(
        OF_EMPLOYER.search(name) and names.words(name) == names.words(other) and draft.size < plan.size
        for plan in plans
        for name in draft.names
        for other in plan.names
        if clash(draft, plan)
    )


def _is_named(draft: Draft, names: PlanNames) -> bool:
    """Any words may head a column; they name a plan if they are worded as one, or head a whole schedule."""
    has_changes = any(one.has_changes for one in draft.books)
    return draft.is_borne_out and any(
        names.words(name) and (has_changes or names.name_in(name)) for name in draft.names
    )


def _join(
    draft: Draft,
    plans: list[Draft],
    names: PlanNames,
    test: Callable[[Words, Words], bool],
    or_add: bool = True,
) -> bool:
    own = {words for words in map(names.words, draft.names) if words}
    alike = [
        plan
        for plan in plans
        if any(test(words, names.words(name)) for words in own for name in plan.names)
        and not (clash(draft, plan) or _is_account_of_another(plan, draft, names))
        and (test is _are_same or not _are_told_apart(draft, plan, names))
    ]
    if len(alike) == 1 or (alike and test is _are_same):
        spelled = set(map(names.spelled, draft.names))  # two names may differ only by "Fund" and "Trust"
        max(alike, key=lambda plan: not spelled.isdisjoint(map(names.spelled, plan.names))).absorb(draft)
        return True
    if or_add:
        plans.append(draft)
    return False


def _is_account_of_another(plan: Draft, described: Draft, names: PlanNames) -> bool:
    """ "Primary Government" heads the city's account in an agent plan, not the "City Plan" that it runs."""
    is_own = not (described.books or described.is_agent or any(map(is_employer, described.names)))
    return names.by_employer and is_own and any(map(is_employer, plan.names))


def _are_same(one: Words, other: Words) -> bool:
    return one == other or (bool(one - WEAK) and one - WEAK == other - WEAK)


def _abridges(short: Words, full: Words) -> bool:
    return (
        short != OWN
        and (full - short).isdisjoint(ESSENTIAL)
        and (short - WEAK or short) < (full - WEAK if short - WEAK else full)
    )


def _are_told_apart(one: Draft, other: Draft, names: PlanNames) -> bool:
    return have_own_notes(one, other) or _is_outside_plan(one, other) or _have_own_acronyms(one, other, names)


def _is_outside_plan(one: Draft, other: Draft) -> bool:
    """A city's "Police Pension Fund" is not its state's "Police and Fire Pension Fund"."""
    return any(
        a.is_cost_sharing and not a.books and b.books and not _is_of_all_employers(b)
        for a, b in ((one, other), (other, one))
    )


def _is_of_all_employers(draft: Draft) -> bool:
    """A cost-sharing plan's note may give its whole liability for one year, as that of its "employers"."""
    rows = (row.label.lower() for one in draft.books for row in one.table.rows)
    return all(one.years == 1 for one in draft.books) and any(map(_OF_EMPLOYERS.match, rows))


def _have_own_acronyms(one: Draft, other: Draft, names: PlanNames) -> bool:
    shorts = [{short for short, full in names.acronyms.items() if full in d.names} for d in (one, other)]
    return all(shorts) and shorts[0].isdisjoint(shorts[1])
