"""A schedule over two facing pages. The second has no labels, but its rows are level with the first's."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from extractors.tables.likeness import (
    CLEARLY,
    FEWEST_TO_COMPARE,
    Halves,
    is_a_row_off,
    kinds_agree,
    size_gaps,
    unlikeness,
)
from extractors.tables.model import Layout, Line, Row, Table

_LEVEL = 0.48  # of the font size


@dataclass(frozen=True, slots=True)
class Opposite:
    """What stands level with a line on the page before."""

    table: Table
    row: Row
    shift: float  # how far below it the line stands


def find_opposites(lines: list[Line], before: Layout) -> dict[Line, Opposite]:
    """`lines` are those with figures."""
    bare = [line for line in lines if not line.phrases]
    if len(bare) < 0.7 * len(lines) or _counts_up(bare):
        return {}
    found: dict[Line, Opposite] = {}
    shift = 0.0
    for table in before.tables:
        if not bare or sum(bool(row.label) for row in table.rows) < len(table.rows) / 2:
            continue
        pairs = _likelier(_by_position(table, _labels(table, before), bare, shift), _by_order(table, bare))
        for line, row in pairs:
            shift = line.bottom - row.line.bottom
            found[line] = Opposite(table, row, shift)
        if pairs:
            bare = bare[bare.index(pairs[-1][0]) + 1 :]
    # The scale of a chart is a column of bare figures too.
    is_wide = sum(len(line.entries) > 1 for line in found) > len(found) / 2
    return found if len(found) >= (0.5 if is_wide else 0.95) * len(lines) else {}


def _likelier(level: Halves, in_order: Halves) -> Halves:
    """Rows can stand level by chance, a whole line too high or too low. Their figures show it."""
    if not level or (in_order and unlikeness(in_order) < unlikeness(level) - CLEARLY):
        level = in_order
    return [] if is_a_row_off(level) else level


def _counts_up(lines: list[Line]) -> bool:
    """Ages or years of a projection, which are labels though they look like figures."""
    firsts = [line.entries[0].figure.number for line in lines]
    steps = sum(b - a in (1, 5) for a, b in pairwise(firsts))
    return steps >= max(len(firsts) / 2, 2)


def _labels(table: Table, layout: Layout) -> list[Row]:
    """Its rows, and its lines of text, whose figures may all be on the second page."""
    rows: list[Row] = []
    waiting: list[Line] = []
    by_line = {row.line: row for row in table.rows}
    start = layout.lines.index(table.rows[0].line)
    for line in layout.lines[start : table.bottom + 2]:
        if row := by_line.get(line):
            for text in waiting:
                whole = row.label if text.text in row.label else text.text
                rows.append(Row(text, whole, tuple(p for p in row.parents if p != whole), row.sections))
            rows.append(row)
            waiting = []
        elif line.phrases and not line.entries:
            waiting.append(line)
    last = table.rows[-1]
    return rows + [Row(line, last.label if line.text in last.label else line.text) for line in waiting]


def _by_position(table: Table, labels: list[Row], bare: list[Line], shift: float) -> Halves:
    """Headings of another height can move all the rows up or down, so the best fit wins."""
    first, last = table.rows[0].line.bottom, table.rows[-1].line.bottom
    blocks = _blocks(bare)[:4]
    shifts = [shift, *(block[0].bottom - first for block in blocks), *(b[-1].bottom - last for b in blocks)]
    best: Halves = []
    most = 0.0
    for option in shifts:
        pairs, misses = _level_with(labels, bare, option)
        full = sum(bool(row.cells) for _, row in pairs)
        is_level = abs(option - shift) < 4
        enough = 0.5 if is_level else max(0.85, (FEWEST_TO_COMPARE - 1) / len(table.rows))
        score = full - misses + is_level / 2
        fits = full >= enough * len(table.rows) and misses <= full / 10 and score > most
        if fits and kinds_agree(pairs) and (is_level or _is_whole(pairs, bare)):
            best, most = pairs, score
    return best


def _level_with(labels: list[Row], bare: list[Line], shift: float) -> tuple[Halves, int]:
    """Also counts the lines beside the table that are level with nothing. The shift follows a slow drift."""
    pairs: Halves = []
    misses = 0
    for line in bare:
        height = line.bottom - shift
        if height > labels[-1].line.bottom + line.size:
            break
        row = min(labels, key=lambda row: abs(row.line.bottom - height) + 2 * (not row.cells))
        if abs(row.line.bottom - height) < _LEVEL * line.size and not (pairs and pairs[-1][1] is row):
            pairs.append((line, row))
            shift += (height - row.line.bottom) / 2
        elif height > labels[0].line.bottom - 2 * line.size:
            misses += 1
    return pairs, misses


def _blocks(bare: list[Line]) -> list[list[Line]]:
    """Rows with no wide gap between them."""
    cuts = [at for at, (a, b) in enumerate(pairwise(bare), 1) if b.bottom - a.bottom > 3.2 * a.size]
    return [bare[a:b] for a, b in pairwise([0, *cuts, len(bare)])]


def _is_whole(pairs: Halves, bare: list[Line]) -> bool:
    return any(block[-1] is pairs[-1][0] for block in _blocks(bare))


def _by_order(table: Table, bare: list[Line]) -> Halves:
    """Where labels wrap, the halves may be spaced differently. Then each row must resemble its other half."""
    if not FEWEST_TO_COMPARE <= len(table.rows) <= len(bare):
        return []
    pairs = list(zip(bare, table.rows, strict=False))
    gaps = size_gaps(pairs)
    usual = median(gaps or [0.0])
    alike = sum(abs(gap - usual) < 1 for gap in gaps) >= max(0.75 * len(gaps), FEWEST_TO_COMPARE)
    return pairs if alike and abs(usual) < 2 and _is_whole(pairs, bare) and kinds_agree(pairs) else []


def captions_opposite(lines: list[Line], opposite: Opposite, before: Layout) -> dict[Line, str]:
    """What the first page prints to the left of each line of headings, such as "Measurement date"."""
    edge = opposite.table.columns[0].x0 - 30
    return {
        line: " ".join(phrase.text for phrase in other.phrases if phrase.middle < edge)
        for line in lines
        for other in before.lines
        if not line.entries and abs(line.bottom - opposite.shift - other.bottom) < _LEVEL * line.size
    }


def take_labels(table: Table, opposites: dict[Line, Opposite]) -> Table | None:
    """Returns the table's first half, if it has one."""
    first = None
    for row in table.rows:
        if opposite := opposites.get(row.line):
            first, other = opposite.table, opposite.row
            row.label, row.parents, row.sections = other.label, other.parents, other.sections
            row.marks = [*other.marks, *row.marks]
    return first
