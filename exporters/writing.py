"""Writing the latest results to files that appear whole or not at all, and only if they differ.

`cache` is a folder in which to keep each plan's rows for the next export.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.records import PlanHistory
from db.citations import Citations
from db.files import write_unless_same, written_whole
from db.precedence import places
from db.results import load_results
from db.wholes import panel_wholes
from exporters.codebook import codebook_table
from exporters.panel import panel_table
from exporters.ppd_names import under_ppd_names
from exporters.provenance import provenance_table
from exporters.row_cache import Rendering, rendered
from review.queue import open_flags
from tabular.table import Cell, Table
from tabular.writers import csv_bytes, csv_lines, writer_for


def wide(session: Session, *, ppd_names: bool = False, cache: Path | None = None) -> Table:
    wholes = panel_wholes(session)
    table = panel_table(load_results(session), wholes)

    def render(history: PlanHistory) -> bytes:
        return json.dumps(list(panel_table([history], wholes).rows), default=date.isoformat).encode()

    def render_csv(history: PlanHistory) -> bytes:
        return csv_lines(panel_table([history], wholes).rows)

    if cache:  # a writer reads one of the two, and only that one is made
        shown = _by_plan(wholes).get
        cells = rendered(session, Rendering("panel", render, shown), cache)
        lines = rendered(session, Rendering("panel-csv", render_csv, shown), cache)
        table = replace(table, rows=_cells(table, cells), lines=lines)
    return under_ppd_names(session, table) if ppd_names else table


def long(session: Session, *, cache: Path | None = None) -> Table:
    citations, flags = Citations(session), open_flags(session)
    table = provenance_table(load_results(session), citations, flags)

    def render(history: PlanHistory) -> bytes:
        return csv_lines(provenance_table([history], citations, flags).rows)

    def lines(folder: Path) -> Iterator[bytes]:
        shown = _by_plan(flags)
        cited = citations.all_documents()
        for place in places(session):
            shown[place.plan_id].append(cited[place.sha256])
        yield from rendered(session, Rendering("provenance", render, shown.get), folder)

    return replace(table, lines=lines(cache)) if cache else table


def _by_plan(entries: Mapping[Any, object]) -> dict[str, list[object]]:
    """Of a mapping whose keys start with a plan's id."""
    found: dict[str, list[object]] = defaultdict(list)
    for key in sorted(entries):
        found[key[0]].append((key, entries[key]))
    return found


def _cells(table: Table, kept: Iterator[bytes]) -> Iterator[Sequence[Cell]]:
    dates = [index for index, column in enumerate(table.columns) if column.kind == "date"]
    for rows in kept:
        for row in json.loads(rows):
            for index in dates:
                row[index] = row[index] and date.fromisoformat(row[index])
            yield row


def export_file(
    session: Session, path: Path, *, as_long: bool = False, ppd_names: bool = False, cache: Path | None = None
) -> None:
    """One file, in the format of its extension. A data package holds both shapes and the codebook."""
    if as_long and ppd_names:
        raise UsageError("The Public Plans Database's column names exist only for the wide panel.")
    tables = [wide(session, ppd_names=ppd_names, cache=cache), long(session, cache=cache)]
    write_tables(path, *(reversed(tables) if as_long else tables))


def write_tables(path: Path, *tables: Table) -> None:
    """The first table, with the others and a codebook in the formats that can hold them."""
    write = writer_for(path)
    with ExitStack() as drafts:
        if path.suffix.lower() == ".csv":
            write_unless_same(drafts, path, csv_bytes(tables[0]))
        else:
            write(drafts.enter_context(written_whole(path)), [*tables, codebook_table(*tables)])


def export_folder(session: Session, folder: Path, *, cache: Path | None = None) -> dict[Path, bool]:
    """The panel and its companions as CSV, and whether each changed. None moves in until all are written."""
    tables = [wide(session, cache=cache), long(session, cache=cache)]
    files = {folder / f"{table.name}.csv": table for table in (*tables, codebook_table(*tables))}
    with ExitStack() as drafts:
        return {path: write_unless_same(drafts, path, csv_bytes(table)) for path, table in files.items()}
