"""BEA's state personal income, wages, population and pensions, with years in rows or in columns."""

import re
from datetime import date
from pathlib import Path

from actuarial.errors import InputError
from importers.census_measures import area_code
from importers.records import Imported, SeriesFigure
from tabular.sheet import read_sheet

_MEASURES = {
    "personal_income": re.compile(r"personal income(?: \(.*\))?"),
    "population": re.compile(r"population(?: \(.*\))?"),
    "wages": re.compile(r"wages and salaries(?: by place of work)?(?: \(.*\))?"),
    "government_wages": re.compile(r"state and local(?: government)?(?: wages.*)?"),
}
_OF_PENSIONS = {  # table SAINC70, to set beside our estimates
    "bea_liability": re.compile(r"benefit entitlements"),
    "bea_employer_normal_cost": re.compile(r"employers['’]? normal cost"),
    "bea_assets": re.compile(r"pension plan assets"),
    "bea_admin_expenses": re.compile(r"administrative expenses"),
}
_SCALES = {"billions": 1e9, "millions": 1e6, "thousands": 1e3, "dollars": 1.0, "persons": 1.0}


def read_bea(path: Path, content: bytes) -> Imported:
    sheet = read_sheet(path, ("area", "GeoName"), "description", content=content)
    years = [heading for heading in sheet.headings if re.fullmatch(r"(?:19|20)\d\d", heading)]
    if not years and not (sheet.column("year") and sheet.column("value")):
        raise InputError(f"{path}: it has neither a column for each year nor the columns year and value")
    imported = Imported("bea", notes=sheet.notes)
    titles = " ".join(sheet.titles).lower()
    for row in sheet.records():
        description = re.sub(r" \d+/$", "", row.text("description").lower())
        measure = next(
            (name for name, words in (_MEASURES | _OF_PENSIONS).items() if words.fullmatch(description)), None
        )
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
            year, number = int(column) if years else row.whole("year"), row.money(column, scale)[0]
            if year and number is not None:
                day = date(year, 12, 31)
                imported.series.append(SeriesFigure("bea", measure, area, day, number, row.number, column))
    if not imported.series:
        raise InputError(
            f"{path}: it has no line of personal income, wages, population or pensions for a state"
        )
    return imported
