"""The Census Bureau's Annual Survey of Public Pensions, in whichever of its layouts a file has."""

import re
from pathlib import Path

from actuarial.errors import InputError
from importers.census_measures import MEASURES, area_code, census_figure
from importers.census_summaries import read_summary
from importers.census_units import read_units
from importers.records import Imported, SeriesFigure
from tabular.sheet import NoHeaderError, Row, key, read_sheet
from tabular.text import decode

__all__ = ["area_code", "read_census"]

_UNIT_NAME = re.compile(rb"\d{14} [A-Z]")
_NEWER_UNIT = re.compile(rb"[|,]R[XZJP]\d\d[|,]")
_ALL_LEVELS = ("", "statelocal", "stateandlocal", "total", "all")
_ONE_LEVEL = re.compile(r"state|local|count(?:y|ies)|municipal\w*|townships?|(?:special|school)districts?")


def read_census(path: Path, content: bytes) -> Imported:
    if _UNIT_NAME.match(content):
        raise InputError(f"{path}: it holds the units' names and no figures. Import the individual unit file")
    if re.match(rb"\W*\d{14}[A-Z]\d\d", content[:80].replace(b"\0", b"")):
        return read_units(path, decode(content, str(path)).text)
    if _NEWER_UNIT.search(content[:1000]):
        raise InputError(f"{path}: unit files from 2017 on are not read. Import that year's summary workbook")
    try:
        sheet = read_sheet(path, "year", "state", ("actives", "active_members"), content=content)
    except NoHeaderError:
        if summary := read_summary(path, content):
            return summary
        raise
    series = [figure for row in sheet.records() for figure in _totals(row)]
    return Imported("census", series=series, notes=sheet.notes)


def _totals(row: Row) -> list[SeriesFigure]:
    level = key(row.text("level"))
    if _ONE_LEVEL.fullmatch(level):
        return []
    area, year = area_code(row.text("state")), row.whole("year")
    with row.naming():
        if level not in _ALL_LEVELS:
            raise InputError(f"the level '{row.text('level')}' is not State-local, State or Local")
        if area is None or year is None or not 1900 < year < 2200:
            raise InputError(f"'{row.text('state')}' and '{row.text('year')}' are not a state and a year")
    columns = {name: row.sheet.column(measure.column, name) for name, measure in MEASURES.items()}
    figures = (census_figure(row, column, name, area, year) for name, column in columns.items() if column)
    return [figure for figure in figures if figure]
