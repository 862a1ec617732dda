"""The one folder that holds all state."""

from pathlib import Path
from typing import Self

from sqlalchemy import URL

from db.database import Database, StorageError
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

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.close()
