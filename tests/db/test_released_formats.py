"""A workspace of a released version opens whole, and work goes on in it."""

import csv
import json
from typing import NamedTuple

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import select, text
from sqlalchemy.exc import DatabaseError

from db import migrations
from flows.settings import load_settings
from pensionpanel.web.app import create_app
from tests.commands import read_csv
from tests.db.released import NAMES, connected, copy_to_postgresql, schema_of, unpack

REMADE = ("alembic_version", "revision", "build", "builtplan", "result", "queueitem")
EVERY = "format-1-every-decision"
on_each_database = pytest.mark.parametrize("database", ["sqlite", "postgresql"])


class Printed(NamedTuple):
    plan_id: str
    year: str
    field: str
    value: str
    category: str
    sha256: str
    page: str
    decision: str
    decision_reason: str


@pytest.fixture
def url(name, database, request, tmp_path, monkeypatch):
    """Of the saved workspace's database, not yet migrated. Commands use it."""
    saved = unpack(name, tmp_path)
    if database == "sqlite":
        return saved
    copy_to_postgresql(saved, copied := request.getfixturevalue("postgres_url"))
    monkeypatch.setenv("PENSIONPANEL_DATABASE_URL", copied)
    return copied


def contents(connection, schema):
    """Every cell that the schema's version knew of, but home pages, which an import wrote over."""
    found = {}
    for name, table in schema.tables.items():
        if name not in REMADE:
            columns = (column for column in table.columns if str(column) != "plan.website")
            found[name] = connection.execute(select(*columns).order_by(*table.primary_key)).all()
    return found


def printed(path):
    return {Printed(*(row[name] for name in Printed._fields)) for row in read_csv(path) if row["document"]}


def decided(path):
    return {value for value in printed(path) if value.decision}


def years_by_plan(path):
    return {(value.plan_id, value.year) for value in printed(path)}


@on_each_database
@pytest.mark.parametrize("name", NAMES)
def test_it_opens_whole(url, cli, tmp_path):
    with connected(url) as connection:
        before = contents(connection, schema := schema_of(connection))
    assert cli("verify").status == 0
    with connected(url) as connection:
        assert migrations.stored_versions(connection) == migrations.latest_versions()
        after = contents(connection, schema)
    assert after == before
    with pytest.raises(DatabaseError, match="never changed"), connected(url) as connection:
        connection.execute(text("DELETE FROM planfactdecision"))

    assert cli("export", "--long", "--out", tmp_path / "provenance.csv").status == 0
    then, now = printed(tmp_path / "out" / "provenance.csv"), printed(tmp_path / "provenance.csv")
    assert len(then) > 400
    assert then <= now
    # A sum that a correction mends now confirms its other parts.
    assert {value.field for value in now - then} <= {
        "solvency_member_contributions",
        "solvency_active_employer",
    }
    assert cli("export", "--out", tmp_path / "panel.csv").status == 0
    for file in ("panel.csv", "provenance.csv"):
        then, now = (list(read_csv(folder / file)[0]) for folder in (tmp_path / "out", tmp_path))
        assert then == [column for column in now if column in then]


@pytest.mark.parametrize(
    ("name", "database"), [(EVERY, "sqlite"), (EVERY, "postgresql"), ("format-1", "sqlite")]
)
def test_its_decisions_outlive_reading_the_reports_again(url, name, cli, tmp_path):
    assert cli("run", "--jobs", 1, "--out", tmp_path / "now").status == 0
    then, now = (tmp_path / folder / "provenance.csv" for folder in ("out", "now"))
    assert {value.decision for value in decided(then)} >= {"accept", "correct"}
    assert decided(now) == decided(then)
    assert years_by_plan(now) == years_by_plan(then)
    assert ("or-fictitious-county-employee", "2023", "wage_growth_rate") not in {
        value[:3] for value in printed(now)
    }  # rejected
    if name == EVERY:
        facts = cli("facts", "list", "--json").out.splitlines()
        assert list(map(json.loads, facts)) == [
            json.loads(line) for line in (tmp_path / "out" / "facts.json").read_text().splitlines()
        ]
        assert {value.sha256 for value in printed(now)} == {value.sha256 for value in printed(then)}
        assert "unread_pages" not in cli("queue", "list", "--json").out


@on_each_database
@pytest.mark.parametrize("name", [EVERY])
def test_its_merges_can_be_undone_and_its_spreadsheet_handed_in(url, cli, tmp_path):
    rows = read_csv(tmp_path / "out" / "queue.csv")
    row = next(row for row in rows if row["field"] == "Benefit payments")
    with (tmp_path / "filled.csv").open("w", newline="") as stream:
        csv.writer(stream).writerows([row, (row | {"decision": "accept", "note": "By mail"}).values()])
    assert cli("queue", "import", tmp_path / "filled.csv").status == 0

    settings = load_settings()
    with settings.open_workspace() as workspace:
        app = create_app(workspace, settings)
        with TestClient(app, base_url="http://localhost:8000") as client:
            log = client.get("/decisions").text
            for reason in (
                "Two digits are swapped",
                "Its legal name",
                "Renamed",
                "Nothing new on it",
                "Note 4",
            ):
                assert reason in log
            for stroke in ("plan-5", "plan-4", "plan-1"):
                assert client.post("/undo", data={"batch": stroke}).status_code == 200
        app.state.site.background.wait()
    assert cli("export", "--long", "--out", tmp_path / "now.csv").status == 0
    plans = {value.plan_id for value in printed(tmp_path / "now.csv")}
    assert plans >= {"ga-mockford-police", "ga-mockford-general-employee", "oh-old-township"}
    assert plans.isdisjoint({"oh-mockford-city", "oh-mockford-uniformed-service"})
    assert "By mail" in {value.decision_reason for value in decided(tmp_path / "now.csv")}
