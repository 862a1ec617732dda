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
from tests.extractors.typesetting import typeset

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


def values(extraction, field):
    return {plan.name: [one.value for one in plan.facts if one.field == field] for plan in extraction.plans}


def test_a_cover_that_names_no_plan_marks_a_report_without_a_governments_funds(tmp_path):
    note = NOTE + described(POLICE) + measured("December 31, 2022")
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
    assert values(extraction, "discount_rate") == {POLICE: [0.065], FIRE: [0.0575]}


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


def test_all_plans_but_one_have_a_rate(tmp_path):
    said = "The discount rate used to measure the total pension liability was 7.0% for all plans except the\n"
    said += f"{FIRE}, which used a bond index rate of 3.87%."
    extraction = report(tmp_path, BOTH + said, *SCHEDULES)
    assert stated(extraction, "gasb_discount_rate") == {POLICE: {(JUNE, 0.07)}, FIRE: {(JUNE, 0.0387)}}


@pytest.mark.parametrize(
    "said",
    [
        "Police officers and firefighters are required to contribute 8.5% and 7.0% of salary, respectively.",
        "Police officers were required to contribute 8.5% of their pay, and firefighters 7.0%.",
        f"By law, the employee contribution rates of the plans for the year were as follows:\n"
        f"{POLICE}  8.5% of pay\n{FIRE}  7.0% of pay",
    ],
)
def test_each_group_of_members_has_its_own_rate(tmp_path, said):
    assert values(report(tmp_path, BOTH + said, *SCHEDULES), "member_contribution_rate") == {
        POLICE: [0.085],
        FIRE: [0.07],
    }


def test_a_plans_own_gasb_rate_stands_against_one_for_several_plans(tmp_path):
    joint = f"{NOTE}The {POLICE} and the {FIRE} are single-employer\ndefined benefit pension plans. "
    joint += measured("June 30, 2023")
    joint += "The discount rate used to measure the total pension liability was 7.00%."
    own = f"{FIRE}\nThe net pension liability is calculated using the discount rate of 6.75% this year."
    extraction = report(
        tmp_path, joint, SCHEDULES[0], SCHEDULES[1], "Blank", own + "\nPension plan actuarial"
    )
    assert values(extraction, "gasb_discount_rate") == {POLICE: [0.07], FIRE: [0.0675]}


def test_a_statement_under_the_governments_date_does_not_move_a_plans_year(tmp_path):
    note = NOTE + described(POLICE) + measured("December 31, 2022")
    statement = f"Statement of Changes in Fiduciary Net Position\nJune 30, 2023\n  {POLICE}\n"
    statement += "Employer contributions  1,570,850\nBenefit payments  1,696,518\n"
    statement += "Net position restricted for pensions  25,133,600"
    extraction = report(tmp_path, statement, note, SCHEDULES[0])
    assert liabilities(extraction) == {POLICE: (date(2022, 12, 31), 33_930_360)}


def test_a_system_and_a_group_name_an_agent_plan(tmp_path):
    note = f"{NOTE}The Uniformed Personnel Retirement System (UPRS) administers agent multiple-employer\n"
    note += "defined benefit pension plans for the City.\n" + measured("June 30, 2023")
    extraction = report(tmp_path, note, changes(31_417, "UPRS Police"), changes(52_903, "UPRS Fire"))
    assert sorted(liabilities(extraction).values()) == [(JUNE, 33_930_360), (JUNE, 57_135_240)]


def test_two_shared_plans_with_notes_of_their_own_stay_apart(tmp_path):
    pages = [
        NOTE
        + described(name, "a cost-sharing multiple-employer pension plan")
        + f"Teachers are required to contribute {rate} of their salary to the plan.\n"
        + measured("June 30, 2022")
        for name, rate in (("Teacher Retirement Plan", "5%"), ("Teacher Legacy Pension Plan", "6%"))
    ]
    assert sorted(values(report(tmp_path, *pages), "member_contribution_rate").values()) == [[0.05], [0.06]]


def test_an_unfunded_plan_has_next_to_no_assets(tmp_path):
    schedule = "Changes in the Net Pension Liability\n  Total Pension Liability  Plan Net Position\n"
    schedule += "Balance at June 30, 2022  26,802,200  416,500\nInterest  1,002,000  -\n"
    schedule += "Contributions - employer  -  1,826,100\nBenefit payments  (1,820,600)  (1,820,600)\n"
    schedule += "Balance at June 30, 2023  25,983,600  422,000"
    extraction = report(tmp_path, NOTE + described(POLICE) + measured("June 30, 2023") + schedule)
    assert 422_000 in values(extraction, "market_assets")[POLICE]


def test_the_parts_of_pension_expense_are_a_share_of_a_cost_sharing_plan(tmp_path):
    note = NOTE + described("Statewide Retirement System", "a cost-sharing multiple-employer pension plan")
    note += (
        measured("June 30, 2022") + "The discount rate used to measure the total pension liability was 7%.\n"
    )
    note += "Service cost  603,700\nInterest  1,619,920\nMember contributions  (299,600)\n"
    assert not any(values(report(tmp_path, note + "Pension expense  1,924,020"), "service_cost").values())


def test_a_systems_plans_are_listed_under_the_sentence_that_gives_their_type(tmp_path):
    note = (
        f"{NOTE}The City takes part in the following cost-sharing defined benefit pension plans, which are\n"
    )
    note += (
        "administered by the Statewide Retirement Association (SRA). SRA is run by a board. SRA reports.\n\n"
    )
    for name, rate in (("General Employees Retirement Plan", "6.5%"), ("Police and Fire Plan", "11.8%")):
        note += f"{name}. Members of the {name} are\nrequired to contribute {rate} of their pay.\n\n"
    found = values(report(tmp_path, note), "member_contribution_rate")
    assert {name.rpartition(", ")[2]: rates for name, rates in found.items()} == {
        "General Employees Retirement Plan": [0.065],
        "Police and Fire Plan": [0.118],
    }


def test_a_health_schedule_below_does_not_take_the_pension_schedule_above(tmp_path):
    def progress(title, size):
        rows = (f"June 30, {2020 + at}  {size * (80 + at):,}  {size * (99 + at):,}" for at in (1, 2, 3))
        return f"{title}\nValuation Date  Valuation Assets  Accrued Liability\n" + "\n".join(rows) + "\n"

    page = "Schedules of Funding Progress\n" + progress(POLICE, 310_007)
    page += progress("Other Post-Employment Benefits", 41_003)
    found = values(report(tmp_path, NOTE + described(POLICE), page), "accrued_liability")
    assert found == {POLICE: [31_620_714, 31_310_707, 31_000_700]}


def test_a_retirement_plans_health_cost_is_not_its_pension_cost(tmp_path):
    cost = f"{POLICE}\n  2023\nAnnual required contribution  $6,434,400\nContributions made  (1,953,200)\n"
    cost += "Increase in net OPEB obligation  4,481,200"
    note = NOTE + described(POLICE) + measured("June 30, 2023")
    assert values(report(tmp_path, note, SCHEDULES[0], cost), "required_contribution") == {POLICE: []}


def test_a_reporting_period_is_a_balance_of_the_measurement_before_it(tmp_path):
    schedule = "Changes in the Net Pension Liability\n  Total Pension Liability  Plan Net Position\n"
    schedule += "Reporting period ending June 30, 2022  33,591,671  29,390,955\nService cost  838,996  -\n"
    schedule += "Reporting period ending June 30, 2023  34,430,667  29,390,955"
    note = NOTE + described(POLICE) + measured("June 30, 2022")
    (plan,) = report(tmp_path, note + schedule).plans
    found = {one.date.year: one.value for one in plan.facts if one.field == "total_pension_liability"}
    assert found == {2022: 34_430_667, 2021: 33_591_671}


def test_two_plans_may_differ_only_in_fund_and_trust(tmp_path):
    names = ("Judicial Retirement Benefits Trust", "Judicial Retirement Fund Trust")
    note = NOTE + "".join(described(name) + measured("June 30, 2023") for name in names)
    statement = (
        "Statement of Fiduciary Net Position\nJune 30, 2023\n  Judicial Retirement  Judicial Retirement\n"
    )
    statement += "  Benefits Trust  Fund Trust\nMember contributions  1,093,400  153,200\n"
    statement += "Benefit payments  1,696,518  389,826\nAdministrative expenses  41,200  9,100"
    extraction = report(tmp_path, note, changes(31_417, names[0]), changes(7_219, names[1]), statement)
    assert sorted(values(extraction, "member_contributions").values()) == [[153_200], [1_093_400]]


def test_assumptions_above_the_next_note_on_health_are_of_pensions(tmp_path):
    page = "The plan was valued on these assumptions:\nInvestment rate of return  7.375%\n"
    page += "NOTE 8 - OTHER POST-EMPLOYMENT BENEFITS\n"
    page += "Retirees may stay in the City's medical plan, valued with a\n"
    page += "healthcare cost trend rate of 9 percent."
    note = NOTE + described(POLICE) + measured("June 30, 2023")
    extraction = report(tmp_path, changes(31_417, POLICE), note, page)
    assert values(extraction, "discount_rate") == {POLICE: [0.07375]}


def test_years_under_a_plan_whose_name_is_plural(tmp_path):
    name = "Judiciary Pension Plans"
    page = f"Schedule of Changes in Net Pension Liability\n | {name} | > | Police Pension Plan | >\n"
    page += " | 2023 | 2022 | 2023 | 2022\nService cost | 1,782,100 | 1,637,200 | 5,142,300 | 5,010,400\n"
    page += "Total pension liability - ending | 86,420,100 | 82,906,200 | 180,816,300 | 172,453,400"
    note = NOTE + "".join(described(one) + measured("June 30, 2023") for one in (name, POLICE))
    found = values(report(tmp_path, note, typeset(page)), "service_cost")
    assert sorted(map(sorted, found.values())) == [[1_637_200, 1_782_100], [5_010_400, 5_142_300]]


def test_employees_in_another_plans_note_are_not_those_of_the_employees_system(tmp_path):
    general = "Mockford Employees' Retirement System"
    note = NOTE + described(general) + measured("June 30, 2023") + described(POLICE)
    note += "Employees are required to contribute 9% of their base salary to the plan."
    extraction = report(tmp_path, note, changes(52_903, general), changes(31_417, POLICE))
    assert values(extraction, "member_contribution_rate") == {general: [], POLICE: [0.09]}
