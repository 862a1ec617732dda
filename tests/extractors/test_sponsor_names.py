"""A government's plans under run-in headings and second names, and in blocks of one table."""

import re
from datetime import date

import pytest

from extractors.outline.run_in import run_in_title
from tests.extractors.pages import accepted, facts
from tests.extractors.test_sponsor_notes import BOTH, SCHEDULES, stated, values
from tests.extractors.test_sponsors import (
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
from tests.extractors.typesetting import typeset

SINGLE = "is a single-employer defined benefit pension plan"
ALL_MEASURED = "The net pension liabilities of both plans were measured as of June 30, 2023 by the actuary.\n"
FUNDING = """
^Schedules of Funding Progress
Valuation | Actuarial Value | Actuarial Accrued | Unfunded | Funded
Date | of Assets | Liability | AAL | Ratio
{}
7/1/2021 | 14,106,283 | 17,512,894 | 3,406,611 | 80.5%
7/1/2022 | 15,522,130 | 18,460,371 | 2,938,241 | 84.1%
{}
7/1/2021 | 5,470 | 8,902 | 3,432 | 61.4%
7/1/2022 | 5,731 | 8,859 | 3,128 | 64.7%
"""


@pytest.mark.parametrize(
    ("paragraph", "title"),
    [
        ("B. Police Pension Plan - Officers hired before 1990 belong to it.", "Police Pension Plan"),
        ("a. 1937 Firefighters' Pension Plan. Those hired before 1977 join.", "Firefighters' Pension Plan"),
        ("Fire Relief Fund (FRF): The City runs it.", "Fire Relief Fund (FRF)"),
        ("D. Teachers - They belong to the State's plan.", "Teachers"),
        ("Funding Policy - Members pay 4% of wages.", ""),
        ("General Fund - It accounts for all else.", ""),
        ("The Police Pension Plan. It is closed.", ""),
    ],
)
def test_only_a_plans_name_is_a_run_in_heading(paragraph, title):
    assert run_in_title(paragraph) == title


def test_a_plan_under_a_run_in_heading_has_the_other_names_of_its_paragraph(tmp_path):
    note = NOTE + (
        f"A. {POLICE} - This plan, also called the Shield Plan, {SINGLE}.\n"
        "Members contribute 7% of their pay.\n\n"
        f'B. {FIRE} - This plan {SINGLE} (the "Hydrant Plan").\n'
        "Members contribute 9% of their pay.\n\n"
    )
    extraction = report(
        tmp_path, note + ALL_MEASURED, changes(31_417, "Shield Plan"), changes(52_903, "Hydrant Plan")
    )
    assert liabilities(extraction) == {POLICE: (JUNE, 33_930_360), FIRE: (JUNE, 57_135_240)}
    assert stated(extraction, "member_contribution_rate") == {POLICE: {(JUNE, 0.07)}, FIRE: {(JUNE, 0.09)}}


def test_a_merged_governments_city_plan_is_not_its_county_plan(tmp_path):
    names = "County Employees' Retirement Plan", "Civil Service Pension Plan"
    note = NOTE + f"The {names[0]} (County Plan) {SINGLE}.\nThe {names[1]} (City Plan) {SINGLE}.\n"
    extraction = report(
        tmp_path, note + ALL_MEASURED, changes(31_417, "County Plan"), changes(52_903, "City Plan")
    )
    assert {name.split(": ")[1]: own[1] for name, own in liabilities(extraction).items()} == {
        names[0]: 33_930_360,
        names[1]: 57_135_240,
    }


def test_a_schedule_under_another_name_is_of_the_note_that_repeats_it(tmp_path):
    note = NOTE + described("Public Works Retirement Plan") + measured("June 30, 2023")
    note += "Total pension liability  $33,930,360\nPlan fiduciary net position  25,133,600\n"
    note += "Net pension liability  $8,796,760"
    extraction = report(tmp_path, note, changes(31_417, "BPW Pension Plan"))
    assert [accepted(extraction, at)["service_cost", 2023] for at in range(len(extraction.plans))] == [
        659_757
    ]


def test_the_date_of_a_share_is_not_that_of_the_governments_own_plan(tmp_path):
    note = NOTE + described(POLICE) + described(FIRE) + "Cost-Sharing Plans\n"
    note += "Both shares were measured as of December 31, 2022, by the State's actuary."
    extraction = report(tmp_path, note, *SCHEDULES)
    days = {fact.date.month for plan in extraction.plans for fact in plan.facts}
    assert days == {6}


def test_a_date_that_one_plan_claims_is_not_lent_to_another(tmp_path):
    note = NOTE + described(POLICE) + measured("December 31, 2022") + described(FIRE)
    later = "Note 8 - Pension Expense\n" + measured("December 31, 2022")
    assert liabilities(report(tmp_path, note, later, *SCHEDULES)) == {
        POLICE: (date(2022, 12, 31), 33_930_360)
    }


@pytest.mark.parametrize("set_off", [" | {}", "{}"])
def test_each_block_of_a_table_has_its_own_plan_and_scale(tmp_path, set_off):
    blocks = "\n" + set_off.format("Police Plan"), "\n" + set_off.format("Fire Plan (in thousands)")
    extraction = report(
        tmp_path, NOTE + described(POLICE) + described(FIRE), typeset(FUNDING.format(*blocks))
    )
    found = {
        plan.name: facts(extraction, at)["accrued_liability", 2022].value
        for at, plan in enumerate(extraction.plans)
    }
    assert found == {POLICE: 18_460_371, FIRE: 8_859_000}


def test_a_block_under_an_unknown_name_is_not_the_plan_above_it(tmp_path):
    table = typeset(FUNDING.format("Police Plan", "Harbor Crew"))
    extraction = report(tmp_path, NOTE + described(POLICE), table)
    assert accepted(extraction)["accrued_liability", 2022] == 18_460_371


def test_divisions_of_an_agent_plan_leave_its_total_standing(tmp_path):
    name = "Ohio Local Government Retirement System"
    note = NOTE + described(name, "an agent multiple-employer pension plan") + measured("June 30, 2023")
    divisions = [changes(size, f"{group} Division") for size, group in ((31_417, "Police"), (52_903, "Fire"))]
    divisions = [re.sub(r".* beginning.*\n", "", one) for one in divisions]
    history = f"Schedule of Changes in the Net Liability\n{name}\n  2023  2022  2021\n"
    history += "Service cost  1,770,720  1,686,400  1,602,080\n"
    history += "Benefit payments  (4,553,280)  (4,216,000)  (4,010,300)\n"
    history += "Total pension liability - ending  91,065,600  87,692,800  84,320,000"
    assert [own[1] for own in liabilities(report(tmp_path, note, *divisions, history)).values()] == [
        91_065_600
    ]


def test_a_stray_caption_over_dollars_does_not_raise_the_table_in_thousands(tmp_path):
    thousands = "Changes in the Net Liability (in thousands)\n  2023  2022\nService cost  660  628\n"
    thousands += "Benefit payments  (1,697)  (1,571)\nTotal pension liability - ending  33,930  32,674"
    note = NOTE + described(POLICE) + measured("June 30, 2023") + thousands
    extraction = report(tmp_path, note, changes(31_417, f"{POLICE}\n(in thousands)"))
    assert liabilities(extraction) == {POLICE: (JUNE, 33_930_360)}


def test_columns_of_plan_years_beside_fiscal_years_are_dated_by_the_plans(tmp_path):
    schedule = changes(31_417, POLICE).replace(
        "  2023  2022", "Fiscal year  2023  2022\nPlan year ended December 31,  2022  2021"
    )
    extraction = report(tmp_path, NOTE + described(POLICE), schedule)
    assert liabilities(extraction) == {POLICE: (date(2022, 12, 31), 33_930_360)}


def test_a_sentence_ends_after_an_acronym(tmp_path):
    note = NOTE + described(f"{POLICE} (MPPP)") + measured("June 30, 2023") + described(FIRE)
    note += "Fire marshals who carry arms belong to MPPP. Members contribute 9% of their pay."
    assert POLICE not in stated(report(tmp_path, note, *SCHEDULES), "member_contribution_rate")


def test_a_note_under_a_schedule_stays_with_that_schedules_plan(tmp_path):
    page = f"Schedules of Contributions of the {POLICE} and the {FIRE}\n"
    page += f"{POLICE}\n  2023  2022\nActuarially determined contribution  $1,417,200  $1,388,100\n"
    page += (
        "Valuation Date: Rates are calculated as of the start of the year, and take effect a year later.\n"
    )
    page += "Investment rate of return  6.75%"
    extraction = report(tmp_path, BOTH, *SCHEDULES, page)
    rates = {plan.name for plan in extraction.plans for fact in plan.facts if fact.field == "discount_rate"}
    assert rates == {POLICE}


def test_a_name_cut_short_under_its_heading_is_no_second_plan(tmp_path):
    full = "Employees' Retirement System of Ohio"
    note = (
        f"{NOTE}{full}\nStaff belong to the Employees' Retirement System (ERS), an agent multiple-employer\n"
    )
    note += "pension plan that the State runs for its cities. " + measured("June 30, 2022")
    extraction = report(tmp_path, note + described(FIRE), changes(31_417, full))
    assert list(liabilities(extraction).values()) == [(date(2022, 6, 30), 33_930_360)]
    assert sum("Employees" in plan.name for plan in extraction.plans) == 1


def test_a_supplemental_plan_is_not_the_citys_account_in_the_states_plan(tmp_path):
    own = "Employees' Supplemental Retirement System"
    note = f"{NOTE}{own}\nIt is a single-employer defined benefit pension plan (the City Plan).\n"
    note += measured("June 30, 2023") + changes(40_211)
    state = described("Ohio Retirement System", "an agent multiple-employer pension plan")
    pages = changes(31_417, "Primary Government"), changes(2_903, "Component Unit School Board")
    found = liabilities(report(tmp_path, note, state + measured("June 30, 2022"), *pages))
    assert found[f"City of Mockford: {own}"] == (JUNE, 43_427_880)
    assert (date(2022, 6, 30), 33_930_360) in found.values()


def test_a_scale_beside_one_plans_name_is_not_the_next_plans(tmp_path):
    head = "Valuation Date  Valuation Assets  Accrued Liability\n"
    page = f"Schedules of Funding Progress\n{POLICE} (in thousands)\n{head}"
    page += f"7/1/2021  14,106  17,512\n7/1/2022  15,522  18,460\n{FIRE}\n{head}"
    page += "7/1/2021  5,470,338  8,902,144\n7/1/2022  5,731,604  8,859,236"
    extraction = report(tmp_path, NOTE + described(POLICE) + described(FIRE), page)
    assert [facts(extraction, at)["accrued_liability", 2022].value for at in (0, 1)] == [
        18_460_000,
        8_859_236,
    ]


@pytest.mark.parametrize(
    "rows",
    [
        " | | Investment\n | Inflation | Rate of Return\n"
        "Police Plan | 2.25% | 7.25%\nFire Plan | 2.25% | 7.41%",
        " | Police Plan | Fire Plan\nInflation | 2.25% | 2.25%\nInvestment rate of return:\n"
        "  Pre-retirement | 7.25% | 7.41%\n  Post-retirement | 6.50% | 6.50%",
    ],
)
def test_listed_rates_in_a_row_for_each_plan_or_in_two_parts(tmp_path, rows):
    page = "The total pension liability of each pension plan rests on these assumptions:\n"
    found = stated(report(tmp_path, BOTH, typeset(page + rows), *SCHEDULES), "discount_rate")
    assert found == {POLICE: {(JUNE, 0.0725)}, FIRE: {(JUNE, 0.0741)}}


@pytest.mark.parametrize("rest", ["Town", "Town Employees", "Employees"])
def test_the_column_beside_police_is_the_other_staffs_plan_and_no_total(tmp_path, rest):
    table = f"  {rest}  Police\nTotal pension liability  $44,459,094  $33,930,360\n"
    table += (
        "Plan fiduciary net position  31,600,597  25,133,600\nNet pension liability  $12,858,497  $8,796,760"
    )
    note = NOTE + described(POLICE) + ALL_MEASURED + "The components at June 30, 2023 were as follows:\n"
    found = liabilities(report(tmp_path, note + table))
    assert sorted(found.values()) == [(JUNE, 33_930_360), (JUNE, 44_459_094)]


def test_a_head_at_the_right_of_the_page_ends_the_note_on_health(tmp_path):
    health = "Note 8 - Other Postemployment Benefits\nThe OPEB plan pays for health care, and is no pension."
    table = FUNDING.replace("Ratio\n", "Ratio\n | (a) | (b) | (b-a) | (a/b)\n")
    page = "City of Mockford | | | Required Supplementary Information | >" + table.format(
        " | Police Plan", "Fire Plan (in thousands)"
    )
    extraction = report(tmp_path, NOTE + described(POLICE) + described(FIRE) + health, typeset(page))
    assert [facts(extraction, at)["accrued_liability", 2022].value for at in (0, 1)] == [
        18_460_371,
        8_859_000,
    ]


@pytest.mark.parametrize(
    "names",
    [("Firemen's System", "Firefighters' Plan"), ("Retirement and Relief System", "Police Pension Plan")],
)
def test_columns_with_their_own_service_costs_are_plans_however_alike_or_bare_their_names(tmp_path, names):
    page = "Schedule of Changes in Net Pension Liability\n | {} | > | {} | >\n".format(*names)
    page += " | 2023 | 2022 | 2023 | 2022\nService cost | 1,782,100 | 1,637,200 | 5,142,300 | 5,010,400\n"
    page += "Total pension liability - ending | 86,420,100 | 82,906,200 | 180,816,300 | 172,453,400"
    note = NOTE + "".join(described(one) + measured("June 30, 2023") for one in names)
    found = values(report(tmp_path, note, typeset(page)), "service_cost")
    assert {name: max(costs) for name, costs in found.items()} == {
        f"City of Mockford: {names[0]}": 1_782_100,
        f"City of Mockford: {names[1]}": 5_142_300,
    }
