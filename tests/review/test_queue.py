from sqlmodel import select

from db.tables.documents import Document
from review.listing import Filters, list_items
from review.queue import counts_by_reason, open_flags
from review.reports import check_pages, existing_report
from tests.readings import figure, reported, store_report
from tests.review.steps import flagged, fresh_queue, june, queue, row, settle

OTHER_PLAN = "Mockford Police Pension Plan"


def series(field, values):
    return [figure(field, value, june(year)) for year, value in values.items()]


def test_what_a_row_lacks_comes_first_and_the_largest_plans_before_others(each_database):
    small = [flagged("accrued_liability", 2e7)]
    large = [flagged("refunds", 1e6), flagged("accrued_liability", 5e9), flagged("covered_payroll", 9e8)]
    store_report(each_database, "small.pdf", small, plan=OTHER_PLAN, state="GA")
    store_report(each_database, "large.pdf", large)
    assert [item.value for item in fresh_queue(each_database)] == [5e9, 9e8, 2e7, 1e6]


def test_a_flag_that_another_report_confirms_needs_no_person(workspace):
    store_report(workspace, "a.pdf", [flagged("accrued_liability", 5e9), flagged("refunds", 1e6)])
    store_report(workspace, "b.pdf", [figure("accrued_liability", 5e9)], kind="annual_report")
    assert [(item.field, item.effect) for item in fresh_queue(workspace)] == [("refunds", "missing")]


def test_filters(each_database):
    odd = flagged("market_assets", 3e9, 2022, flags=["sum_fails: The parts do not add up."])
    store_report(each_database, "a.pdf", [flagged("accrued_liability", 5e9), odd])
    store_report(each_database, "b.pdf", [flagged("accrued_liability", 2e7)], plan=OTHER_PLAN, state="GA")
    last = fresh_queue(each_database)[1]

    def values(**filters):
        return [item.value for item in queue(each_database, **filters)]

    assert values(plan=last.plan_id) == [2e7]
    assert values(year=2022) == values(reason="sum_fails") == [3e9]
    assert values(field="accrued_liability") == [5e9, 2e7]
    assert values(reason="sum") == values(reason="%") == []
    with each_database.database.read() as session:
        assert counts_by_reason(session) == {"not_found": 12, "unconfirmed": 2, "sum_fails": 1}


def test_a_jump_is_raised_on_the_year_that_stands_alone(workspace):
    store_report(workspace, "a.pdf", series("accrued_liability", {2020: 1e9, 2021: 1.05e6, 2022: 1.1e9}))
    (item,) = fresh_queue(workspace)
    assert (item.year, item.reasons.strip(), item.effect) == (2021, "jump", "in_panel")
    assert "1/952 of the 2020 value" in item.flags[0]
    with workspace.database.read() as session:
        assert list(open_flags(session)) == [(item.plan_id, 2021, "accrued_liability")]
    settle(workspace, item.key, "correct", 1.05e9)
    assert queue(workspace) == []


def test_ordinary_growth_is_no_jump(workspace):
    store_report(workspace, "a.pdf", series("market_assets", {2008: 1e9, 2009: 0.7e9, 2013: 1.5e9}))
    assert fresh_queue(workspace) == []


def test_a_restatement_is_flagged_but_rounding_is_not(workspace):
    exact = [figure("accrued_liability", 1_234_567_890), figure("market_assets", 900e6)]
    later = [figure("accrued_liability", 1.2e9, text="1.2", scale=1e9), figure("market_assets", 950e6)]
    store_report(workspace, "valuation.pdf", exact)
    store_report(workspace, "annual.pdf", later, kind="annual_report")
    (item,) = fresh_queue(workspace)
    assert item.flags == ["restated: annual.pdf, page 1, prints 950,000,000, not 900,000,000."]
    settle(workspace, item.key, "accept")
    assert fresh_queue(workspace) == []


def test_normal_costs_with_and_without_expenses_do_not_conflict(workspace):
    store_report(workspace, "a.pdf", [figure("total_normal_cost", 10e6, admin="included")])
    store_report(workspace, "b.pdf", [figure("total_normal_cost", 9e6, admin="excluded")])
    assert fresh_queue(workspace) == []


def test_disagreement_with_imported_data_is_flagged(workspace, cli, tmp_path):
    store_report(workspace, "a.pdf", [flagged("accrued_liability", 5e9), figure("market_assets", 4e9)])
    plan = fresh_queue(workspace)[0].plan_id
    values = tmp_path / "mine.csv"
    values.write_text(f"plan,date,field,value\n{plan},2023-06-30,market_assets,4400000000\n")
    assert cli("import", "values", values).status == 0
    (item,) = fresh_queue(workspace, reason="differs_from_import")
    assert "mine.csv has 4,400,000,000, not 4,000,000,000" in item.flags[0]
    assert reported(workspace, "market_assets").value == 4e9


def test_unread_pages_wait_until_someone_has_looked(each_database):
    sha256 = store_report(each_database, "scan.pdf", [figure("market_assets", 4e9)], unread_pages=[3, 4, 9])
    (item,) = fresh_queue(each_database)
    assert "pages 3-4, 9" in item.flags[0]
    with each_database.database.write() as session:
        assert check_pages(session, existing_report(session, sha256), author="ana", reason="") == [3, 4, 9]
        assert session.exec(select(Document)).one().unread_pages == [3, 4, 9]
    assert queue(each_database) == fresh_queue(each_database) == []


def test_pages_of_the_whole_queue_run_on_from_now_into_later(workspace):
    store_report(workspace, "a.pdf", row(without=["discount_rate", "cost_method"]))
    store_report(
        workspace, "b.pdf", row(year=1990, without=["discount_rate", "cost_method", "covered_payroll"])
    )
    fresh_queue(workspace)
    with workspace.database.read() as session:
        every = [
            item.key for when in ("now", "later") for item in list_items(session, Filters(priority=when))
        ]
        assert len(every) == 5
        for size in (1, 2, 3):
            pages = (list_items(session, Filters(), offset=at, limit=size) for at in range(0, 6, size))
            assert [item.key for page in pages for item in page] == every
