"""From fictional reports to the panel: layouts in which rightly read figures can make a wrong result."""

from datetime import date

import pytest
from pytest import approx
from sqlmodel import select

from db.tables.plans import Plan
from db.workspace import Workspace
from flows.job import Job
from flows.pipeline import run_stages
from flows.settings import load_settings
from tests.commands import read_csv
from tests.extractors.pages import SUMMARY, write
from tests.readings import figure, store_report

ASSUMPTIONS = """
Actuarial Assumptions
The assumed rate of investment return is 7.00%, compounded annually.
The actuarial cost method is entry age normal.
"""
RATES_ON_TWO_PLANS_PAY = """
Actuarial Contributions
  June 30, 2023
Total normal cost  $9,600,000
Defined benefit payroll projected for next year  64,000,000
Defined contribution payroll projected for next year  96,000,000
Total normal cost rate  6.00%
Member contribution rate  3.20%
Employer normal cost rate  2.80%
Covered payroll  62,500,000
"""
PAYROLL_BY_PLAN = """
Summary of Member Data
  June 30, 2023  June 30, 2022
Annual Payroll
Defined benefit plan members  $72,000,000  $70,000,000
Defined contribution plan members  9,000,000  8,000,000
Total  81,000,000  78,000,000
"""
RATE_CUT = """
Comments
The increase in liability in 2022 is due to the change in the discount rate from 7.50% to 7.00%.
The discount rate used to measure the total pension liability was 7.00%.
"""
SCHEDULE = """
Schedule of Changes in the Net Pension Liability
Year Ended June 30  2023  2022
Service cost  $9,000,000  $8,000,000
Interest  33,404,021  32,737,500
Differences between expected and actual experience  1,795,779  (537,200)
Changes of assumptions  0  23,000,000
Benefit payments  (24,000,000)  (23,000,000)
Net change in total pension liability  20,199,800  40,200,300
Total pension liability - beginning  480,200,300  440,000,000
Total pension liability - ending  500,400,100  480,200,300
Contributions - member  5,100,000  4,900,000
Covered payroll*  81,000,000  78,000,000
*Includes the payroll of defined contribution plan participants.
"""
COST_AT_THE_START = """
Development of the Normal Cost as of June 30, 2023
  Amount  Percent of Payroll
Total normal cost at the beginning of the year  $10,800,000  15.00%
Expected member contributions  5,760,000  8.00%
Employer normal cost at the beginning of the year  5,040,000  7.00%
Covered payroll  72,000,000  _
"""
RATES_ALONE = """
Contribution Rates
  June 30, 2023
Total normal cost rate  12.00%
Member contribution rate  5.00%
Employer normal cost rate  7.00%
"""
BASE_IN_A_FOOTNOTE = """
Notes on the Data
The payroll on which normal costs are determined ($75,000,000) leaves out re-employed retirees.
"""
DROP_PAY = """
Schedule of Employer Contributions
Year Ended June 30  2023  2022  2021
Actuarially determined contribution  $9,300,000  $9,200,000  $9,100,000
Contributions in relation to it  9,000,000  9,000,000  9,000,000
Contribution deficiency  300,000  200,000  100,000
Covered payroll*  80,000,000  78,000,000  76,000,000
*Covered payroll includes DROP payroll.
For 2023, covered payroll includes $8,000,000 of DROP payroll.
"""
DIVISIONS = """
Summary of Results as of June 30, 2023
  State Division  School Division  Judicial Division  Total
Active members  600  350  50  1,000
Actuarial accrued liability  $300,200,000  $160,100,000  $46,100,100  $506,400,100
Actuarial value of assets  240,000,000  130,000,000  36,100,000  406,100,000
Unfunded accrued liability  60,200,000  30,100,000  10,000,100  100,300,100
Market value of assets  245,000,000  133,000,000  31,000,000  409,000,000
"""


def summary(digit):
    """Reports that print the same amounts are taken for one plan's, so each gets its own."""
    amounts = SUMMARY.replace("$500", f"$50{digit}").replace("400,100,000", f"40{digit},100,000")
    return amounts.replace("$480", f"$48{digit}").replace("390,100", f"39{digit},100")


REPORTS = {
    "Alderton": (summary(1), RATES_ON_TWO_PLANS_PAY),
    "Birchley": (SUMMARY, PAYROLL_BY_PLAN, RATES_ALONE, RATE_CUT, SCHEDULE),
    "Cedarton": (summary(2), COST_AT_THE_START),
    "Dunmere": (summary(3), RATES_ALONE, BASE_IN_A_FOOTNOTE),
    "Elmstead": (summary(4), RATES_ALONE, DROP_PAY),
    "Fernwick": (DIVISIONS, DIVISIONS.replace("Summary of Results", "Funded Status")),
    "Glenholm": (
        f"{summary(5)}Covered payroll  90,000,000  88,000,000",
        COST_AT_THE_START.partition("Covered")[0],
    ),
}
TOTAL, EMPLOYER = "adjusted_total_normal_cost", "adjusted_employer_normal_cost"


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("worked")
    cover = "{0} Public Employees' Retirement System\nActuarial Valuation as of June 30, 2023\n{0}, Ohio"
    paths = [
        write(folder / f"{name}.pdf", cover.format(name), *pages, ASSUMPTIONS)
        for name, pages in REPORTS.items()
    ]
    with Workspace(folder / "workspace") as workspace:
        run_stages(Job(workspace, load_settings(workspace.home, jobs=1), paths, folder / "out"))
    return read_csv(folder / "out" / "panel.csv")


def rows(panel, name, year=2023):
    return [row for row in panel if name in row["plan"] and row["year"] == str(year)]


def numbers(panel, name, *fields, year=2023):
    (row,) = rows(panel, name, year)
    return [float(row[field] or "nan") for field in fields]


def test_rates_on_two_plans_pay_are_not_put_on_one_plans(panel):
    assert numbers(panel, "Alderton", TOTAL, EMPLOYER) == [9_600_000, 9_600_000 - 0.032 * 160_000_000]


def test_defined_contribution_pay_bears_no_cost_and_the_service_cost_is_used(panel):
    found = numbers(panel, "Birchley", "covered_payroll", "adjusted_payroll", TOTAL)
    assert found == approx([81_000_000, 72_000_000, 9_000_000 * 1.07**0.5])


def test_the_service_cost_of_a_year_of_change_is_restated_from_the_old_rate(panel):
    fields = (TOTAL, "adjusted_normal_cost_discount_rate", "adjusted_discount_rate")
    assert numbers(panel, "Birchley", *fields, year=2022) == approx([8_000_000 * 1.075**0.5, 0.075, 0.07])


def test_interest_is_moved_on_the_whole_normal_cost(panel):
    assert numbers(panel, "Cedarton", TOTAL, EMPLOYER) == approx([10.8e6 * 1.07**0.5, 5.04e6 * 1.07**0.5])


def test_a_rate_goes_on_the_payroll_that_a_footnote_gives(panel):
    assert numbers(panel, "Dunmere", TOTAL, EMPLOYER) == [0.12 * 75_000_000, approx(0.07 * 75_000_000)]


def test_drop_pay_comes_out_on_the_reports_own_word(panel):
    assert numbers(panel, "Elmstead", "adjusted_payroll", TOTAL) == approx([72_000_000, 0.12 * 72_000_000])


def test_a_system_and_its_divisions_are_summed_once(panel):
    summed = [row for row in rows(panel, "Fernwick") if not row["part_of"]]
    assert sum(float(row["adjusted_liability"]) for row in summed) == 506_400_100


def test_a_part_is_marked_only_in_the_years_that_its_whole_has_a_row(workspace):
    earlier = figure("accrued_liability", 9e7, date(2022, 6, 30))
    store_report(workspace, "a.pdf", [figure("accrued_liability", 1e8), earlier], plan="Mockford Police Fund")
    store_report(workspace, "b.pdf", [figure("accrued_liability", 5e8)])
    with workspace.database.write() as session:
        whole, part = session.exec(select(Plan).where(Plan.origin == "report").order_by(Plan.name))
        part.part_of = whole_id = whole.id
    run_stages(Job(workspace, load_settings(), out=workspace.home / "out"), "match")
    found = read_csv(workspace.home / "out" / "panel.csv")
    assert [row["part_of"] for row in found] == ["", "", whole_id]


def test_a_row_names_what_is_in_doubt_and_a_sound_row_nothing(panel):
    assert [row["doubted_fields"] for row in rows(panel, "Cedarton")] == [""]
    (row,) = rows(panel, "Glenholm")
    assert "adjusted_payroll" in row["doubted_fields"].split()
    assert "standard_liability" not in row["doubted_fields"].split()
