"""The review queue: derived from observations and decisions, and always safe to make again."""

import datetime as dt
from typing import Any

from sqlalchemy import JSON, Double, Index
from sqlmodel import Field, SQLModel

import db.tables.base  # noqa: F401


class QueueItem(SQLModel, table=True):
    """It has no foreign keys, so that a stale row never stands in the way of a change to its source."""

    __table_args__ = (Index("ix_queueitem_order", "priority", "key"),)

    key: str = Field(primary_key=True)  # the same after every refresh
    kind: str  # figure, grid, gap, plan, pages or report
    priority: float = Field(sa_type=Double)  # the first sorts lowest; see review.items.priority
    effect: str  # missing, in_panel or differs
    reasons: str = Field(index=True)  # the flags' codes, with a space on either side of each
    flags: list[str] = Field(sa_type=JSON)  # each "code: a sentence"
    document: str = Field(index=True)
    section_id: int | None = Field(default=None, index=True)
    plan_id: str | None = Field(default=None, index=True)
    year: int | None = Field(default=None, index=True)
    field: str | None = Field(default=None, index=True)
    date: dt.date | None = None
    value: float | int | str | None = Field(default=None, sa_type=JSON)
    page: int | None = None
    # The latest year whose standardized row waits on it. None if none does, or other questions come first.
    due_year: int | None = Field(default=None, index=True)
    details: dict[str, Any] | None = Field(default=None, sa_type=JSON)  # see review.items.Details


class RowState(SQLModel, table=True):
    """How far a plan-year is from a complete standardized row."""

    plan_id: str = Field(primary_key=True)
    year: int = Field(primary_key=True)
    own: bool  # a stored report is about this year
    complete: bool
    lacks: list[str] = Field(sa_type=JSON)  # a field for each input that it lacks
