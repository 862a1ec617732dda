"""Analysts' own values: a row for each value, or for each plan and year with a column for each field."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from actuarial.errors import InputError
from actuarial.fields import FIELDS, PRINTED_FIELDS, Admin, Timing, field_named
from actuarial.plan_facts import check_years
from actuarial.states import state_code
from actuarial.typed import parse_value
from actuarial.wording import spans
from actuarial.years import fiscal_year
from importers.records import Imported, ImportedFigure, ImportedPlan
from importers.suspects import flag_typed
from tabular.faults import cut_figure
from tabular.sheet import Row, key, read_sheet
from tabular.units import Unit, parse_unit

_PLAN, _YEAR, _DATE = ("plan_id", "plan"), ("year", "fiscal_year", "fy"), ("date", "valuation_date")
_UNIT = ("unit", "units", "scale")
_NOTE = ("source", "note", "reason")
_OTHER = {*map(key, (*_PLAN, *_YEAR, *_DATE, *_NOTE, "state", "admin", "timing", "field", "value", *_UNIT))}
_BY_KEY = {key(text): name for name, field in PRINTED_FIELDS.items() for text in (field.label, name)}
_SCALED = re.compile(r"thousands|millions|billions|\$ ?000|\b000'?s", re.IGNORECASE)
_MOST_FAULTS = 10


def read_values(path: Path, content: bytes) -> Imported:
    sheet = read_sheet(path, _PLAN, (*_YEAR, *_DATE), content=content)
    is_long = bool(sheet.column("field") and sheet.column("value"))
    unclear = [heading for heading in sheet.headings if key(heading) not in {*_BY_KEY, "value"}]
    if scaled := next(filter(_SCALED.search, (*sheet.titles, *unclear)), None):
        raise InputError(f"{path}: it says '{scaled}'. Give money in dollars, or state each column's unit")
    columns = [heading for heading in sheet.headings if key(heading) in _BY_KEY]
    if not (is_long or columns):
        raise InputError(f"{path}: it needs the columns field and value, or a column named for each field")
    unknown = [heading for heading in sheet.headings if key(heading) not in {*_OTHER, *_BY_KEY}]
    plans: dict[tuple[str, str | None], ImportedPlan] = {}
    faults, empty, unavailable, doubtful = [], [], [], []
    for row in sheet.records():
        try:
            with row.naming():
                read = [sheet.column("value") or ""] if is_long else columns
                _add(plans, row, _figures(row, read, is_long))
                doubtful += [(row.number, halves) for halves in _lopsided(row, read)][:1]
                empty += [row.number] * (not any(map(row.text, read)))
                unavailable += [row.number] * ("#N/A" in row.cells and row.number not in empty[-1:])
        except InputError as error:
            faults.append(str(error))
    if faults:
        more = [f"and {len(faults) - _MOST_FAULTS} more."] * (len(faults) > _MOST_FAULTS)
        raise InputError("\n".join([*faults[:_MOST_FAULTS], *more, "Nothing was imported."]))
    if unknown:
        sheet.notes.append(f"Passed over, as they are not fields that reports print: {', '.join(unknown)}.")
    if empty:
        sheet.notes.append(f"No value stands in row {spans(empty)}.")
    if unavailable:
        sheet.notes.append(f"#N/A was taken as no value, in row {spans(unavailable)}.")
    suspects = [f"{plan.names[0]}, {line}" for plan in plans.values() for line in flag_typed(plan.figures)]
    imported = Imported("values", list(plans.values()), notes=sheet.notes, suspects=suspects)
    if doubtful:
        imported.warnings.append(
            f"Cells such as {','.join(doubtful[0][1])} were read as two figures, in row"
            f" {spans([number for number, _ in doubtful])}. If they are one, put it in quotes."
        )
    return imported


def _lopsided(row: Row, columns: list[str]) -> Iterator[tuple[str, str]]:
    """A closed plan may have 1 active member and 874 retired, but 1,874 is likelier."""
    for halves in filter(None, map(row.halves, columns)):
        if re.fullmatch(r"[1-9]\d?", halves[0]):
            yield halves


def _add(
    plans: dict[tuple[str, str | None], ImportedPlan], row: Row, figures: Iterator[ImportedFigure]
) -> None:
    name, state = row.text("plan_id") or row.text("plan"), state_code(row.text("state"))
    if not name:
        raise InputError("it names no plan")
    if row.text("state") and not state:
        raise InputError(f"'{row.text('state')}' is not a state")
    names = list(dict.fromkeys(filter(None, (row.text("plan"), name))))
    plans.setdefault((name, state), ImportedPlan(names, state, row.number)).figures += figures


def _figures(row: Row, columns: list[str], is_long: bool) -> Iterator[ImportedFigure]:
    sheet = row.sheet
    day, year = row.day(sheet.column(*_DATE)), row.whole(sheet.column(*_YEAR))
    if day and year and fiscal_year(day) != year:
        raise InputError(f"{day} is in fiscal year {fiscal_year(day)}, not {year}")
    year = fiscal_year(day) if day else year
    if year is None:
        raise InputError("it has no year or date")
    check_years(year, year)
    for column in filter(row.text, columns):
        field = _field(row.text("field") if is_long else column)
        with row.naming(column):
            value = parse_value(field, _written_out(row, column, FIELDS[field].unit, is_long))
        figure = ImportedFigure(field, year, day, value, row.text(column), row.number, column)
        figure.label = row.text(sheet.column(*_NOTE))
        if FIELDS[field].qualified:
            figure.admin, figure.timing = _choice(row, "admin", Admin), _choice(row, "timing", Timing)
        yield figure


def _written_out(row: Row, column: str, kind: str, is_long: bool) -> str:
    """The cell with the unit that its row or its column states."""
    if kind == "category":
        return row.text(column)
    stated = row.text(row.sheet.column(*_UNIT))
    of_row = parse_unit(stated) if stated else None
    if stated and of_row is None and stated != "1":
        raise InputError(f"'{stated}' is not a unit such as dollars, thousands, percent or count")
    unit = of_row or row.sheet.unit(column)
    halves = row.halves(column)
    if halves and kind == "dollars" and not (unit and unit.scale) and halves[0].strip("$0"):
        raise cut_figure(*halves)  # a plan has no sums of under $1,000
    # One unit for a row or a column of many fields is meant for the money, or for the rates.
    is_shared = not is_long if of_row else is_long
    if unit and is_shared and kind != ("fraction" if unit.percent else "dollars"):
        return row.figure(column, Unit() if is_long else None)
    return row.figure(column, unit)


def _field(text: str) -> str:
    if key(text) not in _BY_KEY:
        raise InputError(f"{field_named(text).name} is worked out, so it cannot be imported")
    return _BY_KEY[key(text)]


def _choice(row: Row, column: str, choices: Any) -> Any:
    text = row.text(column).lower()
    if text and text not in get_args(choices):
        raise InputError(f"{column} is '{text}', but must be {' or '.join(get_args(choices))}")
    return text or None
