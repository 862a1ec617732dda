import io
import json
from datetime import date

import openpyxl
import pytest

import pensionpanel
from db.series import by_area_and_year, yields
from tests.crawlers.fixtures import serve  # noqa: F401
from tests.crawlers.server import Reply
from tests.importers.samples import census, load, ppd
from tests.killing import kill_at
from tests.readings import figure, store_report
from tests.shared import SHARED, needs_shared

VALUES = """plan,state,date,field,value
Cañon Mock Police Fund,CO,2022-06-30,accrued_liability,1234567.5
Cañon Mock Police Fund,CO,2022-06-30,discount_rate,0.075
"""


def _workbook():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data")
    sheet.append(["Our figures"])
    sheet.append(["Plan", "State", "Date", "Accrued liability", "Discount rate"])
    sheet.append(["Cañon Mock Police Fund", "Colorado", date(2022, 6, 30), 1234567.5, 0.075])
    book.save(content)
    return content.getvalue()


SAVED_AS = {
    "plain": VALUES.encode(),
    "marked": VALUES.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 with tabs": VALUES.replace(",", "\t").encode("utf-16"),
    "windows": VALUES.encode("cp1252"),
    "continental": VALUES.replace(",", ";")
    .replace("1234567.5", "1.234.567,5")
    .replace("0.075", "0,075")
    .replace("2022-06-30", "30.06.2022")
    .encode(),
    "titled": f"Our figures\n,,,,\n{VALUES}\nSource: the actuary\n".encode(),
    "formatted": VALUES.replace("1234567.5", '"$1,234,567.50"')
    .replace("0.075", "7.5%")
    .replace("2022-06-30", "6/30/22")
    .encode(),
    "excel": _workbook(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_gives_the_same_values_however_it_was_saved(cli, tmp_path, form):
    assert load(cli, tmp_path, "values", SAVED_AS[form]).status == 0
    (row,) = pensionpanel.panel().itertuples()
    assert (row.plan, row.year, row.accrued_liability, row.discount_rate) == (
        "Cañon Mock Police Fund",
        2022,
        1234567.5,
        0.075,
    )


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("values", VALUES.replace("0.075", "7.5"), "row 3, column value: '7.5' is ambiguous"),
        ("values", VALUES.replace("1234567.5", "1,234,567"), "row 2 has more cells"),
        ("values", VALUES.replace("discount_rate", "discount"), "Did you mean discount_rate"),
        ("values", VALUES.replace("discount_rate,0.075", "accrued_liability,5"), "rows 2 and 3 differ"),
        ("values", VALUES.replace(",CO,", ",,"), "give its state"),
        ("values", "In thousands\n" + VALUES, "Give money in dollars"),
        ("values", "", "the file is empty"),
        ("ppd", VALUES, "no column ppd_id"),
        ("ppd", ppd().replace("0.08", "eight"), "row 2, column InvestmentReturnAssumption_GASB"),
        ("ppd", "<html><body>Busy</body></html>", "a web page"),
        ("census", census().replace("SD", "ZZ"), "not a state"),
        ("yields", b"%PDF-1.7", "it is a PDF"),
    ],
)
def test_a_bad_file_is_named_with_its_cause_and_nothing_is_stored(cli, tmp_path, kind, text, cause):
    done = load(cli, tmp_path, kind, text)
    assert (done.status, f"{kind}.csv" in done.err) == (1, True)
    assert cause in done.err
    assert pensionpanel.status()["documents"]["imported"] == 0


def test_ppd_figures_come_in_dollars_with_their_row_and_column(each_database, cli, tmp_path):
    assert load(cli, tmp_path, "ppd", ppd()).status == 0
    rows = pensionpanel.provenance().set_index(["plan_id", "year", "field"]).loc["oh-mockford-teacher", 2009]
    liability = rows.loc["accrued_liability"]
    assert (liability.value, liability.file_row, liability.file_column) == (1.06e9, 3, "ActLiabilities_GASB")
    assert (rows.loc["admin_expenses"].value, liability.origin) == (900_500, "imported")
    assert "nothing changed" in load(cli, tmp_path, "ppd", ppd()).out


def test_a_year_carried_forward_is_reported_and_kept_out(cli, tmp_path):
    done = load(cli, tmp_path, "ppd", ppd().replace("1120000,900000", "1060000,850000"))
    assert "Mockford Teachers, 2010 (row 4): The year before's accrued_liability" in done.out
    row = pensionpanel.panel().set_index(["plan_id", "year"]).loc["oh-mockford-teacher", 2010]
    assert row.isna().accrued_liability
    assert (row.adjusted_liability, "standard_liability" in row.filled_fields) == (
        pytest.approx(1.12e9, rel=0.01),
        True,
    )


def test_a_report_outranks_an_import_and_the_difference_is_flagged(workspace, cli, tmp_path):
    read = [figure("accrued_liability", 1.5e9, date(2012, 6, 30))]
    store_report(workspace, "report.pdf", read, plan="Mockford Teachers' Retirement System")
    load(cli, tmp_path, "ppd", ppd())
    panel = pensionpanel.panel().set_index(["plan_id", "year"])
    assert panel.loc["oh-mockford-teacher", 2012].accrued_liability == 1.5e9
    flags = [
        json.loads(line)["flags"] for line in cli("queue", "list", "--year", 2012, "--json").out.splitlines()
    ]
    assert any("1,240,000,000" in flag and "ppd.csv" in flag for own in flags for flag in own)


def test_a_killed_import_leaves_nothing_and_the_next_is_whole(cli, tmp_path, monkeypatch):
    (path := tmp_path / "ppd.csv").write_text(ppd())
    for function, call in (
        ("db.store:DocumentStore.put", 1),
        ("importers.plan_figures:_distinct", 2),
        ("importers.storing:store_plans", 1),
    ):
        kill_at(function, "import", "ppd", path, call=call)
        assert pensionpanel.status()["plans"] == []
    assert cli("import", "ppd", path).status == 0
    after_kills = pensionpanel.panel()
    pensionpanel.load("ppd", path, home=tmp_path / "undisturbed")
    assert after_kills.equals(pensionpanel.panel(home=tmp_path / "undisturbed"))


def test_ppd_comes_from_its_api_with_the_address(serve, cli, monkeypatch):  # noqa: F811
    site = serve({"/api/": Reply(ppd().encode())})
    monkeypatch.setenv("PENSIONPANEL_CRAWL_PPD_SITE", site.url)
    assert cli("import", "ppd", "--api", "--first-year", 2008).status == 0
    assert f"from {site.url}/api/?" in cli("explain", "Mockford Teachers", 2010, "accrued_liability").out


def test_a_yield_series_becomes_the_discount_rate(workspace, cli, tmp_path):
    load(cli, tmp_path, "ppd", ppd())
    load(
        cli,
        tmp_path,
        "yields",
        "observation_date,AAA,Note\n2010-05-01,4.96,seen\n2010-06-01,4.88,\n2010-07-01,.,\n",
    )
    with workspace.database.read() as session:
        assert yields(session, "aaa") == {date(2010, 5, 1): 0.0496, date(2010, 6, 1): 0.0488}
    assert set(pensionpanel.panel(rate="AAA").query("year == 2010").standard_rate) == {0.0488}


def test_census_units_are_summed_by_state_and_bea_lines_are_scaled(workspace, cli, tmp_path):
    units = [
        ("36000000000001", "Z01", 700),
        ("36000000000002", "Z01", 50),
        ("36000000000001", "X04", 3),
        ("36000000000001", "X05", 4),
    ]
    load(
        cli,
        tmp_path,
        "census",
        "".join(f"{unit}{item}{amount:>12}131312\r\n" for unit, item, amount in units),
    )
    load(
        cli,
        tmp_path,
        "bea",
        "GeoName,TableName,Description,Unit,2013\nOhio,SAINC7N,  State and local,Thousands of dollars,9\n",
    )
    with workspace.database.read() as session:
        summed, wages = by_area_and_year(session, "census_units"), by_area_and_year(session, "bea")
    assert summed == {"active_members": {("OH", 2013): 750}, "employer_contributions": {("OH", 2013): 7000}}
    assert wages == {"government_wages": {("OH", 2013): 9000}}


def test_facts_from_a_file_are_all_set_or_none_and_drive_a_rule(cli, tmp_path):
    load(cli, tmp_path, "ppd", ppd())
    rows = "plan,fact,value,years,reason\nMockford Teachers,payroll_includes_drop,yes,2008-2010,page 9\n"
    (path := tmp_path / "facts.csv").write_text(
        rows + "Mockford Teachers,drop_payroll_share,150%,all,page 9\n"
    )
    assert "row 3" in cli("facts", "import", path).err
    assert cli("facts", "list", "--json").out == ""
    path.write_text(rows)
    assert cli("facts", "import", path).status == 0
    assert (
        cli("facts", "set", "Mockford Teachers", "drop_payroll_share", "10%", "--reason", "page 9").status
        == 0
    )
    assert (
        cli(
            "facts",
            "unset",
            "Mockford Teachers",
            "drop_payroll_share",
            "--years",
            "2010-",
            "--reason",
            "ended",
        ).status
        == 0
    )
    payroll = pensionpanel.panel().query("state == 'OH'").set_index("year").adjusted_payroll
    assert (payroll[2009], payroll[2012]) == (1.8e8, 2e8)


@needs_shared
@pytest.mark.parametrize(
    ("name", "plan", "year", "liability"),
    [
        ("ppd_2015_raw_sample.csv", "al-ers", 2006, 11_457_564e3),
        ("ppd_api_chicago_2026.csv", "il-chicago-municipal", 2011, 12_292_930e3),
    ],
)
def test_the_other_real_layouts_link_to_the_registry(cli, name, plan, year, liability):
    assert cli("import", "ppd", SHARED / "data" / name).status == 0
    assert pensionpanel.panel().set_index(["plan_id", "year"]).accrued_liability[plan, year] == liability
