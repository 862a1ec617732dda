import json

import pytest

from pensionpanel import analyses
from tests.shared import ROOT

EXAMPLES = ROOT / "docs" / "examples"
ITEMS = (
    "pay",
    "life_insurance",
    "health_insurance",
    "retiree_health",
    "legally_required",
    "employer_normal_cost",
    "market_normal_cost",
)


def _totals(amounts, **more):
    return {
        cost.item: cost for cost in analyses.employment_cost(**dict(zip(ITEMS, amounts, strict=True)), **more)
    }


@pytest.mark.parametrize(
    ("amounts", "stated", "market"),
    [
        ((59963, 379, 10284, 7898, 5397, 4673, 11698), 88594, 95618),
        ((63851, 322, 10284, 8099, 5747, 5028, 12465), 93331, 100768),
    ],
)
def test_the_lines_of_table_1_add_up_to_its_totals(amounts, stated, market):
    costs = _totals(amounts, workers=1)
    assert (costs["total_as_reported"].per_worker, costs["total_at_market_rate"].per_worker) == pytest.approx(
        (stated, market), abs=1
    )


@pytest.mark.parametrize(
    ("amounts", "budget", "total", "share"),
    [
        ((11070746, None, 2291748, 2052215, 400647, 0, 2907082), 28005334, 18722438, 0.669),
        ((5557740, None, 710545, 575387, 191409, 0, 1386282), 12308170, 8421364, 0.684),
    ],
)
def test_the_lines_of_table_7_add_up_to_its_share_of_the_budget(amounts, budget, total, share):
    found = _totals(amounts, budget=budget)["total_at_market_rate"]
    assert (found.amount, round(found.share_of_budget, 3)) == (pytest.approx(total, abs=1), share)


# Table 2: pay, the employer's normal cost as reported, and what the paper makes of it at 3.96%. It does not
# print members' rates, so these are the plans' own for 2009, as the Public Plans Database has them.
@pytest.mark.parametrize(
    ("pay", "reported", "member_rate", "printed"),
    [
        (49_603, 2_897, 0.056, 7_810),
        (32_958, 1_726, 0.056, 4_824),
        (67_423, 4_848, 0.0571, 11_891),
        (66_439, 11_032, 0.0857, 25_005),
        (84_539, 13_669, 0.0857, 31_108),
    ],
)
def test_table_2s_market_cost_follows_from_the_reported_one(pay, reported, member_rate, printed):
    cost = analyses.market_normal_cost(reported, member_rate * pay, 0.0825, 0.0396)
    assert cost == pytest.approx(printed, rel=0.03)


def test_the_market_rate_applies_to_the_whole_normal_cost_without_offsets(cli):
    lines = json.loads(
        cli("cost", "workers", EXAMPLES / "workforce.csv", "--market-rate", "3.96%", "--format", "json").out
    )
    amounts = {line["item"]: line["amount"] for line in lines}
    assert amounts["pension_at_market_rate"] == pytest.approx(1.9e6 * (1.0825 / 1.0396) ** 15 - 8e5)
    assert "life_insurance" not in amounts


def test_appendix_2(cli):
    total = json.loads(
        cli("cost", "unfunded", EXAMPLES / "unfunded.csv", "--market-rate", "3.96%", "--format", "json").out
    )[-1]
    assert (total["at_own_rate"], total["at_market_rate"]) == pytest.approx(
        (70_070_534_615, 187_325_694_377), abs=2
    )


def test_amortization_and_an_employers_share():
    pay = analyses.amortization_payment
    assert (pay(137, 0.0396, 30, 0.04), pay(137, 0.0396, 30, 0.04, in_advance=False)) == pytest.approx(
        (4.54, 4.72), abs=0.005
    )
    assert pay(120, 0.04, 30, 0.04) == pytest.approx(4)
    assert pay(1000, 0.05, 10, in_advance=False) == pytest.approx(129.50, abs=0.005)
    assert analyses.employer_share(900, 10, 300) == 30


@pytest.mark.parametrize(("mean", "gap"), [(0.028, 0.202), (0.0525, 0.12), (0.0825, 0.017), (0.1125, -0.083)])
def test_the_simulated_gaps(mean, gap):
    assert analyses.simulate_gaps(mean, trials=50_000).mean() == pytest.approx(gap, abs=0.004)


def test_a_replay_with_and_without_cash_flows(cli):
    first = json.loads(
        cli("smoothing", "replay", EXAMPLES / "returns.csv", "--market", "1b", "--format", "json").out
    )[0]
    assert (first["market"], first["actuarial"]) == pytest.approx((900e6, 1082.5e6 - 0.2 * 182.5e6))
    assert first["gap_with_flows"] == pytest.approx(146 / 1026)


def test_a_seed_repeats_a_simulation_and_its_chart_is_drawn(cli, tmp_path):
    outputs = [
        cli("smoothing", "simulate", "5%", "--seed", seed, "--chart", tmp_path / "gaps.png").out
        for seed in (1, 1, 2)
    ]
    assert outputs[0] == outputs[1] != outputs[2]
    assert (tmp_path / "gaps.png").read_bytes().startswith(b"\x89PNG")
