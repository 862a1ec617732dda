"""What an analyst needs to tell plans apart."""

from collections.abc import Collection

from sqlmodel import Session, col, select

from db.review.cases import NotFoundError
from db.review.doubts import SIZE_FIELDS
from db.tables.decisions import PlanDecision
from db.tables.observations import Observation, Section
from db.tables.plans import Plan


def existing_plan(session: Session, plan_id: str) -> Plan:
    plan = session.get(Plan, plan_id)
    if plan is None:
        raise NotFoundError("There is no such plan in this workspace.")
    return plan


def sections_of(session: Session, plan_id: str) -> list[int]:
    return list(filter(None, session.exec(select(Section.id).where(Section.plan_id == plan_id))))


def latest_size(session: Session, section_ids: Collection[int]) -> Observation | None:
    """The latest liability or assets. Names of plans are often alike, and their sizes seldom."""
    query = select(Observation).where(
        col(Observation.section_id).in_(section_ids), col(Observation.field).in_(SIZE_FIELDS)
    )
    return max(session.exec(query), key=lambda row: (row.date, -SIZE_FIELDS.index(row.field)), default=None)


def plan_decisions(session: Session, section_id: int) -> list[PlanDecision]:
    """Oldest first."""
    query = select(PlanDecision).where(PlanDecision.section_id == section_id)
    return list(session.exec(query.order_by(col(PlanDecision.id))))
