"""Writing a workbook: the main table and its codebook."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from actuarial.errors import InputError
from tabular.archives import FIXED_TIME, TimelessZip
from tabular.table import Cell, Table

_EXCEL_ROWS = 1_048_576
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_excel(path: Path, tables: Sequence[Table]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    number_formats = {"dollars": "#,##0", "count": "#,##0", "fraction": "0.00%"}
    book = Workbook(write_only=True)
    book.properties.created = book.properties.modified = FIXED_TIME

    def cell(sheet: Any, value: Cell, unit: str = "") -> Any:
        if value is None:
            return None
        made = WriteOnlyCell(sheet, _CONTROL_CHARACTERS.sub("", value) if isinstance(value, str) else value)
        if isinstance(value, str):
            made.data_type = "s"  # text that starts with = stays text
        elif unit in number_formats:
            made.number_format = number_formats[unit]
        return made

    for table in (tables[0], tables[-1]):
        sheet = book.create_sheet(table.name)
        sheet.freeze_panes = "B2"
        header = [cell(sheet, column.name) for column in table.columns]
        for number, heading in enumerate(header, 1):
            heading.font = Font(bold=True)
            wide = heading.value in ("plan", "column", "label", "description")
            sheet.column_dimensions[get_column_letter(number)].width = (
                50 if wide else max(18, len(heading.value) + 3)
            )
        sheet.append(header)
        for number, row in enumerate(table.rows, 2):
            if number > _EXCEL_ROWS:
                raise InputError(
                    f"The {table.name} table has more rows than Excel holds. Use .parquet or .csv."
                )
            sheet.append(
                [cell(sheet, value, column.unit) for value, column in zip(row, table.columns, strict=True)]
            )
    with TimelessZip(path) as archive:  # `book.save` would stamp the time
        ExcelWriter(book, archive).write_data()
