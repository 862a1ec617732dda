"""The one folder that holds all state."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from filelock import FileLock
from sqlalchemy import URL

from db.database import Database
from db.errors import StorageError
from db.store import DocumentStore


class Workspace:
    """The database and the document store. Both are made on first use."""

    def __init__(self, home: Path, database_url: str | None = None, store_url: str | None = None) -> None:
        self.home = home.absolute()
        try:
            self.home.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise StorageError(f"{home}: the workspace cannot be made: {error.strerror}") from error
        sqlite = URL.create("sqlite", database=str(self.home / "pensionpanel.db")).render_as_string()
        self.database = Database(database_url or sqlite)
        self.store = DocumentStore(self.home / "documents", store_url)
        self.row_cache = self.home / "cache" / "rows"  # of exports; safe to delete

    @contextmanager
    def exclusive(self, job: str) -> Iterator[None]:
        """Wait until no other process, on any machine, is doing `job`. The lock dies with its holder."""
        lock = FileLock(self.home / f".{job}.lock")
        try:
            lock.acquire()
        except OSError as error:
            raise StorageError(f"{self.home}: the workspace cannot be written: {error.strerror}") from error
        try:
            with self.database.advisory_lock(job):
                yield
        finally:
            lock.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.close()
