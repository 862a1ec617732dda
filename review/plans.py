"""What an analyst needs to tell plans apart."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sqlmodel import Session, col, select

from actuarial.agreement import agree
from actuarial.fields import SIZE_FIELDS
from db.precedence import plan_readings
from db.tables.decisions import PlanDecision
from db.tables.observations import Observation, Section
from db.tables.plans import Plan
from review.cases import NotFoundError

_YEARS_COMPARED = 6


class Comparison(NamedTuple):
    years: list[set[int]]  # of each plan
    sizes: list[tuple[int, str, list[float | str | None]]]  # year, field and each plan's figure
    disagreeing: set[int]


def compare(session: Session, plans: Sequence[Plan]) -> Comparison:
    """Two plans with different figures for one year are seldom one plan."""
    by_plan = dict(plan_readings(session, [plan.id for plan in plans]))
    held = [{cell: rivals[0].value for cell, rivals in by_plan.get(plan.id, {}).items()} for plan in plans]
    cells = sorted({cell for own in held for cell in own if cell[1] in SIZE_FIELDS}, reverse=True)
    shared = [cell for cell in cells if all(cell in own for own in held)]
    return Comparison(
        [{year for year, _ in own} for own in held],
        [
            (*cell, [own[cell].value if cell in own else None for own in held])
            for cell in (shared or cells)[:_YEARS_COMPARED]
        ],
        {cell[0] for cell in shared if not agree(held[0][cell], held[1][cell])},
    )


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
