import csv

import openpyxl
import pytest

from review.subjects import label_of
from tests.commands import read_csv
from tests.readings import reported, store_report
from tests.review.steps import flagged, fresh_queue, queue, row

FIELDS = {"accrued_liability": 1.2e9, "actuarial_assets": 9e8, "covered_payroll": 2e8}


@pytest.fixture
def fill_in(workspace, cli, tmp_path):
    store_report(workspace, "a.pdf", [flagged(field, value, 2023) for field, value in FIELDS.items()])
    fresh_queue(workspace)
    path = tmp_path / "queue.xlsx"
    assert cli("queue", "export", "--out", path).status == 0

    def filled(*answers):
        book = openpyxl.load_workbook(path)
        for cells in list(book["queue"].rows)[1:]:
            at = [f"{value:,.0f}" for value in FIELDS.values()].index(cells[3].value)
            cells[4].value, cells[5].value = answers[at]
        book.save(path)
        return path

    return filled


def test_decisions_come_back_once(workspace, cli, fill_in):
    path = fill_in((None, "$1.25 billion"), ("Accept", None), ("reject", None))
    assert "Would record 3" in cli("queue", "import", path, "--dry-run").err
    assert len(queue(workspace)) == 3
    assert cli("queue", "import", path, "--author", "Ana").status == 0
    assert [(found := reported(workspace, field)) and found.value for field in FIELDS] == [1.25e9, 9e8, None]
    again = cli("queue", "import", path)
    assert (again.status, again.err) == (0, "Recorded 0 decisions; 3 stood already.\n")


def test_bad_and_overtaken_rows_are_named_and_the_rest_recorded(workspace, cli, fill_in):
    cli("queue", "import", fill_in(("accept", None), (None, None), (None, None)), "--author", "Ben")
    done = cli("queue", "import", fill_in(("reject", None), ("maybe", None), ("accept", None)))
    assert (done.status, done.err.count("queue.xlsx: row"), "Ben accepted" in done.err) == (1, 2, True)
    assert [item.field for item in queue(workspace)] == ["actuarial_assets"]


def edited(cli, path, edits, *options):
    """Exports the queue and changes cells, which `edits` gives by field and column."""
    assert cli("queue", "export", "--out", path, *options).status == 0
    rows = [line | edits.get(line["field"], {}) for line in read_csv(path)]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return cli("queue", "import", path)


@pytest.mark.parametrize(
    ("cells", "refusal"),
    [
        ({"value": "121,000,000", "decision": "accept"}, "typed over: it was 121,480,655"),
        ({"value": "121,000,000"}, "typed over"),
        ({"corrected_value": "121.5"}, "could be 121,500,000 or 121.5 dollars"),
        ({"value": "121480655", "decision": "accept"}, None),
        ({"value": "1.21E+08", "decision": "accept"}, None),
        ({"corrected_value": "121.5 million"}, None),
        ({"corrected_value": "121.5 dollars"}, None),
    ],
)
def test_a_typed_over_value_or_an_unlikely_scale_is_questioned(workspace, cli, tmp_path, cells, refusal):
    store_report(workspace, "a.pdf", [flagged("accrued_liability", 121_480_655)])
    done = edited(cli, tmp_path / "queue.csv", {"Accrued liability": cells})
    assert (done.status, bool(reported(workspace, "accrued_liability"))) == (int(bool(refusal)), not refusal)
    assert (refusal or "--author gives another") in done.err


def test_gaps_are_filled_or_marked_as_not_printed(workspace, cli, tmp_path):
    store_report(workspace, "a.pdf", row(without=["discount_rate", "retired_liability"]))
    edits = {
        "Discount rate": {"corrected_value": "7%"},
        label_of("retired_liability"): {"decision": "reject"},
    }
    done = edited(cli, tmp_path / "queue.csv", edits, "--gaps")
    assert (done.status, "as not printed" in done.out) == (0, True)
    assert (reported(workspace, "discount_rate").value, queue(workspace, gaps=True)) == (0.07, [])
