import pytest

from review.deciding import undo
from tests.readings import figure, reported, rule_on, store_report
from tests.review.steps import flagged

FAILS = {"flags": ["does_not_add_up: The columns do not sum to the liability."]}
CONFLICT = {"flags": ["conflict: Page 9 prints another figure."]}


def solvency(retirees):
    parts = {"member_contributions": 1_111_111, "retirees": retirees, "active_employer": 2_222_222}
    parts = {f"solvency_{name}": value for name, value in parts.items()}
    return [
        flagged(field, value, **FAILS) for field, value in (parts | {"accrued_liability": 8_888_888}).items()
    ]


def test_a_correction_closes_the_neighbours_that_now_add_up_and_undo_reopens_them(workspace):
    report = store_report(workspace, "a.pdf", solvency(5_955_555))
    made = rule_on(workspace, report, "solvency_retirees", "correct", 5_555_555)
    liability = reported(workspace, "accrued_liability")
    assert (liability.value, liability.origin) == (8_888_888, "reported")
    assert liability.source.evidence.startswith("It completes a sum: accrued liability =")
    with workspace.database.write() as session:
        undo(session, made.batch, author="analyst")
    assert reported(workspace, "accrued_liability") is None


def test_a_decision_that_leaves_the_sum_wrong_closes_nothing(workspace):
    report = store_report(workspace, "a.pdf", solvency(5_955_555))
    rule_on(workspace, report, "solvency_retirees", "correct", 5_555_655)
    assert reported(workspace, "accrued_liability") is None


@pytest.mark.parametrize(("elsewhere", "closed"), [(True, True), (False, False)])
def test_a_sum_counts_only_with_a_term_that_the_reader_did_not_have(workspace, elsewhere, closed):
    assets = [figure("actuarial_assets", 6_000_001)]
    own = [flagged("accrued_liability", 8_000_003, **CONFLICT), figure("unfunded_liability", 2_000_002)]
    store_report(workspace, "a.pdf", own + ([] if elsewhere else assets))
    store_report(workspace, "b.pdf", assets if elsewhere else [figure("refunds", 1)], kind="annual_report")
    assert bool(reported(workspace, "accrued_liability")) == closed


def test_a_liability_and_a_deficit_may_be_wrong_together(workspace):
    before = {"accrued_liability": 8_000_003, "unfunded_liability": 2_000_002}
    store_report(workspace, "a.pdf", [flagged(field, value, **CONFLICT) for field, value in before.items()])
    store_report(workspace, "b.pdf", [figure("actuarial_assets", 6_000_001)], kind="annual_report")
    assert reported(workspace, "accrued_liability") is None


@pytest.mark.parametrize(
    ("kind", "more", "closed"),
    [
        ("annual_report", {"label": "Annual covered payroll"}, True),
        ("valuation", {"label": "Annual covered payroll"}, False),
        ("annual_report", {"label": "Payroll"}, False),
        ("annual_report", {"label": "Annual covered payroll", **CONFLICT}, False),
    ],
)
def test_two_unconfirmed_readings_confirm_each_other_only_if_independent(workspace, kind, more, closed):
    store_report(workspace, "a.pdf", [flagged("covered_payroll", 3_456_789, label="Payroll")])
    store_report(workspace, "b.pdf", [flagged("covered_payroll", 3_456_789, **more)], kind=kind)
    assert bool(reported(workspace, "covered_payroll")) == closed
