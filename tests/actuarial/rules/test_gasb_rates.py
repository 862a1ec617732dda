from itertools import pairwise

import pytest
from pytest import approx

from tests.actuarial.rules.plans import BASIS, adjusted, rules

RATE, COST_RATE = "adjusted_discount_rate", "adjusted_normal_cost_discount_rate"
COST, BENEFITS = 21_456_789.0, 48_765_432.0


def schedule(rates, *, years_of_interest=1.0, compound=False, at_new_rate=False, off=0.0):
    """A schedule from 2014 on. `rates` are those at the years' ends, and only the last is printed."""

    def earned(amount, rate, years):
        return amount * ((1 + rate) ** years - 1 if compound else rate * years)

    liability = 987_654_321.0
    years = {2014: {"total_pension_liability": liability}}
    for number, (opening, closing) in enumerate(pairwise(rates), 2015):
        rate = (closing if at_new_rate else opening) + off
        interest = round(
            liability * rate + earned(COST, rate, years_of_interest) - earned(BENEFITS, rate, 0.5)
        )
        change = round(liability * 12 * (opening - closing))
        liability += COST + interest + change - BENEFITS
        years[number] = {
            "total_pension_liability": liability,
            "service_cost": COST,
            "interest_cost": float(interest),
            "assumption_changes": float(change),
            "benefit_payments": BENEFITS,
        }
    years[max(years)]["gasb_discount_rate"] = rates[-1]
    return years


def rates_of(years):
    return [year.number(RATE) for year in adjusted(years).years.values()]


@pytest.mark.parametrize("compound", [False, True])
@pytest.mark.parametrize("years_of_interest", [1.0, 0.5, 0.0])
def test_the_interest_line_gives_earlier_rates_and_the_timing(years_of_interest, compound):
    rates = [0.08, 0.0775, 0.07375, 0.0712, 0.07]
    years = schedule(rates, years_of_interest=years_of_interest, compound=compound)
    assert rates_of(years) == rates
    first = adjusted(years).years[2015]
    assert (first.number(COST_RATE), first.values[RATE].origin) == (0.08, "filled")
    assert first.number("adjusted_total_normal_cost") == approx(COST * 1.08 ** (years_of_interest - 0.5))


def test_interest_that_fits_no_round_rate_gives_none():
    assert rates_of(schedule([0.08, 0.0775, 0.07], off=0.00013)) == [None, None, 0.07]


def test_interest_that_is_all_but_a_known_rates_bears_it_out():
    years = schedule([0.07, 0.07], off=0.00013)
    years[2015]["assumption_changes"] = 1.0
    assert rates_of(years) == [0.07, 0.07]


def test_interest_at_the_new_rate_is_not_taken_for_the_opening_rate():
    years = schedule([0.075, 0.075, 0.07], at_new_rate=True)
    assert rates_of(years) == [0.075, 0.075, 0.07]
    del years[2015]["assumption_changes"]
    assert rates_of(years) == [0.075, 0.075, 0.07]
    assert rules(adjusted(years).years[2015], "adjusted_liability") == ["roll_liability_forward"]


def test_a_year_without_changed_assumptions_carries_the_rate_both_ways():
    quiet = {"total_pension_liability": 1000.0, "assumption_changes": 0.0}
    years = {2014: quiet, 2015: quiet | {"gasb_discount_rate": 0.07}, 2016: quiet}
    years[2017] = quiet | {"assumption_changes": 30.0}
    assert rates_of(years) == [0.07, 0.07, 0.07, None]


def test_a_rate_that_is_the_same_on_both_sides_held_between():
    years = {number: {"total_pension_liability": 1000.0} for number in range(2014, 2021)}
    for number, rate in ((2014, 0.075), (2018, 0.075), (2020, 0.07)):
        years[number]["gasb_discount_rate"] = rate
    assert rates_of(years) == [0.075] * 5 + [None, 0.07]


def test_equal_liabilities_share_their_rate():
    same = {"total_pension_liability": 1000.0, "accrued_liability": 1000.0}
    year = adjusted({2014: same | {"discount_rate": 0.07}}).years[2014]
    assert (year.number(RATE), year.values["adjusted_liability"].origin) == (0.07, "derived")
    assert rules(year, "adjusted_cost_method") == ["same_liability"]


def test_a_cost_method_is_held_from_a_near_year_but_a_rate_is_not():
    years = {2008: {}, 2009: {"discount_rate": 0.0825}, 2010: BASIS}
    result = adjusted({n: figures | {"accrued_liability": 1000.0} for n, figures in years.items()}).years
    assert [year.number(RATE) for year in result.values()] == [None, 0.0825, 0.08]
    assert result[2009].values["adjusted_liability"].origin == "filled"


def test_a_printed_rate_that_next_years_interest_contradicts_is_doubted():
    years = schedule([0.08, 0.0775, 0.07])
    years[2014]["gasb_discount_rate"] = 0.075
    (doubt,) = adjusted(years).years[2014].doubts
    assert (doubt.field, doubt.code) == ("gasb_discount_rate", "rate_contradicts_interest")
    years[2014]["gasb_discount_rate"] = 0.08
    assert not adjusted(years).years[2014].doubts


@pytest.mark.parametrize(("at_new_rate", "rate"), [(False, 0.075), (True, 0.07)])
def test_service_cost_is_at_the_rate_that_its_schedule_bears(at_new_rate, rate):
    years = schedule([0.075, 0.07], at_new_rate=at_new_rate)
    years[2014]["gasb_discount_rate"] = 0.075
    year = adjusted(years).years[2015]
    assert year.number(COST_RATE) == rate
    assert year.number("adjusted_total_normal_cost") == approx(COST * (1 + rate) ** 0.5)


def test_a_year_that_does_not_show_its_timing_takes_that_of_the_years_beside_it():
    years = schedule([0.07] * 4)
    del years[2016]["interest_cost"]
    assert adjusted(years).years[2016].number("adjusted_total_normal_cost") == approx(COST * 1.07**0.5)


def test_interest_that_misses_a_round_rates_by_a_few_dollars_fits_it_by_chance():
    years = schedule([0.07625, 0.07])
    years[2015]["interest_cost"] += 7
    assert rates_of(years) == [None, 0.07]


def test_an_actuary_who_credits_interest_at_the_new_rate_does_so_in_every_year():
    years = schedule([0.075, 0.07, 0.055, 0.06], at_new_rate=True)
    years[2016]["gasb_discount_rate"] = 0.055
    assert rates_of(years) == [None, 0.07, 0.055, 0.06]


def test_interest_at_the_closing_rate_beside_a_large_change_gives_no_opening_rate():
    assert rates_of(schedule([0.07, 0.055], at_new_rate=True)) == [None, 0.055]
