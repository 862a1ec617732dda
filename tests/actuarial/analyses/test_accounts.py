import csv
import json
from collections import defaultdict

import pytest

from actuarial.errors import InputError
from pensionpanel import analyses
from tests.importers.samples import census, load, ppd
from tests.shared import ROOT, SHARED, needs_shared

EXAMPLES = ROOT / "docs" / "examples"
TABLE_1 = (
    268.1,
    10.1,
    167.2,
    76.4,
    148.0,
    -62.4,
    1.0,
    10.1,
    90.8,
    90.8,
    61.8,
    39.6,
    22.2,
    29.0,
    268.1,
    10.1,
    90.8,
    61.8,
    29.0,
    178.4,
    -11.2,
    29.0,
    148.9,
    68.6,
    178.4,
    10.1,
    176.3,
    10.1,
    166.2,
    61.9,
    152.7,
    90.8,
    228.1,
    178.4,
    1.0,
    50.7,
)


def _records(cli, *arguments):
    done = cli("accounts", *arguments, "--format", "json")
    assert done.status == 0, done.err
    return json.loads(done.out)


def test_rassiers_table_1(cli):
    lines = _records(cli, "table", EXAMPLES / "transactions.csv")
    assert [line["value"] for line in lines] == pytest.approx(TABLE_1, abs=0.2)


@needs_shared
@pytest.mark.parametrize("table", ["7.22", "7.24"])
def test_the_published_tables_follow_from_their_inputs(table):
    years = defaultdict(dict)
    with (SHARED / "data" / "bea_nipa_7_20_to_7_25.csv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            if row["tabnum"] == table and row["value"] not in ("", "NA") and int(row["year"]) >= 1990:
                years[row["year"]][int(row["line"])] = float(row["value"])
    assert len(years) > 20
    for line in years.values():
        names = {
            4: "normal_cost",
            5: "employer_contributions",
            7: "member_contributions",
            16: "admin_expenses",
        }
        names |= {20: "benefits", 12: "interest", 14: "dividends"}
        # The tables print no stocks, so these are the ones that give lines 31 and 13 at any one rate.
        stocks = {"liability": line[31] / 0.05, "assets": (line[31] - line[13]) / 0.05, "discount_rate": 0.05}
        worked = analyses.pension_transactions(**{name: line[at] for at, name in names.items()}, **stocks)
        assert [one.value for one in worked] == pytest.approx([line[at] for at in range(1, 37)], abs=0.35)


def test_an_areas_table_leaves_blank_what_needs_property_income(cli, tmp_path):
    load(cli, tmp_path, "ppd", ppd())
    load(cli, tmp_path, "census", census())
    lines = {line["line"]: line["value"] for line in _records(cli, "table", "--area", "OH", "--year", 2010)}
    assert (lines[5], lines[12], lines[1]) == (8000 * 4e3, None, None)
    assert lines[6] == pytest.approx(lines[4] + lines[8] - lines[5] - lines[7])
    assert "has no employer_contributions" in cli("accounts", "table", "--plan", "Mockford Teachers").err


def test_private_plans_at_a_common_rate_with_a_missing_plan(cli):
    full, partial = _records(
        cli, "private", EXAMPLES / "schedule-sb.csv", "--rate", "6.5%", "--incomplete", 2011
    )
    second = 600_000 * 2.718281828 ** (-15.02 * 0.005) + 400_000 * 2.718281828 ** (-5.38 * 0.005)
    assert full["liability"] == pytest.approx(3e6 + second)
    assert (partial["coverage_factor"], partial["assets"]) == pytest.approx((4 / 3, 2.6e6 * 4 / 3))


def test_the_change_of_2009_is_undone_and_an_amendment_stands():
    filings = [
        analyses.Filing("1", year, 0.05, 100, 40, cost, 0, 1, 3)
        for year, cost in ((2008, 10), (2009, 99), (2009, 10))
    ]
    assert [year.normal_cost for year in analyses.tabulate_filings(filings, analyses.Constant(0.05))] == [
        10,
        8,
    ]


def test_a_series_is_filled_on_its_indicator(cli):
    values = [row["value"] for row in _records(cli, "series", "fill", EXAMPLES / "series.csv")]
    assert values == pytest.approx([100, 110, 120, 66 * 2.05, 147, 154, 154 * (147 / 135.3 + 154 / 147) / 2])


def test_normal_cost_rates_run_on_and_back():
    payroll = dict.fromkeys(range(1999, 2031), analyses.covered_payroll(20, 100, 500))
    benefits = {year: 1.1 ** max(year - 2019, 0) for year in payroll}
    costs = analyses.normal_cost_series({2000: 3, 2001: 4, 2002: 5, 2003: 6, 2004: 7}, payroll, benefits)
    assert (costs[1999], costs[2005]) == pytest.approx((5 / 1.1, 6.5))


def test_liabilities_from_funded_ratios_and_property_income():
    assets, ratios = {1929: 0.7, 1932: 3, 1933: 4}, {1929: 0.15, 1932: 0.3, 1933: 0.5}
    found = analyses.liability_series(assets, ratios, {1949: 1, 1950: 2, 1951: 2, 1952: 2, 1953: 2})
    assert (found[1929], found[1933]) == pytest.approx((4.6, 10), abs=0.07)
    assert found[1930] == pytest.approx(2 * (2 / 3 * 0.7 / 0.15 + 1 / 3 * 10 / 2))
    assert analyses.property_income(1000, 0.04, 500, 0.02) == (40, 10)
    with pytest.raises(InputError, match="assets has no value for 1934"):
        analyses.liability_series(assets, {1934: 0.5})


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("benefits,", "paid,", "no column benefits"), ("5%", "55%", "discount_rate is 55%")],
)
def test_a_bad_input_is_named(cli, tmp_path, old, new, cause):
    (path := tmp_path / "in.csv").write_text((EXAMPLES / "transactions.csv").read_text().replace(old, new))
    done = cli("accounts", "table", path)
    assert (done.status, cause in done.err, "in.csv" in done.err) == (1, True, True)
