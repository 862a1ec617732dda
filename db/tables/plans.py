"""The registry of plans."""

from sqlalchemy import JSON
from sqlmodel import Field, SQLModel

import db.tables.base  # noqa: F401


class Plan(SQLModel, table=True):
    id: str = Field(primary_key=True)  # a slug, such as tx-trs; never reused
    name: str
    state: str | None = None
    aliases: list[str] = Field(default_factory=list, sa_type=JSON)
    origin: str  # registry, report, ppd, values or analyst
    part_of: str | None = None  # the plan whose figures include this one's
    ppd_id: int | None = Field(default=None, index=True)
    website: str | None = None  # the home page, where crawls start
    imported_website: str | None = None  # as the PPD gives it; empty if an import gave none
    merged_into: str | None = None
