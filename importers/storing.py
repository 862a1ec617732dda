"""Storing an imported file and its figures in one transaction."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from sqlalchemy import insert
from sqlmodel import Session, func, select

from actuarial.errors import InputError
from db.documents import Arrival, record_arrival
from db.series import stored_values
from db.tables.documents import Document
from db.tables.observations import SeriesValue
from db.workspace import Workspace
from importers.bea import read_bea
from importers.census import read_census
from importers.outliers import screen_series
from importers.plan_figures import store_plans
from importers.ppd import read_ppd
from importers.ppd_joining import read_joined
from importers.records import Imported, SeriesFigure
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
    warnings: list[str] = field(default_factory=list)


def import_file(
    workspace: Workspace, kind: str, path: Path, download: tuple[str, bytes] | None = None
) -> ImportReport:
    """`download` is an address and the bytes that came from it; `path` then only names them."""
    address, content = download or (str(path.absolute()), read_bytes(path))
    imported, read_again = (
        read_joined(workspace, path, content) if kind == "ppd" else (READERS[kind](path, content), {})
    )
    figures = [figure for plan in imported.plans for figure in plan.figures]
    if not (figures or imported.series or imported.describes_plans):
        raise InputError(" ".join([f"{path}: it has headings but no figures.", *imported.notes]))
    if imported.series and kind != "yields":
        with workspace.database.read() as session:
            screen_series(imported, stored_values(session, imported.series[0].dataset))
        if not imported.series:
            raise InputError(
                "\n".join([f"{path}: no figure of it fits the years beside it.", *imported.warnings])
            )
    sha256 = workspace.store.put(content)
    with workspace.database.read() as session:
        known = session.get(Document, sha256)
    if known and known.import_number:
        return ImportReport(new=False, suspects=imported.suspects, warnings=imported.warnings)
    with workspace.database.write() as session:
        document = record_arrival(session, Arrival(sha256, path.name, len(content), address), media="table")
        if document.import_number:  # another process was quicker
            return ImportReport(new=False, suspects=imported.suspects, warnings=imported.warnings)
        document.media, document.kind, document.status, document.error = "table", kind, "read", None
        document.import_number = (session.exec(select(func.max(Document.import_number))).one() or 0) + 1
        try:
            _store_series(session, sha256, imported.series)
            plans = store_plans(session, sha256, imported)
            for earlier, again in read_again.items():
                store_plans(session, earlier, again)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        document.notices = [*imported.notes, *imported.warnings]
    years = {figure.year for figure in figures} | {figure.date.year for figure in imported.series}
    measures = sorted({figure.measure for figure in imported.series})
    count = len(figures) + len(imported.series)
    return ImportReport(
        True, count, plans, measures, sorted(years), imported.notes, imported.suspects, imported.warnings
    )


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
