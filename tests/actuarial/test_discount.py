import csv
from datetime import date
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actuarial.discount import BEA_SCHEDULE, Constant, Schedule, Yields, parse_discount, smoothed
from actuarial.errors import UsageError
from tests.shared import SHARED, needs_shared

SERIES = {date(2020, 6, 1): 0.02, date(2020, 6, 2): 0.03, date(2020, 12, 1): 0.045}


def parse(setting):
    return parse_discount(setting, lambda name: SERIES if name == "AAA" else {})


def test_beas_schedule():
    years = (1928, 2000, 2003, 2004, 2009, 2010, 2022)
    assert [BEA_SCHEDULE.rate_for(year) for year in years] == [None, 0.06, 0.06, 0.055, 0.055, 0.05, 0.05]
    assert [parse("BEA-2018").rate_for(year) for year in (2012, 2013)] == [0.05, 0.04]


@pytest.mark.parametrize("setting", [0.06, "0.06", "6%", " 6 % "])
def test_a_constant(setting):
    assert parse(setting) == Constant(0.06)


@pytest.mark.parametrize("setting", [{"2010": 0.05, "2000": "6%"}, "2000=6%, 2010=0.05"])
def test_a_schedule_of_ones_own(setting):
    assert parse(setting) == Schedule(((2000, 0.06), (2010, 0.05)))


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        (6, "ambiguous"),
        ("-1%", "is -1%"),
        ("60%", "is 60%"),
        ({}, "at least one year"),
        ({"soon": "5%"}, "'soon'"),
        ({"2010": "50%"}, "for 2010 is 50%"),
        ("2010=5%,2010=4%", "each once"),
        ("DGS20", "import yields"),
        ("AAA:fast", "AAA:smoothed"),
    ],
)
def test_a_bad_setting_is_named(setting, message):
    with pytest.raises(UsageError, match=message):
        parse(setting)


def test_a_yield_is_that_of_the_valuation_month():
    rule = parse("AAA")
    assert rule.rate_for(2020, date(2020, 6, 30)) == rule.rate_for(2020, date(2020, 7, 1)) == 0.025
    assert rule.rate_for(2020, date(2021, 1, 1)) == 0.045
    assert rule.rate_for(2020) == 0.035
    assert rule.rate_for(2021, date(2021, 6, 30)) is None


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.floats(0, 0.16), min_size=2, max_size=40))
def test_smoothing_keeps_the_criteria(yields):
    rates = list(smoothed(dict(enumerate(yields, 1990))).values())
    changes = [year for year, (before, after) in enumerate(pairwise(rates)) if before != after]
    assert max(rates) <= 0.095
    assert all(abs(after - before) <= 0.01 + 1e-12 for before, after in pairwise(rates))
    assert all(later - earlier >= 3 for earlier, later in pairwise(changes))


def test_smoothing_follows_a_lasting_change_and_leans_to_the_long_run_range():
    rates = smoothed({2000: 0.06} | dict.fromkeys(range(2001, 2010), 0.03))
    assert list(rates.values()) == [0.06] * 3 + [0.05] * 3 + [0.04] * 4


@needs_shared
def test_smoothed_aaa_yields_stay_near_beas_rates():
    with (SHARED / "data" / "fred_AAA.csv").open() as file:
        observed = tuple(
            (date.fromisoformat(day), float(rate) / 100) for day, rate in list(csv.reader(file))[1:]
        )
    rule = Yields("AAA", observed, smooth=True)
    assert max(abs(rule.rate_for(year) - BEA_SCHEDULE.rate_for(year)) for year in range(2000, 2013)) < 0.0101
