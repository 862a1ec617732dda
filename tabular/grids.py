"""The cells of a CSV file or a workbook, as text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from actuarial.errors import InputError
from tabular.text import decode
from tabular.workbooks import SIGNATURES, sheets_of

Rows = list[tuple[int, list[str]]]  # the rows that hold anything, each with its number

_DELIMITERS = ",;\t|"
_INVISIBLE = re.compile("[\u200b-\u200f\u2060]")
_KEPT_AS_TEXT = re.compile(r'="(.*)"|\'(?=[-+=@\d])(.*)')


class Grid(NamedTuple):
    rows: Rows
    title: str = ""  # of a workbook's sheet
    delimiter: str = ""  # of a text file
    notes: tuple[str, ...] = ()


def grids_of(content: bytes, name: str) -> Iterator[Grid]:
    """Each sheet of a workbook; or a text file by each delimiter that it may have, the likeliest first."""
    if content.startswith(SIGNATURES):
        yield from (Grid(_filled(rows), title) for title, rows in sheets_of(content, name))
        return
    if content.startswith(b"%PDF"):
        raise InputError(f"{name}: it is a PDF, not a table. Give reports to `pensionpanel run`")
    text, note = decode(content, name)
    if re.match(r"\s*<(?:!doctype|html|\?xml)", text, re.IGNORECASE):
        raise InputError(f"{name}: it is a web page, not a table. Download the file again")
    head = re.sub(r'"[^"]*"', "", text[:20_000])
    for delimiter in sorted(_DELIMITERS, key=lambda mark: -head.count(mark)):
        if delimiter == "," or delimiter in head:
            yield Grid(_delimited(text, delimiter, name), "", delimiter, (note,) if note else ())


def _delimited(text: str, delimiter: str, name: str) -> Rows:
    rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return _filled(rows)
    except csv.Error as error:
        raise InputError(f"{name}: line {rows.line_num}: {error}. A quote may not be closed") from None


def _filled(rows: Iterable[list[str]]) -> Rows:
    cleaned = ((number, [cell and _clean(cell) for cell in row]) for number, row in enumerate(rows, 1))
    return [(number, cells) for number, cells in cleaned if any(cells)]


def _clean(cell: str) -> str:
    cell = " ".join((cell if cell.isascii() else _INVISIBLE.sub("", cell)).split())
    found = _KEPT_AS_TEXT.fullmatch(cell) if cell.startswith(("=", "'")) else None
    return (found[1] or found[2] or "") if found else cell
