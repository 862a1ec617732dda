import pytest

from actuarial.methods import rate_only


def test_pbgc_termination_from_8_to_5():
    found = rate_only.pbgc_termination(0.08, 0.05)
    assert found.active_liability == found.normal_cost == pytest.approx(0.0000003**-0.03, rel=1e-4)
    assert found.retired_liability == pytest.approx(0.00460782**-0.03)


def test_pbgc_acm():
    found = rate_only.pbgc_acm(0.08, 0.06, retirement_age=62)
    assert found.retired_liability == pytest.approx(0.00205487**-0.02)
    assert found.active_liability == pytest.approx(0.00205487**-0.02 * (1.08 / 1.06) ** 12)


@pytest.mark.parametrize(("r", "s", "nyr", "nya"), [(0.06, 0.05, 20, 25), (0.02, 0.09, 12, 30)])
def test_uniform_equals_the_closed_forms(r, s, nyr, nya):
    def paid(rate, years):
        return 1 - (1 + rate) ** -years

    common = (r / s) ** 2 * (1 + s) / (1 + r)
    found = rate_only.uniform(r, s, nyr, nya)
    assert found.retired_liability == pytest.approx(
        common * (nyr * s - paid(s, nyr)) / (nyr * r - paid(r, nyr))
    )
    assert found.active_liability == pytest.approx(
        common * paid(s, nyr) / paid(r, nyr) * paid(s, nya) / paid(r, nya)
    )


def test_uniform_from_6_to_5():
    assert rate_only.uniform(0.06, 0.05, 20, 25)[1:] == pytest.approx((1.18660, 1.05040), abs=1e-5)


def test_ippolito_from_2_to_6():
    assert rate_only.ippolito(0.02, 0.06)[1:] == pytest.approx((0.735, 0.796), abs=0.0005)


def test_duration_gives_new_jerseys_liability():
    factor = rate_only.duration(0.0825, 0.0396, 15).active_liability
    assert 46_373_945_066 * factor == pytest.approx(85_054_746_821, abs=2)
