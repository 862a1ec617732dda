"""The Public Plans Database, in its releases of 2015 and 2021 and as its API gives it."""

import re
from collections import defaultdict
from datetime import date
from pathlib import Path

from actuarial.errors import InputError
from actuarial.fields import FIELDS
from actuarial.states import STATES, state_code
from actuarial.wording import counted
from actuarial.years import fiscal_year
from importers.ppd_columns import COLUMNS, METHOD_CODE, METHOD_CODES, OF_VALUATION, PAYMENTS
from importers.records import Imported, ImportedFigure, ImportedPlan
from importers.suspects import flag_suspects
from tabular.sheet import Row, read_sheet

_FIRST_YEAR = 1957  # earlier rows are placeholders
_METHOD_WORDS = (
    ("frozen attained", "frozen_attained_age"),
    ("frozen", "frozen_initial_liability"),
    ("aggregate(?! entry)", "aggregate"),
    (r"projected|\bpuc\b", "projected_unit_credit"),
    ("entry.age", "entry_age"),
)


def read_ppd(path: Path, content: bytes) -> Imported:
    sheet = read_sheet(path, "ppd_id", "fy", content=content)
    columns = {field: heading for field, name in COLUMNS.items() if (heading := sheet.column(name))}
    if not columns:
        raise InputError(f"{path}: it has none of the columns that are read, such as ActLiabilities_GASB")
    imported = Imported("ppd")
    rows: dict[int, dict[int, Row]] = defaultdict(dict)
    placeholders = 0
    for row in sheet.records():
        ppd_id, year = row.whole("ppd_id"), row.whole("fy")
        if ppd_id is None or year is None or year < _FIRST_YEAR:
            placeholders += 1
        elif row.whole("EEGroupID") or row.whole("TierID"):
            imported.notes.append(f"Row {row.number} is of one group or tier, so it was passed over.")
        elif (first := rows[ppd_id].setdefault(year, row)).cells != row.cells:
            raise InputError(
                f"{path}: rows {first.number} and {row.number} differ on plan {ppd_id} in {year}"
            )
    if placeholders:
        imported.notes.append(f"Passed over {counted(placeholders, 'row')} with no plan or no real year.")
    for ppd_id in sorted(rows):
        years = dict(sorted(rows[ppd_id].items()))
        plan = _plan(ppd_id, list(years.values()))
        by_year = {year: _figures(row, year, columns) for year, row in years.items()}
        _date(by_year, years)
        imported.suspects += [f"{plan.names[0]}, {suspect}" for suspect in flag_suspects(by_year)]
        plan.figures = _one_for_each_year(by_year)
        imported.plans.append(plan)
    return imported


def _plan(ppd_id: int, rows: list[Row]) -> ImportedPlan:
    def latest(column: str) -> str:
        return next((text for row in reversed(rows) if (text := row.text(column))), "")

    names = list(dict.fromkeys(filter(None, (latest("PlanFullName"), latest("PlanName")))))
    state = (
        state_code(latest("StateAbbrev")) or state_code(latest("StateName")) or _state_in(latest("PlanName"))
    )
    return ImportedPlan(
        names or [f"PPD plan {ppd_id}"], state, rows[0].number, ppd_id, latest("BenefitsWebsite") or None
    )


def _state_in(name: str) -> str | None:
    if marked := re.search(r"\(([A-Z]{2})\)", name):
        return state_code(marked[1])
    return next((code for code, state in STATES.items() if re.match(rf"{state}\b(?! City)", name)), None)


def _figures(row: Row, year: int, columns: dict[str, str]) -> dict[str, ImportedFigure]:
    """The database writes zero for what it does not know, so a zero is no figure."""
    figures = {}
    for field, column in columns.items():
        text, unit = row.text(column), FIELDS[field].unit
        scale = 1000.0 if unit == "dollars" else 1.0
        value: float | str | None
        if unit == "category":
            value = _cost_method(text) or METHOD_CODES.get(row.whole(METHOD_CODE) or 0)
        elif not text:
            continue
        elif unit == "fraction":
            value = round(row.rate(column, largest_bare=1e15) or 0, 6)  # stored in single precision
        else:
            value = round((row.amount(column) or 0) * scale)
            value = abs(value) if field in PAYMENTS else value
        if value:
            figures[field] = ImportedFigure(field, year, None, value, text, row.number, column, scale)
    return figures


def _cost_method(text: str) -> str | None:
    return next((method for words, method in _METHOD_WORDS if re.search(words, text.lower())), None)


def _date(by_year: dict[int, dict[str, ImportedFigure]], rows: dict[int, Row]) -> None:
    """A row without a date takes the day and the lag of the plan's nearest row that has one."""
    valuation = rows[min(rows)].sheet.column("ActValDate_GASBSchedules", "ActRptDate")
    closings = _stated(rows, "fye")
    valuations = _stated(rows, valuation) or _stated(rows, "ActRptDate") or closings
    for year, figures in by_year.items():
        days = _nearest(valuations, year), _nearest(closings, year)
        for field, figure in figures.items():
            figure.date = days[field not in OF_VALUATION]


def _stated(rows: dict[int, Row], column: str | None) -> dict[int, date]:
    days = {year: row.day(column) for year, row in rows.items()}
    return {year: day for year, day in days.items() if day and -2 <= fiscal_year(day) - year <= 0}


def _nearest(stated: dict[int, date], year: int) -> date | None:
    if not stated:
        return None
    near = min(stated, key=lambda other: abs(other - year))
    day = stated[near]
    return date(day.year + year - near, day.month, min(day.day, 28) if day.month == 2 else day.day)


def _one_for_each_year(by_year: dict[int, dict[str, ImportedFigure]]) -> list[ImportedFigure]:
    """Where a row lags onto the valuation of the row before, that valuation's own row stands."""
    kept: dict[tuple[str, int], ImportedFigure] = {}
    for figures in by_year.values():
        for figure in figures.values():
            kept.setdefault((figure.field, fiscal_year(figure.date) if figure.date else figure.year), figure)
    return list(kept.values())
