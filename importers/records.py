"""What a reader makes of a file, before any of it is stored."""

import dataclasses
import datetime as dt
from dataclasses import dataclass, field
from typing import NamedTuple

from actuarial.fields import Admin, Timing

USUAL_YEAR_END = (6, 30)


@dataclass(slots=True)
class ImportedFigure:
    field: str
    year: int
    date: dt.date | None  # None where the file gives only the year
    value: float | str
    text: str
    row: int
    column: str
    scale: float = 1.0
    admin: Admin | None = None
    timing: Timing | None = None
    label: str = ""
    flags: list[str] = dataclasses.field(default_factory=list)


@dataclass(slots=True)
class ImportedPlan:
    names: list[str]  # the one to show first
    state: str | None
    row: int
    ppd_id: int | None = None
    website: str | None = None
    figures: list[ImportedFigure] = field(default_factory=list)


class SeriesFigure(NamedTuple):
    dataset: str
    measure: str
    area: str
    date: dt.date
    number: float
    file_row: int
    file_column: str


@dataclass(slots=True)
class Imported:
    kind: str
    plans: list[ImportedPlan] = field(default_factory=list)
    series: list[SeriesFigure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was passed over or assumed
    warnings: list[str] = field(default_factory=list)  # figures that look wrong, and no review will see
    describes_plans: bool = False  # it is of use without any figure
    suspects: list[str] = field(default_factory=list)  # rows whose figures wait for review
