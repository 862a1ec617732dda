"""Which decision stands on each figure."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from sqlmodel import Session, col, select

from actuarial.years import closing_date
from db.tables.decisions import Decision


class Subject(NamedTuple):
    """One figure of one plan in one document. June 30 and July 1 are the same subject."""

    section_id: int
    field: str
    closing: date


def subject(section_id: int, field: str, day: date) -> Subject:
    return Subject(section_id, field, closing_date(day))


def standing_decisions(
    session: Session, section_ids: Collection[int] | None = None
) -> dict[Subject, Decision]:
    """The latest decision on each subject that has not been undone."""
    query = select(Decision).order_by(col(Decision.id))
    if section_ids is not None:
        query = query.where(col(Decision.section_id).in_(section_ids))
    decisions = session.exec(query).all()
    undone = {decision.undoes for decision in decisions}
    return {
        subject(decision.section_id, decision.field, decision.date): decision
        for decision in decisions
        if decision.action != "undo" and decision.id not in undone
    }
