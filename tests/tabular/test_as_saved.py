"""Tables and settings as people save them give the right value, or an error that names the cause."""

from datetime import date
from pathlib import Path

import pytest

from actuarial.errors import InputError
from importers.values import read_values
from tabular.sheet import read_sheet
from tabular.toml import read_toml

WIDE = "plan,year,accrued_liability,discount_rate\n"
LONG = "plan,year,field,value,source\n"


def values(content):
    imported = read_values(Path("mine.csv"), content.encode() if isinstance(content, str) else content)
    return [figure.value for plan in imported.plans for figure in plan.figures], " ".join(imported.notes)


def column(text, read, encoding="utf-8"):
    sheet = read_sheet(Path("mine.csv"), "x", content=text.encode(encoding))
    return [getattr(row, read)("x") for row in sheet.records()]


@pytest.mark.parametrize("label", ["Total", "TOTALS:", "Grand total", "Total, all plans", "Mockford Total"])
def test_a_total_row_is_passed_over_with_a_note(label):
    found, notes = values(f"{WIDE}Total Care Plan,2020,5000,7%\n{label},,5000,\n")
    assert (found, notes) == ([5000, 0.07], "Passed over as totals: row 3.")


@pytest.mark.parametrize(
    "text",
    [
        f"{WIDE},,$000,%\nMockford,2020,5000,7.5\n",
        f"{WIDE}text,yyyy,(in thousands of dollars),percent\nMockford,2020,5000,7.5\n",
        f"{WIDE},,USD,fraction\nMockford,2020,5000000,0.075\n",
        f"{WIDE},,$ millions,%\nMockford,2020,5,7.5%\n",
        "plan,year,Accrued liability ($000),Discount rate (%)\nMockford,2020,5000,7.5\n",
        "plan,year,field,value,unit\nA,2020,accrued_liability,5,millions\nA,2020,discount_rate,7.5,percent\n",
        "plan;year;accrued_liability;discount_rate\nMockford;2020;5.000.000;0,075\n",
    ],
)
def test_a_stated_unit_is_applied(text):
    assert values(text)[0] == [5e6, 0.075]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{WIDE},,$,%\nMockford,2020,5000,0.075\n", "said to be in percent, but may hold fractions"),
        (
            f"{LONG}Mockford,2020,active_members,1,874\n",
            "row 2, column value: '1,874' seems to be one figure",
        ),
        (f"{LONG}A,2020,active_members,95,Minutes\nA,2021,refunds,$12,500.50\n", "row 3, column value"),
        (f"{LONG}Mockford,2020,refunds,1,874,Minutes\n", "row 2 has more cells"),
        ("plan,year,active_members,retired_members\nA,2020,1,050\n", "'1,050' seems to be one figure"),
        ("plan,year,active_members,retired_members\nA,2019,950,300\nA,2020,1,874,\n", "'1,874' seems"),
        ("plan,year,active_members,retired_members\nA,2019,1850,900\nA,2020,1,874\n", "'1,874' seems"),
        ("plan,year,accrued_liability,market_assets,refunds\nA,2020,12,345,678\n", "'12,345' seems"),
        ("plan,year,refunds,active_members\nA,2020,$12,345\n", "'$12,345' seems"),
        ("plan;year;refunds\nMockford;2020;250.000\n", "may be 250000, or 250 and a fraction"),
        (f"{WIDE}Mockford,2020,#DIV/0!,7%\n", "column accrued_liability: it holds the spreadsheet error"),
        (f"{WIDE}Mockford,2020,########,7%\n", "the spreadsheet error"),
        ("plan,year,refunds,Refunds\nMockford,2020,1,2\n", "2 columns named"),
    ],
)
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=r"mine\.csv") as refusal:
        values(text)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("active_members,retired_members\nA,2020,950,300\n", [950, 300]),
        ("active_members,retired_members\nMockford,2020,1850,900\nClosed,2020,1,874\n", [1850, 900, 1, 874]),
        ("refunds,active_members\nA,2020,0,300\nA,2021,950.0,300\n", [0, 300, 950, 300]),
        ("active_members,retired_members\nA,2019,1850,900\nA,2020,1.0,874\n", [1850, 900, 1, 874]),
        ("Refunds ($000),active_members\nA,2020,950,300\n", [950e3, 300]),
    ],
)
def test_two_small_figures_side_by_side_are_not_one(text, figures):
    assert values(f"plan,year,{text}")[0] == figures


def test_a_count_that_may_have_been_cut_is_said():
    text = b"plan,year,active_members,retired_members\nMockford,2020,950,300\nClosed,2020,1,874\n"
    (warning,) = read_values(Path("mine.csv"), text).warnings
    assert "1,874 were read as two figures, in row 3." in warning


def test_a_failed_lookup_is_no_value_and_is_said():
    assert values(f"{WIDE}Mockford,2020,#N/A,7%\n") == ([0.07], "#N/A was taken as no value, in row 2.")


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        ("05/06/2022\n30/06/2022", date(2022, 6, 5)),
        ("05/06/2022\n06/30/2022", date(2022, 5, 6)),
        ("01/07/2022\n01/10/2022", date(2022, 7, 1)),
        ("7/1/2022\n10/1/2022", date(2022, 7, 1)),
        ("05.06.2022", date(2022, 6, 5)),
    ],
)
def test_the_order_of_day_and_month_comes_from_the_whole_column(cells, first):
    assert column(f"x\n{cells}\n", "day")[0] == first


@pytest.mark.parametrize(
    ("cells", "cause"),
    [("05/06/2022", "may have the day or the month first"), ("30/06/2021\n06/30/2022", "has the day first")],
)
def test_an_unproven_order_is_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        column(f"x\n{cells}\n", "day")


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "cp437", "mac_roman", "utf-16", "utf-16-le"])
def test_the_code_pages_of_us_spreadsheets_are_told_apart(encoding):
    names = ["Cañon City Police", "San José Fire"]
    assert column("\n".join(["x", *names, ""]), "text", encoding) == names


@pytest.mark.parametrize(
    ("name", "encoding"), [("Фонд учителей", "cp1251"), ("教师基金", "gbk"), ("Łódź Fund", "cp1250")]
)
def test_another_code_page_is_refused_where_its_text_is_used(name, encoding):
    with pytest.raises(InputError, match=r"row 2, column x: .* unknown code page. Save the file as UTF-8"):
        column(f"x,note\n{name},5\n", "text", encoding)
    assert column(f"x,note\n5,{name}\n", "amount", encoding) == [5]


def test_pasted_settings_are_read_and_their_own_text_is_kept(tmp_path):
    text = "method\xa0=\xa0“uniform”\u200b\r\n\xa0\xa0contact = 'a\xa0b'\xa0# who\r\n"
    (path := tmp_path / "settings.toml").write_bytes(text.encode("utf-8-sig"))
    assert read_toml(path, "a = 1") == {"method": "uniform", "contact": "a\xa0b"}
