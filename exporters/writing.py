"""Writing the latest results to files that appear whole or not at all."""

from contextlib import ExitStack
from pathlib import Path

from sqlmodel import Session

from actuarial.errors import UsageError
from db.citations import Citations
from db.files import written_whole
from db.results import load_results
from db.wholes import panel_wholes
from exporters.codebook import codebook_table
from exporters.long import provenance_table
from exporters.ppd_names import under_ppd_names
from exporters.wide import panel_table
from review.queue import open_flags
from tabular.table import Table
from tabular.writers import writer_for


def wide(session: Session, *, ppd_names: bool = False) -> Table:
    table = panel_table(load_results(session), panel_wholes(session))
    return under_ppd_names(session, table) if ppd_names else table


def long(session: Session) -> Table:
    return provenance_table(load_results(session), Citations(session), open_flags(session))


def export_file(session: Session, path: Path, *, as_long: bool = False, ppd_names: bool = False) -> None:
    """One file, in the format of its extension. A data package holds both shapes and the codebook."""
    if as_long and ppd_names:
        raise UsageError("The Public Plans Database's column names exist only for the wide panel.")
    tables = [wide(session, ppd_names=ppd_names), long(session)]
    write_tables(path, *(reversed(tables) if as_long else tables))


def write_tables(path: Path, *tables: Table) -> None:
    """The first table, with the others and a codebook in the formats that can hold them."""
    write = writer_for(path)
    with written_whole(path) as draft:
        write(draft, [*tables, codebook_table(*tables)])


def export_folder(session: Session, folder: Path) -> list[Path]:
    """The panel and its companions as CSV. None takes its place until all are written."""
    tables = [wide(session), long(session)]
    tables.append(codebook_table(*tables))
    paths = [folder / f"{table.name}.csv" for table in tables]
    with ExitStack() as drafts:
        for table, path in zip(tables, paths, strict=True):
            writer_for(path)(drafts.enter_context(written_whole(path)), [table])
    return paths
