"""What a government's notes say of its plans in running text and in lists."""

from datetime import date

import pytest

from tests.extractors.pages import read
from tests.extractors.test_sponsors import (
    COVER,
    FIRE,
    JUNE,
    NOTE,
    POLICE,
    changes,
    described,
    liabilities,
    measured,
    report,
)

BOTH = NOTE + "".join(described(name) + measured("June 30, 2023") for name in (POLICE, FIRE))
SCHEDULES = changes(31_417, POLICE), changes(52_903, FIRE)
MEMBERS = "Retirees and beneficiaries  {}\nActive members  {}\nTotal  {}"


def stated(extraction, field):
    """By plan: the accepted values, with their dates."""
    found = {
        plan.name: {(one.date, one.value) for one in plan.facts if one.field == field and not one.flags}
        for plan in extraction.plans
    }
    return {name: own for name, own in found.items() if own}


def test_an_employers_notes_mark_a_report_without_a_governments_funds(tmp_path):
    note = NOTE + described(POLICE) + measured("December 31, 2022")
    note += "For the year the City recognized pension expense of $1,204,300."
    extraction = read(tmp_path, note, changes(31_417, POLICE), cover=COVER)
    assert liabilities(extraction) == {POLICE: (date(2022, 12, 31), 33_930_360)}


@pytest.mark.parametrize("own", ["Primary Government", "County"])
def test_each_employers_account_in_an_agent_plan_is_a_plan(tmp_path, own):
    note = NOTE + described("Statewide Retirement System", "an agent multiple-employer pension plan")
    note += measured("June 30, 2023")
    board = "Component Unit School Board (nonprofessional)"
    sensitivity = "Sensitivity of the Net Pension Liability\n  1% Decrease  Current Rate  1% Increase\n"
    sensitivity += "Net pension liability  13,104,200  8,796,760  5,210,300\n"
    sensitivity += "Net pension liability  2,990,100  2,021,320  1,203,900"
    extraction = report(tmp_path, note, sensitivity, changes(31_417, own), changes(7_219, board))
    found = {name.rpartition(", ")[2]: value for name, (_, value) in liabilities(extraction).items()}
    assert found.pop(board) == 7_796_520
    assert list(found.values()) == [33_930_360]


@pytest.mark.parametrize("exception", [f" (5.75% for the {FIRE})", f", except 5.75% for the {FIRE}"])
def test_an_exception_to_a_rate_is_its_own_plans(tmp_path, exception):
    notes = f"Notes to the Pension Schedules\nThe investment rate of return is 6.50%{exception}."
    extraction = report(tmp_path, BOTH, *SCHEDULES, notes)
    rates = {p.name: [f.value for f in p.facts if f.field == "discount_rate"] for p in extraction.plans}
    assert rates == {POLICE: [0.065], FIRE: [0.0575]}


def test_entry_age_for_gasb_is_not_the_method_of_a_plan_funded_by_another(tmp_path):
    note = NOTE + described(POLICE) + measured("June 30, 2023")
    note += "The total pension liability rests on the valuation as of December 31, 2022 and these methods.\n"
    note += "Actuarial cost method: Entry age"
    funding = f"{POLICE}\nMethods and assumptions used to determine contribution rates:\n"
    funding += "Valuation date: December 31, 2021\nActuarial cost method: Aggregate"
    extraction = report(tmp_path, note, SCHEDULES[0], funding)
    assert stated(extraction, "cost_method") == {POLICE: {(date(2021, 12, 31), "aggregate")}}


def test_salary_increases_do_not_make_a_measurement_a_past_one(tmp_path):
    note = NOTE + described(POLICE)
    note += "The net pension liability was measured as of June 30, 2022, with salary increases of 3% a year."
    assert liabilities(report(tmp_path, note, SCHEDULES[0])) == {POLICE: (date(2022, 6, 30), 33_930_360)}


def test_members_are_counted_at_the_date_in_the_sentence_that_presents_them(tmp_path):
    note = NOTE + described(POLICE) + measured("June 30, 2023")
    note += "The membership of the plan as of December 31, 2022 is presented in the fourth table.\n"
    extraction = report(tmp_path, note + MEMBERS.format(120, 210, 330), SCHEDULES[0])
    assert stated(extraction, "active_members") == {POLICE: {(date(2022, 12, 31), 210)}}


def test_the_towns_employees_head_the_column_of_its_employees_plan(tmp_path):
    own = "Employees' Pension Plan"
    note = NOTE + "".join(described(name) + measured("June 30, 2023") for name in (own, POLICE))
    note += "At June 30, 2023, the membership of the two plans consisted of the following:\n"
    note += "  City Employees  Police\n" + MEMBERS.format("300  120", "410  210", "710  330")
    extraction = report(tmp_path, note, changes(52_903, own), SCHEDULES[0])
    assert stated(extraction, "active_members") == {
        f"City of Mockford: {own}": {(JUNE, 410)},
        POLICE: {(JUNE, 210)},
    }
