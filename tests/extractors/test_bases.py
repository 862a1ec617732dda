import pytest

from extractors.vocabulary.loading import read as vocabulary
from tests.extractors.pages import SUMMARY, accepted, facts, read

STATEMENTS = vocabulary("bases.toml")["statement"]


@pytest.mark.parametrize("statement", STATEMENTS, ids=lambda one: one["example"][:40])
def test_each_statement_reads_its_example(tmp_path, statement):
    found = facts(read(tmp_path, SUMMARY, f"Notes on the Pension Valuation\n{statement['example']}"))
    wanted = 0.0486 if statement["field"].endswith("rate") else 71_234_000
    assert found[statement["field"], 2023].value == pytest.approx(wanted)


def test_last_years_base_is_not_this_years(tmp_path):
    page = "Notes\nIn the prior valuation, the payroll on which normal costs are based was $71,234,000."
    assert ("valuation_payroll", 2023) not in facts(read(tmp_path, SUMMARY, page))


def test_payroll_is_read_by_kind_of_member(tmp_path):
    page = """
Summary of Member Data
  June 30, 2023
Total Payroll
Defined benefit plan members  $70,100,200
Defined contribution plan members  9,000,100
DROP participants  3,000,100
Total  82,100,400
"""
    found = accepted(read(tmp_path, SUMMARY, page))
    names = ("defined_benefit_payroll", "defined_contribution_payroll", "drop_payroll")
    assert [found.get((name, 2023)) for name in names] == [70_100_200, 9_000_100, 3_000_100]


CONTRIBUTIONS = """
Schedule of Employer Contributions
Year Ended June 30  2023  2022  2021
Actuarially determined contribution  $9,300,000  $9,200,000  $9,100,000
Contributions in relation to it  9,000,000  9,000,000  9,000,000
Contribution deficiency  300,000  200,000  100,000
Covered payroll*  72,100,300  78,100,200  70,100,100
"""


def test_a_footnote_that_leaves_out_defined_contribution_pay_marks_every_year(tmp_path):
    found = accepted(read(tmp_path, SUMMARY, CONTRIBUTIONS + "*Excludes the Defined Contribution Plan."))
    assert [found["defined_benefit_payroll", year] for year in (2021, 2023)] == [70_100_100, 72_100_300]


@pytest.mark.parametrize(
    ("note", "holds"),
    [
        ("*Includes DROP payroll.", [True, True, True]),
        ("*Does not include the pay of DROP members.", [False, False, False]),
        (
            "*As the standard defines it, except for 06/30/2022, which includes DROP payroll.",
            [None, True, None],
        ),
    ],
)
def test_a_footnote_on_drop_pay_speaks_only_for_the_years_that_it_names(tmp_path, note, holds):
    found = facts(read(tmp_path, SUMMARY, CONTRIBUTIONS + note))
    assert [found["covered_payroll", year].includes_drop for year in (2021, 2022, 2023)] == holds


def test_accrued_benefits_are_the_total_and_never_the_vested_part_or_the_liability(tmp_path):
    page = """
Statement of Accumulated Plan Benefits
  June 30, 2023
Actuarial present value of vested accumulated plan benefits  $410,100,200
Non-vested benefits  20,000,100
Total actuarial present value of accumulated plan benefits  430,100,300
Assumed rate of return  6.50%
"""
    extraction = read(tmp_path, SUMMARY, page)
    found = accepted(extraction)
    assert (found["accrued_benefits", 2023], found["accrued_liability", 2023]) == (430_100_300, 500_400_100)
    assert facts(extraction)["accrued_benefits_rate", 2023].value == 0.065
    assert ("discount_rate", 2023) not in found


def test_the_accumulated_benefit_obligation_is_accrued_benefits(tmp_path):
    page = """
Accumulated Benefit Obligation - ASC 960
  June 30, 2023
Active members  $130,100,200
Annuitants  300,000,100
Total accumulated benefit obligation  430,100,300
Unfunded accumulated benefit obligation  30,100,300
"""
    assert accepted(read(tmp_path, SUMMARY, page))["accrued_benefits", 2023] == 430_100_300


def test_the_low_default_risk_liability_is_read_from_a_table(tmp_path):
    page = """
Low-Default-Risk Obligation Measure
  June 30, 2023
Low-default-risk obligation measure  $720,500,100
Less the valuation's liability  500,400,100
Difference  220,100,000
"""
    assert accepted(read(tmp_path, SUMMARY, page))["low_risk_liability", 2023] == 720_500_100


def schedule(line, change):
    return f"""
Schedule of Changes in the Net Pension Liability
Year Ended June 30  2023  2022
Service cost  10,400,000  10,300,000
Interest  35,400,000  34,300,000
Benefit payments  (24,000,000)  (23,000,000)
Net change in total pension liability  21,800,000  21,600,000
Total pension liability - beginning  478,600,100  457,000,100
Total pension liability - ending  500,400,100  478,600,100
Contributions - employer  15,000,000  15,000,000
{line}Net investment income  30,100,000  29,100,000
Benefit payments  (24,000,000)  (23,000,000)
Administrative expense  (400,000)  (400,000)
Net change in plan fiduciary net position  {change}  {change}
"""


@pytest.mark.parametrize(
    ("line", "change", "paid"),
    [
        ("", "20,700,000", 0),
        ("Contributions - member  -  -\n", "20,700,000", 0),
        ("Contributions - member  4,000,000  4,000,000\n", "24,700,000", 4_000_000),
        ("Payroll deductions  4,000,000  4,000,000\n", "24,700,000", None),
        ("", "24,700,000", None),
    ],
)
def test_members_paid_nothing_only_where_the_schedule_adds_up_without_them(tmp_path, line, change, paid):
    found = accepted(read(tmp_path, SUMMARY, schedule(line, change)))
    assert found.get(("member_contributions", 2023)) == paid


def test_the_schedules_member_contributions_beat_the_statements(tmp_path):
    statement = """
Statement of Changes in Fiduciary Net Position
Year Ended June 30, 2023
Member contributions  $4,150,000
Employer contributions  15,000,000
Net investment income  30,100,000
Total additions  49,250,000
Benefit payments  24,000,000
"""
    page = schedule("Contributions - member  4,000,000  4,000,000\n", "24,700,000")
    assert accepted(read(tmp_path, SUMMARY, statement, page))["member_contributions", 2023] == 4_000_000
