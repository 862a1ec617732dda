"""Nothing is lost to a kill, a second run, a full disk or a read-only folder."""

import os
import resource
import shutil
import subprocess
from contextlib import suppress

import pytest
from sqlmodel import select

from db.tables.decisions import Decision
from tests.commands import COMMAND, FIXTURES, read_csv, spawn
from tests.killing import kill_at
from tests.readings import figure, rule_on, store_report


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


@pytest.mark.parametrize(
    ("function", "call"),
    [
        ("alembic.op:create_table", 3),
        ("shutil:copyfile", 2),
        ("flows.extracting:replace_observations", 3),
        ("flows.pipeline:link_pending", 1),
        ("flows.building:add_results", 1),
        ("exporters.writing:write_unless_same", 2),
    ],
)
def test_a_killed_run_is_finished_by_the_next(demo_master, cli, tmp_path, function, call):
    arguments = ("run", FIXTURES, "--out", tmp_path / "out")
    kill_at(function, *arguments, call=call)
    assert not (tmp_path / "out/panel.csv").exists()
    assert cli(*arguments).status == 0
    assert contents(tmp_path / "out") == contents(demo_master / "out")
    assert cli("verify").status == 0


def test_a_bare_run_reads_what_a_killed_run_had_stored(cli, tmp_path):
    kill_at("flows.extracting:take_in", "run", FIXTURES / "exampleton-valuation-2023.pdf")
    assert "1 waiting for `run`" in cli("status").out
    assert cli("run", "--out", tmp_path / "out").status == 0
    assert any(row["accrued_liability"] for row in read_csv(tmp_path / "out/panel.csv"))


def test_two_runs_and_an_analyst_at_once_lose_no_decision(each_database, demo_master, cli, tmp_path):
    plan = "Sampleburg Firefighters' Pension Fund"
    report = store_report(each_database, "report.pdf", [figure("accrued_liability", 1e6)], plan=plan)
    command = [*COMMAND, "run", FIXTURES, "--out", tmp_path / "out"]
    runs = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(2)]
    made = 0
    for run in runs:
        while made < 3 or run.poll() is None:
            made += 1
            rule_on(each_database, report, "accrued_liability", "correct", 1e6 + made)
            with suppress(subprocess.TimeoutExpired):
                run.wait(0.2)
    assert [run.returncode for run in runs] == [0, 0]
    with each_database.database.read() as session:
        assert len(session.exec(select(Decision)).all()) == made
    assert cli("run", "--out", tmp_path / "out").status == 0
    rows = read_csv(tmp_path / "out/panel.csv")
    assert [float(row["accrued_liability"]) for row in rows if row["plan"] == plan] == [1e6 + made]
    assert [row for row in rows if row["plan"] != plan] == read_csv(demo_master / "out/panel.csv")


@pytest.mark.parametrize("method", ["bea-2013", "lenze-2009"], ids=["while exporting", "while building"])
def test_a_full_disk_leaves_the_last_export_whole(demo, cli, method):
    whole = contents(demo)
    (demo / "provenance.csv").write_bytes(b"an earlier export")
    before = contents(demo)

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (64_000, 64_000))

    done = spawn("run", "--out", demo, "--method", method, preexec_fn=fill_the_disk)
    assert done.status == 1
    (line,) = done.err.splitlines()
    assert "cannot be" in line
    assert {path.name: path.read_bytes() for path in demo.iterdir()} == before
    assert cli("run", "--out", demo).status == 0
    assert contents(demo) == whole


@pytest.mark.parametrize("folder", ["out", "workspace"])
def test_a_read_only_folder_is_named(demo, tmp_path, folder):
    as_a_user = []
    if os.geteuid() == 0:
        if not shutil.which("setpriv"):
            pytest.skip("root may write anywhere, and setpriv is not here to give that up")
        as_a_user = ["setpriv", "--bounding-set=-dac_override"]
    (demo / "panel.csv").write_bytes(b"an earlier export")
    before = contents(demo)
    (tmp_path / folder).chmod(0o555)
    done = subprocess.run([*as_a_user, *COMMAND, "run", "--out", demo], capture_output=True, text=True)
    (tmp_path / folder).chmod(0o755)
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    assert str(tmp_path / folder) in line
    assert contents(demo) == before


def test_verify_names_a_damaged_report_and_run_mends_it(demo, cli, tmp_path):
    first, second, *_ = sorted((tmp_path / "workspace/documents").glob("*/*"))
    first.write_bytes(b"rot")
    second.unlink()
    done = cli("verify")
    assert (done.status, done.out) == (1, "6 files checked, 2 damaged or missing.\n")
    assert first.name[:12] in done.err
    cli("run", FIXTURES, "--out", demo)
    assert cli("verify").status == 0
