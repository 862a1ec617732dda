import pytest

from actuarial.discount import SCHEDULES
from actuarial.methods.assumptions import Assumptions
from actuarial.methods.factors import factors, rate_factors
from actuarial.methods.standard import Standard

METHOD = Standard("bea-2018")
HELD_INFLATION = Standard("bea-2013", basis="entry_age")


def test_the_defaults_are_entry_age_and_the_latest_schedule():
    rates = [METHOD.discount_rule.rate_for(year) for year in (2003, 2004, 2012, 2013, 2021, 2022)]
    assert (METHOD.target_basis, rates) == ("entry_age", [0.06, 0.055, 0.05, 0.04, 0.04, 0.05])
    assert SCHEDULES["bea-2018"].rate_for(2022) == 0.04


def test_it_is_a_change_of_rate_alone_where_both_rates_imply_one_inflation():
    rates = 1.049 * 1.02 - 1, 1.025 * 1.02 - 1
    assert factors(METHOD, "entry_age", *rates) == pytest.approx(factors(HELD_INFLATION, "entry_age", *rates))


def test_inflation_falls_with_the_standard_rate_and_only_actives_feel_it():
    found, held = (factors(standard, "entry_age", 0.08, 0.04) for standard in (METHOD, HELD_INFLATION))
    assert 1 < found.normal_cost < 0.9 * held.normal_cost
    assert 1 < found.active_liability < held.active_liability
    assert found.retired_liability == held.retired_liability


def test_a_plan_on_the_standards_own_terms_is_left_alone():
    same = Standard("bea-2018", assumptions=Assumptions(plan_real_rate=0.025))
    assert factors(same, "entry_age", 0.05, 0.05) == (1, 1, 1)


def test_a_printed_sensitivity_is_compared_with_inflation_held():
    assert rate_factors(METHOD, "entry_age", 0.07, 0.06) == factors(HELD_INFLATION, "entry_age", 0.07, 0.06)


def test_with_plans_inflation_held_a_cut_in_their_rate_is_a_real_one():
    held = Standard("bea-2018", assumptions=Assumptions(plan_inflation=1.08 / 1.049 - 1))
    assert factors(held, "entry_age", 0.08, 0.04) == pytest.approx(factors(METHOD, "entry_age", 0.08, 0.04))
    assert factors(held, "entry_age", 0.07, 0.04)[0] < 0.95 * factors(METHOD, "entry_age", 0.07, 0.04)[0]
