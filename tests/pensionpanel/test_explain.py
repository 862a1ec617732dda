import pytest

from fixtures.make import COUNTY, MISPRINT_YEAR, TEACHERS
from tests.commands import read_csv


def test_a_result_leads_through_its_rules_to_printed_pages(demo, cli):
    (row,) = (r for r in read_csv(demo / "panel.csv") if (r["plan"], r["year"]) == (TEACHERS.name, "2023"))
    done = cli("explain", row["plan_id"], 2023, "standard_employer_normal_cost")
    assert done.status == 0
    assert f"standard_employer_normal_cost = {int(row['standard_employer_normal_cost']):,}" in done.out
    assert "rule move_to_mid_year" in done.out
    assert "exampleton-gasb67-2023.pdf page" in done.out
    rate = cli("explain", row["plan_id"], 2023, "employer_normal_cost_rate")
    assert "includes administrative expense" in rate.out


def test_other_readings_of_a_figure_are_shown(demo, cli):
    used, others = cli("explain", TEACHERS.name, 2022, "accrued_liability").out.split("Other readings")
    assert "exampleton-valuation-2022.pdf" in used
    assert "exampleton-valuation-2023.pdf" in others


def test_a_flagged_figure_is_said_to_wait_for_review(demo, cli):
    assert "waits for review" in cli("explain", COUNTY.name, MISPRINT_YEAR, "solvency_retirees").out


def test_explain_keeps_to_the_method_of_the_latest_panel(demo, cli, tmp_path):
    cli("run", "--method", "lenze-2009", "--rate", "5%", "--out", tmp_path / "other")
    assert "standard_rate = 5.00%" in cli("explain", TEACHERS.name, 2023, "standard_rate").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("no such plan", 2023), "no such plan"),
        ((TEACHERS.name, 1950), "has no 1950"),
        ((TEACHERS.name, 2023, "acrued_liability"), "Did you mean accrued_liability"),
    ],
)
def test_a_wrong_plan_year_or_field_is_named(demo, cli, arguments, cause):
    done = cli("explain", *arguments)
    assert (done.status, cause in done.err) == (2, True)
