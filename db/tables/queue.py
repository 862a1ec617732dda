"""The review queue: derived from observations and decisions, and always safe to make again."""

import datetime as dt

from sqlalchemy import JSON, Double, Index
from sqlmodel import Field, SQLModel

import db.tables.base  # noqa: F401


class QueueItem(SQLModel, table=True):
    """It has no foreign keys, so that a stale row never stands in the way of a change to its source."""

    __table_args__ = (Index("ix_queueitem_order", "priority", "key"),)

    key: str = Field(primary_key=True)  # the same after every refresh
    kind: str  # figure, grid, plan or pages
    priority: float = Field(sa_type=Double)  # minus the dollars at stake, so that the first sorts lowest
    effect: str  # missing, in_panel, differs or confirmed
    reasons: str = Field(index=True)  # the flags' codes, with a space on either side of each
    flags: list[str] = Field(sa_type=JSON)  # each "code: a sentence"
    document: str
    section_id: int | None = Field(default=None, index=True)
    plan_id: str | None = Field(default=None, index=True)
    year: int | None = Field(default=None, index=True)
    field: str | None = Field(default=None, index=True)
    date: dt.date | None = None
    value: float | int | str | None = Field(default=None, sa_type=JSON)
    page: int | None = None
