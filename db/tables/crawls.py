"""What the crawler remembers between crawls. The files themselves are documents."""

from datetime import datetime

from sqlalchemy import JSON, BigInteger
from sqlmodel import Field, SQLModel

from db.tables.base import now


class Crawl(SQLModel, table=True):
    """The latest crawl from one start page."""

    start: str = Field(primary_key=True)
    plan_id: str | None = None  # whose page it is, which says nothing of whose reports it holds
    plan_ids: list[str] = Field(default_factory=list, sa_type=JSON)  # all the plans that start here
    report_page: str | None = None  # of the pages read, the likeliest to list reports
    active_at: datetime = Field(default_factory=now)
    finished_at: datetime | None = None  # None while it runs, and if it was interrupted
    pages: int = 0
    files: int = 0


class CrawlStep(SQLModel, table=True):
    """The journal of an unfinished crawl."""

    id: int | None = Field(default=None, primary_key=True)
    start: str = Field(foreign_key="crawl.start", index=True)
    problem_at: str | None = None  # the address, if the step met a problem
    content: str  # JSON that only the crawler reads


class CrawledFile(SQLModel, table=True):
    """The current version at an address, with what is needed to ask whether it has changed."""

    site: str = Field(primary_key=True)  # the host of the start page, not of the file
    address: str = Field(primary_key=True)
    document: str = Field(foreign_key="document.sha256")
    size: int = Field(sa_type=BigInteger)
    etag: str | None = None
    last_modified: str | None = None
    found_on: str | None = None  # the page that links to it
    downloaded_at: datetime = Field(default_factory=now)


class CrawlProblem(SQLModel, table=True):
    """A problem that is still open. It is deleted once a crawl no longer meets it."""

    address: str = Field(primary_key=True)
    start: str = Field(index=True)
    plan_id: str | None = None
    kind: str
    cause: str
    advice: str
    is_failure: bool  # a start page or a likely report was not fetched; otherwise only a notice
    dismissed: bool = False  # by a user; it opens again if its kind changes
    first_seen: datetime = Field(default_factory=now)
    last_seen: datetime = Field(default_factory=now)
