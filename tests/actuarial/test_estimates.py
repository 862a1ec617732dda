"""From fictional plans' reported figures to a state's estimate."""

from datetime import date

import pytest

from actuarial.estimates.calendar_years import sample_years
from actuarial.estimates.population import Population
from actuarial.estimates.scaling import scale_up
from actuarial.records import PlanHistory, PlanYear, Value
from actuarial.standardize import Standard

YEARS = range(2010, 2015)
POPULATION = Population({"active_members": {("OH", year): 2000.0 for year in range(2010, 2016)}})


def plan(plan_id, members, liability, **of_2012):
    figures = {"cost_method": "entry_age", "discount_rate": 0.07}
    figures |= {"active_members": members, "accrued_liability": liability}
    years = {
        year: PlanYear(
            year,
            {
                name: Value(value, "reported", date(year, 12, 31))
                for name, value in (figures | (of_2012 if year == 2012 else {})).items()
            },
        )
        for year in YEARS
    }
    return PlanHistory(plan_id, plan_id, "OH", years)


def ohio(plans, part_of=None):
    found = scale_up((y for one in plans for y in sample_years(one, Standard())), POPULATION, part_of or {})
    return {row.year: row for row in found.rows if row.area == "OH"}, found.notes


@pytest.mark.parametrize(("parts", "counted"), [(("schools", "judges"), 3), (("judges",), 2)])
def test_a_system_and_its_parts_count_once(parts, counted):
    sizes = {"schools": (800, 500e6), "judges": (200, 300e6)}
    plans = [plan("system", 1000, 800e6), plan("city", 1000, 200e6), *(plan(p, *sizes[p]) for p in parts)]
    row = ohio(plans, dict.fromkeys(parts, "system"))[0][2012]
    assert (row.parts["reported_liability"].value, row.sample_share("reported_liability")) == (1e9, 1)
    assert row.counts["plans"] == counted, "the parts stand for the system only where they are all there"


def test_a_slip_of_scale_in_one_year_is_left_out_and_named():
    rows, notes = ohio([plan("city", 1000, 200e6, accrued_liability=200e9), plan("county", 1000, 200e6)])
    assert {row.parts["reported_liability"].value for row in rows.values()} == {400e6}
    assert "Left out, as over 10 times the plan's other years: the liability of city in 2012." in notes


@pytest.mark.parametrize("slip", [{"accrued_liability": 200e3}, {"active_members": 20}])
def test_an_impossible_value_is_left_out_and_named(slip):
    city = plan("city", 1000, 200e6)
    for year in city.years.values():
        year.values["covered_payroll"] = Value(50e6, "reported", date(year.year, 12, 31))
    for name, value in slip.items():
        city.years[2012].values[name] = Value(value, "reported", date(2012, 12, 31))
    rows, notes = ohio([city, plan("county", 1000, 200e6)])
    assert {row.parts["reported_liability"].value for row in rows.values()} == {400e6}
    assert "Left out, as impossible: values in the doubted_fields of city in 2012." in notes
