"""The queue's items about whole reports: a doubtful plan, unread pages, and a report that gave nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from sqlalchemy import String, cast, func
from sqlmodel import Session, col, select

from actuarial.fields import SIZE_FIELDS
from actuarial.wording import spans
from db.tables.decisions import Withdrawal
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from db.tables.page_decisions import PageDecision
from review.doubts import UNKNOWN_SIZE
from review.items import ANY_YEAR, Row, Tier, effect_columns, flag_columns, priority

_PLANS_REPORTS = ("valuation", "annual_report", "gasb")
_UNREAD_SHARE = 0.1
_PLAN_CODES = {"doubtful": "doubtful_plan", "renamed": "plan_renamed"}


def report_items(session: Session) -> Iterator[Row]:
    for section in session.exec(select(Section).where(col(Section.match).in_(_PLAN_CODES))).all():
        note = section.match_note or "It matches no plan for certain."
        yield {
            "key": f"plan-{section.id}",
            "kind": "plan",
            **(
                effect_columns(0)
                if section.in_passing
                else _holds_up_a_report(_size(session, [section]), section.year)
            ),
            "effect": "in_panel" if section.plan_id else "missing",
            **flag_columns([f"{_PLAN_CODES[section.match]}: {note}"]),
            "document": section.document,
            "section_id": section.id,
            "year": section.year,
            "value": section.name,
        }
    unchecked = unchecked_pages(session)
    for sha256, pages in unchecked.items():
        sections = session.exec(select(Section).where(Section.document == sha256)).all()
        only = sections[0] if len(sections) == 1 else None
        flag = (
            f"unread_pages: No text could be read on page{'s' * (len(pages) > 1)} {spans(pages)}."
            " Enter any figures there by hand, or run again with OCR."
        )
        yield {
            "key": f"pages-{sha256}",
            "kind": "pages",
            **(
                effect_columns(_UNREAD_SHARE * _size(session, sections))
                if sections
                else _holds_up_a_report(UNKNOWN_SIZE, None)
            ),
            "effect": "missing",
            **flag_columns([flag]),
            "document": sha256,
            "plan_id": only.plan_id if only else None,
            "year": only.year if only else None,
            "page": pages[0],
        }
    for sha256 in empty_reports(session) - unchecked.keys():
        flag = (
            "nothing_read: No pension figure was read from this report. Enter any that it prints for a plan."
        )
        yield {
            "key": f"pages-{sha256}",
            "kind": "report",
            **_holds_up_a_report(0, None),
            "effect": "missing",
            **flag_columns([flag]),
            "document": sha256,
        }


def _holds_up_a_report(size: float, year: int | None) -> Row:
    return {"priority": priority(Tier.ADMITS_A_REPORT, size), "details": {"latest_year": year or ANY_YEAR}}


def empty_reports(session: Session) -> set[str]:
    """Reports of a kind that prints plans' figures, which gave none, and that nobody has looked through."""
    held = select(Section.document).where(col(Section.year).is_not(None) | col(Section.plan_id).is_not(None))
    query = select(Document.sha256).where(
        Document.media == "pdf", col(Document.kind).in_(_PLANS_REPORTS), col(Document.sha256).not_in(held)
    )
    return set(session.exec(query)) - {decision.document for decision in _page_decisions(session)}


def _page_decisions(session: Session) -> Sequence[PageDecision]:
    undone = select(Withdrawal.decision_id).where(Withdrawal.kind == "pages")
    return session.exec(select(PageDecision).where(col(PageDecision.id).not_in(undone))).all()


def unchecked_pages(session: Session) -> dict[str, list[int]]:
    """By document, the unread pages that no analyst has looked through."""
    checked: dict[str, set[int]] = defaultdict(set)
    for decision in _page_decisions(session):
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
