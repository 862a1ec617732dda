"""A table with named columns, found under whatever titles and above whatever totals and notes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from statistics import median_low

from actuarial.errors import InputError
from tabular.cells import BLANKS, DateOrder, date_order, uses_decimal_commas, uses_decimal_points
from tabular.faults import fits_when_joined, kind_of, words_of
from tabular.grids import Grid, grids_of
from tabular.row import Row
from tabular.text import read_bytes
from tabular.units import Unit, parse_unit, split_heading

__all__ = ["NoHeaderError", "Row", "Sheet", "key", "read_sheet"]

_HEADER_WITHIN = 40  # rows
_TOTAL = re.compile(
    r"(?:(?:grand|sub)[- ]?)?(?:totals?|sum|average|mean)(?:[ ,(]+(?:of |for )?all\b.*)?:?"
    r"|all (?:plans|states)",
    re.IGNORECASE,
)
_NOTE = re.compile(r"(?:sources?|notes?|footnotes?|legend|last updated)\b.*:|\*+ |# |\d/ ", re.IGNORECASE)
_TEXT_COLUMNS = re.compile(r"source|note|reason|comment|remark|author|description|label")
_SMALLEST_IN_PERCENT = 2  # a column in percent with nothing this large may hold fractions after all


@lru_cache(4096)
def key(heading: str) -> str:
    """Headings match whatever their case, spaces, punctuation and unit."""
    return re.sub(r"[\W_]+", "", split_heading(heading)[0].lower())


class Sheet:
    def __init__(self, name: str, grid: Grid, header_at: int) -> None:
        self.name, self.delimiter = name, grid.delimiter
        self.notes = list(grid.notes)  # what was assumed or passed over; it grows as the sheet is read
        self.titles = [cell for _, cells in grid.rows[:header_at] for cell in cells if cell]
        self._header = header = grid.rows[header_at][1]
        self.headings = [heading for heading in header if heading]
        self._places: dict[str, list[int]] = {}
        for at, heading in enumerate(header):
            self._places.setdefault(key(heading), []).append(at)
        self._units = {at: unit for at, text in enumerate(header) if (unit := split_heading(text)[1])}
        self._day_first, self._checked_units = dict[str, bool](), set[int]()
        self._beside: dict[int, set[str]] = {}
        self.rows = [Row(self, *row) for row in grid.rows[header_at + 1 :] if row[1] != header]
        self._take_units_and_totals()

    def column(self, *names: str) -> str | None:
        """The heading, as the file spells it, of the first of these columns that it has."""
        return next((self._header[self._places[key(n)][0]] for n in names if key(n) in self._places), None)

    def place(self, column: str) -> int | None:
        places = self._places.get(key(column), [])
        if len(places) > 1:
            raise InputError(f"{self.name}: it has {len(places)} columns named {column}. Keep one")
        return places[0] if places else None

    def unit(self, column: str) -> Unit | None:
        if not self._units or (place := self.place(column)) not in self._units or place is None:
            return None
        if self._units[place].percent and place not in self._checked_units:
            texts = (row.text(column) for row in self.rows)
            bare = [found for text in texts if "%" not in text and (found := re.search(r"\d+", text))]
            if bare and max(int(found[0]) for found in bare) < _SMALLEST_IN_PERCENT:
                raise InputError(
                    f"{self.name}: column {column} is said to be in percent, but may hold fractions such as"
                    f" {bare[0].string}. Write % after each figure, or take the unit off the column"
                )
            self._checked_units.add(place)
        return self._units[place]

    @cached_property
    def decimal_commas(self) -> bool:
        return uses_decimal_commas(cell for row in self.rows for cell in row.cells)

    @cached_property
    def marks_are_unclear(self) -> bool:
        """Semicolons come from lands with decimal commas, but are no proof of them."""
        cells = (cell for row in self.rows for cell in row.cells)
        return self.delimiter == ";" and not (self.decimal_commas or uses_decimal_points(cells))

    def day_first(self, column: str) -> bool:
        if column not in self._day_first:
            texts = [row.text(column) for row in self.rows]
            order = date_order(texts, (cell for row in self.rows for cell in row.cells))
            if order is DateOrder.DAY_BY_SENSE:
                self.notes.append(
                    f"Dates in {column} were read day first, so that each is the 1st of a month."
                )
            self._day_first[column] = order is not DateOrder.MONTH
        return self._day_first[column]

    def has_slipped(self, row: Row, place: int) -> bool:
        """Whether three digits at `place` are more likely the tail of the figure before them."""
        if place >= len(self._header):
            return False
        if place not in self._beside:
            cells = {cells[place] for row in self.rows if len(cells := row.cells) > place}
            self._beside[place] = {kind_of(cell) for cell in cells if cell.lower() not in BLANKS}
        kinds = self._beside[place]
        return (
            bool(_TEXT_COLUMNS.search(key(self._header[place])) or not self._header[place])
            or len(self._header) < len(row.cells) > self._usual_width
            or kinds == {"words", "three digits"}
            or (row.cells[place].startswith("0") and "code" not in kinds)
            or fits_when_joined(row.cells, place - 1, self._by_subject[words_of(row.cells)])
        )

    @cached_property
    def _by_subject(self) -> dict[tuple[str, ...], list[list[str]]]:
        """Rows with the same words are of one plan or state."""
        found = defaultdict(list)
        for row in self.rows:
            found[words_of(row.cells)].append(row.cells)
        return found

    @cached_property
    def _usual_width(self) -> int:
        return median_low(len(row.cells) for row in self.rows) if len(self.rows) > 1 else 0

    def records(self) -> Iterator[Row]:
        """The rows, less notes under the table. One with more cells than headings has slipped."""
        for row in self.rows:
            if _NOTE.match(row.cells[0]) and not _TEXT_COLUMNS.search(key(self._header[0])):
                continue
            if any(row.cells[len(self._header) :]):
                raise InputError(
                    f"{self.name}: row {row.number} has more cells than there are headings."
                    " Put figures with commas in quotes"
                )
            if len(self.headings) == 1 or sum(map(bool, row.cells)) > 1 or row.cells[0].isdigit():
                yield row

    def _take_units_and_totals(self) -> None:
        if len(self.rows) > 1 and all(stated := [parse_unit(cell) for cell in self.rows[0].cells]):
            self._units |= {at: unit for at, unit in enumerate(stated) if unit and any(unit)}
            del self.rows[0]
        if totals := {row.number for row in self.rows if self._is_total(row)}:
            self.rows = [row for row in self.rows if row.number not in totals]
            self.notes.append(f"Passed over as totals: row {', '.join(map(str, sorted(totals)))}.")

    def _is_total(self, row: Row) -> bool:
        """By its first word, or as a spreadsheet labels subtotals: "Ohio Total", and no other word."""
        worded = (at for at, cell in enumerate(row.cells) if re.search("[A-Za-z]{2}", cell))
        first = next(worded, None)
        if first is None or first in self._places.get("level", ()):
            return False
        label = row.cells[first]
        return bool(_TOTAL.fullmatch(label)) or (label.endswith(" Total") and next(worded, None) is None)


def read_sheet(path: Path, *needed: str | Sequence[str], content: bytes | None = None) -> Sheet:
    """The header is the first row with all the `needed` columns, each a name or a choice of names."""
    wanted = [[names] if isinstance(names, str) else list(names) for names in needed]
    best: tuple[list[list[str]], list[str]] | None = None
    grids = grids_of(read_bytes(path) if content is None else content, str(path))
    for grid in grids:
        for at, (_, cells) in enumerate(grid.rows[:_HEADER_WITHIN]):
            lacking = _lacking(wanted, cells)
            if not lacking:
                sheet = Sheet(str(path), grid, at)
                if grid.title and (alike := [other.title for other in grids if _has_header(other, wanted)]):
                    sheet.notes.append(f"Only the sheet {grid.title} was read, and not {', '.join(alike)}.")
                return sheet
            if best is None or (len(lacking), -len(cells)) < (len(best[0]), -len(best[1])):
                best = lacking, cells
    if best is None:
        raise InputError(f"{path}: the file is empty")
    columns = " and no column ".join(" or ".join(names[:3]) for names in best[0])
    found = ", ".join(cell[:30] for cell in best[1][:8]) + (", ..." if len(best[1]) > 8 else "")
    raise NoHeaderError(f"{path}: it has no column {columns}. Its headings seem to be: {found}")


class NoHeaderError(InputError):
    """The file is a table, but not the one that was looked for."""


def _has_header(grid: Grid, wanted: list[list[str]]) -> bool:
    return any(not _lacking(wanted, cells) for _, cells in grid.rows[:_HEADER_WITHIN])


def _lacking(wanted: list[list[str]], cells: Iterable[str]) -> list[list[str]]:
    present = set(map(key, cells))
    return [names for names in wanted if present.isdisjoint(map(key, names))]
