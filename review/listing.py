"""Reading the queue, in the order of what is at stake."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import ColumnElement, func, literal, tuple_
from sqlmodel import Session, col, select

from db.tables.documents import Document
from db.tables.queue import QueueItem

_ORDER = (col(QueueItem.priority), col(QueueItem.key))


@dataclass(frozen=True, slots=True)
class Filters:
    plan: str | None = None
    year: int | None = None
    field: str | None = None
    reason: str | None = None

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value}

    def conditions(self) -> list[ColumnElement[bool]]:
        columns = {"plan": QueueItem.plan_id, "year": QueueItem.year, "field": QueueItem.field}
        return [
            col(columns[name]) == value
            if name in columns
            else col(QueueItem.reasons).contains(f" {value} ", autoescape=True)
            for name, value in self.given().items()
        ]


def count_items(session: Session, filters: Filters) -> int:
    return session.exec(select(func.count()).select_from(QueueItem).where(*filters.conditions())).one()


def list_items(
    session: Session, filters: Filters, *, offset: int = 0, limit: int | None = None
) -> list[QueueItem]:
    query = select(QueueItem).where(*filters.conditions()).order_by(*_ORDER)
    return list(session.exec(query.offset(offset).limit(limit)))


def next_item(session: Session, filters: Filters, after: tuple[float, str] | None) -> QueueItem | None:
    """The item that follows a priority and key. From the end it comes round to those that were skipped."""
    query = select(QueueItem).where(*filters.conditions()).order_by(*_ORDER).limit(1)
    if after is None:
        return session.exec(query).first()
    query = query.where(QueueItem.key != after[1])
    later = session.exec(query.where(tuple_(*_ORDER) > tuple_(*map(literal, after)))).first()
    return later or session.exec(query).first()


def previous_item(session: Session, filters: Filters, before: tuple[float, str]) -> QueueItem | None:
    query = select(QueueItem).where(*filters.conditions(), tuple_(*_ORDER) < tuple_(*map(literal, before)))
    return session.exec(query.order_by(*(column.desc() for column in _ORDER)).limit(1)).first()


def items_on_page(session: Session, section_id: int, page: int) -> list[QueueItem]:
    """The open figures of one plan on one page: most often one table."""
    query = select(QueueItem).where(
        QueueItem.section_id == section_id, QueueItem.page == page, QueueItem.kind == "figure"
    )
    return list(session.exec(query.order_by(*_ORDER)))


def report_names(session: Session, items: Iterable[QueueItem]) -> dict[str, str]:
    wanted = col(Document.sha256).in_({item.document for item in items})
    return dict(session.exec(select(Document.sha256, Document.name).where(wanted)).all())


def distinct(session: Session, column: Any) -> list[Any]:
    """The values that a filter can take."""
    return sorted(value for value in session.exec(select(column).distinct()) if value is not None)
