"""Servers as administrators set them up."""

import threading
import time
import uuid
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from sqlmodel import select

from db.database import input_revision
from db.tables.documents import Document
from db.workspace import Workspace
from tests.readings import figure, store_report


def administer(url, *statements):
    with psycopg.connect(url, autocommit=True) as connection:
        cursors = [connection.execute(statement) for statement in statements]
        return cursors[-1].fetchall() if cursors[-1].description else None


def test_many_locks_leave_the_pool_free_and_no_transaction_open(postgres_url, tmp_path):
    holders, states = 20, []
    query = (
        "SELECT state FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
    )
    all_hold = threading.Barrier(holders, lambda: states.extend(administer(postgres_url, query)), timeout=60)

    def hold(number):
        with workspace.exclusive(f"site-{number}"):
            all_hold.wait()
            with workspace.database.write():
                pass

    with Workspace(tmp_path, postgres_url) as workspace, ThreadPoolExecutor(holders) as pool:
        list(pool.map(hold, range(holders)))
        with workspace.database.read() as session:
            assert input_revision(session) == holders
    assert set(states) == {("idle",)}
    assert len(states) <= holders + 2


def test_a_lock_shuts_out_another_machine_past_the_limit_on_idle_transactions(postgres_url, tmp_path):
    url, order = f"{postgres_url}?options=-c%20idle_in_transaction_session_timeout%3D200", []

    def wait_for_turn():
        with second.exclusive("build"):
            order.append("second")

    Workspace(tmp_path / "first", postgres_url).database.close()
    with Workspace(tmp_path / "first", url) as first, Workspace(tmp_path / "second", postgres_url) as second:
        with first.exclusive("build"):
            (other := threading.Thread(target=wait_for_turn)).start()
            time.sleep(0.6)
            order.append("first")
        other.join()
    assert order == ["first", "second"]


@pytest.mark.parametrize("lacking", ["create", "usage", "tables"])
def test_missing_rights_are_named(postgres_url, cli, tmp_path, monkeypatch, lacking):
    role = f"guest_{uuid.uuid4().hex}"
    revoked = "ALL" if lacking == "usage" else "CREATE"
    administer(postgres_url, f"CREATE ROLE {role} LOGIN", f"REVOKE {revoked} ON SCHEMA public FROM PUBLIC")
    if lacking == "tables":
        Workspace(tmp_path, postgres_url).database.close()
    monkeypatch.setenv("PENSIONPANEL_DATABASE_URL", postgres_url.replace("tests@", f"{role}@"))
    done = cli("status")
    assert done.status == 1
    (line,) = done.err.splitlines()
    assert "the database cannot be used" in line and "The role must own the tables" in line


def test_an_sql_ascii_database_keeps_any_text(postgres_server, tmp_path):
    name = f"ascii_{uuid.uuid4().hex}"
    administer(f"{postgres_server}/postgres", f"CREATE DATABASE {name} ENCODING SQL_ASCII TEMPLATE template0")
    with Workspace(tmp_path, f"{postgres_server}/{name}") as workspace:
        store_report(workspace, "Doña’s.pdf", [figure("accrued_liability", 100.0)], plan="Doña Ana Fire")
        with workspace.database.read() as session:
            assert session.exec(select(Document.name)).one() == "Doña’s.pdf"
