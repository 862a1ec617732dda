"""Keeping the queue up to date, and what the rest of the product asks of it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from itertools import groupby, islice
from operator import attrgetter

from sqlalchemy import delete, func, insert
from sqlmodel import Session, col, select

from db.precedence import places
from db.tables.queue import QueueItem
from review.plan_items import Row, plan_items
from review.report_items import report_items

_PLANS_AT_ONCE = 20
_OF_PLANS = col(QueueItem.kind).in_(("figure", "grid"))
_EMPTY_ROW = dict.fromkeys(QueueItem.model_fields)


def refresh_queue(session: Session, plan_ids: Collection[str] | None = None) -> None:
    """Make the queue again: all of it, or only the items about these plans' figures."""
    session.flush()
    if plan_ids is None:
        session.exec(delete(QueueItem))
        refresh_report_items(session)
    else:
        session.exec(delete(QueueItem).where(_OF_PLANS, col(QueueItem.plan_id).in_(plan_ids)))
    plans = (list(group) for _, group in groupby(places(session, plan_ids), attrgetter("plan_id")))
    while batch := [place for plan in islice(plans, _PLANS_AT_ONCE) for place in plan]:
        if plan_ids is not None:  # a section may have come from another plan since the last refresh
            moved = col(QueueItem.section_id).in_([place.id for place in batch])
            session.exec(delete(QueueItem).where(_OF_PLANS, moved))
        _insert(session, plan_items(session, batch))


def refresh_report_items(session: Session) -> None:
    """Make the items about doubtful plans and unread pages again."""
    session.flush()
    session.exec(delete(QueueItem).where(~_OF_PLANS))
    _insert(session, report_items(session))


def open_item_count(session: Session) -> int:
    return session.exec(select(func.count()).select_from(QueueItem)).one()


def counts_by_reason(session: Session) -> dict[str, int]:
    """The commonest first. An item with two reasons counts under both."""
    counts: Counter[str] = Counter()
    query = select(QueueItem.reasons, func.count()).group_by(QueueItem.reasons).order_by(QueueItem.reasons)
    for reasons, count in session.exec(query):
        counts.update(dict.fromkeys(reasons.split(), count))
    return dict(counts.most_common())


def counts_by_plan_year(session: Session) -> dict[tuple[str | None, int | None], int]:
    """The plan is None for a report whose plan is in doubt."""
    cell = (col(QueueItem.plan_id), col(QueueItem.year))
    return {(plan, year): n for plan, year, n in session.exec(select(*cell, func.count()).group_by(*cell))}


def open_flags(
    session: Session, plan_ids: Collection[str] | None = None
) -> dict[tuple[str, int, str], list[str]]:
    """By plan, year and field, the doubts about the panel's own values that nobody has settled."""
    query = select(QueueItem).where(QueueItem.effect == "in_panel").order_by(QueueItem.key)
    if plan_ids is not None:
        query = query.where(col(QueueItem.plan_id).in_(plan_ids))
    flags: dict[tuple[str, int, str], list[str]] = defaultdict(list)
    for item in session.exec(query):
        if item.plan_id and item.year and item.field:
            flags[item.plan_id, item.year, item.field] += item.flags
    return dict(flags)


def _insert(session: Session, items: Iterable[Row]) -> None:
    if rows := [_EMPTY_ROW | item for item in items]:
        session.connection().execute(insert(QueueItem), rows)
