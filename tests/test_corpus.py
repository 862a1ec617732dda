"""The real reports: the scores reached, and the main job from end to end."""

import json
import os
import shlex
import subprocess
import sys

import pdfplumber
import pytest

from tests.commands import COMMAND, read_csv, spawn
from tests.shared import SHARED, needs_shared

pytestmark = needs_shared
REPORTS = SHARED / "corpus" / "reports"
# Several reports of one plan, systems, a village, and small plans. The scores cover the others.
SOME = [
    path
    for name in ("tx-trs", "ms-pers-a", "ms-pers-b", "il-homewood", "vt-vsers-avr", "fl-ca", "fl-ta", "fl-wi")
    for path in sorted(REPORTS.glob(f"{name}*.pdf"))
]
REACHED = {
    "corpus": {"headline": 0.991, "solvency": 1.0, "precision": 1.0, "automatic": 0.96, "qualifiers": 0.96},
    "corpus-wider": {"headline": 0.93, "solvency": 1.0, "precision": 1.0, "automatic": 0.89},
}


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    kept = {
        name: text for name, text in os.environ.items() if not name.startswith(("PENSIONPANEL_", "PREFECT_"))
    }
    return (
        kept
        | {f"PENSIONPANEL_{name}": str(folder / name) for name in ("HOME", "CACHE")}
        | {"PREFECT_API_URL": ""}
    )


@pytest.fixture(scope="module")
def out(environment, tmp_path_factory):
    folder = tmp_path_factory.mktemp("out")
    done = spawn("run", *SOME, "--out", folder, env=environment)
    assert (done.status, "Read     12 reports" in done.out) == (0, True), done.err
    return folder


@pytest.mark.parametrize("corpus", [pytest.param("corpus", marks=pytest.mark.thorough), "corpus-wider"])
def test_the_scores_do_not_fall(environment, corpus):
    command = [sys.executable, SHARED / "corpus" / "score.py", "--misses", "--command", shlex.join(COMMAND)]
    command += ["--corpus", SHARED / corpus]
    printed = subprocess.run(command, capture_output=True, text=True, env=environment).stdout
    scores = json.loads(printed.splitlines()[-1])
    assert [name for name, floor in REACHED[corpus].items() if scores[name] < floor] == [], printed
    assert (scores["false_accepts"], scores["strays"]) == (0, 0), printed


def test_a_plan_has_one_id_across_its_reports(out):
    plans = {}
    for row in read_csv(out / "provenance.csv"):
        plans.setdefault(row["document"], set()).add(row["plan_id"])
    assert (
        plans["tx-trs-avr-2021.pdf"]
        == plans["tx-trs-avr-2022.pdf"]
        == plans["tx-trs-gasb67-2024.pdf"]
        == {"tx-trs"}
    )
    assert plans["ms-pers-avr-2020.pdf"] == {"ms-pers"}
    assert "ms-pers" in plans["ms-pers-acfr-2014.pdf"] & plans["ms-pers-bundle-avr-2021.pdf"]
    assert "il-imrf" not in plans["il-homewood-sponsor-acfr-2017.pdf"], (
        "a village's part is not the state's fund"
    )


def test_texas_is_standardized_and_traced_with_its_expenses_out_once(out, environment):
    (row,) = (
        row for row in read_csv(out / "panel.csv") if (row["plan_id"], row["year"]) == ("tx-trs", "2022")
    )
    assert row["accrued_liability"] == "245560966350"
    assert float(row["standard_liability"]) > 0 < float(row["standard_employer_normal_cost"])
    explained = spawn("explain", "tx-trs", 2022, "standard_employer_normal_cost", env=environment).out
    assert ".pdf page " in explained
    # The valuation's rate meets the service cost only if its 0.14% for expenses comes out exactly once.
    assert "the rate of 2021 is 0.0% higher" in explained
    assert sum("rule" in line and "admin" in line for line in explained.splitlines()) == 1


def test_a_second_run_reads_nothing_and_writes_the_same_panel(out, environment, tmp_path):
    assert "Read     0 reports" in spawn("run", *SOME, "--out", tmp_path, env=environment).out
    assert (tmp_path / "panel.csv").read_bytes() == (out / "panel.csv").read_bytes()


def test_boxes_enclose_their_text(out):
    rows = [
        row for row in read_csv(out / "provenance.csv") if row["field"] == "accrued_liability" and row["bbox"]
    ]
    checked = 0
    for row in {row["document"]: row for row in rows}.values():
        x0, top, x1, bottom = map(float, row["bbox"].split())
        with pdfplumber.open(REPORTS / row["document"], pages=[int(row["page"])]) as pdf:
            chars = pdfplumber.utils.within_bbox(pdf.pages[0].chars, (x0 - 1, top - 3, x1 + 1, bottom + 3))
        if chars:  # a scanned page has none
            checked += 1
            assert set(row["printed_text"]) <= {char["text"] for char in chars}, row["document"]
    assert checked >= 10
