"""Stored reports as analysts browse them, and what they can say of a whole report."""

from collections import defaultdict
from collections.abc import Collection

from sqlalchemy import ColumnElement, func, or_
from sqlmodel import Session, col, select

from db.tables.documents import Document
from db.tables.observations import Section
from db.tables.page_decisions import PageDecision
from db.tables.plans import Plan
from review.cases import NotFoundError
from review.queue import refresh_report_items
from review.report_items import empty_reports, unchecked_pages


def existing_report(session: Session, sha256: str) -> Document:
    document = session.get(Document, sha256)
    if document is None or document.media != "pdf":
        raise NotFoundError("There is no such report in this workspace.")
    return document


def has_unread_reports(session: Session) -> bool:
    """New ones, and those that an analyst has asked to have read again."""
    query = select(Document.sha256).where(Document.media == "pdf", col(Document.extractor_version).is_(None))
    return session.exec(query.limit(1)).first() is not None


def count_reports(session: Session, search: str) -> int:
    return session.exec(select(func.count()).select_from(Document).where(*_matching(search))).one()


def list_reports(session: Session, search: str, *, offset: int, limit: int) -> list[Document]:
    """The latest first."""
    query = select(Document).where(*_matching(search)).order_by(col(Document.added_at).desc(), Document.name)
    return list(session.exec(query.offset(offset).limit(limit)))


def sections_by_report(
    session: Session, sha256s: Collection[str]
) -> dict[str, list[tuple[Section, Plan | None]]]:
    query = select(Section, Plan).outerjoin(Plan, col(Plan.id) == Section.plan_id)
    found: dict[str, list[tuple[Section, Plan | None]]] = defaultdict(list)
    for section, plan in session.exec(
        query.where(col(Section.document).in_(sha256s)).order_by(col(Section.id))
    ):
        found[section.document].append((section, plan))
    return found


def reports_of_plan(session: Session, plan_id: str) -> list[tuple[Section, Document]]:
    """Imported files too. The latest year first."""
    rows = session.exec(select(Section, Document).join(Document).where(Section.plan_id == plan_id))
    return sorted(rows, key=lambda row: (row[1].media != "pdf", -(row[0].year or 0), row[1].name))


def section_named(session: Session, document: Document, name: str) -> Section:
    """A place for the figures of a plan that the reader did not find in a report."""
    query = select(Section).where(Section.document == document.sha256, Section.name == name)
    section = session.exec(query).first() or Section(document=document.sha256, name=name)
    session.add(section)
    session.flush()
    return section


def check_pages(session: Session, document: Document, *, author: str, reason: str) -> list[int]:
    """Record that an analyst has looked through the pages that could not be read, or at an empty report."""
    pages = unchecked_pages(session).get(document.sha256, [])
    if pages or document.sha256 in empty_reports(session):
        session.add(PageDecision(document=document.sha256, pages=pages, author=author, reason=reason))
        refresh_report_items(session)
    return pages


def _matching(search: str) -> list[ColumnElement[bool]]:
    """Every word must be in the file's name or in the name of one of its plans."""
    conditions = [col(Document.media) == "pdf"]
    for word in search.split():
        named = select(Section.document).outerjoin(Plan, col(Plan.id) == Section.plan_id)
        in_plan = or_(
            *(col(name).icontains(word, autoescape=True) for name in (Section.name, Plan.name, Plan.id))
        )
        conditions.append(
            or_(
                col(Document.name).icontains(word, autoescape=True),
                col(Document.sha256).in_(named.where(in_plan)),
            )
        )
    return conditions
