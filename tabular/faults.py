"""Cells that look empty or like a figure, and are neither."""

import re
from collections.abc import Sequence

from actuarial.errors import InputError
from tabular.code_pages import ADVICE, UNREADABLE
from tabular.workbooks import NOT_CALCULATED

_ERROR_VALUE = re.compile(r"#(?:[A-Z][A-Z_/0]+[!?]|#+)|Err:\d{3}")
_FIRST_GROUP = re.compile(r"[-+($ ]*\d{1,3}")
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
