"""Observations: what a source printed."""

import datetime as dt
from typing import Any

from sqlalchemy import JSON, Double, Index, UniqueConstraint
from sqlmodel import Field, SQLModel

import db.tables.documents
import db.tables.plans  # noqa: F401


class Section(SQLModel, table=True):
    """One plan as one document names it. It outlives re-extraction, so decisions hang on it."""

    __table_args__ = (UniqueConstraint("document", "name"),)

    id: int | None = Field(default=None, primary_key=True)
    document: str = Field(foreign_key="document.sha256")
    name: str
    state: str | None = None
    system: str | None = None
    year: int | None = None  # the fiscal year that the report is about
    plan_id: str | None = Field(default=None, foreign_key="plan.id", index=True)
    # pending, matched, created, doubtful, renamed or decided. A doubtful section has no plan, so its figures
    # stay out of the panel. A renamed one keeps its plan, though a new reading's name points to another.
    match: str = Field(default="pending", index=True)
    match_note: str = ""
    match_candidates: list[str] = Field(default_factory=list, sa_type=JSON)
    likely_pages: dict[str, list[int]] | None = Field(default=None, sa_type=JSON)  # by needed field
    in_passing: bool | None = None  # the report gives the plan's rates, but is not about it


class Figure(SQLModel):
    """A value with its qualifiers and its place, as observations and decisions both hold it."""

    section_id: int = Field(foreign_key="section.id")
    field: str
    date: dt.date
    number: float | None = Field(default=None, sa_type=Double)
    choice: str | None = None  # in place of `number` for a category
    admin: str | None = None
    timing: str | None = None
    includes_drop: bool | None = None
    text: str = ""
    label: str = ""
    scale: float = Field(default=1.0, sa_type=Double)
    page: int | None = None
    bbox: list[float] | None = Field(default=None, sa_type=JSON(none_as_null=True))
    file_row: int | None = None
    file_column: str | None = None


class Observation(Figure, table=True):
    __table_args__ = (UniqueConstraint("section_id", "field", "date"),)

    id: int | None = Field(default=None, primary_key=True)
    status: str = Field(index=True)  # accepted or flagged, as the reader left it; decisions never change it
    flags: list[str] = Field(default_factory=list, sa_type=JSON)
    checks: list[str] = Field(default_factory=list, sa_type=JSON)
    alternatives: list[dict[str, Any]] = Field(default_factory=list, sa_type=JSON)
    evidence: str | None = None  # from outside its report, such as a second reader; a sentence


class MemberGrid(SQLModel, table=True):
    __table_args__ = (UniqueConstraint("section_id", "kind", "date"),)

    id: int | None = Field(default=None, primary_key=True)
    section_id: int = Field(foreign_key="section.id")
    kind: str  # actives or retirees
    date: dt.date
    status: str
    page: int
    bbox: list[float] = Field(sa_type=JSON)
    cells: list[dict[str, Any]] = Field(sa_type=JSON)  # each with the keys of actuarial.records.Band
    flags: list[str] = Field(default_factory=list, sa_type=JSON)
    checks: list[str] = Field(default_factory=list, sa_type=JSON)


class SeriesValue(SQLModel, table=True):
    """An imported figure that belongs to no plan: a state's membership, a yield, personal income."""

    __table_args__ = (Index("ix_seriesvalue_series", "dataset", "measure"),)

    id: int | None = Field(default=None, primary_key=True)
    document: str = Field(foreign_key="document.sha256", index=True)
    dataset: str
    measure: str
    area: str  # a postal code, or US
    date: dt.date
    number: float = Field(sa_type=Double)
    file_row: int
    file_column: str
