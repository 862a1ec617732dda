"""The Public Plans Database, in its releases of 2015 and 2021 and as its API gives it."""

import re
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from actuarial.fields import FIELDS
from actuarial.states import STATES, state_code
from actuarial.years import fiscal_year
from importers.ppd_columns import METHOD_CODE, METHOD_CODES, OF_VALUATION, PAYMENTS
from importers.ppd_tables import DATE_COLUMNS, STATE_COLUMNS, PpdTable, read_table
from importers.records import Imported, ImportedFigure, ImportedPlan
from importers.suspects import flag_suspects
from tabular.sheet import Row

_METHOD_WORDS = (
    ("frozen attained", "frozen_attained_age"),
    ("frozen", "frozen_initial_liability"),
    ("aggregate(?! entry)", "aggregate"),
    (r"projected|\bpuc\b", "projected_unit_credit"),
    ("entry.age", "entry_age"),
)


def read_ppd(path: Path, content: bytes) -> Imported:
    return plans_of(read_table(path, content))


def plans_of(table: PpdTable, others: Sequence[PpdTable] = ()) -> Imported:
    """What the table lacks of states and dates comes from the first of the `others` that has it."""
    imported = Imported(
        "ppd", notes=table.sheet.notes, describes_plans=bool(table.rows and not table.columns)
    )
    for ppd_id in sorted(table.rows):
        known = [one for one in (table, *others) if ppd_id in one.rows]
        years = dict(sorted(table.rows[ppd_id].items()))
        basics = next((one for one in known if one.has(*STATE_COLUMNS)), table)
        plan = _plan(ppd_id, [row for _, row in sorted(basics.rows[ppd_id].items())])
        by_year = {year: _figures(row, year, table.columns) for year, row in years.items()}
        dated = next((one for one in known if one.has(*DATE_COLUMNS)), table)
        _date(by_year, years, dict(sorted(dated.rows[ppd_id].items())))
        imported.suspects += [f"{plan.names[0]}, {suspect}" for suspect in flag_suspects(by_year)]
        plan.figures = _one_for_each_year(by_year)
        imported.plans.append(plan)
    if table.columns and not any(one.has(*DATE_COLUMNS) for one in (table, *others)):
        imported.notes.append(
            "It has no dates. Import the Reporting Dates table too: some valuations lag a year."
        )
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
    if marked := re.search(r"(?:\(|, )([A-Z]{2})\b", name):
        return state_code(marked[1])
    return next((code for code, state in STATES.items() if re.match(rf"{state}\b(?! City)", name)), None)


def _figures(row: Row, year: int, columns: dict[str, str]) -> dict[str, ImportedFigure]:
    """The database writes zero for what it does not know, so a zero is no figure."""
    figures = {}
    for field, column in columns.items():
        text, unit = row.text(column), FIELDS[field].unit
        scale = 1.0
        value: float | str | None
        if unit == "category":
            value = _cost_method(text) or METHOD_CODES.get(row.whole(METHOD_CODE) or 0)
        elif not text:
            continue
        elif unit == "fraction":
            value = round(row.rate(column, largest_bare=1e15) or 0, 6)  # stored in single precision
        else:
            amount, scale = row.money(column, 1000.0) if unit == "dollars" else (row.amount(column), 1.0)
            value = round(abs(amount or 0) if field in PAYMENTS else amount or 0)
        if value:
            figures[field] = ImportedFigure(field, year, None, value, text, row.number, column, scale)
    return figures


def _cost_method(text: str) -> str | None:
    return next((method for words, method in _METHOD_WORDS if re.search(words, text.lower())), None)


def _date(by_year: dict[int, dict[str, ImportedFigure]], own: dict[int, Row], rows: dict[int, Row]) -> None:
    """A row without a date takes the day and the lag of the plan's nearest row that has one."""
    closings = _stated(rows, "fye")
    valuations = _stated(own, "ActValDate_GASBSchedules") or _stated(rows, "ActRptDate") or closings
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
