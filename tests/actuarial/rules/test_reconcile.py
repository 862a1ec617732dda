import pytest
from pytest import approx

from actuarial.records import Value
from actuarial.rules import adjust
from actuarial.standardize import Standard, standardize
from tests.actuarial.rules.plans import VALUATION, adjusted, fact, one_year, plan, printed, rules

TOTAL, EMPLOYER = "adjusted_total_normal_cost", "adjusted_employer_normal_cost"
MEMBERS = "adjusted_member_contributions"
RATES = {"total_normal_cost_rate": 0.12, "member_contribution_rate": 0.05}
GASB = {"gasb_discount_rate": 0.08}


def two_years(before, now):
    return adjusted({2009: VALUATION | GASB | before, 2010: VALUATION | GASB | now}).years[2010]


def codes(year):
    return [doubt.code for doubt in year.doubts]


def test_the_first_source_stands_where_one_other_bears_it_out():
    year = two_years(RATES, {"rollforward_normal_cost": 125.0, "service_cost": 150.0})
    assert (year.number(TOTAL), codes(year)) == (125, [])
    assert "the GASB service cost is 20.0% higher" in year.values[TOTAL].steps[-1].evidence


def test_a_source_that_two_others_contradict_loses():
    year = two_years(RATES, RATES | {"service_cost": 170.0})
    assert (year.number(TOTAL), codes(year)) == (approx(120), [])
    assert "41.7% higher, and is passed over" in year.values[TOTAL].steps[-1].evidence


def test_one_valuations_rate_and_dollars_are_one_voice_and_the_row_is_doubted():
    year = two_years(RATES | {"total_normal_cost": 120.0}, {"service_cost": 170.0})
    (doubt,) = year.doubts
    assert (year.number(TOTAL), doubt.field, doubt.code) == (170, TOTAL, "sources_disagree")
    assert doubt.figures == ((2010, "service_cost"), (2009, "total_normal_cost_rate"))


def test_sources_are_compared_on_one_discount_rate():
    lower = {"discount_rate": 0.07, "gasb_discount_rate": 0.07, "total_normal_cost_rate": 0.12 * 1.25}
    year = two_years(RATES, lower | {"accrued_liability": 11_600.0})
    assert (year.number(TOTAL), codes(year)) == (approx(120), [])
    assert "is 0.3% higher" in year.values[TOTAL].steps[-1].evidence


@pytest.mark.parametrize(
    ("before", "rule"),
    [
        ({}, "use_service_cost"),
        ({"gasb_discount_rate": 0.045}, "method_2a_last_years_rate"),
        ({"cost_method": "projected_unit_credit"}, "method_2a_last_years_rate"),
    ],
)
def test_service_cost_ranks_as_a_schedule_of_changes_only_on_the_funding_basis(before, rule):
    assert rules(two_years(RATES | before, {"service_cost": 123.0}), TOTAL)[0] == rule


def test_an_import_does_not_displace_the_reports_own_figure():
    history = plan({2009: VALUATION, 2010: VALUATION | RATES})
    history.years[2009].values["total_normal_cost_rate"] = Value(0.11, "imported")
    assert adjust(history).years[2010].number(TOTAL) == approx(120)


def test_imports_that_agree_doubt_a_reports_service_cost_but_do_not_outvote_it():
    history = plan({2009: VALUATION | GASB, 2010: VALUATION | GASB | {"service_cost": 140.0}})
    for year in history.years.values():
        year.values["total_normal_cost_rate"] = Value(0.1, "imported")
    year = adjust(history).years[2010]
    assert (year.number(TOTAL), codes(year)) == (140, ["sources_disagree"])


def test_interest_is_moved_on_the_members_part_too():
    start = {"timing": "beginning"}
    for figures in (
        {"total_normal_cost": printed(120.0, **start), "employer_normal_cost": printed(70.0, **start)},
        {"employer_normal_cost_rate": printed(0.07, **start), "member_contribution_rate": 0.05},
    ):
        year = one_year(**figures)
        assert [year.number(TOTAL), year.number(EMPLOYER)] == approx([120 * 1.08**0.5, 70 * 1.08**0.5])


def test_what_members_paid_through_the_year_gets_no_interest():
    year = one_year(
        fact("normal_cost_timing", "beginning"), employer_normal_cost=70.0, member_contributions=50.0
    )
    assert year.number(TOTAL) == approx(70 * 1.08**0.5 + 50)


def test_rates_on_the_pay_of_two_plans_give_way_to_the_printed_dollars():
    rates = {"employer_normal_cost_rate": 0.025, "member_contribution_rate": 0.035}
    year = one_year(**rates, total_normal_cost=150.0, member_contributions=90.0)
    assert [year.number(TOTAL), year.number(MEMBERS)] == [150, 90]


def test_a_rate_without_dollars_goes_on_its_own_base():
    year = one_year(total_normal_cost_rate=0.06, member_contribution_rate=0.035, valuation_payroll=2500.0)
    assert [year.number(name) for name in (TOTAL, EMPLOYER, MEMBERS)] == approx([150, 62.5, 87.5])


def test_last_years_rate_goes_on_its_own_base_where_this_year_has_no_payroll():
    years = {2009: VALUATION | RATES | {"valuation_payroll": 1030.0}, 2010: {"accrued_liability": 10_500.0}}
    assert adjusted(years).years[2010].number(TOTAL) == approx(123.6)


def test_a_rate_is_not_put_on_payroll_that_holds_other_pay():
    year = one_year(total_normal_cost_rate=0.12, total_normal_cost=102.0)
    assert (year.number(TOTAL), codes(year)) == (102, ["payroll_is_not_the_base"])


def test_dollars_far_from_the_rate_lose_where_members_pay_their_rate_on_this_payroll():
    assert one_year(**RATES, total_normal_cost=300.0, member_contributions=51.0).number(TOTAL) == approx(120)


@pytest.mark.parametrize(("paid", "total"), [(51.0, 120), (45.0, 104)])
def test_dollars_a_little_short_lose_only_to_the_printed_base_and_members_payments_together(paid, total):
    year = one_year(**RATES, total_normal_cost=104.0, valuation_payroll=1000.0, member_contributions=paid)
    assert year.number(TOTAL) == approx(total)


def test_next_years_cost_does_not_outvote_the_years_own_schedule():
    year = two_years({}, {"rollforward_normal_cost": 120.0, "total_normal_cost": 105.0})
    assert (year.number(TOTAL), codes(year)) == (120, [])


def test_a_valuations_printed_rate_comes_before_its_present_values():
    year = one_year(**RATES, pv_future_normal_costs=1100.0, pv_future_salaries=10_000.0)
    assert year.number(TOTAL) == approx(120)


def test_a_members_share_held_from_another_year_completes_the_total():
    year = two_years({"member_contributions": 50.0}, {"employer_normal_cost_rate": 0.07})
    assert (year.number(TOTAL), year.values[TOTAL].origin) == (approx(120), "filled")


def test_a_base_in_the_wrong_scale_is_doubted_and_never_multiplied():
    slipped = VALUATION | RATES | {"valuation_payroll": 1_030_000.0}
    years = adjusted({2009: slipped, 2010: {"accrued_liability": 10_500.0}}).years
    assert (years[2009].number(TOTAL), years[2010].number(TOTAL)) == (approx(120), None)
    assert [doubt.field for doubt in years[2009].doubts] == ["valuation_payroll"]


def test_a_members_share_that_no_member_could_pay_is_not_used():
    year = one_year(employer_normal_cost=70.0, expected_member_contributions=800.0, member_contributions=50.0)
    assert year.number(TOTAL) == 120


def test_a_schedule_that_repeats_a_valuations_dollars_shows_their_timing():
    schedule = {"rollforward_normal_cost": printed(125.0, timing="beginning")}
    first = VALUATION | {"total_normal_cost": 120.0, "admin_expense_load": 5.0}
    assert adjusted({2009: first, 2010: VALUATION | schedule}).years[2009].number(TOTAL) == approx(
        120 * 1.08**0.5
    )
    other = first | {"total_normal_cost": 110.0}
    assert adjusted({2009: other, 2010: VALUATION | schedule}).years[2009].number(TOTAL) == 110


def test_a_frozen_plan_has_no_normal_cost_and_takes_none_from_earlier_years():
    open_year = VALUATION | GASB | {"service_cost": 120.0, "member_contributions": 50.0}
    frozen = VALUATION | GASB | {"service_cost": 0.0, "interest_cost": 790.0, "member_contributions": 0.0}
    history = plan({2009: open_year, 2010: frozen, 2011: VALUATION})
    years = standardize(adjust(history), Standard()).years
    for year in (years[2010], years[2011]):
        assert (year.number(TOTAL), year.number("standard_employer_normal_cost"), codes(year)) == (0, 0, [])
    assert adjusted({2009: VALUATION, 2010: frozen}).years[2009].number(TOTAL) is None
    history.years[2010].values["service_cost"] = Value(0.0, "imported")
    assert adjust(history).years[2010].number(TOTAL) == approx(120)
