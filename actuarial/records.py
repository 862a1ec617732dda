"""A plan's values year by year, each carrying the trail that led to it."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from actuarial.fields import Admin, Timing

# derived: worked out from figures of the plan. filled: stands in for a figure that was never published.
Origin = Literal["reported", "reviewed", "imported", "derived", "filled"]


class Ref(NamedTuple):
    """Another value of the same plan."""

    year: int
    field: str


class Source(NamedTuple):
    """Where a figure is printed: a page and box of a report, or a row and column of an imported file."""

    document: str  # SHA-256
    section: int  # the plan within that document
    text: str
    label: str = ""
    scale: float = 1.0
    page: int | None = None
    bbox: tuple[float, ...] | None = None
    row: int | None = None
    column: str | None = None
    decision: int | None = None  # the analyst's decision that stands on it
    evidence: str = ""  # what bears it out from beyond its own report, in a sentence


@dataclass(frozen=True, slots=True)
class Step:
    """One rule's effect on one value."""

    rule: str
    evidence: str  # why it fired and with which figures, in a sentence
    before: float | str | None
    after: float | str  # equal to `before` where a rule found nothing to change
    inputs: tuple[Ref, ...] = ()


@dataclass(frozen=True, slots=True)
class Value:
    value: float | str
    origin: Origin
    date: dt.date | None = None
    admin: Admin | None = None
    timing: Timing | None = None
    includes_drop: bool | None = None
    source: Source | None = None  # for a value that is not derived or filled
    steps: tuple[Step, ...] = ()


@dataclass(frozen=True, slots=True)
class Band:
    """Members by age, and for actives by service. A bound of None is open; both bounds are inclusive."""

    age_from: int | None
    age_to: int | None
    service_from: int | None
    service_to: int | None
    count: int
    average_amount: float | None = None  # yearly pay of actives, yearly benefit of retirees


@dataclass(frozen=True, slots=True)
class Doubt:
    """A check that a finished row fails. The value stays in the panel, and is named as doubted."""

    field: str  # the value that fails, printed or derived
    code: str  # which check
    sentence: str  # what is wrong, with the figures
    figures: tuple[Ref, ...] = ()  # the printed figures to look at, the most suspect first
    also: tuple[str, ...] = ()  # values of the year that are as likely to be the wrong one


Need = Literal[
    "liability",
    "liability_split",
    "discount_rate",
    "cost_method",
    "payroll",
    "normal_cost",
    "member_share",
    "adjustment",  # the amount of an item that a rule must take out or put in
]


@dataclass(frozen=True, slots=True)
class Lack:
    """An input that a row still needs."""

    need: Need
    fields: tuple[str, ...]  # printed fields, the best first, of which any one would do
    results: tuple[str, ...]  # headline results that are empty without it; none where a stand-in serves
    facts: tuple[str, ...] = ()  # facts that would do as well


@dataclass(slots=True)
class PlanYear:
    """One fiscal year. Rules add derived fields; they never replace a reported one."""

    year: int
    values: dict[str, Value] = field(default_factory=dict)
    missing: dict[str, str] = field(default_factory=dict)  # derived field -> the input that it lacks
    actives: tuple[Band, ...] = ()
    retirees: tuple[Band, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    lacking: tuple[Lack, ...] = ()  # all of them, where `missing` has only the first for each result

    def number(self, name: str) -> float | None:
        found = self.values.get(name)
        return None if found is None or isinstance(found.value, str) else found.value


@dataclass(frozen=True, slots=True)
class PlanFact:
    """What an analyst knows of a plan that its reports do not show, such as DROP pay in the payroll."""

    name: str
    value: bool | float | str
    reason: str
    first_year: int | None = None
    last_year: int | None = None
    author: str = ""


@dataclass(slots=True)
class PlanHistory:
    plan_id: str
    name: str
    state: str | None
    years: dict[int, PlanYear] = field(default_factory=dict)
    facts: tuple[PlanFact, ...] = ()  # oldest first; a later one overrides an earlier one
