"""An analysis's records as a table for people, as CSV or as JSON."""

import csv
import json
import sys
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from pensionpanel.console import print_table
from tabular.table import inert

Record = Mapping[str, Any]


def show(records: Sequence[Record], form: str, *, title: str = "", shares: Collection[str] = ()) -> None:
    """`shares` are the columns that people read as percentages."""
    columns = list(dict.fromkeys(name for record in records for name in record))
    if form == "json":
        print(json.dumps(list(records)))
    elif form == "csv":
        writer = csv.DictWriter(sys.stdout, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(
            {name: inert(v) if isinstance(v, str) else v for name, v in one.items()} for one in records
        )
    else:
        headings = {name: name if " " in name else name.replace("_", " ").capitalize() for name in columns}
        sizes = {
            name: [abs(one[name]) for one in records if isinstance(one.get(name), float)] for name in columns
        }
        rows = (
            [_cell(one.get(name), name in shares, max(sizes[name], default=0)) for name in columns]
            for one in records
        )
        numeric = [
            headings[name] for name in columns if not any(isinstance(one.get(name), str) for one in records)
        ]
        print_table(list(headings.values()), rows, title=title, right=numeric)


def _cell(value: object, is_share: bool, largest: float) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    return f"{value:.2%}" if is_share else f"{value:,.{0 if largest >= 1e4 else 1 if largest >= 100 else 3}f}"
