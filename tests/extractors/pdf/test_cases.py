"""The small faulty reports beside the checkout, against the figures that a reader sees in them."""

import csv

import pytest

from extractors.report import extract_report
from tests.shared import SHARED, needs_shared

CASES = SHARED / "cases"


@needs_shared
@pytest.mark.parametrize("path", sorted(CASES.glob("*.pdf")) or [CASES], ids=lambda path: path.stem)
def test_every_figure_is_found_and_none_is_accepted_wrongly(path):
    with (CASES / "expected.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"] == path.name]
    expected = {(row["field"], row["date"]): float(row["value"]) for row in rows}
    figures = [figure for plan in extract_report(path).plans for figure in plan.facts]
    read = {(figure.field, str(figure.date)): figure for figure in figures}
    assert {slot: read[slot].value for slot in expected if slot in read} == expected
    fields = {field for field, _ in expected} | {"covered_payroll"}
    assert [
        slot
        for slot in read.keys() - expected.keys()
        if slot[0] in fields and read[slot].status == "accepted"
    ] == []
