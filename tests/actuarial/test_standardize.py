import copy
from datetime import date

import pytest

from actuarial.discount import Constant, Schedule, Yields
from actuarial.fields import FIELDS
from actuarial.methods import METHODS
from actuarial.methods.factors import factors
from actuarial.records import Band, PlanHistory, PlanYear, Ref, Value
from actuarial.spread import spread
from actuarial.standardize import Standard, standardize
from actuarial.trail import trail

ADJUSTED = {
    "adjusted_cost_method": "entry_age",
    "adjusted_discount_rate": 0.07,
    "adjusted_normal_cost_method": "entry_age",
    "adjusted_normal_cost_discount_rate": 0.07,
    "adjusted_liability": 1000.0,
    "adjusted_active_liability": 400.0,
    "adjusted_retired_liability": 600.0,
    "adjusted_total_normal_cost": 25.0,
    "adjusted_employer_normal_cost": 10.0,
    "adjusted_member_contributions": 15.0,
}
SENSITIVITY = {"discount_rate": 0.07, "accrued_liability": 1000.0, "accrued_liability_rate_minus_1": 1110.0}
GRID = (Band(55, 59, 25, 29, 100, 60_000),)


def plan(**changes):
    figures = {name: value for name, value in (ADJUSTED | changes).items() if value is not None}
    values = {name: Value(value, "derived", date(2022, 6, 30)) for name, value in figures.items()}
    return PlanHistory("example", "Example", "TX", {2022: PlanYear(2022, values)})


def result(history, *args, **choices):
    return standardize(history, Standard(*args, **choices)).years[2022]


def test_bea_restates_total_normal_cost_and_then_takes_off_members():
    year, found = result(plan()), factors(Standard(), "entry_age", 0.07, 0.05)
    assert (year.values["standard_method"].value, year.number("standard_rate")) == ("bea-2013", 0.05)
    assert year.number("standard_liability") == 400 * found.active_liability + 600 * found.retired_liability
    assert year.number("standard_employer_normal_cost") == 25 * found.normal_cost - 15
    assert not year.missing


def test_normal_cost_is_restated_from_the_valuation_that_it_came_from():
    history = plan(
        adjusted_normal_cost_method="projected_unit_credit", adjusted_normal_cost_discount_rate=0.08
    )
    factor = factors(Standard(), "projected_unit_credit", 0.08, 0.05).normal_cost
    assert result(history).number("standard_total_normal_cost") == 25 * factor


def test_lenze_2009_restates_the_employers_share():
    year = result(plan(adjusted_total_normal_cost=None), "lenze-2009")
    assert year.number("standard_rate") == 0.06
    assert year.number("standard_employer_normal_cost") == pytest.approx(10 * 1.11 * 1.162, rel=0.002)
    assert not year.missing


@pytest.mark.parametrize("method", METHODS)
def test_it_is_pure_repeatable_and_adds_only_known_fields(method):
    history = plan()
    before = copy.deepcopy(history)
    once = standardize(history, Standard(method))
    assert history == before
    assert standardize(once, Standard(method)) == once
    assert set(once.years[2022].values) - set(ADJUSTED) <= set(FIELDS)


def test_the_trail_reaches_every_input():
    history = standardize(plan(), Standard())
    reached = {
        step.ref.field
        for name in ("standard_liability", "standard_employer_normal_cost")
        for step in trail(history, Ref(2022, name)).walk()
        if step.value
    }
    assert set(ADJUSTED) - reached == {"adjusted_liability", "adjusted_employer_normal_cost"}


def test_a_missing_input_is_followed_to_its_cause():
    history = plan(adjusted_total_normal_cost=None)
    history.years[2022].missing |= {
        "adjusted_total_normal_cost": "adjusted_payroll",
        "adjusted_payroll": "covered_payroll",
    }
    year = result(history)
    assert year.missing["standard_employer_normal_cost"] == "covered_payroll"
    assert "standard_employer_normal_cost" not in year.values
    assert "standard_liability" in year.values


@pytest.mark.parametrize(
    ("changes", "lacks"),
    [
        ({"adjusted_cost_method": None}, "cost_method"),
        ({"adjusted_discount_rate": None}, "discount_rate"),
        ({"adjusted_discount_rate": 0.75}, "a plausible discount_rate (it is 75%)"),
        ({"adjusted_discount_rate": 0.0}, "a plausible discount_rate (it is 0%)"),
    ],
)
def test_without_a_method_or_a_usable_rate_nothing_is_guessed(changes, lacks):
    year = result(plan(**changes))
    assert year.missing["standard_liability"] == lacks
    assert "standard_employer_normal_cost" in year.values
    assert year.number("standard_liability") is None


def test_a_method_needs_only_what_it_uses():
    assert not result(plan(adjusted_cost_method=None), "uniform").missing
    year = result(plan(adjusted_active_liability=None, adjusted_retired_liability=None), "duration")
    assert year.number("standard_liability") == pytest.approx(1000 * (1.07 / 1.05) ** 15)


def test_a_year_outside_the_schedule_has_no_rate():
    year = result(plan(), discount=Schedule(((2023, 0.04),)))
    assert year.missing["standard_liability"] == "a rate for 2022 in the schedule 4% from 2023"


def test_a_yield_is_taken_at_the_valuation_date():
    series = Yields("DGS20", ((date(2022, 6, 1), 0.035), (date(2022, 12, 1), 0.04)))
    assert result(plan(), discount=series).number("standard_rate") == 0.035


def test_what_rests_on_a_filled_input_is_filled():
    history = plan()
    history.years[2022].values["adjusted_retired_liability"] = Value(600.0, "filled")
    values = result(history).values
    assert values["standard_liability"].origin == "filled"
    assert values["standard_employer_normal_cost"].origin == "derived"


def test_an_own_grid_serves_nearby_years():
    history = plan()
    history.years[2019] = PlanYear(2019, actives=GRID)
    own, typical = (
        result(history, own_grid=use).values["standard_active_liability"] for use in (True, False)
    )
    assert own.value > typical.value
    assert "the plan's own actives of 2019" in own.steps[0].evidence


def test_a_grid_of_part_of_the_plan_is_not_used():
    history = plan(active_members=400.0)
    history.years[2022].actives = GRID
    own = result(history, own_grid=True).values["standard_active_liability"]
    assert own.value == result(history).number("standard_active_liability")
    assert "typical members" in own.steps[0].evidence


@pytest.mark.parametrize("method", [method for method in METHODS if method != "bea-2018"])
def test_own_duration_gives_back_the_printed_sensitivity(method):
    basis = "entry_age" if Standard(method).target_basis else None
    year = result(plan(**SENSITIVITY), method, Constant(0.06), basis, own_duration=True)
    assert year.number("standard_liability") == pytest.approx(1110)


@pytest.mark.parametrize("assets", [{"net_pension_liability": -100.0}, {"market_assets": 2100.0}])
def test_own_duration_from_the_gasb_sensitivity(assets):
    history = plan(
        gasb_discount_rate=0.07,
        total_pension_liability=2000.0,
        net_pension_liability_rate_plus_1=-300.0,
        **assets,
    )
    value = result(history, "duration", Constant(0.08), own_duration=True).values["standard_liability"]
    assert value.value == pytest.approx(900)
    assert Ref(2022, "net_pension_liability_rate_plus_1") in value.steps[-1].inputs


@pytest.mark.parametrize("printed", [None, 900.0, 1000.0, 1_110_000.0])
def test_an_absent_or_absurd_sensitivity_leaves_the_methods_duration_and_says_so(printed):
    history = plan(**SENSITIVITY | {"accrued_liability_rate_minus_1": printed})
    year = result(history, own_duration=True)
    assert year.number("standard_liability") == result(history).number("standard_liability")
    assert "method's duration stands" in year.values["standard_retired_liability"].steps[0].evidence


def test_spread_runs_each_method_at_one_rate_under_its_own_conventions():
    histories = {"bea-2013": plan(**SENSITIVITY), "lenze-2009": plan(adjusted_employer_normal_cost=None)}
    rows = spread(histories.__getitem__, 2022, Standard())
    plain = {row.method: row for row in rows[: len(METHODS)]}
    assert tuple(plain) == METHODS
    assert {row.rate for row in rows} == {0.05}
    assert plain["bea-2013"].liability == result(plan()).number("standard_liability")
    assert (plain["lenze-2009"].missing, plain["bea-2013"].missing) == ("employer_normal_cost", None)
    assert {row.option for row in rows} == {None, "equation 7", "own duration", "own figures"}
