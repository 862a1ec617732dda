import json

import pytest
from sqlmodel import select

from db.documents import Arrival, record_arrival
from db.extractions import ReadPlan, replace_observations
from db.tables.documents import Document
from identity import link_pending
from review.deciding import undo
from review.progress import progress
from tests.readings import figure, reported, store_report
from tests.review.steps import GASB, VALUATION, flagged, fresh_queue, june, queue, row, settle


def asked(workspace, priority="now"):
    return [(item.kind, item.field) for item in fresh_queue(workspace, gaps=True, priority=priority)]


def listed(cli, *options):
    return [json.loads(line) for line in cli("queue", "list", "--json", *options).out.splitlines()]


@pytest.mark.parametrize(("values", "kind"), [(VALUATION, "valuation"), (GASB, "annual_report")])
def test_a_complete_row_asks_nothing(workspace, values, kind):
    store_report(workspace, "a.pdf", row(values), kind=kind)
    assert asked(workspace, None) == []


@pytest.mark.parametrize(
    ("values", "kind", "field"),
    [
        *((VALUATION, "valuation", field) for field in VALUATION if field != "covered_payroll"),
        *((GASB, "annual_report", field) for field in GASB if field != "covered_payroll"),
    ],
)
def test_each_needed_figure_is_one_gap_for_now_on_the_reports_own_basis(workspace, values, kind, field):
    figures = [*row(values, without=[field]), figure("market_assets", 80e6)]
    store_report(workspace, "a.pdf", figures, kind=kind)
    assert asked(workspace, None) == asked(workspace) == [("gap", field)]


def test_a_figure_that_no_result_needs_is_a_gap_for_later(workspace):
    store_report(workspace, "a.pdf", row(GASB, without=["covered_payroll"]), kind="annual_report")
    assert (asked(workspace), asked(workspace, "later")) == ([], [("gap", "covered_payroll")])


def test_the_list_gives_priority_and_likely_pages(each_database, cli):
    figures = [*row(without=["discount_rate"]), flagged("refunds", 1e6)]
    store_report(each_database, "a.pdf", figures, likely_pages={"discount_rate": [7, 3, 9, 2, 8]})
    gap, flag = listed(cli)
    expected = {"kind": "gap", "year": 2023, "field": "discount_rate", "file": "a.pdf", "priority": "now"}
    assert (expected | {"pages": [7, 3, 9, 2, 8], "completes": [2023]}).items() <= gap.items()
    assert (flag["priority"], "pages" in flag) == ("later", False)
    assert listed(cli, "--priority", "later") == [flag]


def test_a_flagged_figure_is_asked_in_place_of_its_gap_until_it_is_rejected(workspace):
    store_report(workspace, "a.pdf", row(unsure=["discount_rate"]), likely_pages={"discount_rate": [7]})
    (item,) = fresh_queue(workspace, gaps=True)
    assert (item.kind, item.due_year) == ("figure", 2023)
    settle(workspace, item.key, "reject")
    (gap,) = queue(workspace, gaps=True)
    assert (gap.kind, gap.page, gap.due_year) == ("gap", 7, 2023)
    settle(workspace, gap.key, "correct", 0.07)
    assert queue(workspace, gaps=True) == []


def test_not_printed_passes_the_question_to_another_report_and_then_lets_the_row_rest(workspace):
    lacking = ["discount_rate", "cost_method"]
    store_report(workspace, "annual.pdf", row(without=lacking), kind="annual_report")
    valuation = store_report(workspace, "valuation.pdf", row(without=lacking))
    (first,) = fresh_queue(workspace, gaps=True, field="discount_rate")
    assert first.document == valuation
    settle(workspace, first.key, "not_printed")
    (second,) = queue(workspace, gaps=True, field="discount_rate")
    assert second.document != valuation
    made = settle(workspace, second.key, "not_printed")
    assert (asked(workspace), asked(workspace, "later")) == ([], [("gap", "cost_method")])
    with workspace.database.write() as session:
        undo(session, made.batch, author="ana")
    assert len(queue(workspace, gaps=True, priority="now")) == 2


def test_a_figure_read_after_it_was_marked_as_not_printed_is_shown(workspace):
    store_report(workspace, "a.pdf", row(without=["discount_rate"]))
    settle(workspace, fresh_queue(workspace, gaps=True)[0].key, "not_printed")
    store_report(workspace, "a.pdf", row())
    assert [item.reasons.strip() for item in fresh_queue(workspace, gaps=True)] == ["reads_differently"]
    assert reported(workspace, "discount_rate") is None


def test_an_earlier_year_is_for_now_only_if_its_row_would_follow_and_the_user_cares(
    workspace, cli, monkeypatch
):
    earlier = [*row(year=2015, unsure=["discount_rate"]), *row(year=1998, unsure=["discount_rate"])]
    store_report(workspace, "a.pdf", [*row(), *earlier, flagged("accrued_liability", 9e8, 2007)])
    assert {item["year"]: item["priority"] for item in listed(cli)} == {
        2015: "now",
        1998: "later",
        2007: "later",
    }
    monkeypatch.setenv("PENSIONPANEL_REVIEW_FIRST_YEAR", "1990")
    assert [item["year"] for item in listed(cli, "--priority", "now")] == [2015, 1998]


def test_a_sponsors_report_is_asked_first_whether_it_prints_the_plans_liability(workspace):
    store_report(workspace, "city.pdf", row({"gasb_discount_rate": 0.07}), kind="annual_report")
    assert asked(workspace) == [("gap", "total_pension_liability")]
    key = queue(workspace, gaps=True, priority="now")[0].key
    settle(workspace, key, "not_printed")
    assert asked(workspace) == []
    settle(workspace, key, "correct", 90e6)
    assert set(asked(workspace)) >= {("gap", "service_cost"), ("gap", "member_contributions")}


@pytest.mark.parametrize(("later", "year"), [({}, None), ({"net_pension_liability": 9e6}, 2024)])
def test_statements_a_year_ahead_of_the_liability_ask_for_nothing(workspace, later, year):
    ahead = row({"market_assets": 80e6, **later}, 2024)
    store_report(workspace, "city.pdf", [*row(GASB), *ahead], kind="annual_report")
    assert {item.year for item in fresh_queue(workspace, gaps=True)} == ({year} if year else set())


def test_a_report_asks_five_questions_at_a_time_and_one_for_each_of_its_plans(each_database):
    sha256 = store_report(each_database, "city.pdf", [], kind="annual_report")
    groups = {"Police": 3e8, "Firefighters": 2e7, "Transit Workers": 1e6}
    plans = [
        ReadPlan(f"Mockford {name} Pension Plan", "GA", None, [figure("total_pension_liability", size)])
        for name, size in groups.items()
    ]
    with each_database.database.write() as session:
        replace_observations(session, session.get_one(Document, sha256), plans)
        link_pending(session)
    now = fresh_queue(each_database, gaps=True, priority="now")
    assert (len(now), len({item.plan_id for item in now})) == (5, 3)
    smallest = now[-1].plan_id
    settle(each_database, now[-1].key, "not_printed")
    after = queue(each_database, gaps=True, priority="now")
    assert (len(after), {item.plan_id for item in after} >= {item.plan_id for item in now} - {smallest}) == (
        5,
        True,
    )
    assert after == fresh_queue(each_database, gaps=True, priority="now")
    with each_database.database.read() as session:
        state = progress(session, 2000)
    assert (state.own_rows, state.own_complete, state.now) == (3, 0, 5)
    assert (state.to_follow, state.later) == (2, 6)


def test_a_figure_printed_in_several_reports_is_asked_once(workspace):
    for name, value in (("a.pdf", 3e6), ("b.pdf", 3e6), ("c.pdf", 4e6)):
        store_report(workspace, name, [*row(), flagged("refunds", value)])
    for _ in range(2):
        (item,) = fresh_queue(workspace)
        settle(workspace, item.key, "reject")
    assert fresh_queue(workspace) == []


def test_a_failed_check_of_a_row_is_an_item_until_an_analyst_lets_it_stand(workspace):
    store_report(workspace, "a.pdf", row(VALUATION | {"retired_liability": 1_900e6}))
    (item,) = fresh_queue(workspace, priority="now")
    assert (item.effect, item.year) == ("in_panel", 2023)
    settle(workspace, item.key, "accept")
    assert queue(workspace) == []


def test_run_counts_rows_and_questions_and_names_a_report_that_gave_nothing(workspace, cli, tmp_path):
    store_report(workspace, "a.pdf", [*row(without=["cost_method"]), *row(year=2012)])
    with workspace.database.write() as session:
        version = session.exec(select(Document.extractor_version)).one()
        empty = record_arrival(session, Arrival(workspace.store.put(b"%PDF-"), "empty.pdf", 5, "empty.pdf"))
        empty.status, empty.kind, empty.extractor_version = "read", "valuation", version
    done = cli("run", "--out", tmp_path / "out")
    assert "1 of 2 complete from 2000 on, among them 0 of the 1 that a report is about" in done.out
    assert "2 questions would complete or change a row" in done.out
    assert "empty.pdf gave no pension figure" in done.err
    assert [(item["kind"], item["file"]) for item in listed(cli)] == [
        ("report", "empty.pdf"),
        ("gap", "a.pdf"),
    ]
    assert listed(cli)[1]["date"] == str(june(2023))
