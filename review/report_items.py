"""The queue's items about whole reports: a plan that is in doubt, and pages that could not be read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from sqlalchemy import String, cast, func
from sqlmodel import Session, col, select

from actuarial.fields import SIZE_FIELDS
from actuarial.wording import spans
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from db.tables.page_decisions import PageDecision
from review.doubts import UNKNOWN_SIZE
from review.plan_items import Row, flag_columns

_WHOLE_REPORT = 2.0  # every figure of the report waits on its plan, so it outranks any one of them
_UNREAD_SHARE = 0.1


def report_items(session: Session) -> Iterator[Row]:
    for section in session.exec(select(Section).where(Section.match == "doubtful")).all():
        note = section.match_note or "It matches no plan for certain."
        yield {
            "key": f"plan-{section.id}",
            "kind": "plan",
            "priority": -_WHOLE_REPORT * _size(session, [section]),
            "effect": "missing",
            **flag_columns([f"doubtful_plan: {note}"]),
            "document": section.document,
            "section_id": section.id,
            "year": section.year,
            "value": section.name,
        }
    for sha256, pages in unchecked_pages(session).items():
        sections = session.exec(select(Section).where(Section.document == sha256)).all()
        only = sections[0] if len(sections) == 1 else None
        flag = (
            f"unread_pages: No text could be read on page{'s' * (len(pages) > 1)} {spans(pages)}."
            " Enter any figures there by hand, or run again with OCR."
        )
        yield {
            "key": f"pages-{sha256}",
            "kind": "pages",
            "priority": -_UNREAD_SHARE * _size(session, sections),
            "effect": "missing",
            **flag_columns([flag]),
            "document": sha256,
            "plan_id": only.plan_id if only else None,
            "year": only.year if only else None,
            "page": pages[0],
        }


def unchecked_pages(session: Session) -> dict[str, list[int]]:
    """By document, the unread pages that no analyst has looked through."""
    checked: dict[str, set[int]] = defaultdict(set)
    for decision in session.exec(select(PageDecision)):
        checked[decision.document].update(decision.pages)
    query = select(Document.sha256, Document.unread_pages).where(cast(Document.unread_pages, String) != "[]")
    left = {sha256: sorted(set(pages) - checked[sha256]) for sha256, pages in session.exec(query)}
    return {sha256: pages for sha256, pages in left.items() if pages}


def _size(session: Session, sections: Sequence[Section]) -> float:
    query = select(func.max(Observation.number)).where(
        col(Observation.section_id).in_([section.id for section in sections]),
        col(Observation.field).in_(SIZE_FIELDS),
    )
    return session.exec(query).one() or UNKNOWN_SIZE
