"""Samples that do not resemble their state, and what an area's accounts take from the Census data."""

import json

import pytest

import pensionpanel
from actuarial.estimates.population import Population
from tests.importers.samples import census, load, ppd


def _with(text, heading, cell):
    head, *rows = text.splitlines()
    return "\n".join((f"{head},{heading}", *(f"{row},{cell(row)}" for row in rows))) + "\n"


@pytest.fixture
def loaded(cli, tmp_path):
    """Ohio's sample has half of its actives and a tenth of its beneficiaries; North Dakota's has all."""
    plans = _with(
        ppd(), "beneficiaries_tot,expense_refunds", lambda row: f"{500 if ',OH,' in row else 5000},-500"
    )
    load(cli, tmp_path, "ppd", plans)
    totals = _with(census(), "beneficiaries,totexpend", lambda row: f"5000,{int(row.split(',')[-1]) + 6000}")
    load(cli, tmp_path, "census", totals)


def _year(**settings):
    return pensionpanel.estimate(**settings).set_index(["year", "area"]).loc[2010]


def test_a_lopsided_sample_is_marked_wherever_its_estimate_is_shown(loaded, cli):
    rows = _year()
    assert (rows.sample_balance["OH"], rows.beneficiaries_sampled["OH"]) == ("lopsided", 0.1)
    assert rows.sample_balance.dropna().to_dict() == {"ND": "balanced", "OH": "lopsided"}
    shown = cli("estimate", "--area", "OH")
    assert "lopsided" in shown.out
    assert "50% of active members and 10% of beneficiaries" in shown.err
    assert "OH's sample is lopsided in 2008" in cli("estimate").err
    assert "lopsided" not in cli("estimate", "--area", "ND").err
    assert "lopsided" in cli("accounts", "table", "--area", "OH").err


def test_only_bea_2018_scales_retirees_by_beneficiaries(loaded):
    assert _year().reported_liability["OH"] == 2 * 1.15e9
    rows = _year(method="bea-2018")
    assert rows.reported_liability["OH"] == 2 * 0.65e9 + 10 * 0.5e9
    assert rows.reported_rate["OH"] == 0.08
    found = pensionpanel.factors("entry_age", 0.08, 0.05, method="bea-2018")
    assert rows.standard_liability["OH"] == pytest.approx(
        2 * 0.65e9 * found.active_liability + 10 * 0.5e9 * found.retired_liability
    )


def test_without_counts_of_beneficiaries_the_balance_is_unknown(cli, tmp_path):
    load(cli, tmp_path, "ppd", ppd())
    load(cli, tmp_path, "census", census())
    rows = _year(method="bea-2018")
    assert rows.sample_balance.isna().all()
    assert rows.reported_liability["OH"] == 2 * 1.15e9
    assert "leave out the cost of managing investments" in cli("accounts", "table", "--area", "OH").err


def test_beneficiaries_keep_growing_after_the_last_survey():
    years = {("OH", 2010): 1000.0, ("OH", 2011): 1100.0}
    population = Population({"active_members": years, "beneficiaries": years})
    assert population.beneficiaries("OH", 2012) == pytest.approx((1210 + 1331) / 2)
    assert population.beneficiaries("OH", 2005) == 1000


def test_an_areas_expenses_are_its_expenditure_beyond_benefits_and_withdrawals(loaded, cli):
    done = cli("accounts", "table", "--area", "ND", "--year", 2010, "--format", "json")
    lines = {line["line"]: line["value"] for line in json.loads(done.out)}
    assert lines[16] == 6e6 - 0.5e6
    assert "warning" not in done.err
