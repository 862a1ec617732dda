"""A table on its way to a file: described columns, and rows that may be made as they are written."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import pandas as pd

Cell = str | float | int | date | None
Kind = Literal["string", "number", "integer", "date"]

_DTYPES = {"string": "string", "number": "float64", "integer": "Int64", "date": "datetime64[s]"}
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_FIGURE = re.compile(r"[-+]?[\d,.$% ]*")


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    kind: Kind
    label: str
    description: str
    unit: str = ""


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    columns: Sequence[Column]
    rows: Iterable[Sequence[Cell]]  # read once
    key: tuple[str, ...] = ()
    lines: Iterable[bytes] | None = None  # the same rows as CSV, where they are at hand already

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        cells = list(zip(*self.rows, strict=True)) or [()] * len(self.columns)
        return pd.DataFrame(
            {
                column.name: pd.Series(values, dtype=_DTYPES[column.kind])
                for column, values in zip(self.columns, cells, strict=True)
            }
        )


def inert(text: str) -> str:
    """Text from reports and users, such that a spreadsheet will not run it as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _FIGURE.fullmatch(text) else text
