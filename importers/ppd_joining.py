"""The Public Plans Database's separate tables, joined by `ppd_id` in whatever order they are imported."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sqlmodel import col, select

from actuarial.errors import InputError
from db.tables.documents import Document
from db.workspace import Workspace
from importers.ppd import plans_of
from importers.ppd_tables import DATE_COLUMNS, STATE_COLUMNS, PpdTable, read_table
from importers.records import Imported
from tabular.text import read_bytes


def read_joined(workspace: Workspace, path: Path, content: bytes) -> tuple[Imported, dict[str, Imported]]:
    """The file, and by SHA-256 the earlier tables that now read differently, as it dates or places them."""
    table = read_table(path, content)
    if table.is_whole:
        return plans_of(table), {}
    earlier = dict(_stored_tables(workspace))
    tables = [table, *reversed(earlier.values())]
    if not table.has(*STATE_COLUMNS, *DATE_COLUMNS):
        earlier = {}
    again = {
        sha256: plans_of(old, tables) for sha256, old in earlier.items() if old.columns and not old.is_whole
    }
    return plans_of(table, tables), again


def basics_first(paths: Sequence[Path]) -> list[Path]:
    """Tables without figures come first, so that each plan gets its full name, state and dates at once."""

    def rank(path: Path) -> int:
        try:
            table = read_table(path, read_bytes(path))
        except InputError:  # said when it is imported
            return 2
        return 2 if table.columns else 0 if table.has(*STATE_COLUMNS) else 1

    return sorted(paths, key=rank) if len(paths) > 1 else list(paths)


def _stored_tables(workspace: Workspace) -> Iterator[tuple[str, PpdTable]]:
    query = select(Document).where(Document.kind == "ppd", Document.media == "table")
    with workspace.database.read() as session:
        files = session.exec(query.order_by(col(Document.import_number))).all()
    for file in files:
        yield file.sha256, read_table(Path(file.name), workspace.store.path(file.sha256).read_bytes())
