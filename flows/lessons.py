"""Analysts' picks as the reader takes them, and the reports that have not been read with today's."""

import hashlib
from collections.abc import Collection

from sqlmodel import Session, col, select

from db.tables.documents import Document
from db.tables.observations import Section
from extractors.advice import Lesson, Spot
from review.lessons import picks_by_report


def lessons_by_report(
    session: Session, plan_ids: Collection[str] | None = None
) -> dict[str, tuple[Lesson, ...]]:
    """For the reports of these plans, or for all."""
    return {
        sha256: tuple(
            Lesson(plan, pick.field, Spot(**pick.lesson["spot"]), pick.lesson["years_ahead"], pick.credit)
            for plan, pick in picks
        )
        for sha256, picks in picks_by_report(session, plan_ids).items()
    }


def lessons_for(session: Session, sha256: str) -> tuple[Lesson, ...]:
    plans = session.exec(select(Section.plan_id).where(Section.document == sha256))
    return lessons_by_report(session, set(filter(None, plans))).get(sha256, ())


def lessons_digest(lessons: tuple[Lesson, ...]) -> str | None:
    return hashlib.sha256(repr(lessons).encode()).hexdigest()[:16] if lessons else None


def reports_to_teach(session: Session, plan_ids: Collection[str] | None = None) -> set[str]:
    """Those whose lessons have come or gone since they were read."""
    query = select(Document.sha256, Document.lessons).where(col(Document.lessons).is_not(None))
    if plan_ids is not None:
        query = query.join(Section).where(col(Section.plan_id).in_(plan_ids))
    read_with = dict(session.exec(query).all())
    due = {sha256: lessons_digest(found) for sha256, found in lessons_by_report(session, plan_ids).items()}
    return {sha256 for sha256 in due.keys() | read_with.keys() if due.get(sha256) != read_with.get(sha256)}
