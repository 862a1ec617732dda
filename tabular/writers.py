"""One writer for each file format. Each takes the main table first, then its companions."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZipInfo

from actuarial.errors import UsageError
from tabular.archives import FIXED_TIME, TimelessZip
from tabular.excel import write_excel
from tabular.parquet import write_parquet
from tabular.table import Cell, Table, inert

Writer = Callable[[Path, Sequence[Table]], None]

_ROWS_AT_ONCE = 1000
_STATA_NAME_LENGTH = 32
_STATA_ABBREVIATIONS = {
    "net_pension_liability": "npl",
    "total_pension_liability": "tpl",
    "contributions": "contribs",
    "normal_cost": "nc",
    "liability": "liab",
}


def writer_for(path: Path) -> Writer:
    writers = {
        ".csv": _csv,
        ".parquet": write_parquet,
        ".dta": _stata,
        ".xlsx": write_excel,
        ".zip": _data_package,
    }
    if path.suffix.lower() not in writers:
        raise UsageError(f"{path}: the file's extension chooses its format. Use one of {', '.join(writers)}.")
    return writers[path.suffix.lower()]


def _csv(path: Path, tables: Sequence[Table]) -> None:
    with path.open("wb") as stream:
        stream.writelines(csv_bytes(tables[0]))


def csv_bytes(table: Table) -> Iterator[bytes]:
    """The whole file, a piece at a time."""
    yield csv_lines([[column.name for column in table.columns]])
    if table.lines is not None:
        yield from table.lines
        return
    rows = iter(table.rows)
    while lines := csv_lines(islice(rows, _ROWS_AT_ONCE)):
        yield lines


def csv_lines(rows: Iterable[Sequence[Cell]]) -> bytes:
    text = io.StringIO(newline="")
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([cell if cell is None else _csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode()


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return inert(cell)
    return f"{cell:.15g}" if isinstance(cell, float) else cell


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
        time_stamp=FIXED_TIME,
        data_label=f"pensionpanel {table.name}",
        convert_dates={name: "td" for name, column in names.items() if column.kind == "date"},
        variable_labels={
            name: (f"{column.label} ({column.unit})" if column.unit else column.label)[:80]
            for name, column in names.items()
        },
    )


def _data_package(path: Path, tables: Sequence[Table]) -> None:
    """A zipped Frictionless tabular data package."""
    descriptor = {
        "name": "pensionpanel",
        "title": "US state and local pension plans, as reported and standardized",
        "profile": "tabular-data-package",
        "resources": [_resource(table) for table in tables],
    }
    with TimelessZip(path) as package:
        with package.open(ZipInfo("datapackage.json"), "w", force_zip64=True) as stream:
            stream.write(json.dumps(descriptor, indent=2).encode())
        for table in tables:
            with package.open(ZipInfo(f"{table.name}.csv"), "w", force_zip64=True) as stream:
                stream.writelines(csv_bytes(table))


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
