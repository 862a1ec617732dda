"""Keeping the queue up to date, and what the rest of the product asks of it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from itertools import groupby, islice
from operator import attrgetter

from sqlalchemy import ColumnElement, delete, func, insert
from sqlmodel import Session, col, select

from db.overview import panel_is_current
from db.precedence import places
from db.tables.queue import QueueItem, RowState
from db.tables.results import Result
from review.due import mark_due
from review.items import Row
from review.plan_items import PlanItems
from review.report_items import report_items

_PLANS_AT_ONCE = 20
_OF_PLANS = col(QueueItem.kind).in_(("figure", "grid", "gap"))
_EMPTY_ROW = dict.fromkeys(QueueItem.model_fields)


def refresh_queue(session: Session, plan_ids: Collection[str] | None = None) -> None:
    """Make the queue again: all of it, or only the items about these plans' figures."""
    session.flush()
    reports: set[str] = set()
    if plan_ids is None:
        session.exec(delete(QueueItem))
        session.exec(delete(RowState))
        _insert(session, report_items(session))
    else:
        reports |= _remove(session, _OF_PLANS, col(QueueItem.plan_id).in_(plan_ids))
        session.exec(delete(RowState).where(col(RowState.plan_id).in_(plan_ids)))
    plans = (list(group) for _, group in groupby(places(session, plan_ids), attrgetter("plan_id")))
    while batch := [place for plan in islice(plans, _PLANS_AT_ONCE) for place in plan]:
        if plan_ids is not None:  # a section may have come from another plan since the last refresh
            reports |= _remove(
                session, _OF_PLANS, col(QueueItem.section_id).in_([place.id for place in batch])
            )
        found = PlanItems(session, batch)
        reports |= _insert(session, found.items)
        if found.row_states:
            session.connection().execute(insert(RowState), found.row_states)
    mark_due(session, None if plan_ids is None else reports)


def refresh_report_items(session: Session) -> None:
    """Make the items about doubtful plans, unread pages and reports that gave nothing again."""
    session.flush()
    mark_due(session, _remove(session, ~_OF_PLANS) | _insert(session, report_items(session)))


def queue_is_current(session: Session) -> bool:
    """A queue from a version that kept no state of rows has no priorities, and is made again."""
    has_rows, has_results = (
        session.exec(select(t.year).limit(1)).first() is not None for t in (RowState, Result)
    )
    return panel_is_current(session) and has_rows >= has_results


def open_item_count(session: Session) -> int:
    return session.exec(select(func.count()).select_from(QueueItem)).one()


def counts_by_reason(session: Session, *only: ColumnElement[bool]) -> dict[str, int]:
    """The commonest first. An item with two reasons counts under both."""
    counts: Counter[str] = Counter()
    query = select(QueueItem.reasons, func.count()).group_by(QueueItem.reasons).order_by(QueueItem.reasons)
    for reasons, count in session.exec(query.where(*only)):
        counts.update(dict.fromkeys(reasons.split(), count))
    return dict(counts.most_common())


def counts_by_plan_year(
    session: Session, *only: ColumnElement[bool]
) -> dict[tuple[str | None, int | None], int]:
    """The plan is None for a report whose plan is in doubt."""
    cell = (col(QueueItem.plan_id), col(QueueItem.year))
    query = select(*cell, func.count()).where(*only).group_by(*cell)
    return {(plan, year): count for plan, year, count in session.exec(query)}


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


def _remove(session: Session, *conditions: ColumnElement[bool]) -> set[str]:
    """Gives the reports that lose an item."""
    reports = set(session.exec(select(QueueItem.document).where(*conditions).distinct()))
    session.exec(delete(QueueItem).where(*conditions))
    return reports


def _insert(session: Session, items: Iterable[Row]) -> set[str]:
    """Gives the reports that gain an item."""
    if rows := [_EMPTY_ROW | item for item in items]:
        session.connection().execute(insert(QueueItem), rows)
    return {str(row["document"]) for row in rows}
