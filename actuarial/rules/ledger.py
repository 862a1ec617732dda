"""The working copy of a plan that the rules read and write."""

import datetime as dt
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from actuarial.fields import PRINTED_FIELDS, Admin, Timing
from actuarial.plan_facts import display_value, fact_in_year
from actuarial.records import Doubt, PlanFact, PlanHistory, PlanYear, Ref, Step, Value

Conventions = Literal["bea-2013", "lenze-2009"]
CONVENTIONS = ("bea-2013", "lenze-2009")


class Amount(NamedTuple):
    """A figure on its way through the rules. It is filled once any step has used a stand-in."""

    value: float
    steps: tuple[Step, ...]
    filled: bool = False

    def then(self, rule: str, evidence: str, after: float, *inputs: Ref, filled: bool = False) -> "Amount":
        step = Step(rule, evidence, self.value, float(after), inputs)
        return Amount(float(after), (*self.steps, step), self.filled or filled)


def start(rule: str, evidence: str, value: float, *inputs: Ref, filled: bool = False) -> Amount:
    return Amount(float(value), (Step(rule, evidence, None, float(value), inputs),), filled)


class Quantity(NamedTuple):
    """An operand of a step, with the words that say what it is."""

    value: float
    words: str
    inputs: tuple[Ref, ...]
    filled: bool = False
    proportional: bool = False  # a share of the figure that it goes with


class Assumption(NamedTuple):
    """A cost method or a discount rate, with where it comes from."""

    step: Step
    filled: bool = False  # not read for its year
    guessed: bool = False  # and nothing shows that it held then


class Year:
    """One fiscal year, with quick access to its numbers, its neighbours and the analysts' facts."""

    __slots__ = ("_numbers", "gasb_rate", "get", "ledger", "number", "record", "unknown_items", "values")

    def __init__(self, ledger: "Ledger", reported: PlanYear) -> None:
        self.ledger = ledger
        self.number = reported.year
        self.values = {name: value for name, value in reported.values.items() if name in PRINTED_FIELDS}
        self.record = PlanYear(reported.year, self.values, {}, reported.actives, reported.retirees)
        self._numbers = {name: v.value for name, v in self.values.items() if not isinstance(v.value, str)}
        self.get = self._numbers.get
        self.gasb_rate: Assumption | None = None  # printed or not; see `settle_gasb_rates`
        self.unknown_items: dict[str, str] = {}  # field -> the amount that a rule needed and did not have

    def __getitem__(self, name: str) -> float:
        return self._numbers[name]

    def __contains__(self, name: str) -> bool:
        return name in self.values

    @property
    def has_grids(self) -> bool:
        return bool(self.record.actives or self.record.retirees)

    @property
    def previous(self) -> "Year":
        return self.ledger.year(self.number - 1)

    def ref(self, name: str) -> Ref:
        return Ref(self.number, name)

    def refs(self, *names: str) -> tuple[Ref, ...]:
        return tuple([Ref(self.number, name) for name in names])

    def date(self, *names: str) -> dt.date | None:
        """That of the first of these fields that the year has."""
        for name in names:
            if name in self.values:
                return self.values[name].date
        return None

    def fact(self, name: str) -> PlanFact | None:
        return fact_in_year(self.ledger.facts, name, self.number) if self.ledger.facts else None

    def affirmed(self, name: str) -> PlanFact | None:
        """A fact that is set, and is neither "no" nor zero."""
        fact = self.fact(name)
        return fact if fact and fact.value else None

    def denied(self, name: str) -> bool:
        fact = self.fact(name)
        return fact is not None and not fact.value

    def nearest(self, wanted: Callable[["Year"], object], reach: int, direction: int = 0) -> "Year | None":
        """The nearest other year that is wanted: earlier (-1), later (1) or either, the earlier in a tie."""
        years = self.ledger.years
        for distance in range(1, reach + 1):
            for sign in (direction,) if direction else (-1, 1):
                other = years.get(self.number + sign * distance)
                if other and wanted(other):
                    return other
        return None

    def around(self, wanted: Callable[["Year"], object], gap: int) -> tuple["Year", "Year"] | None:
        """The wanted years on both sides, if at most `gap` years lie between them."""
        earlier = self.nearest(wanted, gap, -1)
        later = earlier and self.nearest(wanted, gap + 1 - (self.number - earlier.number), 1)
        return (earlier, later) if earlier and later else None

    def put(
        self,
        name: str,
        amount: Amount,
        date: dt.date | None = None,
        admin: Admin | None = None,
        timing: Timing | None = None,
    ) -> None:
        filled = amount.filled or self.ledger.any_filled(amount.steps)
        self._numbers[name] = amount.value
        self.values[name] = Value(
            amount.value, "filled" if filled else "derived", date, admin, timing, None, None, amount.steps
        )
        self._stored(name, filled)

    def put_choice(self, name: str, step: Step, filled: bool) -> None:
        self.values[name] = Value(step.after, "filled" if filled else "derived", steps=(step,))
        self._stored(name, filled)

    def _stored(self, name: str, filled: bool) -> None:
        self.record.missing.pop(name, None)
        if filled:
            self.ledger.filled.add((self.number, name))

    def is_filled(self, name: str) -> bool:
        return (self.number, name) in self.ledger.filled

    def printed_behind(self, *names: str) -> tuple[Ref, ...]:
        """The printed figures from which these values start, the main one of each first."""
        found: list[Ref] = []
        for name in names:
            if not (steps := self.values[name].steps):
                found.append(self.ref(name))
            for ref in steps[0].inputs if steps else ():
                found += self.ledger.years[ref.year].printed_behind(ref.field)
        return tuple(dict.fromkeys(found))

    def doubt(self, doubt: Doubt) -> None:
        self.record.doubts += (doubt,)

    def lacks(self, cause: str, *names: str) -> None:
        for name in names:
            if name not in self.values:
                self.record.missing[name] = cause


class Ledger:
    def __init__(self, history: PlanHistory, conventions: Conventions, for_estimates: bool) -> None:
        self.conventions, self.for_estimates = conventions, for_estimates
        self.facts = history.facts
        self.filled: set[tuple[int, str]] = set()
        self.years = {number: Year(self, history.years[number]) for number in sorted(history.years)}

    def __iter__(self) -> Iterator[Year]:
        return iter(self.years.values())

    def year(self, number: int) -> Year:
        """An empty year where the plan has none."""
        return self.years.get(number) or Year(self, PlanYear(number))

    def add_years(self, numbers: list[int]) -> None:
        self.years = {number: self.year(number) for number in sorted({*self.years, *numbers})}

    def any_filled(self, steps: tuple[Step, ...]) -> bool:
        return bool(self.filled) and any(not self.filled.isdisjoint(step.inputs) for step in steps)


def pct(rate: float) -> str:
    """7.25%, 0.14%, 7.375%."""
    text = f"{rate * 100:.3f}"
    return f"{text[:-1] if text[-1] == '0' else text}%"


def cite(fact: PlanFact) -> str:
    return (
        f"{fact.author or 'an analyst'} set {fact.name} to {display_value(fact)}: {fact.reason.rstrip('.')}"
    )
