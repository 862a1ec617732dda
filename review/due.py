"""Which of the items that a row waits on are asked now: a few for each report, and the rest as those go."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import bindparam, update
from sqlmodel import Session, col, select

from db.tables.queue import QueueItem
from review.items import Tier, priority, tier_of

MOST_A_REPORT = 5
HAS_AN_EFFECT = col(QueueItem.priority) <= priority(Tier.CHANGES_A_ROW, 0)


class _Question(NamedTuple):
    key: str
    priority: float
    section_id: int | None
    due_year: int | None
    latest_year: int
    leads: bool


def mark_due(session: Session, documents: Collection[str] | None) -> None:
    """For these reports, or for all. A report's plans share its questions, so each refresh ends here."""
    columns = [getattr(QueueItem, name) for name in ("document", "details", *_Question._fields[:-2])]
    query = select(*columns).where(HAS_AN_EFFECT)
    if documents is not None:
        query = query.where(col(QueueItem.document).in_(documents))
    by_report: dict[str, list[_Question]] = defaultdict(list)
    for document, details, *rest in session.connection().execute(query):
        by_report[document].append(
            _Question._make([*rest, details["latest_year"], details.get("leads", False)])
        )
    asked = {
        one.key for questions in by_report.values() for one in _in_turn(_ready(questions))[:MOST_A_REPORT]
    }
    changes = [
        {"item": question.key, "due": due}
        for questions in by_report.values()
        for question in questions
        if (due := question.latest_year if question.key in asked else None) != question.due_year
    ]
    if changes:
        marking = (
            update(QueueItem).where(col(QueueItem.key) == bindparam("item")).values(due_year=bindparam("due"))
        )
        session.connection().execute(marking, changes)


def _ready(questions: list[_Question]) -> list[_Question]:
    led = {(one.section_id, one.latest_year) for one in questions if one.leads}
    return [one for one in questions if one.leads or (one.section_id, one.latest_year) not in led]


def _in_turn(questions: list[_Question]) -> list[_Question]:
    """Each plan's first question about its own row comes before any plan's second. Then the latest years."""
    turns: dict[str, int] = {}
    asked: dict[int | None, int] = defaultdict(int)
    for question in sorted(questions, key=lambda question: (question.priority, question.key)):
        if tier_of(question.priority) >= Tier.COMPLETES_OWN_ROW:
            turns[question.key] = asked[question.section_id]
            asked[question.section_id] += 1
    return sorted(
        questions,
        key=lambda one: (turns.get(one.key, len(questions)), -one.latest_year, one.priority, one.key),
    )
