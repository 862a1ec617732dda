"""The workspace's database, for commands that need nothing else of it."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlmodel import Session

from flows.settings import load_settings
from identity.registry import ensure_registry, load_registry


@contextmanager
def reading() -> Iterator[Session]:
    with load_settings().open_workspace() as workspace:
        load_registry(workspace.database)
        with workspace.database.read() as session:
            yield session


@contextmanager
def writing() -> Iterator[Session]:
    with load_settings().open_workspace() as workspace, workspace.database.write() as session:
        ensure_registry(session)
        yield session
