import json

import pytest
from sqlmodel import select

from actuarial.errors import UsageError
from db.tables.observations import Section
from identity import ensure_registry, find_plan
from identity.matching import Matcher
from identity.registry import all_plans
from tests.readings import figure, store_report


@pytest.fixture
def session(workspace):
    with workspace.database.write() as opened:
        ensure_registry(opened)
        yield opened


def test_each_of_the_120_systems_matches_itself_and_no_other(session):
    plans = all_plans(session)
    matcher = Matcher(plans)
    assert len(plans) == 120
    assert [plan.id for plan in plans if matcher.match(plan.name, plan.state).plan_id != plan.id] == []


@pytest.mark.parametrize(
    ("name", "state", "system", "wanted"),
    [
        ("Teacher Retirement System of Texas", "TX", None, "tx-trs"),
        ("Public Employees’ Retirement System of Mississippi", "MS", None, "ms-pers"),
        ("Teachers' Retirement System of the City of New York", "NY", None, "ny-nyc-teachers"),
        ("State Teachers Retirement System of Ohio", "OH", None, "oh-strs"),
        ("School Employees Retirement System of Ohio", "OH", None, "oh-sers"),
        ("Teachers' Retirement System of the State of Illinois", "IL", None, "il-trs"),
        ("State of New Jersey: Teachers’ Pension and Annuity Fund", "NJ", "State of New Jersey", "nj-tpaf"),
        ("San Diego City Employees' Retirement System", "CA", None, "new"),
        ("Texas Municipal Retirement System", "TX", None, "new"),
        ("Oklahoma City Employee Retirement System", "OK", None, "new"),
        ("Village of Mock: Illinois Municipal Retirement Fund", "IL", "Village of Mock", "new"),
        ("Employees' Retirement System", "RI", None, "doubtful"),
        ("Los Angeles Employees' Retirement Plan for Generel Employees", "CA", None, "new"),
        ("Ohio School Employes Public Retirement System", "OH", None, "doubtful"),
        ("Sacremento County Employees' Retirement System", "CA", None, "doubtful"),
        ("Orange County Employees' Retirement System", None, None, "doubtful"),
        ("State of Florida", "FL", None, "doubtful"),
        ("Florida Retirement System Pension Plan", "FL", None, "fl-frs"),
        ("Public Employees' Retirement Association of Colorado, State Division", "CO", None, "doubtful"),
        ("Unnamed plan", "OH", None, "doubtful"),
    ],
)
def test_a_name_is_matched_made_new_or_doubted(session, name, state, system, wanted):
    match = Matcher(all_plans(session)).match(name, state, system)
    assert (match.plan_id or ("doubtful" if match.doubt else "new")) == wanted


@pytest.mark.parametrize(
    "text", ["tx-trs", "TX-TRS", "Texas Teachers", "Teacher Retirement System of Texas", "TX TRS"]
)
def test_users_name_a_plan_in_many_ways(session, text):
    assert find_plan(session, text).id == "tx-trs"


@pytest.mark.parametrize(("text", "cause"), [("Teachers", "fits"), ("tx-tsr", "No plan is called")])
def test_a_name_that_is_not_one_plan_is_wrong_usage(session, text, cause):
    with pytest.raises(UsageError, match=cause):
        find_plan(session, text)


@pytest.mark.parametrize(
    ("plan", "first"), [("Illinois Municipal Retirement Fund", None), ("Mock Area Fund", 9e8)]
)
def test_one_employers_part_is_not_taken_for_the_system(workspace, plan, first):
    if first:
        store_report(workspace, "whole.pdf", [figure("accrued_liability", first)], plan=plan, state="IL")
    part = store_report(
        workspace, "part.pdf", [figure("total_pension_liability", 3e7)], plan=plan, state="IL"
    )
    with workspace.database.read() as session:
        section = session.exec(select(Section).where(Section.document == part)).one()
    assert (section.match, section.plan_id, "one employer's part" in section.match_note) == (
        "doubtful",
        None,
        True,
    )


@pytest.mark.parametrize(
    ("name", "state", "whole"),
    [
        ("Parochial Employees' Retirement System of Louisiana Plan B", "LA", "la-parochial"),
        ("Kentucky Employees Retirement System, Non-Hazardous", "KY", "ky-ers"),
        ("City of Mockford Employees' Retirement System, Tier 2", "KY", None),
        ("Mockford Transit Pension Fund", "LA", None),
    ],
)
def test_a_lettered_part_of_a_known_system_is_put_under_it(workspace, name, state, whole):
    store_report(workspace, "part.pdf", [figure("accrued_liability", 9e8)], plan=name, state=state)
    with workspace.database.read() as session:
        assert [plan.part_of for plan in all_plans(session) if plan.origin == "report"] == [whole]


def amounts(factors=(1, 1, 1), scale=1.0):
    sizes = {
        "total_pension_liability": 91_234_567,
        "market_assets": 72_345_678,
        "covered_payroll": 23_456_789,
    }
    return [
        figure(field, round(size * factor / scale) * scale, scale=scale)
        for (field, size), factor in zip(sizes.items(), factors, strict=True)
    ]


@pytest.mark.parametrize(
    ("name", "state", "figures", "is_same"),
    [
        ("City of Mockford: Safety Plan", "OH", amounts(), True),
        ("Employees' Pension Plan", "OH", amounts(scale=1e3), True),
        ("MPRF", None, amounts(), True),
        ("City of Mockford: Safety Plan", "OH", amounts((1, 1, 0.9)), False),
        ("City of Mockford: Safety Plan", "OH", amounts(scale=1e6), False),
        ("City of Mockford: Safety Plan", "GA", amounts(), False),
    ],
)
def test_a_plan_under_another_name_is_known_by_its_amounts(workspace, name, state, figures, is_same):
    store_report(workspace, "own.pdf", amounts(), plan="Mockford Police Relief Fund")
    store_report(workspace, "city.pdf", figures, plan=name, state=state)
    with workspace.database.read() as session:
        assert (len(set(session.exec(select(Section.plan_id)))) == 1) == is_same


def test_a_merged_plans_name_and_id_lead_to_the_other(workspace, cli):
    store_report(workspace, "old.pdf", [figure("accrued_liability", 1e8)], plan="Mock Transit Pension Fund")
    kept = cli("plans", "add", "Mock Rail Pension Fund", "--state", "Ohio").out.strip()
    assert cli("plans", "merge", "oh-mock-transit", kept, "--reason", "renamed").status == 0
    store_report(workspace, "new.pdf", [figure("accrued_liability", 1e8)], plan="Mock Transit Pension Fund")
    assert [plan["reports"] for plan in json.loads(cli("status", "--json").out)["plans"]] == [2]
    assert cli("plans", "merge", "oh-mock-transit", kept, "--reason", "again").status == 2
    assert [json.loads(line)["id"] for line in cli("plans", "list", "mock", "--json").out.splitlines()] == [
        kept
    ]
