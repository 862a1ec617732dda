"""Storing what was read from a report. The caller's one transaction holds the document and its figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import delete, insert
from sqlmodel import Session, col, select

from actuarial.years import fiscal_year
from db.overruled import flag_overruled
from db.pairing import Amounts, amounts_of, pair_names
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
    in_passing: bool = False


def replace_observations(session: Session, document: Document, plans: Sequence[ReadPlan]) -> None:
    """Put a new reading in place of the old. Sections keep their ids, and so their plans and decisions."""
    query = select(Section).where(Section.document == document.sha256).order_by(col(Section.id))
    old = {section.name: section for section in session.exec(query)}
    ids = [section.id or 0 for section in old.values()]
    was = pair_names(
        {name: _amounts(session, section) for name, section in old.items()},
        {plan.name: amounts_of((row["field"], row["number"]) for row in plan.observations) for plan in plans},
    )
    for table in (Observation, MemberGrid):
        session.exec(delete(table).where(col(table.section_id).in_(ids)))
    for section in (section for name, section in old.items() if name not in was.values()):
        if _has_decisions(session, section):
            _leave_empty(section)
        else:
            session.delete(section)
    session.flush()
    for plan in plans:
        section = (
            old[was[plan.name]] if plan.name in was else Section(document=document.sha256, name=plan.name)
        )
        _describe(section, plan)
        session.add(section)
        session.flush()
        for table, rows in ((Observation, plan.observations), (MemberGrid, plan.grids)):
            if rows:
                session.connection().execute(
                    insert(table), [{**row, "section_id": section.id} for row in rows]
                )
    flag_overruled(session, ids)


def _amounts(session: Session, section: Section) -> Amounts:
    """With those that analysts entered, which are all that a section of their own making has."""
    return amounts_of(
        figure
        for table in (Observation, Decision)
        for figure in session.exec(select(table.field, table.number).where(table.section_id == section.id))
    )


def _describe(section: Section, plan: ReadPlan) -> None:
    renamed = (section.name, section.state, section.system) != (plan.name, plan.state, plan.system)
    if renamed or section.match == "doubtful":
        _match_anew(section)
    section.name, section.state, section.system = plan.name, plan.state, plan.system
    section.likely_pages, section.in_passing = plan.likely_pages, plan.in_passing
    dates = [row["date"] for row in plan.observations if row["field"] in _DATING_FIELDS]
    dates = dates or [row["date"] for row in plan.observations]
    section.year = fiscal_year(max(dates)) if dates else None


def _leave_empty(section: Section) -> None:
    """It is no longer read, and stays for its decisions' sake."""
    if section.plan_id and section.year is not None:
        _match_anew(section)
    section.year = None


def _match_anew(section: Section) -> None:
    """It keeps its plan meanwhile, so that matching knows which id to hold on to."""
    if section.match != "decided":
        section.match, section.match_note, section.match_candidates = "pending", "", []


def _has_decisions(session: Session, section: Section) -> bool:
    return any(
        session.exec(select(table.id).where(table.section_id == section.id).limit(1)).first()
        for table in (Decision, PlanDecision)
    )
