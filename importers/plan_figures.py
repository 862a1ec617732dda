"""Storing the imported figures of plans."""

from collections import Counter, defaultdict
from datetime import date
from typing import Any

from sqlalchemy import delete, insert
from sqlmodel import Session, col, select

from actuarial.errors import InputError
from actuarial.fields import FIELDS
from actuarial.years import closing_date
from db.tables.observations import Observation, Section
from db.tables.plans import Plan
from identity import ensure_registry
from importers.linking import link_ppd, link_values
from importers.records import USUAL_YEAR_END, Imported, ImportedFigure


def store_plans(session: Session, sha256: str, imported: Imported) -> int:
    """A file that was stored before keeps its sections, and with them its decisions."""
    if not imported.plans:
        return 0
    ensure_registry(session)
    linked = (link_ppd if imported.kind == "ppd" else link_values)(session, imported)
    figures: dict[str, list[ImportedFigure]] = defaultdict(list)
    for plan, entry in zip(linked, imported.plans, strict=True):
        figures[f"{plan.id} {entry.ppd_id or ''}"] += entry.figures
    sections = session.exec(select(Section).where(Section.document == sha256)).all()
    stored = {section.name.split()[-1]: section for section in sections}  # by ppd_id
    old = col(Observation.section_id).in_([section.id for section in sections])
    session.exec(delete(Observation).where(old))
    undated = []
    for name, own in figures.items():
        if not own and imported.kind == "ppd":
            continue
        plan = session.get_one(Plan, name.split()[0])
        if not _give_dates(session, plan, own):
            undated.append(plan.id)
        section = stored.get(name.split()[-1]) or Section(
            document=sha256, name=name.strip(), state=plan.state, plan_id=plan.id, match="matched"
        )
        session.add(section)
        session.flush()
        if rows := [_observation(section, figure) for figure in _distinct(own)]:
            session.connection().execute(insert(Observation), rows)
    if undated:
        listed = ", ".join(undated[:5]) + (", ..." if len(undated) > 5 else "")
        imported.notes.append(
            f"With no date in the file or the workspace, years were taken to end on June 30: {listed}."
        )
    return len(figures)


def _give_dates(session: Session, plan: Plan, figures: list[ImportedFigure]) -> bool:
    """A figure with only a year gets the day that the plan's other figures have. False if there is none."""
    if all(figure.date for figure in figures):
        return True
    query = (
        select(col(Observation.field), col(Observation.date)).join(Section).where(Section.plan_id == plan.id)
    )
    days: dict[bool, Counter[tuple[int, int]]] = defaultdict(Counter)
    for name, day in (*session.exec(query), *((figure.field, figure.date) for figure in figures)):
        if day and name in FIELDS:
            closing = closing_date(day)
            days[FIELDS[name].source == "statements"][
                closing.month, min(closing.day, 28) if closing.month == 2 else closing.day
            ] += 1
    for figure in figures:
        in_statements = FIELDS[figure.field].source == "statements"
        seen = days[in_statements] or days[not in_statements]
        figure.date = figure.date or date(
            figure.year, *max(sorted(seen), key=seen.__getitem__, default=USUAL_YEAR_END)
        )
    return any(days.values())


def _distinct(figures: list[ImportedFigure]) -> list[ImportedFigure]:
    kept: dict[tuple[str, date | None], ImportedFigure] = {}
    for figure in figures:
        first = kept.setdefault((figure.field, figure.date and closing_date(figure.date)), figure)
        if first.value != figure.value:
            raise InputError(f"rows {first.row} and {figure.row} differ on {figure.field} of {figure.year}")
    return list(kept.values())


def _observation(section: Section, figure: ImportedFigure) -> dict[str, Any]:
    number, choice = (None, figure.value) if isinstance(figure.value, str) else (figure.value, None)
    return {
        **{
            name: getattr(figure, name)
            for name in ("field", "date", "text", "label", "scale", "admin", "timing", "flags")
        },
        "section_id": section.id,
        "number": number,
        "choice": choice,
        "file_row": figure.row,
        "file_column": figure.column,
        "status": "flagged" if figure.flags else "accepted",
        "checks": [],
        "alternatives": [],
    }
