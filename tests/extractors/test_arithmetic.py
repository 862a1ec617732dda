"""What arithmetic must not find. What it must find is among the pages of test_manners.py."""

from tests.extractors.pages import SUMMARY, draw, facts, read
from tests.extractors.typesetting import typeset

KNOWN = """
^Funded Position, June 30, 2023
Actuarial accrued liability | $500,400,100
Unfunded accrued liability | 100,249,400
"""


def found(tmp_path, *pages):
    return facts(read(tmp_path, *map(typeset, pages)))


def test_the_cell_must_stand_in_line_with_another_term(tmp_path):
    row = "Held by the trustees | 400,150,700"
    assert found(tmp_path, KNOWN + row)["actuarial_assets", 2023].value == 400_150_700
    elsewhere = f"^Payroll and Other Matters\nFees | 1,200\nRents | 3,400\n{row}"
    assert ("actuarial_assets", 2023) not in found(tmp_path, f"{KNOWN}Funded ratio | 80.0%", elsewhere)


def test_a_field_that_a_label_names_is_not_sought(tmp_path):
    page = f"{KNOWN}Held by the trustees | 400,150,700\nActuarial value of assets | 399,000,100"
    fact = found(tmp_path, page)["actuarial_assets", 2023]
    assert (fact.value, fact.status, fact.alternatives) == (399_000_100, "flagged", ())


def test_the_market_value_is_not_taken_for_the_smoothed_one(tmp_path):
    market = (
        "^Assets, June 30, 2023\nCash | 150,700\nBonds | 400,000,000\nMarket value of assets | 400,150,700"
    )
    assert ("actuarial_assets", 2023) not in found(
        tmp_path, f"{KNOWN}Held by the trustees | 400,150,700", market
    )


def test_round_figures_add_up_by_chance(tmp_path):
    page = "^Funded Position, June 30, 2023 (in millions)\nActuarial accrued liability | $50\n"
    page += "Unfunded accrued liability | 10\nBuildings | 40"
    assert ("actuarial_assets", 2023) not in found(tmp_path, page)


def test_a_column_that_fits_in_one_year_of_many_is_passed_over(tmp_path):
    page = """
^History of Contribution Rates
 | Member | Employer |
Valuation | Contribution | Normal | Rate
Date | Rate | Cost | Enacted
6/30/2020 | 7.00% | 7.11% | 12.50%
6/30/2021 | 7.00 | 7.02 | 14.02
6/30/2022 | 7.00 | 7.15 | 15.50
6/30/2023 | 7.00 | 7.24 | 17.00
"""
    fields = {field for field, _ in found(tmp_path, page)}
    assert fields == {"member_contribution_rate", "employer_normal_cost_rate"}


def test_the_net_liability_rolls_forward_too_but_is_not_the_total(tmp_path):
    page = """
^Changes in the Net Pension Liability, Year Ended June 30, 2023
Opening amount | $111,085,475
Service cost | 10,498,210
Interest | 33,590,870
Employer contributions | (12,840,310)
Net investment income | (31,526,275)
Closing amount | $110,807,970
"""
    assert {field for field, _ in found(tmp_path, page)}.isdisjoint({"total_pension_liability"})


def test_a_sensitivity_is_accepted_where_it_bends_about_the_reports_own_figure(tmp_path):
    def status(lower):
        page = """
^Net Pension Liability at June 30, 2023
Total pension liability | $503,118,420
Plan fiduciary net position | 392,310,450
Net pension liability | $110,807,970
"""
        sensitivity = f"""
^Sensitivity to the Discount Rate
 | 1% Decrease | Current Rate | 1% Increase
Net pension liability | ${lower} | $110,807,970 | $58,410,450
---
Inflation | 2.50%
Payroll growth | 3.00%
"""
        return found(tmp_path, page, sensitivity)["net_pension_liability_rate_minus_1", 2023].status

    assert (status("174,099,850"), status("274,099,850")) == ("accepted", "flagged")


def test_a_figure_in_words_with_few_digits_waits_for_an_analyst(tmp_path):
    page = """
^Highlights, June 30, 2023
Actuarial accrued liability | $2.5 billion
Actuarial value of assets | $2.0 billion
Unfunded liability | $0.5 billion
"""
    fact = found(tmp_path, page)["accrued_liability", 2023]
    assert (fact.value, fact.flags[0].partition(":")[0]) == (2.5e9, "rounded")


def test_a_figure_that_may_be_the_tail_of_a_split_one_is_flagged(tmp_path):
    def page(canvas):
        draw(
            canvas, "Payroll\n  June 30, 2023\nActive members  1,000\nCovered payroll  5,210,300\nFees  9,100"
        )
        canvas.drawRightString(560 - canvas.stringWidth("5,210,300") - 6.4, 655, "7")

    fact = facts(read(tmp_path, SUMMARY, page))["covered_payroll", 2023]
    assert any(flag.startswith("fragment: it may be part of 75,210,300") for flag in fact.flags)
