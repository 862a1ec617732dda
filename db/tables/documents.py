"""Documents: bytes stored once and never changed, and the places they were seen at."""

from datetime import datetime

from sqlalchemy import JSON, BigInteger, UniqueConstraint
from sqlmodel import Field, SQLModel

from db.tables.base import now


class Document(SQLModel, table=True):
    sha256: str = Field(primary_key=True)
    name: str  # the file name that it first came under
    size: int = Field(sa_type=BigInteger)
    media: str = "pdf"  # pdf, or table for an imported file
    kind: str | None = None  # valuation, annual_report, gasb or other; for a table, its dataset
    status: str = Field(default="pending", index=True)  # pending, read or failed
    error: str | None = None
    pages: int | None = None
    unread_pages: list[int] = Field(default_factory=list, sa_type=JSON)
    notices: list[str] = Field(default_factory=list, sa_type=JSON)
    extractor_version: str | None = None
    lessons: str | None = None  # a digest of the analysts' picks that it was last read with
    answers: str | None = None  # and one of the second readers' answers
    import_number: int | None = None  # tables only: a later import outranks an earlier one
    added_at: datetime = Field(default_factory=now)


class Sighting(SQLModel, table=True):
    __table_args__ = (UniqueConstraint("document", "address"),)

    id: int | None = Field(default=None, primary_key=True)
    document: str = Field(foreign_key="document.sha256")
    address: str  # a URL or a file path
    seen_at: datetime = Field(default_factory=now)
