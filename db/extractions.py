"""Storing what was read from a report. The caller's one transaction holds the document and its figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import delete, insert
from sqlmodel import Session, col, select

from actuarial.years import fiscal_year
from db.tables.decisions import Decision, PlanDecision
from db.tables.documents import Document
from db.tables.observations import MemberGrid, Observation, Section

# Required contributions are printed for years to come, so these tell which year a report is about.
_DATING_FIELDS = ("accrued_liability", "total_pension_liability", "market_assets", "actuarial_assets")


@dataclass(frozen=True, slots=True)
class ReadPlan:
    """One plan of a report. Observations and grids are rows of their tables, less the section."""

    name: str
    state: str | None
    system: str | None
    observations: Sequence[dict[str, Any]]
    grids: Sequence[dict[str, Any]] = ()
    likely_pages: dict[str, list[int]] | None = None


def replace_observations(session: Session, document: Document, plans: Sequence[ReadPlan]) -> None:
    """Put a new reading in place of the old. Sections keep their ids, and with them their decisions."""
    old = list(
        session.exec(select(Section).where(Section.document == document.sha256).order_by(col(Section.id)))
    )
    kept = _pair(session, old, plans)
    ids = [section.id for section in old]
    for table in (Observation, MemberGrid):
        session.exec(delete(table).where(col(table.section_id).in_(ids)))
    for section in old:
        if section not in kept.values() and not _has_decisions(session, section):
            session.delete(section)
    session.flush()
    for plan in plans:
        section = kept.get(plan.name) or Section(document=document.sha256, name=plan.name)
        _describe(section, plan)
        session.add(section)
        session.flush()
        for table, rows in ((Observation, plan.observations), (MemberGrid, plan.grids)):
            if rows:
                session.connection().execute(
                    insert(table), [{**row, "section_id": section.id} for row in rows]
                )


def _pair(session: Session, old: list[Section], plans: Sequence[ReadPlan]) -> dict[str, Section]:
    """The old section for each new plan: the one of the same name, else the one with the same figures."""
    names = {plan.name for plan in plans}
    paired = {section.name: section for section in old if section.name in names}
    if len(old) == len(plans) == 1:
        return {plans[0].name: old[0]}
    for section in old:
        unpaired = [plan for plan in plans if plan.name not in paired]
        if section.name in names or not unpaired:
            continue
        query = select(col(Observation.field), col(Observation.date), col(Observation.number))
        amounts = {
            tuple(row)
            for row in session.exec(query.where(Observation.section_id == section.id))
            if row[2] is not None and abs(row[2]) > 1  # plans of one system share their rates
        }
        shared = {
            plan.name: len(
                amounts & {(row["field"], row["date"], row["number"]) for row in plan.observations}
            )
            for plan in unpaired
        }
        best = max(shared, key=shared.__getitem__)
        if 2 * shared[best] > len(amounts):
            paired[best] = section
    return paired


def _describe(section: Section, plan: ReadPlan) -> None:
    renamed = (section.name, section.state, section.system) != (plan.name, plan.state, plan.system)
    if renamed and section.match != "decided":
        section.plan_id, section.match, section.match_note, section.match_candidates = None, "pending", "", []
    section.name, section.state, section.system = plan.name, plan.state, plan.system
    section.likely_pages = plan.likely_pages
    dates = [row["date"] for row in plan.observations if row["field"] in _DATING_FIELDS]
    dates = dates or [row["date"] for row in plan.observations]
    section.year = fiscal_year(max(dates)) if dates else None


def _has_decisions(session: Session, section: Section) -> bool:
    return any(
        session.exec(select(table.id).where(table.section_id == section.id).limit(1)).first()
        for table in (Decision, PlanDecision)
    )
