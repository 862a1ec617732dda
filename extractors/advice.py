"""What is proposed about one report from outside it. It travels to the worker in `ReadOptions`."""

from dataclasses import dataclass
from datetime import date

from actuarial.fields import Admin, Timing


@dataclass(frozen=True, slots=True)
class Answer:
    """One figure as a second reader gives it. Nothing in it is believed until the page bears it out."""

    reader: str
    plan: str  # the reader's own name for it
    field: str
    date: date
    value: float | str
    page: int
    printed: str
    admin: Admin | None = None
    timing: Timing | None = None


@dataclass(frozen=True, slots=True)
class Spot:
    """The words around a number, in the vocabulary's plain form, without dates or amounts."""

    label: str  # of its row; in running text, the words before it
    parent: str = ""
    heading: str = ""
    title: str = ""
    in_text: bool = False


@dataclass(frozen=True, slots=True)
class Lesson:
    """Where an analyst found a figure in another report of one of this report's plans."""

    plan: str  # as this report names it
    field: str
    spot: Spot
    years_ahead: int | None  # of the year printed with it, from the one that the analyst gave it
    credit: str  # such as "Ana picked in 2022.pdf, page 4"


@dataclass(frozen=True, slots=True)
class Advice:
    answers: tuple[Answer, ...] = ()
    lessons: tuple[Lesson, ...] = ()
