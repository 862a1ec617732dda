"""One writer for each file format. Each takes the main table first, then its companions."""

import csv
import io
import json
import re
import zipfile
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path
from typing import IO, Any

from actuarial.errors import InputError, UsageError
from tabular.table import Cell, Table, inert

Writer = Callable[[Path, Sequence[Table]], None]

_FIXED_TIME = datetime(2000, 1, 1)  # formats that insist on a time stamp get one that never changes
_EXCEL_ROWS = 1_048_576
_STATA_NAME_LENGTH = 32
_STATA_ABBREVIATIONS = {
    "net_pension_liability": "npl",
    "total_pension_liability": "tpl",
    "contributions": "contribs",
    "normal_cost": "nc",
    "liability": "liab",
}
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def writer_for(path: Path) -> Writer:
    writers = {".csv": _csv, ".parquet": _parquet, ".dta": _stata, ".xlsx": _excel, ".zip": _data_package}
    if path.suffix.lower() not in writers:
        raise UsageError(f"{path}: the file's extension chooses its format. Use one of {', '.join(writers)}.")
    return writers[path.suffix.lower()]


def _csv(path: Path, tables: Sequence[Table]) -> None:
    with path.open("w", encoding="utf-8", newline="") as stream:
        _write_csv(stream, tables[0])


def _write_csv(stream: IO[str], table: Table) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(column.name for column in table.columns)
    writer.writerows([cell if cell is None else _csv_cell(cell) for cell in row] for row in table.rows)


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return inert(cell)
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def _parquet(path: Path, tables: Sequence[Table]) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    table = tables[0]
    types = {"string": pa.string(), "number": pa.float64(), "integer": pa.int64(), "date": pa.date32()}
    schema = pa.schema(
        pa.field(
            c.name, types[c.kind], metadata={"label": c.label, "description": c.description, "unit": c.unit}
        )
        for c in table.columns
    )
    cells = list(zip(*table.rows, strict=True)) or [()] * len(table.columns)
    pq.write_table(pa.table([list(column) for column in cells], schema=schema), path)


def stata_name(name: str) -> str:
    for long, short in _STATA_ABBREVIATIONS.items():
        if len(name) > _STATA_NAME_LENGTH:
            name = name.replace(long, short)
    return name


def _stata(path: Path, tables: Sequence[Table]) -> None:
    table = tables[0]
    frame = table.frame().rename(columns=stata_name)
    names = {stata_name(column.name): column for column in table.columns}
    for name, column in names.items():
        if column.kind == "string":
            frame[name] = frame[name].fillna("").astype(object)
    frame.to_stata(
        path,
        version=118,
        write_index=False,
        time_stamp=_FIXED_TIME,
        data_label=f"pensionpanel {table.name}",
        convert_dates={name: "td" for name, column in names.items() if column.kind == "date"},
        variable_labels={
            name: (f"{column.label} ({column.unit})" if column.unit else column.label)[:80]
            for name, column in names.items()
        },
    )


def _excel(path: Path, tables: Sequence[Table]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    number_formats = {"dollars": "#,##0", "count": "#,##0", "fraction": "0.00%"}
    book = Workbook(write_only=True)
    book.properties.created = _FIXED_TIME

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
    book.save(path)


def _data_package(path: Path, tables: Sequence[Table]) -> None:
    """A zipped Frictionless tabular data package."""
    descriptor = {
        "name": "pensionpanel",
        "title": "US state and local pension plans, as reported and standardized",
        "profile": "tabular-data-package",
        "resources": [_resource(table) for table in tables],
    }
    with zipfile.ZipFile(path, "w") as package:

        def member(name: str) -> IO[str]:
            entry = zipfile.ZipInfo(name, _FIXED_TIME.timetuple()[:6])
            entry.compress_type = zipfile.ZIP_DEFLATED
            entry.external_attr = 0o644 << 16
            return io.TextIOWrapper(package.open(entry, "w", force_zip64=True), encoding="utf-8", newline="")

        with member("datapackage.json") as stream:
            json.dump(descriptor, stream, indent=2)
        for table in tables:
            with member(f"{table.name}.csv") as stream:
                _write_csv(stream, table)


def _resource(table: Table) -> dict[str, Any]:
    fields = [
        {"name": c.name, "type": c.kind, "title": c.label, "description": c.description}
        | ({"unit": c.unit} if c.unit else {})
        for c in table.columns
    ]
    return {
        "name": table.name,
        "path": f"{table.name}.csv",
        "profile": "tabular-data-resource",
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "dialect": {"delimiter": ",", "lineTerminator": "\n"},
        "schema": {"fields": fields, "missingValues": [""], "primaryKey": list(table.key)},
    }
