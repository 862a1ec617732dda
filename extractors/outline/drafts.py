"""Plans in the making, and what their figures say of one another: the same, apart, or a total."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

from extractors.outline.schedules import Schedule
from extractors.outline.ties import Tie

_ALIKE = 0.7  # the smaller of two sizes over the larger, at the least, if both are of one plan


@dataclass(eq=False)
class Draft:
    """A plan in the making: names and schedules that are known to belong together."""

    key: str
    names: list[str] = field(default_factory=list)
    schedules: list[Schedule] = field(default_factory=list)
    is_cost_sharing: bool = False
    is_agent: bool = False
    is_typed: bool = False  # a sentence says what type of plan it is
    is_headed: bool = False  # a heading is its name and no more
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
        self.is_headed |= other.is_headed


def tied_drafts(schedules: Sequence[Schedule], ties: Sequence[Tie]) -> list[Draft]:
    """Schedules that print the same balances are of one plan, whatever they call it."""
    of = {
        one: Draft(str(at), [one.name, *one.other_names] if one.name else [], [one])
        for at, one in enumerate(schedules)
        if not (one.is_total or one.rejected)
    }
    for tie in ties:
        one, other = of.get(tie.one), of.get(tie.other)
        if not (tie.is_firm and one and other) or one is other or _share_a_table(one, other):
            continue
        # A table of sensitivity or a summary may have rows for two plans.
        if (tie.one in one.books and tie.other in other.books) or not clash(one, other):
            one.absorb(other)
            of.update(dict.fromkeys(other.schedules, one))
    return list(dict.fromkeys(of.values()))


def set_aside_as_total(draft: Draft) -> None:
    for schedule in draft.schedules:
        schedule.is_total, schedule.name = True, ""


def _share_a_table(one: Draft, other: Draft) -> bool:
    """Under different names: one name may head a block of rows, and later a row."""
    return any(
        a.table is b.table and not (a.name and a.name == b.name)
        for a in one.schedules
        for b in other.schedules
    )


def have_own_notes(one: Draft, other: Draft) -> bool:
    """Cost-sharing plans have no figures here to tell them apart, but each is introduced under its name."""
    return all(draft.is_cost_sharing and draft.is_headed for draft in (one, other))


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


def summed_in(draft: Draft, plans: Sequence[Draft]) -> Sequence[Draft]:
    """The plans whose liabilities add up to the draft's."""

    def liabilities(one: Draft) -> set[float]:
        own = (
            c
            for s in one.books
            for c in s.candidates
            if c.field.endswith(("pension_liability", "ed_liability"))
        )
        return {c.amount for c in own if c.field != "net_pension_liability" and c.amount}

    sizes = {plan: sorted(liabilities(plan))[-3:] for plan in plans if plan.books and plan is not draft}
    wanted, others = liabilities(draft), [plan for plan, own in sizes.items() if own][:8]
    for count in range(2, len(others) + 1):
        for some in combinations(others, count):
            sums = (sum(sizes[one][max(-back, -len(sizes[one]))] for one in some) for back in (1, 2, 3))
            # A long history has some year that equals a sum by chance.
            is_as_large = max(wanted, default=0) <= 1.2 * sum(sizes[one][-1] for one in some)
            if is_as_large and any(
                abs(total - amount) <= (1e-5 if draft.is_typed else 3e-4) * amount
                for total in sums
                for amount in wanted
            ):
                return some
    return ()
