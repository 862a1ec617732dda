import pytest

from actuarial.standardize import Standard, standardize
from actuarial.trail import doubted_fields
from tests.actuarial.rules.plans import VALUATION, adjusted, one_year

SOUND = {
    "total_normal_cost_rate": 0.12,
    "employer_normal_cost_rate": 0.07,
    "member_contribution_rate": 0.05,
    "member_contributions": 52.0,
    "retired_liability": 6000.0,
    "active_liability": 3500.0,
    "inactive_liability": 500.0,
    "solvency_member_contributions": 1000.0,
    "solvency_retirees": 6500.0,
    "solvency_active_employer": 2500.0,
    "actuarial_assets": 8000.0,
    "unfunded_liability": 2000.0,
    "benefit_payments": 600.0,
}


def test_a_sound_row_has_no_doubts():
    assert one_year(**SOUND).doubts == ()


@pytest.mark.parametrize(
    ("fault", "code", "field", "suspect"),
    [
        ({"employer_normal_cost_rate": 0.15}, "shares_do_not_sum", "employer_normal_cost_rate", None),
        (
            {"member_contributions": 15.0},
            "shares_do_not_sum",
            "adjusted_employer_normal_cost",
            "member_contributions",
        ),
        ({"retired_liability": 5000.0}, "parts_do_not_sum", "retired_liability", None),
        ({"retired_liability": 7000.0}, "parts_do_not_sum", "retired_liability", None),
        ({"solvency_active_employer": 3500.0}, "parts_do_not_sum", "solvency_retirees", None),
        ({"unfunded_liability": 3000.0}, "parts_do_not_sum", "accrued_liability", None),
        ({"unfunded_liability": 3000.0, "funded_ratio": 0.8}, "parts_do_not_sum", "unfunded_liability", None),
        ({"active_members": 20}, "impossible_ratio", "adjusted_payroll", "covered_payroll"),
        ({"benefit_payments": 6000.0}, "impossible_ratio", "benefit_payments", None),
    ],
)
def test_each_fault_is_named_once_with_the_figure_to_look_at(fault, code, field, suspect):
    (doubt,) = one_year(**SOUND | fault).doubts
    assert (doubt.code, doubt.field, doubt.figures[0]) == (code, field, (2010, suspect or field))


def doubted_years(*changes):

    figures = {n: VALUATION | {"benefit_payments": 600.0} | change for n, change in enumerate(changes, 2008)}
    return [n for n, year in adjusted(figures).years.items() if year.doubts]


def test_a_liability_that_does_not_roll_forward_is_doubted_in_its_own_year_only():
    assert doubted_years({}, {"accrued_liability": 13_000.0}, {"accrued_liability": 10_800.0}) == [2009]


def test_a_change_of_rate_or_a_printed_change_explains_a_jump():
    jump = {"accrued_liability": 12_300.0}
    assert doubted_years({}, jump) == [2009]
    assert doubted_years({}, jump | {"discount_rate": 0.065}) == []
    assert doubted_years({}, jump | {"benefit_changes": 1800.0}) == []
    assert doubted_years({}, {"discount_rate": 0.06}) == [2009]


def test_results_that_rest_on_a_doubted_figure_are_doubted_and_no_others():
    history = standardize(adjusted({2010: VALUATION | SOUND | {"retired_liability": 5000.0}}), Standard())
    doubted = doubted_fields(history, 2010)
    assert {"retired_liability", "adjusted_retired_liability", "standard_liability"} <= doubted
    assert doubted.isdisjoint({"accrued_liability", "standard_employer_normal_cost"})


@pytest.mark.parametrize(
    ("slip", "blamed"),
    [
        ({"active_members": 2000}, "active_members"),
        ({"covered_payroll": 1e3}, "adjusted_payroll"),
        ({"accrued_liability": 1e4}, "adjusted_liability"),
    ],
)
def test_a_sound_year_shows_which_side_of_an_impossible_ratio_is_wrong(slip, blamed):
    sound = VALUATION | {"accrued_liability": 1e7, "covered_payroll": 1e6, "active_members": 20}
    doubts = adjusted({2009: sound, 2010: sound | slip}).years[2010].doubts
    assert [(one.field, *one.also) for one in doubts if one.code == "impossible_ratio"] == [(blamed,)]


def test_with_no_sound_year_both_sides_of_an_impossible_ratio_are_doubted():
    (doubt,) = one_year(active_members=20).doubts
    assert (doubt.field, *doubt.also) == ("adjusted_payroll", "active_members")


@pytest.mark.parametrize(("closing", "doubted"), [(370.0, False), (260.0, True)])
def test_only_a_new_plans_normal_cost_may_be_near_its_liability(closing, doubted):
    first = VALUATION | {"accrued_liability": 250.0, "total_normal_cost": 120.0}
    year = adjusted({2009: first, 2010: first | {"accrued_liability": closing}}).years[2009]
    assert any(doubt.code == "impossible_ratio" for doubt in year.doubts) is doubted
