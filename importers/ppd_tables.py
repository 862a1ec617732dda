"""One file of the Public Plans Database: all of it, or one of the tables that it is also published as."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from actuarial.errors import InputError
from actuarial.wording import counted
from importers.ppd_columns import COLUMNS, METHOD_CODE, VARIABLES
from tabular.sheet import Row, Sheet, read_sheet

STATE_COLUMNS = ("StateAbbrev", "StateName")
DATE_COLUMNS = ("fye", "ActRptDate")
_FIRST_YEAR = 1957  # earlier rows are placeholders
_READ = (*VARIABLES, *STATE_COLUMNS, "ActValDate_GASBSchedules")


@dataclass(slots=True)
class PpdTable:
    sheet: Sheet
    columns: dict[str, str]  # the heading of each field that it has
    rows: dict[int, dict[int, Row]] = field(default_factory=lambda: defaultdict(dict))  # by id and year

    def has(self, *columns: str) -> bool:
        return self.sheet.column(*columns) is not None

    @property
    def is_whole(self) -> bool:
        """Plan Basics alone has the states, and Reporting Dates the dates."""
        return bool(self.columns) and self.has(*STATE_COLUMNS) and self.has(*DATE_COLUMNS)


def read_table(path: Path, content: bytes) -> PpdTable:
    sheet = read_sheet(path, "ppd_id", ("fy", *STATE_COLUMNS), content=content)
    columns = {name: heading for name, column in COLUMNS.items() if (heading := sheet.column(column))}
    if "cost_method" not in columns and (codes := sheet.column(METHOD_CODE)):
        columns["cost_method"] = codes
    table = PpdTable(sheet, columns)
    if columns and not table.has("fy"):
        raise InputError(f"{path}: it has no column fy, to say which year its figures are of")
    if not (columns or table.has(*STATE_COLUMNS, *DATE_COLUMNS)):
        raise InputError(f"{path}: it has none of the columns that are read, such as ActLiabilities_GASB")
    placeholders, parts = 0, []
    for row in sheet.records():
        ppd_id, year = row.whole("ppd_id"), row.whole("fy") if table.has("fy") else _FIRST_YEAR
        if ppd_id is None or year is None or year < _FIRST_YEAR:
            placeholders += 1
        elif row.whole("EEGroupID") or row.whole("TierID"):
            parts.append(row.number)
        elif (first := table.rows[ppd_id].setdefault(year, row)) is not row and _read(first) != _read(row):
            raise InputError(
                f"{path}: rows {first.number} and {row.number} differ on plan {ppd_id} in {year}"
            )
    if placeholders:
        sheet.notes.append(f"Passed over {counted(placeholders, 'row')} with no plan or no real year.")
    if parts:
        sheet.notes.append(
            f"Passed over {counted(len(parts), 'row')} of one group or tier of a plan, from row {parts[0]}."
        )
    return table


def _read(row: Row) -> list[str]:
    return [row.text(column) for column in _READ]
