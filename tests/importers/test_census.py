"""The layouts of the Census Bureau's tables, with made figures, and figures that are far off."""

import io
from pathlib import Path

import openpyxl
import pytest

from actuarial.errors import InputError
from actuarial.states import STATES
from importers.census import read_census
from importers.outliers import screen_series
from tests.importers.samples import load

AREAS = {"United States": len(STATES), **dict.fromkeys(STATES.values(), 1)}
LEVELS = ("State & Local", "CV", "State", "Local", "CV")
ITEMS = {
    "Total contributions": 90,
    "Employee contributions": 30,
    "Government contributions": 60,
    "State government contributions": 20,
    "Total cash and investment holdings": 5000,
    "Active membership": 700,
    "Inactive membership": 100,
}
WANTED = {
    "member_contributions": 30e3,
    "employer_contributions": 60e3,
    "assets": 5e6,
    "active_members": 700,
    "inactive_members": 100,
}


def by_level(number):
    return [number, 0.5, number - 9, 9, 1.5]


def states_across(areas=AREAS):
    yield ["State and Local Government Defined Benefit Pensions: 2016"]
    yield ["(Thousands of dollars)"]
    yield ["Description", *(cell for area in areas for cell in (area, *[None] * 4))]
    yield [None, *LEVELS * len(areas)]
    for item, number in ITEMS.items():
        yield [item, *(cell for size in areas.values() for cell in by_level(number * size))]


def states_down():
    yield ["Table 2. Receipts and Membership by State: Fiscal Year 2015-2016"]
    yield ["State and level", *ITEMS]
    for area, size in AREAS.items():
        yield [f"{area}.....", *(number * size for number in ITEMS.values())]
        yield ["   Local", *[9] * len(ITEMS)]


def fact_finder():
    levels = ("State and Local - Amount", "State and Local - CV", "State", "Local - Amount", "Local - CV")
    yield ["Id", "Id2", "Geography", *(f"{level}; Group - {item}" for item in ITEMS for level in levels)]
    for area, size in AREAS.items():
        yield ["04US", 1, area, *(cell for number in ITEMS.values() for cell in by_level(number * size))]


def item_list():
    yield ["StateID", "Level", "ItemID", "ItemName", "Amount"]
    for state, size in enumerate(AREAS.values()):
        for item, number in ITEMS.items():
            yield from ([state, level, 99, item, number * size // level] for level in (1, 2))


def read(rows, name="summary-2016.xlsx"):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return read_census(Path(name), content.getvalue()).series


@pytest.mark.parametrize("layout", [states_across, states_down, fact_finder, item_list])
def test_a_summary_gives_each_state_s_figures_for_both_levels_together(layout):
    series = read(layout())
    assert {figure.measure: figure.number for figure in series if figure.area == "OH"} == WANTED
    assert (len(series), {figure.date.year for figure in series}) == (len(WANTED) * len(AREAS), {2016})


def test_a_summary_whose_states_miss_the_nation_is_refused():
    with pytest.raises(InputError, match="A column may have slipped"):
        read(states_across(AREAS | {"Ohio": 5}))


def test_a_summary_of_no_known_year_is_refused():
    with pytest.raises(InputError, match="Put the year in the file's name"):
        read(item_list(), "summary.xlsx")


def totals(column, numbers):
    return f"year,state,actives,{column}\n" + "".join(
        f"{year},OH,600000,{number}\n" for year, number in enumerate(numbers, 2012)
    )


@pytest.mark.parametrize(
    ("column", "numbers", "warning", "kept"),
    [
        ("eec", (2800, 2900000, 3000), "Row 3, column eec: member_contributions of OH in 2013", 2),
        ("assets", (2800000, 2900000, 3000), "Row 4, column assets", 2),
        ("benefits", (2800, 29000, 3000), "It was imported; check it.", 3),
        ("invinc", (2800, 2900000, 3000), "It was imported; check it.", 3),
        ("invinc", (2800, 20, 3000), None, 3),
        ("erc", (2800, 29000, 3000), None, 3),  # a pension bond
    ],
)
def test_a_figure_far_from_its_neighbours_is_named(column, numbers, warning, kept):
    imported = read_census(Path("census.csv"), totals(column, numbers).encode())
    screen_series(imported, [])
    assert [warning in line for line in imported.warnings] == [True] * bool(warning)
    assert sum(figure.file_column == column for figure in imported.series) == kept


def test_a_new_year_is_held_against_earlier_imports(cli, tmp_path):
    assert load(cli, tmp_path, "census", totals("eec", (2800, 2900))).err == ""
    done = load(cli, tmp_path, "census", "year,state,actives,eec\n2014,OH,600000,3000000\n")
    assert "member_contributions of OH in 2014 is 1,034 times that of 2013. It was left out." in done.err
