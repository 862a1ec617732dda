"""Signs that another cut of a table could differ from the first. Without one, it would only cost time."""

import re
from itertools import pairwise

from extractors.extraction import Box
from extractors.tables.model import Line, Table

_AMOUNT = re.compile(r"\d,\d{3}\)?$")


def uprights_in(area: Box, rules: list[Box]) -> list[Box]:
    left, top, right, bottom = area
    return [
        (x0, high, x1, low)
        for x0, high, x1, low in rules
        if x1 - x0 < low - high and left + 20 < x0 and x1 < right - 8 and high < bottom and top < low
    ]


def has_a_figure_across(table: Table, uprights: list[Box]) -> bool:
    words = [cell.entry.word for row in table.rows for cell in row.cells]
    return any(
        word.x0 + 0.4 * word.size < x0 < word.x1 - 0.4 * word.size and high < word.baseline < low
        for x0, high, _, low in uprights
        for word in words
    )


def has_a_label_astray(table: Table, lines: list[Line], rules: list[Box]) -> bool:
    """In a table ruled row by row: text that no rule parts from a row, yet is not in that row's label."""

    def is_parted(above: Line, below: Line) -> bool:
        middle = (table.columns[-1].x0 + table.columns[-1].x1) / 2
        return any(
            x0 < middle < x1 and above.bottom - 0.5 * above.size < top < below.bottom - 0.5 * below.size
            for x0, top, x1, _ in rules
        )

    rows = {row.line: row for row in table.rows}
    if not all(is_parted(above, below) for above, below in pairwise(rows)):
        return False
    return any(
        row in rows and text.phrases and not text.is_row and text.text not in rows[row].label
        for pair in pairwise(lines[lines.index(table.rows[0].line) :])
        if not is_parted(*pair)
        for row, text in (pair, pair[::-1])
    )


def is_ragged(table: Table) -> bool:
    """An amount was left in a label, or two columns that never share a row may be one."""
    if any(_AMOUNT.search(row.label) and len(row.cells) < len(table.columns) for row in table.rows):
        return True
    return any(
        not (one.heading and other.heading) and not {c.row for c in one.cells} & {c.row for c in other.cells}
        for one, other in pairwise(table.columns)
    )
