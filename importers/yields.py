"""Bond yields, as FRED gives them: a date, then a column for each series."""

from pathlib import Path

from actuarial.errors import InputError
from actuarial.estimates.population import NATION
from importers.records import Imported, SeriesFigure
from tabular.sheet import Row, read_sheet
from tabular.units import split_heading

_DATE = ("observation_date", "date", "month")
_HIGHEST_FRACTION = 0.25  # no long bond has yielded this little in percent, or this much as a fraction


def read_yields(path: Path, content: bytes) -> Imported:
    sheet = read_sheet(path, _DATE, content=content)
    dates = sheet.column(*_DATE)
    imported = Imported("yields", notes=sheet.notes)
    for name in sheet.headings:
        rows = [row for row in sheet.records() if name != dates and row.text(name)]
        if rows and not any(character.isdigit() for row in rows for character in row.text(name)):
            imported.notes.append(f"{name} holds no figures, and was passed over.")
            continue
        bare = [abs(_number(row, name)) for row in rows if "%" not in row.figure(name)]
        in_percent = max(bare, default=0) > _HIGHEST_FRACTION
        if bare and not in_percent:
            imported.notes.append(f"{name} was read as fractions, not as percent.")
        for row in rows:
            day = row.day(dates)
            rate = _number(row, name) / (100 if in_percent and "%" not in row.figure(name) else 1)
            with row.naming(name):
                if day is None or abs(rate) > _HIGHEST_FRACTION:
                    raise InputError(f"'{row.text(name)}' is not a yield with a date")
            imported.series.append(
                SeriesFigure("yields", split_heading(name)[0], NATION, day, round(rate, 10), row.number, name)
            )
    return imported


def _number(row: Row, column: str) -> float:
    return row.rate(column, largest_bare=1e15) or 0
