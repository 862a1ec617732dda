"""Decisions about pages that could not be read. The database refuses to update or delete these rows."""

from sqlalchemy import JSON
from sqlmodel import Field

from db.tables.decisions import Signed


class PageDecision(Signed, table=True):
    """An analyst has looked through these pages and entered whatever they hold."""

    document: str = Field(foreign_key="document.sha256")
    pages: list[int] = Field(sa_type=JSON)
