"""Workspaces as released versions wrote them. Never edit or remake one; add one for each new format."""

import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from alembic import command
from sqlalchemy import MetaData, create_engine, text

from db import migrations
from tests.commands import read_csv

SAVED = sorted(Path(__file__).with_name("released").glob("*.zip"))
REMADE = ("alembic_version", "build", "builtplan", "result", "queueitem")


@pytest.fixture(params=SAVED, ids=lambda path: path.stem)
def saved(request, tmp_path):
    """Unpacks `workspace/`, and the `out/` that its version exported."""
    with zipfile.ZipFile(request.param) as archive:
        archive.extractall(tmp_path)
    return tmp_path


def copy_to_postgresql(folder, url):
    """The saved workspace as its version would have written it there."""
    source = create_engine(f"sqlite:///{folder / 'workspace' / 'pensionpanel.db'}")
    target = create_engine(url.replace("postgresql:", "postgresql+psycopg:"))
    with source.connect() as old, target.begin() as new:
        (version,) = migrations.stored_versions(old)
        command.upgrade(migrations.configuration(new), version)
        theirs, ours = MetaData(), MetaData()
        theirs.reflect(old)
        ours.reflect(new)
        new.execute(text("SET TIME ZONE 'UTC'; DELETE FROM revision; DELETE FROM alembic_version"))
        for table in ours.sorted_tables:
            for row in old.execute(theirs.tables[table.name].select()).mappings():
                new.execute(table.insert(), {name: cell for name, cell in row.items() if cell is not None})
            if table.autoincrement_column is not None:
                sequence = f"pg_get_serial_sequence('{table.name}', 'id')"
                new.execute(text(f"SELECT setval({sequence}, max(id)) FROM {table.name}"))
    source.dispose()
    target.dispose()


def row_counts(folder):
    with closing(sqlite3.connect(folder / "workspace" / "pensionpanel.db")) as database:
        names = [name for (name,) in database.execute("select name from sqlite_master where type = 'table'")]
        return {
            name: database.execute(f'select count(*) from "{name}"').fetchone()[0]
            for name in names
            if name not in REMADE
        }


def values(path, keep):
    columns = (
        "plan_id",
        "year",
        "field",
        "value",
        "category",
        "sha256",
        "page",
        "decision",
        "decision_reason",
    )
    return {tuple(row[name] for name in columns) for row in read_csv(path) if keep(row)}


def test_it_opens_whole(saved, cli):
    before = row_counts(saved)
    assert cli("verify").status == 0
    assert cli("export", "--long", "--out", saved / "now.csv").status == 0
    assert before.items() <= row_counts(saved).items()
    stored = values(saved / "out" / "provenance.csv", lambda row: row["document"])
    assert len(stored) > 500
    assert stored == values(saved / "now.csv", lambda row: row["document"])
    assert "payroll_includes_drop" in cli("facts", "list", "--json").out


def test_it_opens_whole_on_postgresql(saved, cli, postgres_url, monkeypatch):
    copy_to_postgresql(saved, postgres_url)
    monkeypatch.setenv("PENSIONPANEL_DATABASE_URL", postgres_url)
    assert cli("export", "--long", "--out", saved / "now.csv").status == 0
    stored = values(saved / "out" / "provenance.csv", lambda row: row["document"])
    assert any(row[-2] == "correct" for row in stored)
    assert stored == values(saved / "now.csv", lambda row: row["document"])


def test_its_decisions_outlive_reading_the_reports_again(saved, cli):
    assert cli("run", "--reread", "--out", saved / "now").status == 0
    decided = values(saved / "out" / "provenance.csv", lambda row: row["decision"])
    assert {row[-2] for row in decided} == {"accept", "correct"}
    assert decided == values(saved / "now" / "provenance.csv", lambda row: row["decision"])


def test_the_panel_keeps_its_columns(saved, cli):
    assert cli("export", "--out", saved / "now.csv").status == 0
    assert read_csv(saved / "out" / "panel.csv")[0].keys() <= read_csv(saved / "now.csv")[0].keys()
