"""The cells of a CSV file or a workbook, as text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from datetime import date

from actuarial.errors import InputError
from tabular.text import decode

Grid = list[tuple[int, list[str]]]  # the rows that hold anything, each with its number

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DELIMITERS = ",;\t|"
_INVISIBLE = re.compile("[\u200b-\u200f\u2060]")
_KEPT_AS_TEXT = re.compile(r'="(.*)"|\'(?=[-+=@\d])(.*)')


def grids_of(content: bytes, name: str) -> Iterator[Grid]:
    """Each sheet of a workbook; or a text file by each delimiter that it may have, the likeliest first."""
    if content.startswith(_WORKBOOKS):
        yield from _workbook(content, name)
        return
    if content.startswith(b"%PDF"):
        raise InputError(f"{name}: it is a PDF, not a table. Give reports to `pensionpanel run`")
    text = decode(content, name)
    if re.match(r"\s*<(?:!doctype|html|\?xml)", text, re.IGNORECASE):
        raise InputError(f"{name}: it is a web page, not a table. Download the file again")
    head = re.sub(r'"[^"]*"', "", text[:20_000])
    for delimiter in sorted(_DELIMITERS, key=lambda mark: -head.count(mark)):
        if delimiter == "," or delimiter in head:
            yield _delimited(text, delimiter, name)


def _delimited(text: str, delimiter: str, name: str) -> Grid:
    rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return _grid(rows)
    except csv.Error as error:
        raise InputError(f"{name}: line {rows.line_num}: {error}. A quote may not be closed") from None


def _workbook(content: bytes, name: str) -> Iterator[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for title in book.sheet_names:
            rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
            yield _grid([_text(cell) for cell in row] for row in rows)
    except CalamineError as error:
        raise InputError(f"{name}: the workbook cannot be read: {error}") from None


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell.isoformat()[:10] if isinstance(cell, date) else str(cell)


def _grid(rows: Iterable[list[str]]) -> Grid:
    cleaned = ((number, [cell and _clean(cell) for cell in row]) for number, row in enumerate(rows, 1))
    return [(number, cells) for number, cells in cleaned if any(cells)]


def _clean(cell: str) -> str:
    cell = " ".join((cell if cell.isascii() else _INVISIBLE.sub("", cell)).split())
    found = _KEPT_AS_TEXT.fullmatch(cell) if cell.startswith(("=", "'")) else None
    return (found[1] or found[2] or "") if found else cell
