"""A plan's own report whose parts are of different dates."""

from datetime import date

import pytest

from tests.extractors.pages import SUMMARY, read
from tests.extractors.test_sponsors import NOTE, POLICE, changes, described, liabilities, measured, report
from tests.extractors.typesetting import typeset

NAME = "City of Mockford Employees' Retirement System\n"


def dated(extraction, field):
    return {one.date: one.value for one in extraction.plans[0].facts if one.field == field}


def test_a_december_valuation_headed_by_the_year_that_then_begins(tmp_path):
    page = """
 | Year Beginning January 1 | >
 | 2024 | 2023
Total normal cost | $11,031,245 | $10,563,729
Expected member contributions | 5,422,663 | 5,225,873
Employer normal cost | 5,608,582 | 5,337,856
"""
    extraction = read(tmp_path, typeset(page), cover=NAME + "Actuarial Valuation as of December 31, 2023")
    assert dated(extraction, "total_normal_cost") == {
        date(2023, 12, 31): 11_031_245,
        date(2022, 12, 31): 10_563_729,
    }


@pytest.mark.parametrize(("issued", "read_ahead"), [("March 14, 2024", True), ("October 3, 2023", False)])
def test_accounts_after_the_valuation_are_read_unless_they_are_an_estimate(tmp_path, issued, read_ahead):
    cover = f"{NAME}Actuarial Valuation as of June 30, 2023\nMockford, Ohio\n{issued}"
    schedule = changes(480_000, years=("12/31/2023", "12/31/2022"))
    costs = dated(read(tmp_path, SUMMARY, schedule, cover=cover), "service_cost")
    ahead = {date(2023, 12, 31): 10_080_000} if read_ahead else {}
    assert costs == {date(2022, 12, 31): 9_600_000, **ahead}


def test_an_actuarial_section_a_year_older_than_the_statements(tmp_path):
    cover = NAME + "Annual Financial Report\nYear Ended June 30, 2024"
    note = "The total pension liability was determined by the actuarial valuation as of June 30, 2024."
    assumptions = "Assumptions\nThe investment rate of return is 7.25% per year, compounded annually."
    extraction = read(tmp_path, note, note, SUMMARY, SUMMARY, assumptions, cover=cover)
    assert dated(extraction, "discount_rate") == {date(2023, 6, 30): 0.0725}


def test_the_year_of_the_contributions_on_a_cover_is_not_the_reports(tmp_path):
    cover = f"{NAME}Actuarial Valuation as of July 1, 2023\n"
    cover += "Contributions Applicable to the Plan/Fiscal Year Ending June 30, 2025\n"
    cover += "GASB 67/68 Disclosure Information as of June 30, 2023"
    rate = "The discount rate used to measure the total pension liability was 6.75 percent."
    extraction = read(tmp_path, SUMMARY, rate, cover=cover)
    assert dated(extraction, "gasb_discount_rate") == {date(2023, 6, 30): 0.0675}


def test_an_award_for_last_years_report_does_not_date_this_one(tmp_path):
    award = f"{NAME}Certificate for its Annual Financial Report for the Year Ended June 30, 2022"
    notes = ["Notes to the Statements for the Year Ended June 30, 2023"] * 5
    extraction = read(tmp_path, *notes, SUMMARY, cover=award)
    assert dated(extraction, "accrued_liability")[date(2023, 6, 30)] == 500_400_100


def test_rates_set_for_a_biennium_are_the_valuations(tmp_path):
    page = "Contribution Rates for the 2026-2027 Biennium\n  Rate\nTotal normal cost  14.24%\n"
    page += "Member contributions  7.00%\nEmployer normal cost  7.24%"
    assert dated(read(tmp_path, SUMMARY, page), "total_normal_cost_rate") == {date(2023, 6, 30): 0.1424}


def test_a_cover_with_only_a_places_name_over_government_wide_statements(tmp_path):
    cover = "MOCKFORD\nComprehensive Annual Financial Report\nFor the Fiscal Year Ended June 30, 2023"
    front = "Governmental activities account for most of the net position."
    note = NOTE + described(POLICE) + measured("June 30, 2022")
    extraction = read(tmp_path, front, note, changes(31_417, POLICE), cover=cover)
    assert liabilities(extraction) == {POLICE: (date(2022, 6, 30), 33_930_360)}


def test_an_undated_net_liability_does_not_move_the_statements_a_year(tmp_path):
    note = NOTE + described(POLICE) + measured("June 30, 2022")
    course = f"{POLICE}\n  Amount\nTotal pension liability - 6/30/2021  32,673,680\n"
    course += "Total pension liability - 6/30/2022  33,930,360\n"
    course += "Plan fiduciary net position - 6/30/2022  25,133,600\nNet pension liability  8,796,760"
    what_if = (
        f"{POLICE}\nSensitivity of the Net Pension Liability\n  1% Decrease  Current Rate  1% Increase\n"
    )
    what_if += "Net pension liability  12,100,200  8,796,760  5,300,100"
    statement = f"Statement of Changes in Fiduciary Net Position\nYear Ended June 30, 2023\n{POLICE}\n"
    statement += "  Amount\nBenefit payments  1,810,400\nNet position, beginning of year  25,133,600\n"
    statement += "Net position, end of year  26,900,700"
    schedule = changes(31_417, POLICE, (2022, 2021))
    extraction = report(tmp_path, note, what_if, course, schedule, statement)
    assert dated(extraction, "market_assets")[date(2023, 6, 30)] == 26_900_700
