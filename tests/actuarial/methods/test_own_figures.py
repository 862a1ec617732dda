"""A fictional plan whose liability of 1,000 at 7% is 600 for retirees and 400 for the rest."""

from dataclasses import replace

import pytest

from actuarial.discount import Constant
from actuarial.methods.assumptions import Assumptions
from actuarial.methods.factors import factors, rate_factors
from actuarial.methods.own_terms import age_of_leaving
from actuarial.methods.standard import Standard
from actuarial.records import Band, PlanFact, PlanYear, Ref
from actuarial.standardize import standardize
from actuarial.trail import trail
from tests.actuarial.test_standardize import SENSITIVITY, plan, result

PRINTED = {"discount_rate": 0.07, "accrued_liability": 1000.0}


def own(history, rate, method="bea-2013", basis=None):
    return result(history, method, Constant(rate), basis, own_figures=True)


def liability(*args, **more):
    return own(*args, **more).number("standard_liability")


def steady(leaving_age):
    """A hundred members in each five years of age, hired at 25."""
    return tuple(Band(age, age + 4, age - 25, age - 21, 100) for age in range(25, leaving_age, 5))


@pytest.mark.parametrize("method", ["bea-2013", "bea-2018", "lenze-2009", "pbgc-acm", "duration"])
def test_with_nothing_printed_the_method_stands(method):
    found, typical = own(plan(), 0.05, method), result(plan(), method, Constant(0.05))
    for name in ("standard_liability", "standard_employer_normal_cost"):
        assert found.number(name) == typical.number(name)


@pytest.mark.parametrize("method", ["bea-2013", "lenze-2009"])
def test_printed_accrued_benefits_come_back_at_their_own_rate(method):
    assert liability(plan(**PRINTED, accrued_benefits=880.0), 0.07, method) == pytest.approx(880)
    at_six = plan(**PRINTED, accrued_benefits=990.0, accrued_benefits_rate=0.06)
    assert liability(at_six, 0.06, method) == pytest.approx(990, rel=0.001)


def test_accrued_benefits_then_take_only_the_change_of_rate():
    history = plan(**PRINTED, accrued_benefits=880.0)
    moved = rate_factors(Standard(), "accrued_benefit", 0.07, 0.05)
    assert liability(history, 0.05) == pytest.approx(280 * moved[1] + 600 * moved[2])
    done = standardize(history, Standard(own_figures=True))
    behind = {part.ref for part in trail(done, Ref(2022, "standard_liability")).walk()}
    assert Ref(2022, "accrued_benefits") in behind


def test_the_actives_accrued_benefits_serve_where_former_members_are_known():
    assert liability(plan(**PRINTED, accrued_benefits_active=240.0, active_liability=360.0), 0.07) == 880
    assert liability(plan(**PRINTED, accrued_benefits_active=240.0), 0.07) == liability(plan(), 0.07)


@pytest.mark.parametrize("printed", [280.0, 650.0, 1200.0, 880_000.0])
def test_absurd_accrued_benefits_are_not_used(printed):
    assert liability(plan(**PRINTED, accrued_benefits=printed), 0.05) == liability(plan(), 0.05)


@pytest.mark.parametrize(
    ("year", "method", "used"),
    [(2019, "entry_age", True), (2016, "entry_age", False), (2021, "projected_unit_credit", False)],
)
def test_a_nearby_year_on_the_same_cost_method_lends_its_ratio(year, method, used):
    history = plan(adjusted_liability=1200.0, adjusted_active_liability=600.0)
    earlier = plan(**PRINTED, accrued_benefits=880.0, adjusted_cost_method=method)
    history.years[year] = PlanYear(year, earlier.years[2022].values)
    assert (liability(history, 0.07) == pytest.approx(600 + 600 * 0.7)) is used


def test_accrued_benefits_say_nothing_of_a_projected_basis():
    history = plan(**PRINTED, accrued_benefits=880.0)
    assert liability(history, 0.05, "bea-2018") == liability(plan(), 0.05, "bea-2018")


@pytest.mark.parametrize(
    "printed", [{"active_liability": 360.0}, {"inactive_liability": 40.0, "retired_liability": 600.0}]
)
def test_former_members_take_no_change_of_cost_method(printed):
    factor = factors(Standard(), "entry_age", 0.07, 0.07).active_liability
    assert liability(plan(**PRINTED, **printed), 0.07) == pytest.approx(640 + 360 * factor)


@pytest.mark.parametrize(("rate", "printed"), [(0.06, 1110), (0.045, 1400)])
def test_the_printed_liability_nearest_the_standard_rate_sets_the_duration(rate, printed):
    history = plan(**SENSITIVITY, low_risk_rate=0.045, low_risk_liability=1400.0)
    assert liability(history, rate, basis="entry_age") == pytest.approx(printed)


def test_own_duration_alone_keeps_to_the_one_point_sensitivity():
    both = plan(**SENSITIVITY, low_risk_rate=0.045, low_risk_liability=1400.0)
    found = [
        result(one, own_duration=True).number("standard_liability") for one in (both, plan(**SENSITIVITY))
    ]
    assert found[0] == found[1]


def test_a_grid_shows_when_members_leave():
    assert (age_of_leaving(steady(55)), age_of_leaving(steady(65))) == pytest.approx((55, 65))
    half_stay = (*steady(55), Band(55, None, 30, None, 50))
    assert age_of_leaving(half_stay) == pytest.approx(57.5)
    assert age_of_leaving(steady(40)) == 45


def test_earlier_retirement_raises_accrued_benefits_and_steadies_normal_cost():
    police = plan()
    police.years[2022].actives = steady(55)
    active = own(police, 0.07).values["standard_active_liability"]
    assert "retirement at about 55, where the actives of 2022 thin out" in active.steps[0].evidence
    assert active.value > 1.3 * result(police, "bea-2013", Constant(0.07), own_grid=True).number(
        "standard_active_liability"
    )
    costs = [
        result(police, basis="entry_age", **{option: True}).number("standard_total_normal_cost")
        for option in ("own_figures", "own_grid")
    ]
    assert 25 < costs[0] < 0.95 * costs[1]


def test_an_analysts_retirement_age_comes_before_the_grids():
    history = replace(plan(), facts=(PlanFact("average_retirement_age", 52.0, "Experience study"),))
    history.years[2022].actives = steady(65)
    expected = factors(
        Standard("pbgc-acm", assumptions=Assumptions(average_retirement_age=52)), "entry_age", 0.07, 0.05
    )
    assert own(history, 0.05, "pbgc-acm").number("standard_active_liability") == 400 * expected[1]


@pytest.mark.parametrize(
    ("printed", "assumed"),
    [
        ({"cola_type": "none"}, {"cola": 0}),
        ({"cola_rate": 0.03}, {"cola": 0.03}),
        ({"cola_rate": 0.03, "cola_type": "simple"}, {"cola": 1.6 ** (1 / 20) - 1}),
        ({"cola_rate": 0.3}, {}),
        ({"discount_rate": 0.07, "inflation_rate": 0.03}, {"plan_real_rate": 1.07 / 1.03 - 1}),
    ],
)
def test_printed_increases_and_inflation_replace_the_typical_plans(printed, assumed):
    expected = result(plan(), "bea-2018", Constant(0.04), assumptions=Assumptions(**assumed))
    assert liability(plan(**printed), 0.04, "bea-2018") == pytest.approx(
        expected.number("standard_liability")
    )


@pytest.mark.parametrize("basis", ["accrued_benefit", "projected_unit_credit", "entry_age"])
def test_retiring_nearly_all_at_once_is_the_single_retirement_age(basis):
    young = tuple(Band(age, age, age - 25, age - 25, 100) for age in (30, 45, 58))
    once, nearly = (
        factors(
            Standard(
                basis=basis,
                assumptions=Assumptions(
                    retirement_age=60, retirement_rate=rate, actives=young, vesting_years=0
                ),
            ),
            "entry_age",
            0.07,
            0.05,
        )
        for rate in (1, 0.999999)
    )
    assert nearly == pytest.approx(once, rel=1e-4)
