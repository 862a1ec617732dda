from datetime import date

import pytest

from actuarial.records import PlanHistory, PlanYear, Value
from benchmarks import printed_figures as benchmark

PRINTED = {
    "cost_method": "entry_age",
    "discount_rate": 0.07,
    "accrued_liability": 1000.0,
    "retired_liability": 600.0,
    "accrued_liability_rate_minus_1": 1110.0,
    "accrued_benefits": 880.0,
    "low_risk_rate": 0.05,
    "low_risk_liability": 1250.0,
}


def test_each_printed_figure_is_predicted_without_being_seen():
    values = {name: Value(value, "reported", date(2022, 6, 30)) for name, value in PRINTED.items()}
    plan = PlanHistory("example", "Example", "TX", {2022: PlanYear(2022, values)})
    found = {(error.figure, error.standard): error.value for error in benchmark.errors([plan])}
    assert found[benchmark.ONE_POINT, "duration"] == pytest.approx((1.07 / 1.06) ** 15 / 1.11 - 1)
    assert found[benchmark.LOW_RISK, "duration"] == pytest.approx((1.07 / 1.05) ** 15 / 1.25 - 1)
    for figure in (benchmark.ONE_POINT, benchmark.ACCRUED):
        assert found[figure, "bea-2013 --own-figures"] == found[figure, "bea-2013"] != 0
    assert found[benchmark.ACCRUED, "bea-2013"] == pytest.approx(
        found[benchmark.ACCRUED_ACTIVE, "bea-2013"] * 280 / 880
    )
