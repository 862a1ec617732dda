import re

import pytest

from db.plan_facts import facts_by_plan
from db.tables.observations import Section
from tests.pensionpanel.web.scene import hidden_fields, submit, words
from tests.readings import figure, reported, store_report
from tests.review.steps import flagged, fresh_queue, june, queue

OTHER_PLAN = "Mockford Police Pension Plan"


@pytest.fixture
def plan(items):
    return f"/plans/{items['accrued_liability'].plan_id}"


def other_plan(workspace, year=2020):
    store_report(
        workspace, "other.pdf", [flagged("accrued_liability", 3e7, year)], plan=OTHER_PLAN, state="GA"
    )
    return next(item for item in fresh_queue(workspace) if item.value == 3e7)


def test_every_page_of_an_empty_workspace_says_what_to_do(client):
    for address in ("/", "/plans", "/reports", "/audit", "/decisions", "/overview"):
        assert 'class="card empty"' in client.get(address).text, address


def test_every_link_of_a_real_workspace_opens(demo, client):
    seen, waiting, shapes = set(), ["/"], set()
    while waiting:
        address = waiting.pop()
        response = client.get(address)
        assert response.status_code == 200, address
        for found in re.findall(
            r'(?:href|src)="([^"#]*)', response.text if "html" in response.headers["content-type"] else ""
        ):
            assert found.startswith("/") and not found.startswith("//"), "nothing may come from other hosts"
            shape = re.sub(r"[0-9a-f]{64}|\d+|=.*|(?<=/plans/)[^/]+|(?<=\d-)\w+", "", found)
            if found not in seen and shape not in shapes:
                seen.add(found), shapes.add(shape), waiting.append(found.replace("&amp;", "&"))
    assert len(seen) > 40


def test_a_plan_shows_a_decision_at_once_and_traces_its_results(client, items, plan):
    assert f"{plan}/2023/standard_liability" not in client.get(plan).text
    submit(
        client, f"/figures/{items['accrued_liability'].key}", action="alternative:0", reason="the row above"
    )
    page = client.get(plan)
    assert "Reported, 2023: $1.24 billion" in words(page)
    assert f"{plan}/2023/standard_liability" in page.text
    trail = words(client.get(f"{plan}/2023/standard_liability"))
    assert "$1,243,000,000 → $" in trail
    assert "valuation.pdf page 1 : “1,243,000” in thousands" in trail
    assert "“the row above”" in trail


def test_facts_are_set_and_withdrawn(client, workspace, plan):
    fact = {"name": "drop_payroll_share", "value": "12%", "years": "2020-", "reason": "page 9"}
    assert "needs a reason" in words(client.post(f"{plan}/facts", data=fact | {"reason": " "}))
    assert "DROP payroll share: 12% 2020-" in words(client.post(f"{plan}/facts", data=fact))
    client.post(f"{plan}/facts", data=fact | {"withdraw": 1})
    with workspace.database.read() as session:
        assert facts_by_plan(session) == {}
    assert "Withdrew “DROP payroll share”" in words(client.get("/decisions"))


def test_a_reports_plan_is_fixed_and_a_second_analyst_is_told(open_app, each_database):
    client = open_app(each_database)
    store_report(each_database, "a.pdf", [figure("accrued_liability", 1e9, june(2023))])
    wrong = other_plan(each_database)
    address = f"/matches/{wrong.section_id}"
    stale = hidden_fields(client.get(address))
    (name,) = (name for name in client.get("/plan-names").json() if name.startswith("Exampleton"))
    submit(client, address, action="typed", plan=name, reason="see the cover")
    assert queue(each_database)[0].plan_id.startswith("oh-exampleton")
    assert client.post(address, data=stale | {"action": "none"}).status_code == 409
    submit(client, address, action="none")
    assert queue(each_database) == []


def test_a_doubtful_plan_waits_in_the_queue_until_it_is_made_a_new_plan(client, workspace):
    store_report(workspace, "a.pdf", [figure("accrued_liability", 1e9)])
    with workspace.database.write() as session:
        section = session.get(Section, 1)
        section.match_candidates, section.plan_id, section.match = [section.plan_id], None, "doubtful"
    fresh_queue(workspace)
    assert "Likely plans Exampleton" in words(client.get("/queue/next"))
    submit(client, "/matches/1", action="new", name="Exampleton Bus Drivers' Plan", state="oh")
    assert queue(workspace) == []
    assert reported(workspace, "accrued_liability").value == 1e9
    assert "Exampleton Bus Drivers' Plan OH 2023" in words(client.get("/plans"))


def test_two_plans_are_compared_then_merged(client, workspace, items, plan):
    other = f"/plans/{other_plan(workspace, 2022).plan_id}"
    compared = client.get(f"{other}/merge", params={"into": items["accrued_liability"].plan_id})
    assert "They have different figures for 2022" in words(compared)
    client.post(f"{other}/merge", data=hidden_fields(compared) | {"reason": "renamed in 2021"})
    assert client.get(other).url.path == plan
    assert {f"/plans/{item.plan_id}" for item in queue(workspace)} == {plan}
