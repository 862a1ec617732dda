import pytest
from pytest import approx

from actuarial.rules import formulas


def test_equation_21_and_its_inverses():
    assert formulas.roll_forward(1000, 50, 100, 0.08) == approx(1000 + 50 + 0.08 * 1050 - 100 - 4)
    assert formulas.roll_back(1030, 50, 100, 0.08) == approx(1000)
    assert formulas.residual_normal_cost(1000, 1030, 100, 0.08) == approx(50)


def test_the_new_york_city_example_of_lenze_2009():
    assert formulas.restate_by_duration(55.4, 12.7, 0.042, 0.054) == approx(48.4, abs=0.01)
    assert formulas.restate_by_duration(49.8, 11.7, 0.054, 0.042) == approx(57.56, abs=0.01)


@pytest.mark.parametrize("rate", [0, 0.04, 0.08])
def test_level_payments_pay_off_the_balance(rate):
    payment = formulas.level_dollar_payment(1000, rate)
    assert sum(payment / (1 + rate) ** year for year in range(30)) == approx(1000)


def test_trimmed_mean_ignores_extremes():
    assert formulas.trimmed_mean([90, 2, -50]) == 2
    assert formulas.trimmed_mean([-50, 1, 2, 3, 90]) == 2
