"""Storing an imported file and its figures in one transaction."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from sqlalchemy import insert
from sqlmodel import Session, col, func, select

from actuarial.errors import InputError
from actuarial.fields import FIELDS
from actuarial.years import closing_date
from db.documents import Arrival, record_arrival
from db.tables.documents import Document
from db.tables.observations import Observation, Section, SeriesValue
from db.tables.plans import Plan
from db.workspace import Workspace
from identity import ensure_registry
from importers.bea import read_bea
from importers.census import read_census
from importers.linking import link_ppd, link_values
from importers.ppd import read_ppd
from importers.records import USUAL_YEAR_END, Imported, ImportedFigure, SeriesFigure
from importers.values import read_values
from importers.yields import read_yields
from tabular.text import read_bytes

READERS: dict[str, Callable[[Path, bytes], Imported]] = {
    "ppd": read_ppd,
    "census": read_census,
    "yields": read_yields,
    "bea": read_bea,
    "values": read_values,
}


@dataclass(slots=True)
class ImportReport:
    new: bool  # False if the same bytes had been imported before
    figures: int = 0
    plans: int = 0
    measures: list[str] = field(default_factory=list)
    years: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    suspects: list[str] = field(default_factory=list)


def import_file(
    workspace: Workspace, kind: str, path: Path, download: tuple[str, bytes] | None = None
) -> ImportReport:
    """`download` is an address and the bytes that came from it; `path` then only names them."""
    address, content = download or (str(path.absolute()), read_bytes(path))
    imported = READERS[kind](path, content)
    figures = [figure for plan in imported.plans for figure in plan.figures]
    if not (figures or imported.series):
        raise InputError(f"{path}: it has headings but no figures")
    sha256 = workspace.store.put(content)
    with workspace.database.read() as session:
        known = session.get(Document, sha256)
    if known and known.import_number:
        return ImportReport(new=False, suspects=imported.suspects)
    with workspace.database.write() as session:
        document = record_arrival(session, Arrival(sha256, path.name, len(content), address), media="table")
        if document.import_number:  # another process was quicker
            return ImportReport(new=False, suspects=imported.suspects)
        document.media, document.kind, document.status, document.error = "table", kind, "read", None
        document.import_number = (session.exec(select(func.max(Document.import_number))).one() or 0) + 1
        try:
            _store_series(session, sha256, imported.series)
            plans = _store_plans(session, sha256, imported)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        document.notices = imported.notes
    years = {figure.year for figure in figures} | {figure.date.year for figure in imported.series}
    measures = sorted({figure.measure for figure in imported.series})
    count = len(figures) + len(imported.series)
    return ImportReport(True, count, plans, measures, sorted(years), imported.notes, imported.suspects)


def _store_series(session: Session, sha256: str, series: list[SeriesFigure]) -> None:
    kept: dict[tuple[object, ...], SeriesFigure] = {}
    for figure in series:
        if (first := kept.setdefault(figure[:4], figure)).number != figure.number:
            subject = f"{figure.measure} of {figure.area} on {figure.date}"
            raise InputError(f"rows {first.file_row} and {figure.file_row} differ on {subject}")
    if kept:
        session.connection().execute(
            insert(SeriesValue), [{**one._asdict(), "document": sha256} for one in kept.values()]
        )


def _store_plans(session: Session, sha256: str, imported: Imported) -> int:
    if not imported.plans:
        return 0
    ensure_registry(session)
    linked = (link_ppd if imported.kind == "ppd" else link_values)(session, imported)
    figures: dict[str, list[ImportedFigure]] = defaultdict(list)
    for plan, entry in zip(linked, imported.plans, strict=True):
        figures[f"{plan.id} {entry.ppd_id or ''}"] += entry.figures
    undated = []
    for name, own in figures.items():
        plan = session.get_one(Plan, name.split()[0])
        if not _give_dates(session, plan, own):
            undated.append(plan.id)
        section = Section(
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
