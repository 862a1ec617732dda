"""Cells that look empty or like a figure, and are neither."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from actuarial.errors import InputError
from tabular.code_pages import ADVICE, UNREADABLE
from tabular.workbooks import NOT_CALCULATED

_ERROR_VALUE = re.compile(r"#(?:[A-Z][A-Z_/0]+[!?]|#+)|Err:\d{3}")
_FIRST_GROUP = re.compile(r"[-+($ ]*\d{1,3}")
_PLAIN = re.compile(r"\d+(?:\.\d+)?")
_NEXT_GROUP = re.compile(r"\d{3}(?:\.\d+)?\)?")


def check_cell(text: str) -> None:
    """#N/A is not among the errors: publishers write it for a missing value."""
    if text == NOT_CALCULATED:
        raise InputError("its formula has no calculated value. Open the workbook in Excel and save it")
    if _ERROR_VALUE.fullmatch(text):
        raise InputError(f"it holds the spreadsheet error {text}. Mend the cell, or empty it")
    if UNREADABLE in text:
        shown = text.replace(UNREADABLE, "?")
        raise InputError(f"'{shown}' has a letter of an unknown code page. {ADVICE}")


def may_be_one_figure(cells: Sequence[str], place: int) -> bool:
    """As 1 and 874 are, where 1,874 was written without quotes."""
    return (
        place + 1 < len(cells)
        and bool(_FIRST_GROUP.fullmatch(cells[place]))
        and bool(_NEXT_GROUP.fullmatch(cells[place + 1]))
    )


def cut_figure(first: str, second: str) -> InputError:
    return InputError(
        f"'{first},{second}' seems to be one figure, cut at its comma. Write {first}{second}, or put it in"
        f" quotes. If they are two cells, write {first}.0"
    )


def fits_when_joined(cells: Sequence[str], place: int, others: Iterable[Sequence[str]]) -> bool:
    """Whether two cells together, and not the first alone, are of the size that other rows have there."""
    joined = float(re.sub(r"[^\d.]", "", cells[place] + cells[place + 1]))
    sizes = [float(row[place]) for row in others if place < len(row) and _PLAIN.fullmatch(row[place])]
    return joined >= 1000 and any(size / 2 < joined < size * 2 for size in sizes)


def words_of(cells: Iterable[str]) -> tuple[str, ...]:
    return tuple(cell for cell in cells if kind_of(cell) == "words")


def kind_of(cell: str) -> Literal["words", "code", "three digits", "other"]:
    if re.search("[A-Za-z]{2}", cell):
        return "words"
    if re.fullmatch(r"00[1-9]", cell):
        return "code"
    return "three digits" if re.fullmatch(r"\d{3}", cell) else "other"
