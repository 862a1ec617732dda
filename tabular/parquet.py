"""A table as Parquet, with each column's label and unit. arro3 is a fifth of pyarrow's size."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from tabular.table import Kind, Table

_EPOCH = date(1970, 1, 1)


def write_parquet(path: Path, tables: Sequence[Table]) -> None:
    from arro3 import core, io

    table = tables[0]
    cells = list(zip(*table.rows, strict=True)) or [()] * len(table.columns)
    arrays = [_array(column.kind, values) for column, values in zip(table.columns, cells, strict=True)]
    fields = [
        core.Field(
            column.name,
            array.type,
            metadata={"label": column.label, "description": column.description, "unit": column.unit},
        )
        for column, array in zip(table.columns, arrays, strict=True)
    ]
    with path.open("wb") as stream:  # so that a full disk is an OSError
        io.write_parquet(
            core.Table.from_arrays(arrays, schema=core.Schema(fields)), stream, compression="snappy"
        )


def _array(kind: Kind, values: Sequence[Any]) -> Any:
    from arro3.core import Array, DataType

    if kind == "date":
        days = [day and (day - _EPOCH).days for day in values]
        return Array(days, DataType.int32()).cast(DataType.date32())
    if kind == "integer":
        return Array([number and int(number) for number in values], DataType.int64())
    return Array(list(values), DataType.string() if kind == "string" else DataType.float64())
