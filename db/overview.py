"""What a workspace holds: coverage by plan and year, and the documents that need attention."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from sqlmodel import Session, col, func, select

from actuarial.years import fiscal_year
from db.database import input_revision
from db.results import latest_build
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from db.tables.plans import Plan
from db.tables.results import Result


@dataclass(slots=True)
class Coverage:
    plan_id: str
    name: str
    state: str | None
    reports: int = 0
    years: set[int] = field(default_factory=set)  # with any figure, flagged ones too
    standardized: set[int] = field(default_factory=set)  # with a standardized liability in the latest panel


def coverage(session: Session) -> Sequence[Coverage]:
    return add_coverage(session, held_plans(session))


def held_plans(session: Session) -> list[Coverage]:
    """Plans of which anything was read or imported, in the order of their ids, as yet without their years."""
    held = select(Plan.id, Plan.name, Plan.state).where(col(Plan.id).in_(select(Section.plan_id)))
    return [Coverage(*row) for row in sorted(session.exec(held), key=lambda row: row[0])]


def add_coverage(session: Session, wanted: Sequence[Coverage]) -> Sequence[Coverage]:
    plans: dict[str | None, Coverage] = {plan.plan_id: plan for plan in wanted}
    own = col(Section.plan_id).in_(plans)
    reports = select(Section.plan_id, func.count()).join(Document).where(own, Document.media == "pdf")
    for plan_id, count in session.exec(reports.group_by(col(Section.plan_id))):
        plans[plan_id].reports = count
    dated = select(col(Section.plan_id), col(Observation.date)).join(Observation).where(own)
    for plan_id, day in session.exec(dated.distinct()):
        plans[plan_id].years.add(fiscal_year(day))
    if build := latest_build(session):
        results = select(Result.plan_id, Result.year).where(
            Result.build_id == build.id, col(Result.plan_id).in_(plans), col(Result.standardized)
        )
        for plan_id, year in session.exec(results):
            plans[plan_id].standardized.add(year)
    return wanted


def document_counts(session: Session) -> Counter[str]:
    """Reports by status (pending, read, failed), and `imported` files."""
    counts: Counter[str] = Counter()
    query = select(Document.media, Document.status, func.count()).group_by(Document.media, Document.status)
    for media, status, count in session.exec(query):
        counts[status if media == "pdf" else "imported"] += count
    return counts


def failed_documents(session: Session) -> list[Document]:
    query = select(Document).where(col(Document.error).is_not(None))
    return list(session.exec(query.order_by(Document.name, Document.sha256)))


def partly_read_documents(session: Session) -> list[Document]:
    query = select(Document).where(func.json_array_length(Document.unread_pages) > 0)
    return list(session.exec(query.order_by(Document.name, Document.sha256)))


def reports_without_figures(session: Session) -> list[Document]:
    query = select(Document).where(
        Document.media == "pdf",
        Document.status == "read",
        col(Document.sha256).not_in(select(Section.document).where(col(Section.year).is_not(None))),
    )
    return list(session.exec(query.order_by(Document.name, Document.sha256)))


def doubtful_matches(session: Session) -> list[tuple[Section, Document]]:
    query = select(Section, Document).join(Document).where(Section.match == "doubtful")
    return list(session.exec(query.order_by(Document.name, Section.name)))


def panel_size(session: Session) -> tuple[int, int, int]:
    """Plans, plan-years and standardized plan-years in the latest panel."""
    build = latest_build(session)
    counts = select(
        func.count(col(Result.plan_id).distinct()),
        func.count(),
        func.count().filter(col(Result.standardized)),
    )
    plans, years, standardized = session.exec(counts.where(Result.build_id == (build and build.id))).one()
    return plans, years, standardized


def panel_is_current(session: Session) -> bool:
    build = latest_build(session)
    return build is not None and build.revision == input_revision(session)
