"""What extraction returns."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from actuarial.fields import Admin, Timing
from actuarial.records import Band

Box = tuple[float, float, float, float]  # x0, top, x1, bottom in points, as pdfplumber measures them
Status = Literal["accepted", "flagged"]
Kind = Literal["valuation", "annual_report", "gasb", "other"]


@dataclass(frozen=True, slots=True)
class Alternative:
    """A candidate that lost, kept so that an analyst can pick it."""

    value: float | str
    page: int
    bbox: Box
    text: str
    label: str = ""


@dataclass(frozen=True, slots=True)
class ReadFigure:
    field: str
    date: date
    value: float | str
    status: Status
    page: int  # from 1
    bbox: Box
    text: str
    label: str = ""  # the row and column as printed
    scale: float = 1.0
    admin: Admin | None = None
    timing: Timing | None = None
    includes_drop: bool | None = None  # payrolls only; None where the report does not show it
    flags: tuple[str, ...] = ()  # each "short_code: a sentence that an analyst can act on"
    checks: tuple[str, ...] = ()  # the evidence that it passed
    alternatives: tuple[Alternative, ...] = ()
    evidence: str | None = None  # from outside its report, such as a second reader; a sentence


@dataclass(frozen=True, slots=True)
class Grid:
    kind: Literal["actives", "retirees"]
    date: date
    status: Status
    page: int
    bbox: Box
    cells: tuple[Band, ...]
    flags: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Gap:
    """A figure that the plan's row needs for the report's own year, and that was not found."""

    need: str
    field: str
    date: date | None
    pages: list[int]  # the likeliest first


@dataclass(slots=True)
class PlanFigures:
    name: str  # as the report prints it; unique within a report
    state: str | None
    facts: list[ReadFigure] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    system: str | None = None  # the system whose report this is, if the plan is one of several in it
    in_passing: bool = False  # a government merely takes part in it, and prints its rates but not its size
    gaps: list[Gap] = field(default_factory=list)
    likely_pages: dict[str, list[int]] = field(default_factory=dict)  # by needed field, found or not


@dataclass(slots=True)
class Extraction:
    kind: Kind
    pages: int
    plans: list[PlanFigures] = field(default_factory=list)
    unread_pages: list[int] = field(default_factory=list)  # needed OCR and did not get it
    notices: list[str] = field(default_factory=list)  # whatever else was not understood
