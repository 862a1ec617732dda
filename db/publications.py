"""Which valuations and annual reports are held of each plan, and when and where each appeared."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from email.utils import parsedate_to_datetime
from typing import Any

import sqlalchemy
from sqlmodel import Session, col, func, select

from actuarial.years import closing_date
from db.tables.crawls import CrawledFile
from db.tables.documents import Document
from db.tables.observations import Observation, Section

# For each kind of report, the fields whose date is the close of its year.
CLOSING_FIELDS = {
    "valuation": ("accrued_liability", "actuarial_assets"),
    "annual_report": ("market_assets", "total_pension_liability"),
}
_WATCHED_FOR = timedelta(days=3)  # a file that came this much later than a site's first was new there


@dataclass(slots=True)
class Publications:
    """Of one plan and one kind of report."""

    years: set[int] = field(default_factory=set)
    is_read: bool = False  # some report of the plan's is held, of whatever kind
    closes: date | None = None
    published: dict[int, date] = field(default_factory=dict)  # where a crawl can tell
    site: str | None = None  # of the latest that was crawled
    page: str | None = None


def publications(session: Session) -> dict[tuple[str, str], Publications]:
    """By plan and kind. Imported figures give a closing date, but stand for no report."""
    found: dict[tuple[str, str], Publications] = defaultdict(Publications)
    latest: dict[tuple[str, str], int] = {}
    crawled = _crawled(session)
    columns = Section.id, Section.plan_id, Section.year, Section.document, Document.kind, Document.media
    query = sqlalchemy.select(*map(col, columns)).join(Document).where(col(Section.plan_id).is_not(None))
    query = query.order_by(col(Section.year).nulls_first(), col(Section.id))
    rows: Sequence[Any] = session.connection().execute(query).all()
    for section_id, plan_id, year, document, kind, media in rows:
        if media == "table":
            latest |= {(plan_id, each): section_id for each in CLOSING_FIELDS}
            continue
        for each in CLOSING_FIELDS:
            found[plan_id, each].is_read = True
        if kind in CLOSING_FIELDS and year:
            own, latest[plan_id, kind] = found[plan_id, kind], section_id
            own.years.add(year)
            for site, page, day in crawled.get(document, ()):
                own.site, own.page = site, page
                if day:
                    own.published[year] = min(day, own.published.get(year, day))
    dates = _latest_dates(session, latest.values())
    for (plan_id, kind), section_id in latest.items():
        days = filter(None, (dates.get((section_id, name)) for name in CLOSING_FIELDS[kind]))
        found[plan_id, kind].closes = next(map(closing_date, days), None)
    return dict(found)


def _crawled(session: Session) -> dict[str, list[tuple[str, str | None, date | None]]]:
    """By document: each site that serves it, the page there, and the day by which it had appeared."""
    columns = CrawledFile.document, CrawledFile.site, CrawledFile.found_on, CrawledFile.last_modified
    query = sqlalchemy.select(*map(col, columns), col(Document.added_at)).join(Document)
    rows = session.connection().execute(query).all()
    watched_since: dict[str, datetime] = {}
    for row in rows:
        watched_since[row.site] = min(row.added_at, watched_since.get(row.site, row.added_at))
    crawled = defaultdict(list)
    for row in rows:
        days = [row.added_at.date()] if row.added_at - watched_since[row.site] > _WATCHED_FOR else []
        with suppress(ValueError, OverflowError):
            modified = parsedate_to_datetime(row.last_modified or "").date()
            if modified < row.added_at.date():  # some servers date every response now
                days.append(modified)
        crawled[row.document].append((row.site, row.found_on, min(days, default=None)))
    return crawled


def _latest_dates(session: Session, section_ids: Iterable[int]) -> dict[tuple[int, str], date]:
    names = [name for fields in CLOSING_FIELDS.values() for name in fields]
    keys = col(Observation.section_id), col(Observation.field)
    query = select(*keys, func.max(Observation.date)).where(keys[0].in_(set(section_ids)), keys[1].in_(names))
    return {(section_id, name): day for section_id, name, day in session.exec(query.group_by(*keys))}
