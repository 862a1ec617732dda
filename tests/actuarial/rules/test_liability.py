import pytest
from pytest import approx

from tests.actuarial.rules.plans import BASIS, VALUATION, adjusted, fact, one_year, printed, rules

LIABILITY, METHOD, RATE = "adjusted_liability", "adjusted_cost_method", "adjusted_discount_rate"
RETIRED, ACTIVE = "adjusted_retired_liability", "adjusted_active_liability"
REQUIRED = "adjusted_required_contribution"
RATES = {"total_normal_cost_rate": 0.12, "member_contribution_rate": 0.05}
GASB = {"total_pension_liability": 12_000.0, "gasb_discount_rate": 0.06}
SOLVENCY = {
    "solvency_member_contributions": 1000.0,
    "solvency_retirees": 6000.0,
    "solvency_active_employer": 3000.0,
}


def test_a_liability_is_not_paired_with_another_years_rate():
    years = adjusted({2009: {"accrued_liability": 9000.0}, 2010: VALUATION}).years
    assert LIABILITY not in years[2009].values
    assert years[2009].missing[LIABILITY] == "discount_rate"


@pytest.mark.parametrize(("later", "rate"), [(0.08, 0.08), (0.075, None)])
def test_an_assumption_holds_between_two_years_that_share_it(later, rate):
    years = {2008: VALUATION, 2009: {"accrued_liability": 9000.0}, 2010: VALUATION | {"discount_rate": later}}
    assert adjusted(years).years[2009].number(RATE) == rate


def test_the_gasb_liability_keeps_its_own_method_and_rate():
    figures = {"cost_method": "projected_unit_credit", "discount_rate": 0.08, "service_cost": 150.0, **GASB}
    year = adjusted({2015: figures}).years[2015]
    assert [year.values[name].value for name in (LIABILITY, METHOD, RATE)] == [12_000, "entry_age", 0.06]
    assert rules(year, LIABILITY) == ["use_gasb_liability"]
    assert year.number("adjusted_normal_cost_discount_rate") == 0.06
    assert one_year(**GASB).number(LIABILITY) == 10_000


def test_the_gasb_rate_reaches_back_only_over_years_without_assumption_changes():
    earlier = {"total_pension_liability": 11_000.0}
    years = {
        2013: earlier,
        2014: earlier | {"assumption_changes": 5.0},
        2015: GASB | {"assumption_changes": 0.0},
    }
    assert [year.number(RATE) for year in adjusted(years).years.values()] == [None, 0.06, 0.06]


def test_the_solvency_test_gives_the_liability_and_its_split():
    year = adjusted({2010: BASIS | SOLVENCY}).years[2010]
    assert [year.number(name) for name in (LIABILITY, RETIRED, ACTIVE)] == [10_000, 6000, 4000]
    assert year.values[ACTIVE].origin == "derived"


def test_an_aggregate_plans_liability_is_entry_age_unless_it_is_just_its_assets():
    disclosed = one_year(cost_method="aggregate", actuarial_assets=9000.0)
    assert (disclosed.values[METHOD].value, disclosed.values[LIABILITY].origin) == ("entry_age", "derived")
    assert one_year(cost_method="aggregate", actuarial_assets=10_000.0).values[LIABILITY].origin == "filled"
    assert one_year(cost_method="aggregate", actuarial_assets=10_000.0, **GASB).number(LIABILITY) == 12_000


def test_frozen_plans_pass_as_the_nearest_method_unless_an_analyst_knows_better():
    year = one_year(cost_method="frozen_attained_age", **RATES)
    assert (year.values[METHOD].value, year.values[METHOD].origin) == ("projected_unit_credit", "filled")
    assert year.values["adjusted_total_normal_cost"].origin == "filled"
    known = one_year(fact("liability_cost_method", "entry age"), cost_method="frozen_attained_age")
    assert (known.values[METHOD].value, known.values[LIABILITY].origin) == ("entry_age", "derived")


def test_frozen_years_are_back_cast_from_the_first_entry_age_valuation():
    flows = VALUATION | {"benefit_payments": 500.0}
    frozen = flows | RATES | {"cost_method": "frozen_initial_liability", "total_normal_cost_rate": 0.2}
    years = adjusted({2008: frozen, 2009: frozen, 2010: flows | RATES}, conventions="lenze-2009").years
    for year in (2008, 2009):
        assert (years[year].number(LIABILITY) + 120) * 1.08 - 520 == approx(years[year + 1].number(LIABILITY))
        assert years[year].values[LIABILITY].origin == "filled"
        assert years[year].number("adjusted_total_normal_cost") == approx(120)


def test_the_year_between_biennial_valuations_is_added():
    later = VALUATION | RATES | {"accrued_liability": 12_100.0}
    year = adjusted({2008: VALUATION | RATES, 2010: later}).years[2009]
    assert (year.number(LIABILITY), year.values[LIABILITY].origin) == (approx(11_000), "filled")
    assert year.values[LIABILITY].date.isoformat() == "2009-06-30"
    assert year.number("adjusted_employer_normal_cost") == approx(70)


def test_across_a_change_of_rate_the_earlier_valuation_is_rolled_forward():
    years = {
        2008: VALUATION | RATES,
        2009: {"benefit_payments": 500.0},
        2010: VALUATION | {"discount_rate": 0.07},
    }
    year = adjusted(years).years[2009]
    assert year.number(RATE) == 0.08
    assert year.number(LIABILITY) == approx((10_000 + 120 / 1.08**0.5) * 1.08 - 520)


def test_long_gaps_stay_empty():
    assert list(adjusted({2005: VALUATION | RATES, 2010: VALUATION | RATES}).years) == [2005, 2010]


def test_missing_splits_are_interpolated_and_extrapolated():
    retired = {2003: 4000.0, 2005: 4400.0, 2006: 4500.0}
    years = {
        year: VALUATION | ({"retired_liability": retired[year]} if year in retired else {})
        for year in range(2002, 2010)
    }
    result = adjusted(years).years.values()
    assert [y.number(RETIRED) for y in result] == approx([4000, 4000, 4200, 4400, 4500, 4600, 4700, 4700])
    assert [y.year for y in result if y.values[ACTIVE].origin == "derived"] == [2003, 2005, 2006]


@pytest.mark.parametrize(
    ("facts", "figures", "retired"),
    [
        ([], {}, 5250),
        ([], {"retired_liability": 50_000.0}, 5250),
        ([], SOLVENCY | {"solvency_active_employer": 9000.0}, 5250),
        ([], {"active_liability": 3000.0, "inactive_liability": 500.0}, 6500),
        ([], {"active_members": 0.0}, 10_000),
        ([fact("retired_liability_share", "80%")], {}, 8000),
    ],
)
def test_the_split_without_a_usable_printed_one(facts, figures, retired):
    assert one_year(*facts, **figures).number(RETIRED) == approx(retired)


def test_a_required_contribution_is_worked_out_where_none_is_printed():
    year = one_year(**RATES, actuarial_assets=9000.0)
    assert year.number(REQUIRED) == approx(70 + 82.25, abs=0.01)
    assert one_year(**RATES, actuarial_assets=9000.0, required_contribution=140.0).number(REQUIRED) == 140


@pytest.mark.parametrize(("assets", "required"), [(9000.0, 110), (12_000.0, 0)])
def test_a_required_contribution_of_zero_is_believed_only_of_a_plan_in_surplus(assets, required):
    printed = {2008: 100.0, 2009: 0.0, 2010: 120.0}
    years = {
        y: VALUATION | {"actuarial_assets": assets, "required_contribution": v} for y, v in printed.items()
    }
    assert adjusted(years).years[2009].number(REQUIRED) == required


@pytest.mark.parametrize(
    ("benefits", "retired"), [(500.0, 5250), (1100.0, 8800), (1500.0, 10_000), (50.0, 700)]
)
def test_the_average_split_is_held_to_what_the_plans_benefits_allow(benefits, retired):
    assert one_year(benefit_payments=benefits).number("adjusted_retired_liability") == approx(retired)


@pytest.mark.parametrize(
    ("payroll", "benefits", "retired"), [(200.0, 650.0, 8400), (200.0, 500.0, 7000), (2.0, 650.0, 5250)]
)
def test_a_closed_plans_small_payroll_raises_the_split_as_far_as_benefits_allow(payroll, benefits, retired):
    assert one_year(covered_payroll=payroll, benefit_payments=benefits).number(RETIRED) == approx(retired)


@pytest.mark.parametrize(("cost", "retired"), [(0.0, 9100), (20.0, 8000), (200.0, 5250)])
def test_with_no_payroll_a_small_service_cost_shows_a_plan_of_retirees(cost, retired):
    schedule = {"total_pension_liability": 10_000.0, "gasb_discount_rate": 0.08, "interest_cost": 777.0}
    year = adjusted({2010: schedule | {"service_cost": cost, "benefit_payments": 650.0}}).years[2010]
    assert year.number(RETIRED) == approx(retired)


def test_a_year_between_valuations_on_two_rates_rolls_forward_on_its_own_dollars():
    first = {"cost_method": "entry_age", "discount_rate": 0.08, "accrued_liability": 10_000.0}
    years = {
        2008: first | {"total_normal_cost": printed(200.0, timing="beginning")},
        2009: {"benefit_payments": 600.0},
        2010: first | {"discount_rate": 0.075},
    }
    rolled = adjusted(years).years[2009].values["adjusted_liability"]
    assert (rolled.value, rolled.origin) == (approx(10_200 * 1.08 - 600 * 1.04), "filled")
