"""How many rows are complete, and how many questions stand between the user and the rest."""

from typing import NamedTuple

from sqlalchemy import func
from sqlmodel import Session, col, select

from db.tables.queue import QueueItem, RowState
from review.due import HAS_AN_EFFECT
from review.listing import Filters, count_items


class Progress(NamedTuple):
    """Of the years from the first that the user cares for."""

    rows: int
    complete: int
    own_rows: int  # that a stored report is about
    own_complete: int
    now: int
    to_follow: int  # that a row waits on too, behind their report's first few
    later: int  # with those to follow


def progress(session: Session, first_year: int) -> Progress:
    own, complete = col(RowState.own), col(RowState.complete)
    counts = select(func.count(), *(func.count().filter(kind) for kind in (complete, own, own & complete)))
    rows = session.connection().execute(counts.where(RowState.year >= first_year)).one()
    now = count_items(session, Filters(priority="now", first_year=first_year))
    latest_year = col(QueueItem.details)["latest_year"].as_integer()
    waiting = select(func.count()).where(
        HAS_AN_EFFECT, col(QueueItem.due_year).is_(None), latest_year >= first_year
    )
    return Progress._make([*rows, now, session.exec(waiting).one(), count_items(session, Filters()) - now])


def row_states(session: Session, plan_id: str | None) -> dict[int, RowState]:
    query = select(RowState).where(RowState.plan_id == plan_id).order_by(col(RowState.year))
    return {state.year: state for state in session.exec(query.execution_options(populate_existing=True))}
