"""The Public Plans Database's separate tables, BEA's pension table, and impossible values."""

import csv
import io

import pytest

import pensionpanel
from tests.importers.samples import PPD_COLUMNS, census, load, ppd
from tests.shared import SHARED, needs_shared

WHOLE = ppd(years=range(2008, 2011)).replace("-06-30", "-12-31")
TABLES = {
    "schedules": ["PlanName", "fy", *PPD_COLUMNS.split(",")[5:10]],
    "costs": ["fy", *PPD_COLUMNS.split(",")[10:]],
    "dates": ["fy", "fye"],
    "basics": ["PlanName", "StateAbbrev"],
}


def table(name):
    columns = ["ppd_id", *TABLES[name]]
    rows = (",".join(row[column] for column in columns) for row in csv.DictReader(io.StringIO(WHOLE)))
    return "\n".join([",".join(columns), *dict.fromkeys(rows), ""])


@pytest.mark.parametrize("at_once", [False, True])
def test_separate_tables_give_the_panel_of_the_whole(cli, tmp_path, at_once):
    paths = [tmp_path / f"{name}.csv" for name in TABLES]
    for path in paths:
        path.write_text(table(path.stem))
    done = [cli("import", "ppd", *files) for files in ([paths] if at_once else [[path] for path in paths])]
    assert {one.status for one in done} == {0}
    assert ("No state is known for 2 plans" in done[0].err) != at_once
    (tmp_path / "whole.csv").write_text(WHOLE)
    pensionpanel.load("ppd", tmp_path / "whole.csv", home=tmp_path / "other")
    assert pensionpanel.panel().equals(pensionpanel.panel(home=tmp_path / "other"))


def test_a_table_finds_known_plans_by_their_id_whatever_it_calls_them(cli, tmp_path):
    load(cli, tmp_path, "ppd", WHOLE)
    load(cli, tmp_path, "ppd", "ppd_id,PlanName,fy,TotalPensionLiability\n9002,Renamed,2009,2500000\n")
    panel = pensionpanel.panel().set_index(["plan_id", "year"])
    assert (len(panel), panel.total_pension_liability["nd-fableburg-police", 2009]) == (6, 2.5e9)


def test_bea_s_pension_table_stands_beside_the_estimates(cli, tmp_path):
    lines = {
        "Benefit entitlements ": 4000000,
        " Net change in benefit entitlements 4/": 7,
        "Funded ratio 5/": 9,
    }
    rows = "".join(
        f' "39000","Ohio",SAINC70,"{line}","Thousands of dollars",{n}\n' for line, n in lines.items()
    )
    text = f'GeoFIPS,GeoName,TableName,Description,Unit,2010\n{rows}"Note: See the footnote file."\n'
    for kind, content in (("ppd", WHOLE), ("census", census()), ("bea", text)):
        assert load(cli, tmp_path, kind, content).status == 0
    row = pensionpanel.estimate().set_index(["area", "year"]).loc["OH", 2010]
    assert (row.bea_liability, row.liability_to_bea) == (
        4e9,
        pytest.approx(row.standard_liability / 4e9, 1e-3),
    )


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("discount_rate", "750%"),
        ("discount_rate", "0.75"),
        ("accrued_liability", "1e30"),
        ("funded_ratio", "8200%"),
        ("active_members", "2e9"),
        ("total_normal_cost", "4 trillion"),
    ],
)
def test_an_impossible_value_waits_for_review(cli, tmp_path, field, value):
    done = load(cli, tmp_path, "values", f"plan,year,refunds,{field}\nal-ers,2020,5000,{value}\n")
    assert f"(row 2): {field} cannot be" in done.out
    assert pensionpanel.panel()[field].isna().all()
    assert "impossible" in cli("queue", "list", "--json").out


@needs_shared
@pytest.mark.parametrize(
    ("kind", "name", "status", "said"),
    [
        ("values", "cases/values_error_cell.xlsx", 1, "row 2, column value: it holds the spreadsheet error"),
        ("values", "cases/values_impossible.csv", 0, "2 suspect rows"),
        ("values", "cases/values_unquoted_comma.csv", 1, "'1,874' seems to be one figure"),
        ("census", "cases/census_spike.csv", 0, "OH in 2013 is 982 times that of 2012"),
        ("bea", "data/bea_SAINC70__ALL_AREAS_2000_2022.csv", 0, "imported 4,784 figures"),
    ],
)
def test_the_reference_files(cli, kind, name, status, said):
    done = cli("import", kind, SHARED / name)
    assert (done.status, said in done.out + done.err) == (status, True)
