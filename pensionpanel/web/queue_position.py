"""Moving through the queue from one item to the next."""

from dataclasses import dataclass

from sqlmodel import Session

from db.tables.queue import QueueItem
from pensionpanel.web.links import item_link
from review.listing import Filters, count_items, next_item, previous_item

Position = tuple[float, str] | None


@dataclass(frozen=True, slots=True)
class Walk:
    filters: Filters
    item: QueueItem | None  # None for a figure that is not in the queue
    left: int
    previous: QueueItem | None
    next: QueueItem | None


def walk(session: Session, filters: Filters, key: str) -> Walk:
    here = position(session, key)
    return Walk(
        filters,
        session.get(QueueItem, key),
        count_items(session, filters),
        previous_item(session, filters, here) if here else None,
        next_item(session, filters, here),
    )


def position(session: Session, key: str) -> Position:
    """Take it before deciding, which removes the item."""
    item = session.get(QueueItem, key)
    return (item.priority, item.key) if item else None


def onward(session: Session, filters: Filters, after: Position) -> str:
    return item_link(next_item(session, filters, after), filters)
