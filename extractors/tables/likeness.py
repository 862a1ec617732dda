"""Whether the two halves of a row resemble each other, as one item's figures for different years do."""

import math
from statistics import mean, median

from extractors.tables.model import Line, Row

Halves = list[tuple[Line, Row]]  # a line without a label, and the row that it may go on from

FEWEST_TO_COMPARE = 4  # rows
CLEARLY = 0.12  # a difference in unlikeness that chance does not explain


def size_gaps(pairs: Halves) -> list[float]:
    """How many powers of ten the halves of each row are apart, where both hold more than nils."""
    sizes = [(_size(line), _size(row.line)) for line, row in pairs]
    return [one - other for one, other in sizes if one is not None and other is not None]


def unlikeness(pairs: Halves) -> float:
    """0 where all rows grow or shrink alike from one half to the other, and at most 1."""
    gaps = size_gaps(pairs)
    if len(gaps) < FEWEST_TO_COMPARE:
        return 1.0
    usual = median(gaps)
    return mean(min(abs(gap - usual), 1.0) for gap in gaps)


def is_a_row_off(pairs: Halves) -> bool:
    """Whether the lines resemble the rows above theirs, or those below, more than their own."""
    lines, rows = [line for line, _ in pairs], [row for _, row in pairs]
    moved = (list(zip(lines[1:], rows, strict=False)), list(zip(lines, rows[1:], strict=False)))
    return min(map(unlikeness, moved)) < unlikeness(pairs) - 2 * CLEARLY


def kinds_agree(pairs: Halves) -> bool:
    """A row of percentages among rows of amounts is one on both pages."""
    rates = [
        line
        for line, row in pairs
        if row.cells and all(cell.entry.figure.percent and not cell.entry.figure.dash for cell in row.cells)
    ]
    amounts = [line for line in rates if all(abs(entry.figure.number) >= 10_000 for entry in line.entries)]
    return not amounts or len(rates) == len(pairs)


def _size(line: Line) -> float | None:
    numbers = [abs(entry.figure.number) for entry in line.entries if entry.figure.number]
    return math.log10(median(numbers)) if numbers else None
