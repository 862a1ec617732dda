"""Reading the queue, the most useful first."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from sqlalchemy import ColumnElement, func, literal, tuple_
from sqlmodel import Session, col, select

from db.standing import Subject
from db.tables.documents import Document
from db.tables.queue import QueueItem
from review.subjects import key_of

Priority = Literal["now", "later"]
FIRST_YEAR = 2000
_IN_ADDRESSES = ("plan", "year", "field", "reason", "priority")
_ORDER = (col(QueueItem.priority), col(QueueItem.key))


@dataclass(frozen=True, slots=True)
class Filters:
    plan: str | None = None
    year: int | None = None
    field: str | None = None
    reason: str | None = None
    priority: Priority | Literal["all"] | None = None
    first_year: int = FIRST_YEAR  # the setting: an item that only earlier rows wait on is for later

    def given(self) -> dict[str, Any]:
        return {name: value for name in _IN_ADDRESSES if (value := getattr(self, name))}

    @property
    def narrows(self) -> bool:
        return bool(self.plan or self.year or self.field or self.reason)

    def priority_of(self, item: QueueItem) -> Priority:
        return "now" if (item.due_year or 0) >= self.first_year else "later"

    @property
    def is_due(self) -> ColumnElement[bool]:
        return col(QueueItem.due_year) >= self.first_year

    def conditions(self) -> list[ColumnElement[bool]]:
        equal = {QueueItem.plan_id: self.plan, QueueItem.year: self.year, QueueItem.field: self.field}
        conditions = [col(column) == value for column, value in equal.items() if value]
        if self.reason:
            conditions.append(col(QueueItem.reasons).contains(f" {self.reason} ", autoescape=True))
        if self.priority == "now":
            conditions.append(self.is_due)
        elif self.priority == "later":
            conditions.append(col(QueueItem.due_year).is_(None) | ~self.is_due)
        return conditions


def count_items(session: Session, filters: Filters) -> int:
    return session.exec(select(func.count()).select_from(QueueItem).where(*filters.conditions())).one()


def count_by_priority(session: Session, filters: Filters) -> dict[str, int]:
    """Of the items that the other filters let through."""
    query = select(func.count(), func.count().filter(filters.is_due)).select_from(QueueItem)
    every, now = session.exec(query.where(*replace(filters, priority=None).conditions())).one()
    return {"now": now, "later": every - now, "all": every}


def list_items(
    session: Session, filters: Filters, *, offset: int = 0, limit: int | None = None
) -> list[QueueItem]:
    """Those for now first."""
    if filters.priority in ("now", "later"):
        query = select(QueueItem).where(*filters.conditions()).order_by(*_ORDER)
        return list(session.exec(query.offset(offset).limit(limit)))
    # In two parts, since each can then follow the index.
    now, later = replace(filters, priority="now"), replace(filters, priority="later")
    first = list_items(session, now, offset=offset, limit=limit)
    skipped = 0 if first or not offset else offset - count_items(session, now)
    return first + list_items(session, later, offset=skipped, limit=limit and limit - len(first))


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


def item_asking_for(session: Session, about: Subject) -> QueueItem | None:
    """The figure's own item, or the gap that it would fill."""
    gaps = select(QueueItem).where(
        QueueItem.section_id == about.section_id,
        QueueItem.kind == "gap",
        QueueItem.year == about.closing.year,
    )
    fills = (gap for gap in session.exec(gaps).all() if about.field in (gap.details or {})["fields"])
    return session.get(QueueItem, key_of(about)) or next(fills, None)


def report_names(session: Session, items: Iterable[QueueItem]) -> dict[str, str]:
    wanted = col(Document.sha256).in_({item.document for item in items})
    return dict(session.exec(select(Document.sha256, Document.name).where(wanted)).all())


def distinct(session: Session, column: Any) -> list[Any]:
    """The values that a filter can take."""
    return sorted(value for value in session.exec(select(column).distinct()) if value is not None)
