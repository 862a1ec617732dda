"""Gaps, and settling many figures at once."""

import html
import re

import pytest

from db.documents import Arrival, record_arrival
from db.histories import reported_histories
from pensionpanel.web.server import prepare
from tests.commands import FIXTURES
from tests.pensionpanel.web.scene import hidden_fields, report_bytes, submit, words
from tests.readings import figure, reported, store_report
from tests.review.steps import flagged, fresh_queue, june, queue, row

SCHEDULE = {2020: 1_100e6, 2021: 1_150e6, 2022: 1_200e6}


def liabilities(workspace, field="accrued_liability"):
    found = {year: reported(workspace, field, year) for year in range(2019, 2024)}
    return {year: value.value for year, value in found.items() if value}


def store(workspace, figures, **more):
    store_report(workspace, "a.pdf", figures, content=report_bytes(), pages=5, **more)
    return fresh_queue(workspace, gaps=True)


def test_the_app_opens_on_the_questions_for_now_and_counts_alike_everywhere(client, workspace):
    gap, _ = store(workspace, [*row(without=["discount_rate"]), flagged("refunds", 1e6)])
    queue_page = words(client.get("/"))
    assert "Now 1 Later 1 All 2" in queue_page
    assert (
        "Discount rate" in queue_page.split("What waits on it")[1],
        "Not cross-checked" in queue_page,
    ) == (True, False)
    assert "1 question for now, 1 for later" in words(client.get("/overview"))
    assert "1 for later Review 1 for now" in words(client.get(f"/plans/{gap.plan_id}"))


def test_a_plan_has_one_name_on_every_page(client, workspace):
    (gap,) = store(workspace, row(without=["discount_rate"]), plan="Ohio Public Employees Retirement Fund")
    pages = ("/", "/plans", "/plans/oh-pers", "/reports", f"/reports/{gap.document}", f"/gaps/{gap.key}")
    for page in map(words, map(client.get, pages)):
        assert ("Ohio Public Employees' Retirement System" in page, "Retirement Fund" in page) == (
            True,
            False,
        )


def test_reasons_rules_and_charts_are_in_an_actuarys_words(client, workspace, cli, tmp_path):
    alike = {"flags": ["look_alike: It stands in the health plan's table too."]}
    (item,) = store(workspace, [*row(), flagged("refunds", 1e6, **alike)])
    assert "May be a health or pre-change figure" in words(client.get(f"/figures/{item.key}"))
    plan = words(client.get(f"/plans/{item.plan_id}"))
    assert ("restated to the accrued benefit basis" in plan, "A hollow dot rests on" in plan) == (True, True)
    trail = words(client.get(f"/plans/{item.plan_id}/2023/standard_employer_normal_cost"))
    assert ("Normal cost in dollars, as published" in trail, "Method 2" in trail) == (True, False)


def test_a_gap_shows_all_that_its_row_lacks_and_tells_when_the_row_is_complete(
    client, workspace, cli, tmp_path
):
    store(workspace, row(without=["discount_rate", "cost_method"]), likely_pages={"cost_method": [4, 2]})
    cli("run", "--out", tmp_path / "out")
    method, rate = (f"/gaps/{item.key}" for item in queue(workspace, gaps=True))
    page = words(client.get(method))
    assert "gives standardized figures for 2023 . The 2023 row also lacks: discount rate" in page
    assert "Page 4 1 Page 2 2" in page
    done = submit(client, method, action="choice:entry_age", date="2023-06-30")
    assert (done.url.path, "The 2023 row still lacks: discount rate." in words(done)) == (rate, True)
    done = submit(client, rate, action="correct", value="7.25%", date="2023-06-30")
    assert re.search(r"The 2023 row is now complete: standardized liability \$1\.\d+ billion", words(done))
    assert "Undo: added Discount rate 2023 as 7.25%" in words(done)
    assert client.post("/undo", data={"batch": hidden_fields(done)["batch"]}).url.path == rate


def test_not_printed_is_logged_and_can_be_undone_from_the_log(client, workspace):
    (gap,) = store(workspace, row(without=["discount_rate"]))
    submit(client, f"/gaps/{gap.key}", action="not_printed")
    assert queue(workspace, gaps=True) == []
    assert "marked it as not printed" in words(client.get(f"/figures/{gap.key}"))
    log = client.get("/decisions")
    client.post(
        "/undo", data={"batch": re.search(r'<button class="tight" name="batch" value="(\w+)"', log.text)[1]}
    )
    assert [item.key for item in queue(workspace, gaps=True)] == [gap.key]


def test_one_entry_from_the_plans_page_gives_a_rate_to_a_range_of_years(client, workspace):
    earlier = [one for year in (2010, 2011, 2012) for one in row(year=year, without=["discount_rate"])]
    store(workspace, [*row(), *earlier])
    with workspace.database.read() as session:
        plan = next(reported_histories(session)).plan_id
    address = html.unescape(
        re.search(r'href="(/gaps/[^"]*years=2010-2012)"', client.get(f"/plans/{plan}").text)[1]
    )
    entry = {"action": "correct", "value": "8%", "date": "2012-06-30"}
    assert "another discount rate for 2023" in words(submit(client, address, **entry, years="2010-2023"))
    assert "The rows of 2010-2012 are now complete" in words(
        submit(client, address, **entry, years="2010-2012")
    )
    assert [reported(workspace, "discount_rate", year).value for year in (2010, 2011, 2012)] == [0.08] * 3


def settle_column(client, action, **more):
    page = client.get("/tables/1/1?of_field=accrued_liability")
    ticked = re.findall(r'name="figure" value="([^"]*)"[^>]* checked', page.text)
    return client.post("/tables/1/1", data=hidden_fields(page) | {"action": action, "figure": ticked} | more)


@pytest.fixture
def schedule(workspace):
    """One of its liabilities was accepted, and the column beside them is in doubt too."""
    figures = [flagged("accrued_liability", value, year) for year, value in SCHEDULE.items()]
    figures[0]["status"] = "accepted"
    store(
        workspace,
        [*figures, flagged("refunds", 1e6, 2022), figure("accrued_liability", 1.3e9, june(2023), page=2)],
    )


@pytest.mark.parametrize(
    ("action", "more", "field", "after"),
    [
        ("earlier", {}, "accrued_liability", {2019: 1_100e6, 2020: 1_150e6, 2021: 1_200e6, 2023: 1.3e9}),
        (
            "larger",
            {},
            "accrued_liability",
            {year: value * 1e3 for year, value in SCHEDULE.items()} | {2023: 1.3e9},
        ),
        ("field", {"to_field": "pv_future_benefits"}, "pv_future_benefits", SCHEDULE),
        ("reject", {}, "accrued_liability", {2023: 1.3e9}),
    ],
)
def test_a_column_is_settled_at_one_stroke_and_undone_at_one(
    client, workspace, schedule, action, more, field, after
):
    done = settle_column(client, action, **more)
    assert liabilities(workspace, field) == after
    assert [item.field for item in queue(workspace) if item.effect == "missing"] == ["refunds"]
    client.post("/undo", data={"batch": hidden_fields(done)["batch"]})
    assert liabilities(workspace) == {2020: 1_100e6, 2023: 1.3e9}


@pytest.mark.parametrize(
    ("action", "more", "refusal"),
    [
        ("later", {}, "already gives Accrued liability 2023 as 1,300,000,000, on page 2"),
        ("smaller", {}, "units of 0.001 dollars"),
        ("field", {"to_field": "discount_rate"}, "same unit"),
        ("plan", {}, "Type the name of the plan"),
    ],
)
def test_a_move_that_would_harm_is_refused_whole(client, workspace, schedule, action, more, refusal):
    assert refusal in words(settle_column(client, action, **more))
    assert liabilities(workspace) == {2020: 1_100e6, 2023: 1.3e9}


def test_a_column_is_given_to_another_plan(client, workspace, schedule):
    settle_column(client, "plan", to_plan="tx-trs")
    with workspace.database.read() as session:
        ours, theirs = reported_histories(session)
    assert {year: held.number("accrued_liability") for year, held in theirs.years.items()} == SCHEDULE
    assert (theirs.plan_id, list(ours.years)) == ("tx-trs", [2023])


def test_the_app_asks_for_a_name_until_it_has_one(client):
    assert "recorded under this computer's account" in words(client.get("/"))
    assert "Who is reviewing" not in words(client.post("/login", data={"name": "Ana", "back": "/"}))


def test_a_restart_reads_the_uploads_that_were_left(client, workspace):
    path = FIXTURES / "exampleton-gasb67-2023.pdf"
    with workspace.database.write(changes_inputs=False) as session:
        record_arrival(session, Arrival(workspace.store.put(path), path.name, 1, "uploaded by Ana"))
    prepare(client.app.state.site)
    client.app.state.site.background.wait()
    assert reported(workspace, "total_pension_liability")
