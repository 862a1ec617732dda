import json

import numpy as np
import pandas as pd
import pytest

from actuarial.errors import InputError
from pensionpanel import analyses
from pensionpanel.analyses import Funding
from tests.importers.samples import load, ppd

TRUE = {
    "ACT": {"const": -900, "REQ": 0.94, "STOCK": 13, "UNEMPD": -120, "UNION": -11},
    "REQ": {"const": -2000, "AVEPAY": 0.24, "BEN": 710, "STOCK": -13, "WDOT": 427, "ROR": -423},
    "AVEPAY": {"const": 3000, "REQ": 3.2, "ACT": -3.5, "WA": 0.93, "UNION": 74, "UNEMPD": 760},
}


def simulated(count, leak=0.0):
    """Solved from the three equations, with correlated errors. `leak` lets an instrument into the first."""
    draw = np.random.default_rng(7)
    spreads = {
        "STOCK": (90, 15),
        "UNEMPD": (0, 1.5),
        "UNION": (40, 8),
        "BEN": (1.75, 0.3),
        "WDOT": (5.6, 1),
        "ROR": (7.6, 0.6),
        "WA": (18000, 3000),
    }
    data = pd.DataFrame({name: draw.normal(*spread, count) for name, spread in spreads.items()}).assign(
        const=1
    )
    shocks = (draw.normal(size=(count, 3)) + draw.normal(size=(count, 1))) * (200, 200, 900)
    shocks[:, 0] += leak * (data.WDOT - 5.6)
    given = np.column_stack(
        [
            sum(value * data[name] for name, value in terms.items() if name not in TRUE)
            for terms in TRUE.values()
        ]
    )
    feedback = np.array([[terms.get(name, 0) for name in TRUE] for terms in TRUE.values()])
    data[list(TRUE)] = np.linalg.solve(np.eye(3) - feedback, (given + shocks).T).T
    return data


def test_the_known_coefficients_are_recovered():
    equations = analyses.fit_funding_model(simulated(4000).to_dict("records"))
    assert [equation.sargan_degrees for equation in equations] == [3, 2, 2]
    for equation in equations:
        assert equation.sargan_p > 0.01
        for name, value in TRUE[equation.dependent].items():
            assert abs(equation.coefficients[name] - value) < 3.5 * equation.standard_errors[name]
    assert equations[0].standard_errors["REQ"] < 0.02


def test_an_invalid_instrument_fails_the_overidentification_test():
    assert analyses.fit_funding_model(simulated(4000, leak=150).to_dict("records"))[0].sargan_p < 0.001


@pytest.mark.parametrize(
    ("data", "cause"), [(simulated(9), "at least 16"), (simulated(40).assign(BEN=2), "BEN is the same")]
)
def test_data_that_cannot_identify_the_model_are_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        analyses.fit_funding_model(data.to_dict("records"))


def test_the_command_joins_the_users_file(cli, tmp_path):
    data = simulated(60)
    keys = {"plan_id": [f"plan-{at}" for at in data.index], "year": 2010}
    plans = {
        "liability": 100,
        "market_assets": data.STOCK,
        "active_members": 10,
        "covered_payroll": 10 * data.AVEPAY,
    }
    plans |= {"required_contribution": 10 * data.REQ, "employer_contributions": 10 * data.ACT}
    pd.DataFrame(
        keys | plans | {"discount_rate": data.ROR / 100, "wage_growth_rate": data.WDOT / 100}
    ).to_csv(tmp_path / "plans.csv")
    states = {
        "union": data.UNION / 100,
        "unemployment_change": data.UNEMPD / 100,
        "benefit_rate": data.BEN / 100,
    }
    pd.DataFrame(keys | states | {"private_pay": data.WA}).to_csv(tmp_path / "states.csv")
    command = ("funding", "model", tmp_path / "states.csv", "--from", tmp_path / "plans.csv")
    found = json.loads(cli(*command, "--format", "json").out)[0]["coefficients"]
    assert found == pytest.approx(analyses.fit_funding_model(data.to_dict("records"))[0].coefficients)
    assert "Sargan p" in cli(*command).out
    pd.DataFrame(keys | states).to_csv(tmp_path / "states.csv")
    assert "no column private_pay" in cli(*command).err
    lines = cli(*command, "--without", "private_pay", "--format", "csv").out.splitlines()
    assert not any(",WA," in line for line in lines)
    assert next(line for line in lines if line.startswith("ACT,REQ")).endswith(",0.94,0.13")


def test_the_panel_alone_identifies_two_equations(cli, tmp_path):
    data = simulated(60)
    plans = {
        "plan_id": data.index,
        "year": 2010,
        "liability": 100,
        "market_assets": data.STOCK,
        "active_members": 1,
        "retired_members": [9] + [1] * 59,
        "covered_payroll": data.AVEPAY,
        "required_contribution": data.REQ,
        "employer_contributions": data.ACT,
        "discount_rate": data.ROR / 100,
        "wage_growth_rate": data.WDOT / 100,
    }
    pd.DataFrame(plans).to_csv(tmp_path / "plans.csv")
    command = ("funding", "model", "--from", tmp_path / "plans.csv", "--format", "json")
    assert "Give the file STATES" in cli(*command).err
    assert "Did you mean union" in cli(*command, "--without", "unions").err
    assert "In 1 plan-year nearly all members are retired" in cli(*command, "--without", "all").err
    done = cli(*command, "--without", "all", "--open-only")
    fitted = {one["dependent"]: one["observations"] for one in json.loads(done.out)}
    assert fitted == {"ACT": 59, "AVEPAY": 59}
    assert "REQ equation is left out" in done.err


def test_an_equation_with_no_instrument_to_spare_has_no_sargan_test():
    equations = analyses.fit_funding_model(simulated(400).to_dict("records"), ("UNION", "UNEMPD", "BEN"))
    assert [(one.sargan_degrees, one.sargan_p is None) for one in equations] == [
        (2, False),
        (0, True),
        (1, False),
    ]


def test_the_weighted_ratios_of_table_1():
    mean = {
        "liability": 5884.93,
        "market_assets": 4940.11,
        "required_contribution": 2316,
        "employer_contributions": 2069,
    }
    summary = analyses.summarize_funding(
        [
            Funding("mean", 1988, **mean, discount_rate=0.0761, wage_growth_rate=0.0563),
            Funding("unknown", 1988),
        ]
    )
    assert (summary.weighted_stock_ratio, summary.weighted_flow_ratio) == pytest.approx(
        (0.84, 0.89), abs=0.005
    )
    assert summary.mean_spread == pytest.approx(0.0198)
    assert analyses.unemployment_change(dict(enumerate([5, 5, 5, 5, 5, 8, 6], 2004)), 2010) == 2


def test_the_alternative_liabilities():
    own = {"liability": 100, "retired_liability": 0, "active_members": 1e9, "retired_members": 1}
    found = analyses.alternative_liabilities(
        Funding("a", 1988, **own, discount_rate=0.07, wage_growth_rate=0.05), 0.11
    )
    assert (found["pbo_1"], found["pbo_2"], found["pbo_3"]) == pytest.approx((73.5, 100, 100), abs=0.01)
    assert found["pbo_4"] == pytest.approx(
        100 * (1.07 / 1.08) ** 23 * (1 - 1.08**-14) / 0.08 / ((1 - 1.07**-14) / 0.07)
    )


def test_ratios_come_from_the_panel(cli, tmp_path):
    load(cli, tmp_path, "ppd", ppd().replace("ActAssets_GASB", "MktAssets_net"))
    (row,) = json.loads(
        cli("funding", "ratios", "--plan", "Mockford Teachers", "--years", 2008, "--format", "json").out
    )
    assert (row["stock_ratio"], row["flow_ratio"]) == (0.8, None)
    assert "1,000,000,000" in cli("funding", "liabilities", "--years", 2008).out
