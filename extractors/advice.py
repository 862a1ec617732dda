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
class Advice:
    answers: tuple[Answer, ...] = ()
