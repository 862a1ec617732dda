"""Earlier rates and methods. A wrong year's rate is worse than none, so many cases expect none."""

import pytest

from tests.extractors.pages import SUMMARY, facts, read

ASSUMPTIONS = """
Actuarial Assumptions
The assumed rate of investment return is 7.00%, compounded annually.
The actuarial cost method is entry age normal.
"""
FUNDING_PROGRESS = """
Schedule of Funding Progress
Valuation Date  Actuarial Value of Assets  Actuarial Accrued Liability  Unfunded Liability
June 30, 2020  370,000,100  440,100,200  70,100,100
June 30, 2021  380,000,100  460,100,200  80,100,100
June 30, 2022  390,100,200  480,200,300  90,100,100
June 30, 2023  400,100,000  500,400,100  100,300,100
"""


def earlier(extraction, field, status="accepted"):
    found = facts(extraction).items()
    return {
        year: fact.value
        for (name, year), fact in found
        if name == field and year < 2023 and fact.status == status
    }


def from_valuation(tmp_path, note, field="discount_rate", summary=SUMMARY):
    return earlier(read(tmp_path, summary, ASSUMPTIONS, f"Comments\n{note}"), field)


@pytest.mark.parametrize(
    ("note", "rate"),
    [
        ("The investment return assumption was lowered from 7.25% to 7.00%.", 0.0725),
        ("The assumed return has been reduced by 0.25% from 7.25% to 7.00% with this valuation.", 0.0725),
        (
            "The Board cut the return assumption to 7 percent (from 7¼ percent), effective July 1, 2023.",
            0.0725,
        ),
        ("The fund earned 9.1%, against the prior valuation's assumed return of 7.25%.", 0.0725),
        ("There have been no changes in the actuarial assumptions since the last valuation.", 0.07),
    ],
)
def test_a_valuations_own_news_gives_the_rate_of_the_valuation_before(tmp_path, note, rate):
    assert from_valuation(tmp_path, note) == {2022: rate}


@pytest.mark.parametrize(
    "note",
    [
        "The investment return assumption will be lowered from 7.00% to 6.75%.",
        "The investment return assumption was lowered from 7.50% to 7.25%.",
        "The inflation assumption, a part of the investment return, was lowered from 7.25% to 7.00%.",
        "The interest rate credited to members' accounts was lowered from 7.25% to 7.00%.",
        "The change in the assumed return from 7.25% to 7.00% after the 2018 experience study explains it.",
        "Results as of June 30, 2023\nThe cut in the assumed return from 7.25% to 7.00% after the 2020 "
        "experience study explains it.",
        "The assumptions were adopted in July 2021.\nThe assumed return was lowered from 7.25% to 7.00%.",
        "The assumptions were adopted in July 2022.\nThe assumed return was lowered from 7.25% to 7.00%.",
        "In 2016 the investment return assumption was lowered from 7.25% to 7.00%.",
        "There were no other changes in the actuarial assumptions since the last valuation.",
        "There were no changes in the assumptions since the last valuation, except as shown below.",
    ],
)
def test_other_changes_give_no_rate(tmp_path, note):
    assert from_valuation(tmp_path, note) == {}


def test_an_undated_change_is_an_old_one_where_nothing_changed_this_year(tmp_path):
    note = (
        "The assumed return was lowered from 7.25% to 7.00%.\n"
        "There have been no changes in the actuarial assumptions since the last valuation."
    )
    assert from_valuation(tmp_path, note) == {2022: 0.07}


def test_the_valuation_before_may_be_two_years_back(tmp_path):
    note = "The investment return assumption was lowered from 7.25% to 7.00%."
    assert from_valuation(tmp_path, note, summary=SUMMARY.replace("2022", "2021")) == {2021: 0.0725}


def test_a_change_of_method_gives_the_method_before(tmp_path):
    note = "The funding was changed from the projected unit credit method to the entry age normal method."
    assert from_valuation(tmp_path, note, "cost_method") == {2022: "projected_unit_credit"}


def test_an_old_change_is_accepted_only_where_it_names_its_valuation(tmp_path):
    change = "the investment return assumption was lowered from 7.75% to 7.50%."
    named = read(
        tmp_path, SUMMARY, FUNDING_PROGRESS, ASSUMPTIONS, f"History\nFor the 2021 valuation, {change}"
    )
    assert earlier(named, "discount_rate") == {2021: 0.075, 2020: 0.0775}
    vague = read(tmp_path, SUMMARY, FUNDING_PROGRESS, ASSUMPTIONS, f"History\nIn 2021, {change}")
    assert earlier(vague, "discount_rate") == {}
    assert earlier(vague, "discount_rate", "flagged")[2020] == 0.0775


@pytest.mark.parametrize(("interest", "found"), [("35,539,522", {2022: 0.0725}), ("34,314,021", {})])
def test_the_roll_forwards_rate_counts_where_it_gives_its_own_amount(tmp_path, interest, found):
    page = f"""
Liability Gain for the Year Ended June 30, 2023
Actuarial accrued liability as of June 30, 2022  $480,200,300
Normal cost  10,000,000
Interest on the above at 7.25%  {interest}
Benefit payments  (25,000,000)
Expected actuarial accrued liability as of June 30, 2023  {465_200_300 + int(interest.replace(",", "")):,}
"""
    assert earlier(read(tmp_path, SUMMARY, ASSUMPTIONS, page), "discount_rate") == found


GASB_COVER = (
    "City of Mockford Retirement System\nGASB Statement No. 67 Report\nMeasurement Date June 30, 2023"
)
GASB_RATE = "Discount Rate\nThe discount rate used to measure the total pension liability was 7.00%."
SCHEDULE = """
Schedule of Changes in the Net Pension Liability
Year Ended June 30  2023  2022  2021  2020  2019
Service cost  10,400,000  10,300,000  10,200,000  10,100,000  10,000,000
Interest  35,400,000  34,300,000  33,200,000  32,100,000  31,000,000
Changes of assumptions  0  14,000,000  0  12,000,000  0
Benefit payments  (24,000,000)  (23,000,000)  (22,000,000)  (21,000,000)  (20,000,000)
Net change in total pension liability  21,800,000  35,600,000  21,400,000  33,200,000  21,000,000
Total pension liability - beginning  511,200,000  475,600,000  454,200,000  421,000,000  400,000,000
Total pension liability - ending  533,000,000  511,200,000  475,600,000  454,200,000  421,000,000
"""


def from_schedule(tmp_path, notes):
    page = f"Notes to the Schedule of Changes in the Net Pension Liability\n{notes}"
    return earlier(read(tmp_path, GASB_RATE, SCHEDULE, page, cover=GASB_COVER), "gasb_discount_rate")


@pytest.mark.parametrize(
    "notes",
    [
        "In 2022, the discount rate was reduced from 7.25 percent to 7.00 percent.\n"
        "In 2020, the discount rate was reduced from 7.50 percent to 7.25 percent.",
        "2022\nThe investment rate of return was lowered from 7.25% to 7.00%.\n"
        "2020\nThe investment rate of return was lowered from 7.50% to 7.25%.",
        "For measurement date 06/30/2022, the mortality tables were brought up to date.\n"
        "The discount rate was also lowered from 7.25% to 7.00%.\n"
        "The discount rate changed from 7.50% as of June 30, 2019 to 7.25% as of June 30, 2020.",
    ],
)
def test_the_notes_to_a_schedule_give_each_change_its_two_years(tmp_path, notes):
    assert from_schedule(tmp_path, notes) == {2022: 0.07, 2021: 0.0725, 2020: 0.0725, 2019: 0.075}


@pytest.mark.parametrize(
    "notes",
    [
        "In 2021, the discount rate was reduced from 7.25% to 7.00%.",
        "The discount rate was reduced from 7.25% to 7.00%.",
        "In 2020, the discount rate was raised from 7.00% to 7.25%.",
        "In 2020, the municipal bond discount rate fell from 3.50% to 2.21%.",
    ],
)
def test_a_change_that_the_schedule_does_not_show_gives_no_rate(tmp_path, notes):
    assert from_schedule(tmp_path, notes) == {}


def test_a_blended_rate_is_not_mistaken_for_the_return_on_assets(tmp_path):
    notes = (
        "In 2022, the discount rate fell from 7.25% to 7.00%.\n"
        "In 2020, the discount rate fell from 7.50% to 7.12%.\n"
        "In 2020, the assumed rate of return fell from 7.50% to 7.25%."
    )
    assert from_schedule(tmp_path, notes)[2020] == 0.0712


def test_a_schedule_may_print_each_years_rate_in_a_row(tmp_path):
    rates = "Discount rate  7.00%  7.00%  7.25%  7.25%  7.50%"
    extraction = read(tmp_path, GASB_RATE, SCHEDULE + rates, cover=GASB_COVER)
    assert earlier(extraction, "gasb_discount_rate") == {2022: 0.07, 2021: 0.0725, 2020: 0.0725, 2019: 0.075}


@pytest.mark.parametrize(("now", "found"), [("7.00%", {2022: 0.0725}), ("6.10%", {})])
def test_a_row_that_gives_the_present_rate_gives_last_years_too(tmp_path, now, found):
    summary = f"{SUMMARY}Key assumptions\nNet investment return  {now}  7.25%"
    assert earlier(read(tmp_path, summary, ASSUMPTIONS), "discount_rate") == found


NOTES_OF_A_TOWN = """
Notes to Financial Statements
Note 9. Police Officers' Pension Plan
The Town's net pension liability was measured as of June 30, 2023.
  2023  2022
Total pension liability  $33,100,200  $30,400,100
Plan fiduciary net position  29,000,100  28,000,100
Net pension liability  4,100,100  2,400,000
Actuarial Assumptions
The total pension liability was determined using the following actuarial assumptions:
Measurement Date:  June 30, 2023  June 30, 2022
Actuarial Valuation:  July 1, 2022  July 1, 2022
Single discount rate  6.85%  7.10%
Inflation rate  2.50%  2.50%
"""


def test_a_governments_rates_under_two_measurement_dates_keep_their_own(tmp_path):
    cover = "Town of Mockford, Ohio\nAnnual Comprehensive Financial Report\nFiscal Year Ended June 30, 2023"
    statements = "Governmental Activities\nStatement of Activities\nGeneral Fund\nGovernmental Funds"
    found = facts(read(tmp_path, *[statements] * 3, NOTES_OF_A_TOWN, cover=cover))
    assert [found["gasb_discount_rate", year].value for year in (2022, 2023)] == [0.071, 0.0685]
