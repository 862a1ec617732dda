"""BEA's state personal income, wages and population: a row for each year, or a column as BEA has it."""

import re
from datetime import date
from pathlib import Path

from actuarial.errors import InputError
from importers.census import area_code
from importers.records import Imported, SeriesFigure
from tabular.sheet import read_sheet

_MEASURES = {
    "personal_income": re.compile(r"personal income(?: \(.*\))?"),
    "population": re.compile(r"population(?: \(.*\))?"),
    "wages": re.compile(r"wages and salaries(?: by place of work)?(?: \(.*\))?"),
    "government_wages": re.compile(r"state and local(?: government)?(?: wages.*)?"),
}
_SCALES = {"billions": 1e9, "millions": 1e6, "thousands": 1e3, "dollars": 1.0, "persons": 1.0}


def read_bea(path: Path, content: bytes) -> Imported:
    sheet = read_sheet(path, ("area", "GeoName"), "description", content=content)
    years = [heading for heading in sheet.headings if re.fullmatch(r"(?:19|20)\d\d", heading)]
    if not years and not (sheet.column("year") and sheet.column("value")):
        raise InputError(f"{path}: it has neither a column for each year nor the columns year and value")
    imported = Imported("bea")
    titles = " ".join(sheet.titles).lower()
    for row in sheet.records():
        description = re.sub(r" \d+/$", "", row.text("description").lower())
        measure = next((name for name, words in _MEASURES.items() if words.fullmatch(description)), None)
        area = area_code(row.text(sheet.column("area", "GeoName")))
        if not (measure and area):  # other lines, and regions
            continue
        unit = f"{row.text('unit')} {description}".lower()
        if measure == "government_wages" and not re.search(
            "wage|sainc7n?\\b", f"{titles} {unit} {row.text('TableName').lower()}"
        ):
            continue  # the same line stands in the tables of compensation and of jobs
        scale = next((by for text in (unit, titles) for word, by in _SCALES.items() if word in text), None)
        with row.naming():
            if scale is None:
                raise InputError("nothing says whether it is in dollars, thousands or millions")
        for column in years or ["value"]:
            year, number = int(column) if years else row.whole("year"), row.amount(column)
            if year and number is not None:
                day = date(year, 12, 31)
                imported.series.append(
                    SeriesFigure("bea", measure, area, day, number * scale, row.number, column)
                )
    if not imported.series:
        raise InputError(f"{path}: it has no line of personal income, wages or population for a state")
    return imported
