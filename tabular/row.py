"""One row of a sheet, whose every error names the file, the row and the column."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from actuarial.errors import InputError
from actuarial.typed import parse_amount, parse_rate
from tabular.cells import BLANKS, american, check_marks, parse_date
from tabular.faults import check_cell, cut_figure, may_be_one_figure
from tabular.units import SCALES, Unit

if TYPE_CHECKING:
    from tabular.sheet import Sheet

_PLAIN_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
_OWN_UNIT = re.compile(r"(?:%|[a-z])\W*$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    sheet: "Sheet"
    number: int  # from 1, as a spreadsheet counts
    cells: list[str]

    def text(self, column: str | None) -> str:
        """Empty where the cell is blank or says that it has no value, and where there is no such column."""
        place = self.sheet.place(column) if column else None
        text = self.cells[place] if place is not None and place < len(self.cells) else ""
        if text.lower() in BLANKS:
            return ""
        if text[0] in "#E" or not text.isascii():
            with self.naming(column):
                check_cell(text)
        return text

    def figure(self, column: str | None, unit: Unit | None = None) -> str:
        """As `actuarial.typed` reads it, with `unit` or that of its column written out."""
        text = self.text(column)
        if not (text and column):
            return ""
        with self.naming(column):
            self._check_whole(column)
            if self.sheet.marks_are_unclear:
                check_marks(text)
            text = american(text, self.sheet.decimal_commas)
            unit = unit or self.sheet.unit(column)
            if unit is None or _OWN_UNIT.search(text):
                return text
            return f"{text}%" if unit.percent else f"{text} {unit.scale or ''}".strip()

    def amount(self, column: str | None) -> float | None:
        return self._parsed(
            column, lambda text: float(text) if _PLAIN_NUMBER.fullmatch(text) else parse_amount(text)
        )

    def money(self, column: str, usual_scale: float) -> tuple[float | None, float]:
        """Dollars, and the scale of the cell: the publisher's usual one, unless the file states another."""
        amount, unit = self.amount(column), self.sheet.unit(column)
        if amount is None or _OWN_UNIT.search(self.text(column)):
            return amount, 1.0
        if unit and (unit.scale or unit.money):
            return amount, SCALES[unit.scale] if unit.scale else 1.0
        return amount * usual_scale, usual_scale

    def rate(self, column: str | None, *, largest_bare: float = 1.0) -> float | None:
        return self._parsed(column, lambda text: parse_rate(text, largest_bare=largest_bare))

    def whole(self, column: str | None) -> int | None:
        number = self.amount(column)
        if number is not None and not number.is_integer():
            with self.naming(column):
                raise InputError(f"'{self.text(column)}' is not a whole number")
        return None if number is None else int(number)

    def day(self, column: str | None) -> date | None:
        text = self.text(column)
        with self.naming(column):
            return parse_date(text, self.sheet.day_first(column)) if text and column else None

    def halves(self, column: str) -> tuple[str, str] | None:
        """The cell and the next, if they could be one figure whose comma had no quotes around it."""
        place = self.sheet.place(column) or 0
        if self.sheet.delimiter == "," and may_be_one_figure(self.cells, place):
            return self.cells[place], self.cells[place + 1]
        return None

    def _check_whole(self, column: str) -> None:
        halves = self.halves(column)
        if halves and self.sheet.has_slipped(self, (self.sheet.place(column) or 0) + 1):
            raise cut_figure(*halves)

    def _parsed(self, column: str | None, parse: Callable[[str], float]) -> float | None:
        if not (text := self.figure(column)):
            return None
        with self.naming(column):
            return parse(text)

    @contextmanager
    def naming(self, column: str | None = None) -> Iterator[None]:
        """Gives the errors raised inside their place in the file."""
        try:
            yield
        except InputError as error:
            if str(error).startswith(f"{self.sheet.name}: "):
                raise
            place = f"row {self.number}" + (f", column {column}" if column else "")
            raise InputError(f"{self.sheet.name}: {place}: {error}") from None
