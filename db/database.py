"""Connections and transactions, alike on SQLite and PostgreSQL."""

import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DatabaseError, IntegrityError, ProgrammingError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlmodel import Session, select

from actuarial.errors import UsageError
from db import migrations
from db.errors import StorageError
from db.tables.base import Revision

LOCK_WAIT_SECONDS = 300
_LACKS_RIGHTS = ("42501", "3F000")  # PostgreSQL's codes: no privilege, and no schema that the role may use


class Database:
    """Opening one makes it, or migrates it. Writers take turns; readers see one moment and never wait."""

    def __init__(self, url: str) -> None:
        self.engine = _engine(url)
        self._turn = threading.RLock()  # writers wait here, where they hold no connection
        self.name = self.engine.url.database if self._is_sqlite else self.engine.url.render_as_string()
        self._migrate()

    @property
    def _is_sqlite(self) -> bool:
        return self.engine.dialect.name == "sqlite"

    @contextmanager
    def read(self) -> Iterator[Session]:
        options = {} if self._is_sqlite else {"isolation_level": "REPEATABLE READ"}
        with self._connect(**options) as connection, Session(connection, expire_on_commit=False) as session:
            yield session

    @contextmanager
    def write(self, *, changes_inputs: bool = True) -> Iterator[Session]:
        """One transaction, committed on leaving. Do not nest, and do not call `commit` inside.

        `changes_inputs=False` is for writes that cannot alter the panel, so that it is not built again.
        """
        with (
            self._turn,
            self._connect(writing=True) as connection,
            connection.begin(),
            Session(connection, expire_on_commit=False) as session,
        ):
            connection.execute(
                text("UPDATE revision SET number = number + :step"), {"step": int(changes_inputs)}
            )
            yield session
            session.flush()

    @contextmanager
    def advisory_lock(self, job: str) -> Iterator[None]:
        """Shuts out other machines that share a PostgreSQL database. SQLite has only one machine."""
        if self._is_sqlite:
            yield
            return
        # It may be held for hours, so on a connection of its own, outside the pool and any transaction.
        own = _postgresql(self.engine.url, poolclass=NullPool, isolation_level="AUTOCOMMIT")
        with self._naming_faults(), own.connect() as connection:
            connection.execute(text("SELECT pg_advisory_lock(:key)"), {"key": zlib.crc32(job.encode())})
            yield

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _connect(self, **options: Any) -> Iterator[Connection]:
        with self._naming_faults(), self.engine.connect() as connection:
            yield connection.execution_options(**options)

    @contextmanager
    def _naming_faults(self) -> Iterator[None]:
        unusable = f"{self.name}: the database cannot be used"
        try:
            yield
        except PoolTimeoutError as error:
            raise StorageError(f"{unusable}: all our connections to it stayed busy") from error
        except DatabaseError as error:
            cause = " ".join(str(error.orig).partition("\nLINE ")[0].split())
            if getattr(error.orig, "sqlstate", None) in _LACKS_RIGHTS:
                cause += ". The role must own the tables, and have USAGE and CREATE on their schema"
            elif isinstance(error, IntegrityError | ProgrammingError):
                raise
            raise StorageError(f"{unusable}: {cause}") from error

    def _migrate(self) -> None:
        with self._connect() as connection:
            stored = migrations.stored_versions(connection)
        if stored == migrations.latest_versions():
            return
        if unknown := stored - migrations.known_versions():
            raise StorageError(
                f"{self.name}: a newer pensionpanel wrote this database (format {max(unknown)})."
                " Upgrade pensionpanel; nothing was changed."
            )
        with self.advisory_lock("migrate"), self._connect(writing=True) as connection, connection.begin():
            migrations.upgrade(connection)


def input_revision(session: Session) -> int:
    """Grows with every write that may alter the panel."""
    return session.exec(select(Revision.number)).one()


def _engine(address: str) -> Engine:
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        raise UsageError("database_url is not an address like postgresql://user@host/name.") from None
    if url.get_backend_name() in ("postgresql", "postgres"):
        try:
            return _postgresql(url, pool_pre_ping=True, pool_timeout=LOCK_WAIT_SECONDS)
        except ImportError:
            raise UsageError("PostgreSQL needs the `postgres` extra: pip install '.[postgres]'") from None
    if url.get_backend_name() != "sqlite":
        raise UsageError(f"database_url: {url.drivername} is not supported. Use sqlite or postgresql.")
    engine = create_engine(url, connect_args={"timeout": LOCK_WAIT_SECONDS, "check_same_thread": False})
    event.listen(engine, "connect", _prepare_sqlite)
    event.listen(engine, "begin", _begin_sqlite)
    return engine


def _postgresql(url: URL, **options: Any) -> Engine:
    # Without an encoding of our own, an SQL_ASCII database answers in bytes.
    return create_engine(
        url.set(drivername="postgresql+psycopg"), connect_args={"client_encoding": "utf8"}, **options
    )


def _prepare_sqlite(connection: Any, _record: object) -> None:
    connection.isolation_level = None  # the driver would leave reads and schema changes outside transactions
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA foreign_keys = ON")


def _begin_sqlite(connection: Connection) -> None:
    # A writer takes the lock at once: a read lock cannot wait to be upgraded.
    connection.exec_driver_sql(
        "BEGIN IMMEDIATE" if connection.get_execution_options().get("writing") else "BEGIN"
    )
