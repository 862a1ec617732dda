"""What must hold for every method, basis and rate."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actuarial.errors import UsageError
from actuarial.fields import COST_METHODS
from actuarial.methods import BASES, METHODS, MODEL_METHODS, RATE_ONLY_METHODS
from actuarial.methods.assumptions import Assumptions, Worker
from actuarial.methods.factors import factors
from actuarial.methods.standard import Standard

STANDARDS = [Standard(method) for method in RATE_ONLY_METHODS] + [
    Standard(method, basis=basis) for method in MODEL_METHODS for basis in BASES
]
every_standard = pytest.mark.parametrize("standard", STANDARDS, ids=lambda s: f"{s.method}-{s.basis}")
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
rates = st.floats(0, 0.25)
cost_methods = st.sampled_from(COST_METHODS)


@pytest.mark.parametrize("standard", [one for one in STANDARDS if one.method != "bea-2018"])
@seeded
@given(rate=rates)
def test_same_rate_and_method_gives_one(standard, rate):
    """Not bea-2018, which also changes the assumed inflation."""
    assert factors(standard, standard.basis or "entry_age", rate, rate) == (1, 1, 1)


@every_standard
@seeded
@given(method=cost_methods, own=rates, pair=st.tuples(rates, rates).map(sorted))
def test_a_lower_rate_never_lowers_a_liability(standard, method, own, pair):
    lower, higher = (factors(standard, method, own, rate) for rate in pair)
    assert lower.active_liability >= higher.active_liability * (1 - 1e-12) > 0
    assert lower.retired_liability >= higher.retired_liability * (1 - 1e-12) > 0


@every_standard
@seeded
@given(method=cost_methods, own=rates, to=rates)
def test_the_retired_factor_ignores_the_cost_method_and_undoes_itself(standard, method, own, to):
    there, back = factors(standard, method, own, to), factors(standard, "entry_age", to, own)
    assert there.retired_liability * back.retired_liability == pytest.approx(1)


@every_standard
def test_a_zero_rate_is_the_limit_of_small_ones(standard):
    assert factors(standard, "entry_age", 0.07, 0) == pytest.approx(
        factors(standard, "entry_age", 0.07, 1e-9)
    )
    assert factors(standard, "entry_age", 0, 0.07) == pytest.approx(
        factors(standard, "entry_age", 1e-9, 0.07)
    )


@settings(seeded, max_examples=100)
@given(
    assumed=st.builds(
        Assumptions,
        final_average_years=st.integers(1, 55),
        retirement_age=st.integers(45, 70),
        vesting_years=st.integers(0, 30),
        cola=st.floats(0, 0.1),
        productivity_growth=st.floats(-0.02, 0.05),
    ),
    basis=st.sampled_from(BASES),
    method=cost_methods,
    own=rates,
    to=rates,
)
def test_any_allowed_provisions_give_positive_factors(assumed, basis, method, own, to):
    found = factors(Standard(basis=basis, assumptions=assumed), method, own, to)
    assert all(0 < factor < math.inf for factor in found)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("rate", "named"), [(-1, "-100%"), (-0.001, "-0.1%"), (6, "600%"), (math.nan, "nan%")]
)
def test_an_impossible_rate_is_named(method, rate, named):
    with pytest.raises(UsageError, match=f"standard discount rate is {named}"):
        factors(Standard(method), "entry_age", 0.07, rate)
    with pytest.raises(UsageError, match=f"plan's discount rate is {named}"):
        factors(Standard(method), "entry_age", rate, 0.07)


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"method": "bea-2031"}, "Did you mean bea-2013"),
        ({"basis": "pbo"}, "'pbo' is not a basis"),
        ({"method": "uniform", "basis": "entry_age"}, "changes only the discount rate"),
        ({"equation_7": True}, "option of lenze-2009"),
        ({"method": "lenze-2009", "own_grid": True}, "used by bea-2013"),
    ],
)
def test_choices_that_make_no_sense_are_refused(choices, message):
    with pytest.raises(UsageError, match=message):
        Standard(**choices)


def test_names_are_read_in_any_spelling():
    assert Standard("BEA_2013", basis="Entry age") == Standard("bea-2013", basis="entry_age")


def test_the_record_of_a_run_lists_only_changed_assumptions():
    assert Standard().describe()["assumptions"] == {}
    changed = Standard(assumptions=Assumptions(cola=0.01, worker=Worker(age=41))).describe()["assumptions"]
    assert (changed["cola"], changed["worker"]["age"], len(changed)) == (0.01, 41, 2)
