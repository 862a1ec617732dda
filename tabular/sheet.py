"""A table with named columns, whose every error names the file, the row and the column."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from pathlib import Path

from actuarial.errors import InputError
from actuarial.typed import parse_amount, parse_rate
from tabular.cells import BLANKS, american, has_day_first, parse_date, uses_decimal_commas
from tabular.grids import Grid, grids_of
from tabular.text import read_bytes

_HEADER_WITHIN = 40  # rows
_PLAIN_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


@lru_cache(4096)
def key(heading: str) -> str:
    """Headings match whatever their case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading.lower())


class Sheet:
    def __init__(self, name: str, grid: Grid, header_at: int) -> None:
        self.name = name
        self.titles = [cell for _, cells in grid[:header_at] for cell in cells if cell]
        header = grid[header_at][1]
        self.headings = [heading for heading in header if heading]
        self._places: dict[str, list[int]] = {}
        for at, heading in enumerate(header):
            self._places.setdefault(key(heading), []).append(at)
        self._header, self._day_first = header, dict[int, bool]()
        self.rows = [Row(self, number, cells) for number, cells in grid[header_at + 1 :] if cells != header]

    def column(self, *names: str) -> str | None:
        """The heading, as the file spells it, of the first of these columns that it has."""
        return next((self._header[self._places[key(n)][0]] for n in names if key(n) in self._places), None)

    def place(self, column: str) -> int | None:
        places = self._places.get(key(column), [])
        if len(places) > 1:
            raise InputError(f"{self.name}: it has {len(places)} columns named {column}. Keep one")
        return places[0] if places else None

    @cached_property
    def decimal_commas(self) -> bool:
        return uses_decimal_commas(cell for row in self.rows for cell in row.cells)

    def day_first(self, column: str) -> bool:
        place = self.place(column) or 0
        if place not in self._day_first:
            self._day_first[place] = has_day_first(row.text(column) for row in self.rows)
        return self._day_first[place]

    def records(self) -> Iterator["Row"]:
        """The rows, less notes under the table. One with more cells than headings has slipped."""
        for row in self.rows:
            if any(row.cells[len(self._header) :]):
                raise InputError(
                    f"{self.name}: row {row.number} has more cells than there are headings."
                    " Put figures with commas in quotes"
                )
            if len(self.headings) == 1 or sum(map(bool, row.cells)) > 1 or row.cells[0].isdigit():
                yield row


@dataclass(frozen=True, slots=True)
class Row:
    sheet: Sheet
    number: int  # from 1, as a spreadsheet counts
    cells: list[str]

    def text(self, column: str | None) -> str:
        """Empty where the cell is blank or says that it has no value, and where there is no such column."""
        place = self.sheet.place(column) if column else None
        text = self.cells[place] if place is not None and place < len(self.cells) else ""
        return "" if text.lower() in BLANKS else text

    def figure(self, column: str | None) -> str:
        with self.naming(column):
            return american(self.text(column), self.sheet.decimal_commas)

    def amount(self, column: str | None) -> float | None:
        return self._parsed(
            column, lambda text: float(text) if _PLAIN_NUMBER.fullmatch(text) else parse_amount(text)
        )

    def rate(self, column: str | None, *, largest_bare: float = 1.0) -> float | None:
        return self._parsed(column, lambda text: parse_rate(text, largest_bare=largest_bare))

    def whole(self, column: str | None) -> int | None:
        number = self.amount(column)
        with self.naming(column):
            if number is not None and not number.is_integer():
                raise InputError(f"'{self.text(column)}' is not a whole number")
        return None if number is None else int(number)

    def day(self, column: str | None) -> date | None:
        text = self.text(column)
        with self.naming(column):
            return parse_date(text, self.sheet.day_first(column)) if text and column else None

    def _parsed(self, column: str | None, parse: Callable[[str], float]) -> float | None:
        if not self.text(column):
            return None
        text = self.figure(column)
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


def read_sheet(path: Path, *needed: str | Sequence[str], content: bytes | None = None) -> Sheet:
    """The header is the first row with all the `needed` columns, each a name or a choice of names."""
    wanted = [[names] if isinstance(names, str) else list(names) for names in needed]
    best: tuple[list[list[str]], list[str]] | None = None
    for grid in grids_of(read_bytes(path) if content is None else content, str(path)):
        for at, (_, cells) in enumerate(grid[:_HEADER_WITHIN]):
            lacking = _lacking(wanted, cells)
            if not lacking:
                return Sheet(str(path), grid, at)
            if best is None or (len(lacking), -len(cells)) < (len(best[0]), -len(best[1])):
                best = lacking, cells
    if best is None:
        raise InputError(f"{path}: the file is empty")
    columns = " and no column ".join(" or ".join(names[:3]) for names in best[0])
    found = ", ".join(cell[:30] for cell in best[1][:8]) + (", ..." if len(best[1]) > 8 else "")
    raise InputError(f"{path}: it has no column {columns}. Its headings seem to be: {found}")


def _lacking(wanted: list[list[str]], cells: Iterable[str]) -> list[list[str]]:
    present = set(map(key, cells))
    return [names for names in wanted if present.isdisjoint(map(key, names))]
