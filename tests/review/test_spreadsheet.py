import openpyxl
import pytest

from tests.readings import reported, store_report
from tests.review.steps import flagged, fresh_queue, queue

FIELDS = {"accrued_liability": 1.2e9, "actuarial_assets": 9e8, "covered_payroll": 2e8}


@pytest.fixture
def fill_in(workspace, cli, tmp_path):
    store_report(workspace, "a.pdf", [flagged(field, value, 2023) for field, value in FIELDS.items()])
    fresh_queue(workspace)
    path = tmp_path / "queue.xlsx"
    assert cli("queue", "export", "--out", path).status == 0

    def filled(*answers):
        book = openpyxl.load_workbook(path)
        for row in list(book["queue"].rows)[1:]:
            at = [f"{value:,.0f}" for value in FIELDS.values()].index(row[3].value)
            row[4].value, row[5].value = answers[at]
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
