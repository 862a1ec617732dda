import pytest

import pensionpanel
from actuarial.discount import SCHEDULES
from benchmarks import validation
from tests.commands import read_csv
from tests.importers.samples import census, load, ppd
from tests.shared import SHARED, needs_shared


@pytest.fixture
def loaded(cli, tmp_path):
    load(cli, tmp_path, "ppd", ppd())
    load(cli, tmp_path, "census", census())


def _rows(**settings):
    return pensionpanel.estimate(**settings).set_index(["area", "year"])


def test_fiscal_years_are_averaged_and_scaled_by_membership(loaded):
    rows = _rows()
    ohio, dakota = rows.loc["OH", 2010], rows.loc["ND", 2010]
    assert (ohio.reported_liability, ohio.reported_liability_sampled) == (2 * 1.15e9, 0.5)
    assert (dakota.reported_liability, dakota.coverage) == (2 * 1.15e9, "sample")
    assert ohio.reported_funded_ratio == pytest.approx(8000 * 200e3 / 2.3e9, abs=1e-6)
    assert rows.loc["OH", 2013].reported_liability_filled == 0.5, "half of the last year is extrapolated"


def test_a_state_without_a_sample_is_marked_and_the_nation_is_the_sum(loaded):
    rows = _rows().xs(2010, level="year")
    assert (rows.coverage["SD"], rows.standard_liability_filled["SD"]) == ("no_sample", 1)
    assert rows.reported_liability["SD"] == 4.6e9 / 16_000 * 4000
    assert rows.standard_liability["US"] == pytest.approx(rows.standard_liability.drop("US").sum())
    assert rows.reported_liability_filled["US"] == 0.2


def test_a_plan_under_two_names_counts_once(loaded, cli, tmp_path):
    load(cli, tmp_path, "ppd", ppd([(9003, "Mock Educators", "OH", 1)]), "twin.csv")
    assert "have the same figures, so they count once" in cli("estimate").err
    assert _rows().loc["OH", 2010].sample_plans == 1


def test_the_command_writes_prints_and_draws(loaded, cli, tmp_path):
    out, chart = tmp_path / "estimates.csv", tmp_path / "chart.svg"
    done = cli(
        "estimate",
        "--method",
        "duration",
        "--rate",
        "8%",
        "--out",
        out,
        "--chart",
        chart,
        "--table",
        "standard",
    )
    assert (done.status, "Funded ratio, standardized" in done.out) == (0, True)
    assert all(row["standard_liability"] == row["reported_liability"] for row in read_csv(out))
    assert "<svg" in chart.read_text()
    assert "no sample" in cli("estimate", "--area", "states", "--table", "accruals", "--years", "2010").out
    assert cli("estimate", "--out", tmp_path / "estimates.dta").status == 0


def test_what_is_missing_is_named(cli, tmp_path):
    assert "import census" in cli("estimate").err
    load(cli, tmp_path, "census", census())
    assert "import ppd" in cli("estimate").err


@needs_shared
@pytest.mark.thorough
def test_the_published_estimates_are_matched(tmp_path):
    validation.load(tmp_path, SHARED / "data")
    worst = {
        name: max(map(abs, found.national.values()))
        for name, found in validation.against_lenze_2009(tmp_path).items()
    }
    assert worst.pop("reported_employer_normal_cost") < 0.05
    assert max(worst.values()) < 0.03
    liability, cost = validation.against_bea_2016(tmp_path, SHARED / "data").values()
    assert max(map(abs, liability.national.values())) < 0.05
    assert max(liability.median_state.values()) < 0.07
    assert max(map(abs, cost.national.values())) < 0.12
    liability, cost = validation.against_bea_2023(tmp_path, SHARED / "data", method="bea-2018").values()
    assert max(abs(error) for year, error in liability.national.items() if year <= 2017) < 0.03
    assert max(abs(error) for year, error in cost.national.items() if year <= 2015) < 0.07


@needs_shared
def test_the_schedule_of_bea_2018_is_the_one_that_beas_figures_imply():
    for year, rate in validation.implied_rates(SHARED / "data").items():
        assert SCHEDULES["bea-2023"].rate_for(year) == pytest.approx(rate, abs=0.001)
