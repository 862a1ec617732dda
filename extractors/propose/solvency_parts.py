"""Which columns of a table, or which rows, are the three parts of a solvency test."""

from collections.abc import Callable
from dataclasses import dataclass

from extractors.tables.model import Cell, Table
from extractors.text.dates import find_dates
from extractors.text.labels import read_label
from extractors.vocabulary.loading import patterns

PARTS = ("solvency_member_contributions", "solvency_retirees", "solvency_active_employer")
WORDS = patterns("schedules.toml", "solvency")


@dataclass(frozen=True, slots=True)
class Series:
    """A column of amounts; or a row, where the dates run across the page."""

    heading: str
    cells: list[Cell]
    by_column: bool

    def says(self, name: str) -> bool:
        return any(map(WORDS[name].search, read_label(self.heading).forms))

    def beside(self, cell: Cell) -> float | None:
        """Its amount for the same date. A series that the table leaves out is nil throughout."""
        same = (
            one
            for one in self.cells
            if (one.row is cell.row if self.by_column else one.column is cell.column)
        )
        return next((one.number for one in same), None if self.cells else 0.0)


def series_in(table: Table) -> list[Series]:
    dated = [row for row in table.rows if find_dates(row.label) and len(read_label(row.label).forms[-1]) < 25]
    is_one_row = len(table.rows) == 1 and len(table.columns) > 2
    # Each year's coverage may stand on a line of its own.
    full = [row for row in table.rows if row.label or not all(cell.percent for cell in row.cells)]
    if len(dated) > len(full) / 2 or is_one_row:
        rows = dated or table.rows
        series = [
            Series(c.core or c.heading, [cell for cell in c.cells if cell.row in rows], True)
            for c in table.columns
        ]
    else:
        series = [Series(row.label, row.cells, False) for row in table.rows]
    return [one for one in series if _holds_amounts(one)]


def _holds_amounts(series: Series) -> bool:
    """Where members pay nothing, or none is still at work, a part is nil throughout."""
    cells = series.cells
    if sum(cell.percent for cell in cells) >= len(cells) / 2:
        return False
    is_nil = series.says(PARTS[0]) and all(abs(cell.number) < 100 for cell in cells)
    is_nil |= not any(cell.number for cell in cells) and any(map(series.says, PARTS))
    return is_nil or any(abs(cell.number) > 150 or cell.entry.figure.dollars for cell in cells)


def find_parts(series: list[Series], is_titled: bool) -> list[Series] | None:
    return _by_heading(series, is_titled) or _by_position(series, is_titled)


def _by_heading(series: list[Series], is_titled: bool) -> list[Series] | None:
    def first(test: Callable[[Series], bool]) -> Series | None:
        return next(filter(test, series), None)

    employer = first(lambda one: one.says(PARTS[2]) and not one.says("assets"))
    members = first(lambda one: one is not employer and one.says(PARTS[0]))
    retirees = first(lambda one: one not in (employer, members) and one.says(PARTS[1]))
    if not (employer and retirees):
        return None
    is_plain = "financed" in employer.heading.lower()
    parts = [members or Series("", [], employer.by_column), retirees, employer]
    if members is None:
        others = [one for one in series if one not in parts and not (one.says("assets") or one.says("total"))]
        is_covered = any(has_coverage(cell, parts, series) for cell in retirees.cells)
        return parts if is_titled and (is_covered or (is_plain and not others)) else None
    if is_titled or (is_plain and employer.by_column):
        return parts
    return parts if any(has_coverage(cell, parts, series) for cell in retirees.cells) else None


def _by_position(series: list[Series], is_titled: bool) -> list[Series] | None:
    """Where headings are garbled or unusual, one of them must still be in its usual place."""
    amounts = [one for one in series if one.by_column and not (one.says("assets") or one.says("total"))]
    parts = amounts[:3]
    if len(parts) < 3 or parts[0].says(PARTS[1]):
        return None
    if parts[1].says("other_members") and not parts[1].says(PARTS[1]):
        return None
    is_covered = any(has_coverage(cell, parts, series) for cell in parts[0].cells)
    if is_titled and is_covered and not any(read_label(one.heading).forms[-1] for one in parts):
        return parts  # headed only "(1)", "(2)" and "(3)", which the text explains
    in_place = sum(one.says(part) for one, part in zip(parts, PARTS, strict=True))
    is_enough = in_place >= (2 if len(amounts) > 3 or not is_titled else 1)
    return parts if is_enough and (is_titled or is_covered) else None


def has_coverage(cell: Cell, parts: list[Series], others: list[Series]) -> bool:
    """Assets cover each part in turn. The one that they cover only in part has a telling percentage."""
    left = next((one.beside(cell) for one in others if one.says("assets")), None)
    line = cell.row.cells if parts[0].by_column else cell.column.cells
    printed = [other for other in line if other.percent or abs(other.number) <= 200]
    extra = [one for one in others if one.says("other_members") and one not in parts]
    for one in (*parts[:2], *extra, parts[2]):
        amount = one.beside(cell)
        if left is None or amount is None:
            return False
        if amount > 0 and (left < amount or one is parts[2]):
            share = 100 * left / amount
            slack = 200 * cell.step / amount
            return any(
                abs(other.number - share) <= 0.6 * other.step + slack and other.number not in (0, 100)
                for other in printed
            )
        left -= amount
    return False
