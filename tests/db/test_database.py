import sqlite3
import threading

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError
from sqlmodel import func, select

from actuarial.errors import UsageError
from db import migrations
from db.database import Database, input_revision
from db.errors import StorageError
from db.migrations.schema import metadata
from db.tables.decisions import Signed
from db.tables.documents import Document
from db.tables.observations import Observation
from db.tables.page_decisions import PageDecision
from db.workspace import Workspace
from tests.readings import figure, rule_on, store_report


def count(workspace, table):
    with workspace.database.read() as session:
        return session.exec(select(func.count()).select_from(table)).one()


def test_the_migrations_are_one_line_and_named_for_their_versions():
    scripts = ScriptDirectory.from_config(migrations.configuration())
    in_order = [script.revision for script in scripts.walk_revisions()][::-1]
    assert in_order == sorted(migrations.known_versions())
    assert set(scripts.get_heads()) == migrations.latest_versions()


def test_the_migrations_make_the_tables_that_the_code_defines(each_database):
    with each_database.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata()) == []


def test_a_document_and_its_facts_are_stored_together_or_not_at_all(each_database):
    twice = [figure("accrued_liability", 100.0), figure("accrued_liability", 200.0)]
    with pytest.raises(IntegrityError):
        store_report(each_database, "report.pdf", twice)
    assert (count(each_database, Document), count(each_database, Observation)) == (0, 0)


def test_large_amounts_keep_every_digit(each_database):
    store_report(each_database, "report.pdf", [figure("accrued_liability", 987_654_321_012.34)])
    with each_database.database.read() as session:
        assert session.exec(select(Observation.number)).one() == 987_654_321_012.34


@pytest.mark.parametrize("change", ["UPDATE {} SET author = 'other'", "DELETE FROM {}"])
def test_the_database_refuses_to_change_a_decision(each_database, change):
    report = store_report(each_database, "report.pdf", [figure("accrued_liability", 100.0)])
    rule_on(each_database, report, "accrued_liability", "accept")
    with each_database.database.write() as session:
        session.add(PageDecision(document=report, pages=[1], author="analyst", reason=""))
    for table in ("decision", "pagedecision"):
        with pytest.raises(IntegrityError, match="never changed"), each_database.database.write() as session:
            session.connection().execute(text(change.format(table)))


def test_every_table_of_decisions_is_append_only(workspace):
    signed = {
        name for name, table in metadata().tables.items() if set(Signed.model_fields) <= set(table.c.keys())
    }
    with workspace.database.engine.connect() as connection:
        triggers = set(connection.scalars(text("SELECT name FROM sqlite_master WHERE type = 'trigger'")))
    assert len(signed) >= 4
    assert triggers == {f"{table}_no_{change}" for table in signed for change in ("update", "delete")}


def test_a_reader_sees_one_moment(each_database):
    with each_database.database.read() as session:
        before = input_revision(session)
        store_report(each_database, "report.pdf", [])
        assert input_revision(session) == before
    with each_database.database.read() as session:
        assert input_revision(session) == before + 1


def test_writers_take_turns(each_database):
    seen = []

    def write():
        for _ in range(10):
            with each_database.database.write() as session:
                seen.append(input_revision(session))

    writers = [threading.Thread(target=write) for _ in range(4)]
    for writer in writers:
        writer.start()
    for writer in writers:
        writer.join()
    assert seen == list(range(1, 41))


def test_a_newer_database_is_refused_unharmed(each_database, cli):
    store_report(each_database, "report.pdf", [figure("accrued_liability", 100.0)])
    with each_database.database.write() as session:
        session.connection().execute(text("UPDATE alembic_version SET version_num = '9999'"))
    done = cli("status")
    assert done.status == 1
    assert "a newer pensionpanel wrote this database" in done.err
    assert count(each_database, Observation) == 1
    with each_database.database.engine.connect() as connection:
        assert connection.scalar(text("SELECT version_num FROM alembic_version")) == "9999"


def test_a_damaged_database_is_named_and_left_as_it_is(tmp_path):
    damaged = tmp_path / "pensionpanel.db"
    damaged.write_bytes(b"not a database at all" * 100)
    with pytest.raises(StorageError, match=r"pensionpanel\.db: the database cannot be used"):
        Workspace(tmp_path)
    assert damaged.read_bytes() == b"not a database at all" * 100


def test_a_full_database_loses_nothing(workspace):
    store_report(workspace, "first.pdf", [figure("accrued_liability", 100.0)])
    with pytest.raises(StorageError, match="disk is full"), workspace.database.write() as session:
        session.connection().exec_driver_sql("PRAGMA max_page_count = 1")
        session.add(Document(sha256="0", name="x" * 10**6, size=1))
    with sqlite3.connect(workspace.home / "pensionpanel.db") as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert (count(workspace, Document), count(workspace, Observation)) == (1, 1)


@pytest.mark.parametrize("folder", ["with space", "año 2024", "50% done", "what?", "a#b"])
def test_any_folder_can_be_the_workspace(tmp_path, folder):
    with Workspace(tmp_path / folder):
        assert (tmp_path / folder / "pensionpanel.db").is_file()


@pytest.mark.parametrize(
    ("address", "cause"), [("nonsense", "not an address"), ("mysql://127.0.0.1/x", "not supported")]
)
def test_a_wrong_database_address_is_wrong_usage(address, cause):
    with pytest.raises(UsageError, match=cause):
        Database(address)


def test_a_database_error_does_not_show_the_password(postgres_server):
    with pytest.raises(StorageError, match="does not exist") as raised:
        Database(postgres_server.replace("tests@", "tests:hunter2@") + "/absent")
    assert "hunter2" not in str(raised.value)
