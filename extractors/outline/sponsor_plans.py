"""The plans in a government's own report. Names propose them; the figures that they print tell them apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from extractors.outline.model import Stretch
from extractors.outline.passages import Passage
from extractors.outline.plan_names import OWN, PLURAL, WEAK, PlanNames, Words
from extractors.outline.schedules import Schedule, Tie
from extractors.propose.screening import SHARE, UNNAMED
from extractors.survey.names import names_in
from extractors.survey.short_names import titles_in
from extractors.vocabulary.contexts import is_group, is_health, says
from extractors.vocabulary.loading import patterns

_TOPIC, _TYPES = patterns("outline.toml", "topic"), patterns("outline.toml", "types")
OF_EMPLOYER = re.compile(
    r"(?i)\b(?:city|county|town|village|state|district|government)(?:[’']s)?(?: only| share| portion)?\W*$"
)
_OTHERS = re.compile(r"not (?:covered|eligible|participat|members)|other than|except|in lieu")
_UNDESCRIBED = "plan_not_described: only the statements show this fund. Check that it pays defined benefits."
_ALIKE = 0.7  # the smaller of two sizes over the larger, at the least, if both are of one plan

StretchOf = Callable[[Schedule], Stretch]


@dataclass(eq=False)
class Draft:
    """A plan in the making: names and schedules that are known to belong together."""

    key: str
    names: list[str] = field(default_factory=list)
    schedules: list[Schedule] = field(default_factory=list)
    is_cost_sharing: bool = False
    is_agent: bool = False
    is_typed: bool = False  # a sentence says what type of plan it is
    system: "Draft | None" = None

    @property
    def books(self) -> list[Schedule]:
        return [one for one in self.schedules if one.kind in ("liability", "funding")]

    @property
    def is_borne_out(self) -> bool:
        """More than a stray cell under a likely label."""
        return len(self.schedules) > 1 or any(one.is_full for one in self.books)

    @property
    def size(self) -> float:
        sized = self.books or self.schedules
        return max(sized, key=lambda one: (one.latest, one.size)).size if sized else 0.0

    def absorb(self, other: "Draft") -> None:
        self.names += other.names
        self.schedules += other.schedules
        self.is_cost_sharing |= other.is_cost_sharing
        self.is_agent |= other.is_agent
        self.is_typed |= other.is_typed


def tied_drafts(schedules: Sequence[Schedule], ties: Sequence[Tie]) -> list[Draft]:
    """Schedules that print the same balances are of one plan, whatever they call it."""
    of = {
        one: Draft(str(at), [one.name, *one.other_names] if one.name else [], [one])
        for at, one in enumerate(schedules)
        if not (one.is_total or one.rejected)
    }
    for tie in ties:
        one, other = of.get(tie.one), of.get(tie.other)
        if tie.is_firm and one and other and one is not other and not _share_a_table(one, other):
            one.absorb(other)
            of.update(dict.fromkeys(other.schedules, one))
    return list(dict.fromkeys(of.values()))


def named_plans(drafts: Sequence[Draft], passages: Sequence[Passage], names: PlanNames) -> list[Draft]:
    """Those with a named liability, and those that the notes describe."""
    plans: list[Draft] = []
    described = list(_described(passages, names))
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
    for draft in [plan for plan in plans if plan.books and _is_total(plan, plans)]:
        _set_aside_as_total(draft)
        plans.remove(draft)
    return plans


def _set_aside_as_total(draft: Draft) -> None:
    for schedule in draft.schedules:
        schedule.is_total, schedule.name = True, ""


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
        and not clash(draft, plan)
        and (
            test is _are_same or not (_is_outside_plan(draft, plan) or _have_own_acronyms(draft, plan, names))
        )
    ]
    if len(alike) == 1 or (alike and test is _are_same):
        alike[0].absorb(draft)
        return True
    if or_add:
        plans.append(draft)
    return False


def _are_same(one: Words, other: Words) -> bool:
    return one == other or (bool(one - WEAK) and one - WEAK == other - WEAK)


def _abridges(short: Words, full: Words) -> bool:
    return short != OWN and (short - WEAK or short) < (full - WEAK if short - WEAK else full)


def _is_outside_plan(one: Draft, other: Draft) -> bool:
    """A city's "Police Pension Fund" is not its state's "Police and Fire Pension Fund"."""
    return any(a.is_cost_sharing and not a.books and b.books for a, b in ((one, other), (other, one)))


def _have_own_acronyms(one: Draft, other: Draft, names: PlanNames) -> bool:
    shorts = [{short for short, full in names.acronyms.items() if full in d.names} for d in (one, other)]
    return all(shorts) and shorts[0].isdisjoint(shorts[1])


def _share_a_table(one: Draft, other: Draft) -> bool:
    return not {schedule.table for schedule in one.schedules}.isdisjoint(s.table for s in other.schedules)


def clash(one: Draft, other: Draft) -> bool:
    """They stand side by side, or their liabilities are of different sizes at any scale."""
    if not (one.books and other.books):
        return False
    small, large = sorted((one.size, other.size))
    is_alike = any(_ALIKE <= small * scale / large <= 1 / _ALIKE for scale in (1, 1e3)) if small else True
    return _share_a_table(one, other) or not is_alike or _differ_in_a_year(one, other)


def _differ_in_a_year(one: Draft, other: Draft) -> bool:
    """Two untied schedules of changes over the same years are of two plans."""

    def years(draft: Draft) -> set[int]:
        return {c.date.year for s in draft.books for c in s.candidates if c.field == "service_cost"}

    return len(years(one) & years(other)) > 1


def headed_plans(passages: Sequence[Passage], names: PlanNames) -> set[Words]:
    """However it is worded, a heading names a plan if it opens one's description and heads a table too."""
    headings = Counter(
        names.words(one.text) for one in passages if one.kind == "heading" and one.precedes == "table"
    )
    found = set()
    for at, heading in enumerate(passages):
        words = names.words(heading.text) if heading.kind == "heading" and not heading.is_running else None
        if (
            words
            and headings[words]
            and not (_TOPIC["savings"].search(heading.lower) or is_health(heading.text))
        ):
            after = (
                one for one in passages[at + 1 : at + 4] if one.kind != "heading" or names.words(one.text)
            )
            said = next(after, heading).lower[:400]
            if "pension" in said and any(pattern.search(said) for pattern in _TYPES.values()):
                found.add(words)
    return found


def _described(passages: Sequence[Passage], names: PlanNames) -> Iterator[Draft]:
    """Plans named in a heading, or in a sentence that says what kind of plan they are."""
    text = " ".join(passage.lower for passage in passages)
    found: dict[str, bool] = defaultdict(bool)
    typed: set[str] = set()
    agents: set[str] = set()
    for passage in passages:
        if passage.kind == "heading":
            for name in _plans_named(passage.text, names, ""):
                found[name] |= False
        for sentence in passage.sentences if passage.kind == "paragraph" else ():
            lower = sentence.lower()
            is_typed = any(pattern.search(lower) for pattern in _TYPES.values())
            if (is_typed and not _TOPIC["savings"].search(lower)) or "defined benefit" in lower:
                is_shared = bool(_TYPES["cost_sharing"].search(lower)) and not _TYPES["single"].search(lower)
                for name in _plans_named(_OTHERS.split(sentence)[0], names, lower):
                    short = [short for short, full in names.acronyms.items() if full == name]
                    if short or name in names.nicknames.values() or text.count(name.lower()) > 1:
                        found[name] |= is_shared
                        typed |= {name} if is_typed else set()
                        agents |= {name} if _TYPES["agent"].search(lower) else set()
    for at, (name, is_shared) in enumerate(found.items()):
        yield Draft(
            f"described {at}",
            [name],
            is_cost_sharing=is_shared,
            is_agent=name in agents,
            is_typed=name in typed,
        )


def _plans_named(text: str, names: PlanNames, sentence: str) -> Iterator[str]:
    if sentence and "pension" not in sentence and _TOPIC["health"].search(sentence):
        return
    spelled = [names.acronyms[short] for short in names.acronyms_in(text)]
    introduced = (*names.nicknames.values(), *spelled) if sentence else ()
    titles = [title for title in titles_in(text) if title in introduced]
    for name in dict.fromkeys((*names_in(text), *spelled, *titles)):
        lower = name.lower()
        is_other = (
            says("other_fund", name) or _TOPIC["not_a_plan"].search(lower) or _TOPIC["savings"].search(lower)
        )
        # A health subsidy paid in cash is accounted for as a pension.
        is_pension = "subsidy" in lower and "defined benefit pension" in sentence
        is_plan = (
            (names_in(name) or is_group(name) or name in titles)
            and not (is_health(name) or names.other_in(name))
            and not lower.endswith("s")
        )
        if names.words(name) and not is_other and (is_plan or is_pension):
            yield name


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
        if is_over_all or _is_total(draft, plans):
            _set_aside_as_total(draft)
            continue
        named = [names.in_heading(name) for name in draft.names]
        votes = Counter(keys[0] for keys in (*named, *(one.plans for one in stretches)) if len(keys) == 1)
        owners = [by_key[key] for key, _ in votes.most_common(1)]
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
        is_pension = _TOPIC["pension_name"].search(said) and not (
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


def _is_total(draft: Draft, plans: Sequence[Draft]) -> bool:
    def liabilities(one: Draft) -> set[float]:
        own = (
            c
            for s in one.books
            for c in s.candidates
            if c.field.endswith(("pension_liability", "ed_liability"))
        )
        return {c.amount for c in own if c.field != "net_pension_liability" and c.amount}

    sizes = [sorted(liabilities(plan))[-3:] for plan in plans if plan.books and plan is not draft][:8]
    wanted = liabilities(draft)
    for count in range(2, len(sizes) + 1):
        for some in combinations(sizes, count):
            sums = (sum(own[max(-back, -len(own))] for own in some if own) for back in (1, 2, 3))
            if any(abs(total - amount) <= 3e-4 * amount for total in sums for amount in wanted):
                return True
    return False
