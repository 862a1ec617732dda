"""The main job, on the fixtures."""

import json
import shutil
import subprocess
import sys

import pytest
from reportlab.pdfgen.canvas import Canvas

from fixtures.make import COUNTY, MISPRINT_YEAR, PLANS, TEACHERS
from tests.commands import FIXTURES, read_csv, spawn

GASB = FIXTURES / "exampleton-gasb67-2023.pdf"


def rows_of(out, plan, name="panel.csv"):
    return [row for row in read_csv(out / name) if row["plan"] == plan.name]


def test_the_panel_has_one_row_for_each_plan_and_year(demo):
    rows = read_csv(demo / "panel.csv")
    assert list(rows[0])[:4] == ["plan_id", "plan", "state", "year"]
    assert {(row["plan"], row["state"]) for row in rows} == {(plan.name, plan.state) for plan in PLANS}
    assert len({row["plan_id"] for row in rows}) == len(PLANS)
    assert len({(row["plan_id"], row["year"]) for row in rows}) == len(rows)


@pytest.mark.parametrize("plan", PLANS, ids=lambda plan: plan.name)
def test_the_latest_year_is_read_and_standardized(demo, plan):
    row = rows_of(demo, plan)[-1]
    assert row["year"] == "2023"
    assert float(row["accrued_liability"]) == pytest.approx(plan.years[2023]["accrued_liability"], abs=1000)
    assert row["standard_method"] == "bea-2013"
    assert 0.8 < float(row["standard_liability"]) / float(row["accrued_liability"]) < 2


def test_the_misprint_is_flagged_and_kept_out(demo, cli):
    (row,) = (row for row in rows_of(demo, COUNTY) if row["year"] == str(MISPRINT_YEAR))
    assert row["solvency_retirees"] == ""
    items = map(json.loads, cli("queue", "list", "--reason", "does_not_add_up", "--json").out.splitlines())
    assert {(item["plan_id"], item["year"]) for item in items} == {(row["plan_id"], MISPRINT_YEAR)}
    years = json.loads(cli("status", COUNTY.name, "--json").out)["years"]
    assert {year["year"]: year["open_flags"] for year in years}[MISPRINT_YEAR] == 3


def test_every_value_has_a_source_and_every_gap_a_reason(demo):
    provenance = {
        (row["plan_id"], row["year"], row["field"]): row for row in read_csv(demo / "provenance.csv")
    }
    for row in read_csv(demo / "panel.csv"):
        for field in ("accrued_liability", "standard_liability", "standard_employer_normal_cost"):
            entry = provenance.get((row["plan_id"], row["year"], field))
            if row[field]:
                assert entry["value"] == row[field]
                assert ".pdf page " in entry["sources"]
            elif field.startswith("standard"):
                assert entry["missing_input"] in row["missing_inputs"]


def test_the_codebook_describes_every_column(demo):
    codebook = read_csv(demo / "codebook.csv")
    assert all(row["description"] for row in codebook)
    for table in ("panel", "provenance"):
        described = [row["column"] for row in codebook if row["table"] == table]
        assert described == list(read_csv(demo / f"{table}.csv")[0])


def test_a_second_run_reads_nothing_and_writes_the_same_bytes(demo, cli, tmp_path):
    done = cli("run", FIXTURES, "--out", tmp_path / "again")
    assert done.status == 0
    assert "0 reports; 6 more had been read before" in done.out
    for path in demo.iterdir():
        assert (tmp_path / "again" / path.name).read_bytes() == path.read_bytes()


def test_the_panel_does_not_depend_on_the_database_file_names_or_order(
    each_database, demo_master, cli, tmp_path
):
    for number, report in enumerate(sorted(FIXTURES.iterdir(), reverse=True)):
        folder = tmp_path / f"batch {number % 2}" / "año" / "más"
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(report, folder / f"Texas café {number}.PDF")
    for batch in ("batch 1", "batch 0"):
        assert cli("run", tmp_path / batch, "--out", tmp_path / "out").status == 0
    assert (tmp_path / "out/panel.csv").read_bytes() == (demo_master / "out/panel.csv").read_bytes()


def test_bad_files_get_a_line_each_and_the_rest_is_done(tmp_path):
    reports = tmp_path / "reports"
    reports.mkdir()
    shutil.copy(GASB, reports)
    (reports / "empty.pdf").touch()
    (reports / "page.pdf").write_text("<html><body>Not found</body></html>")
    (reports / "cut.pdf").write_bytes(GASB.read_bytes()[:2000])
    (reports / "corrupt.pdf").write_bytes(b"%PDF-1.4\n" + bytes(range(256)) * 9 + b"\n%%EOF\n")
    locked = Canvas(str(reports / "locked.pdf"), encrypt="secret")
    locked.drawString(72, 720, "Actuarial valuation")
    locked.save()
    done = spawn("run", reports, tmp_path / "absent.pdf", "--out", tmp_path / "out")
    assert done.status == 1
    causes = dict(line.removeprefix("error: ").split(": ", 1) for line in done.err.splitlines())
    assert causes.keys() == {
        *(str(reports / f"{name}.pdf") for name in ("empty", "page", "cut", "corrupt", "locked")),
        str(tmp_path / "absent.pdf"),
    }
    assert "password" in causes[str(reports / "locked.pdf")]
    assert "empty" in causes[str(reports / "empty.pdf")]
    assert rows_of(tmp_path / "out", TEACHERS)
    failed = json.loads(spawn("status", "--json").out)["failed"]
    assert [entry["file"] for entry in failed] == [
        "corrupt.pdf",
        "cut.pdf",
        "empty.pdf",
        "locked.pdf",
        "page.pdf",
    ]


def test_a_report_past_a_limit_is_read_once_the_limit_is_raised(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PENSIONPANEL_LIMITS_PAGES", "1")
    done = cli("run", GASB, "--out", tmp_path / "out")
    assert (done.status, "limit" in done.err) == (1, True)
    monkeypatch.delenv("PENSIONPANEL_LIMITS_PAGES")
    assert cli("run", GASB, "--out", tmp_path / "out").status == 0
    assert json.loads(cli("status", "--json").out)["failed"] == []


def test_another_method_needs_no_new_reading(demo, cli, tmp_path):
    done = cli("run", "--method", "lenze-2009", "--rate", "6%", "--out", tmp_path / "other")
    assert (done.status, "0 reports" in done.out) == (0, True)
    row = rows_of(tmp_path / "other", TEACHERS)[-1]
    assert (row["standard_method"], row["standard_rate"]) == ("lenze-2009", "0.06")
    assert row["standard_liability"] != rows_of(demo, TEACHERS)[-1]["standard_liability"]


@pytest.mark.parametrize(
    "options", [("--method", "guess"), ("--rate", "6"), ("--jobs", "0"), ("--nonsense",)]
)
def test_wrong_usage_exits_2_before_anything_is_read(cli, tmp_path, options):
    assert cli("run", GASB, "--out", tmp_path / "out", *options).status == 2
    assert json.loads(cli("status", "--json").out)["documents"]["read"] == 0


def test_an_empty_workspace_says_what_to_do(cli, tmp_path):
    assert "pensionpanel run PATH" in cli("status").out
    done = cli("run", "--out", tmp_path / "out")
    assert (done.status, "a folder of reports" in done.out) == (0, True)
    assert read_csv(tmp_path / "out/panel.csv") == []


@pytest.mark.parametrize(
    ("arguments", "unneeded"),
    [
        (["--help"], {"numpy", "pandas", "sqlalchemy", "prefect", "scrapy", "pdfplumber", "fastapi"}),
        (["run"], {"pandas", "prefect", "scrapy", "pdfplumber", "camelot", "fastapi"}),
    ],
)
def test_commands_load_only_what_they_need(tmp_path, arguments, unneeded):
    command = [sys.executable, "-X", "importtime", "-m", "pensionpanel", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & unneeded
