"""A figure that may be a field of some plan at some date."""

import dataclasses
from dataclasses import dataclass
from datetime import date

from actuarial.fields import FIELDS, Admin, Timing
from extractors.advice import Lesson
from extractors.pdf.words import Word
from extractors.tables.model import Cell, Table
from extractors.vocabulary.wordings import Fit


@dataclass(frozen=True, slots=True)
class Taught:
    """How a figure's place compares with that of an analyst's pick in another report."""

    lesson: Lesson
    year: int | None  # that is printed with it
    is_exact: bool  # all the words around it are the same
    is_alone: bool  # it is exact, and no other table or sentence of the report is


@dataclass(slots=True, eq=False)
class Candidate:
    field: str
    date: date
    printed: float | str  # before scale; a rate as a fraction
    page: int
    words: list[Word]
    label: str
    fit: Fit  # of its wording
    step: float = 0.0  # the unit of its last digit, before scale
    scale: float = 1.0
    scale_is_stated: bool = False
    date_is_stated: bool = True  # by its own table or sentence
    cell: Cell | None = None
    by_column: bool = False  # the column's heading names the field, not the row's label
    scopes: tuple[str, ...] = ()  # the texts that may say whose it is, the nearest first
    needs_owner: bool = False  # its row has a label that can only be the name of a plan
    plan: str = ""
    plan_is_stated: bool = False
    preferred: bool = False  # marked as the total, or as the result after changes
    is_in_sensitivity: bool = False  # one of the three figures at different discount rates
    stated_in: list[Word] = dataclasses.field(default_factory=list)  # its sentence, if it is in no table
    usual_scale: float | None = None  # that the report declares for amounts whose table states none
    line: int = 0  # in the page's layout
    taught: Taught | None = None
    admin: Admin | None = None
    timing: Timing | None = None
    rejected: str = ""  # why it cannot be this field
    doubts: list[str] = dataclasses.field(default_factory=list)  # each "short_code: sentence"
    checks: list[str] = dataclasses.field(default_factory=list)

    @property
    def value(self) -> float | str:
        return self.printed if isinstance(self.printed, str) else self.amount

    @property
    def amount(self) -> float:
        if isinstance(self.printed, str):
            return 0.0
        return round(self.printed * self.scale, 8 if self.scale == 1 else 2)

    @property
    def rounding(self) -> float:
        """How far the true figure can be from this one."""
        return self.step * self.scale / 2

    @property
    def table(self) -> Table | None:
        return self.cell.table if self.cell else None

    @property
    def is_money(self) -> bool:
        return FIELDS[self.field].unit == "dollars"

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    def agrees_with(self, other: "Candidate") -> bool:
        if isinstance(self.printed, str):
            return self.printed == other.printed
        if not self.is_money:
            slack = max(self.rounding, other.rounding) if self.step != other.step else 0.0
            return abs(self.amount - other.amount) <= slack + 1e-9
        slack = max(2.02 * max(self.rounding, other.rounding), min(1000.0, 1e-5 * abs(self.amount)))
        rounded = abs(self.amount - other.amount) <= min(500, 0.002 * abs(self.amount)) and not (
            self.amount % 1000 and other.amount % 1000
        )
        return rounded or abs(self.amount - other.amount) <= slack
