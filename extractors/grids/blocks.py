"""Runs of rows that each begin with an age and end in a row of totals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from extractors.grids.bands import Range, ranges_in, without_overlaps
from extractors.pdf.words import Word
from extractors.text.figures import parse_figure

Lines = Sequence[Sequence[Word]]
_TOTAL = re.compile(
    r"(?:grand )?tot(?:als?)?\b\.?:?(?: (?:no|number|count)\b\.?)?|all(?: ages)?\b", re.IGNORECASE
)
_FEWEST_ROWS, _HEADING_LINES, _LONGEST_BREAK = 4, 9, 3


@dataclass(slots=True)
class Series:
    """One column. `under` holds the figures of the unlabelled line under each row, if it has one."""

    x0: float
    x1: float
    total: float
    values: list[float] = field(default_factory=list)
    under: list[float] = field(default_factory=list)
    total_under: float = 0.0

    @property
    def adds_up(self) -> bool:
        return abs(sum(self.values) - self.total) <= (len(self.values) if self.total > 2e6 else 0)

    @property
    def middle(self) -> float:
        return (self.x0 + self.x1) / 2


@dataclass(slots=True)
class Block:
    ages: list[Range]
    columns: list[Series]
    above: Lines  # its headings and titles
    words: list[Word]

    @property
    def heading(self) -> str:
        return " ".join(word.text for line in self.above for word in line).lower()


@dataclass(slots=True)
class _Row:
    age: Range
    figures: Sequence[Word]
    under: Sequence[Word] = ()


def find_blocks(lines: Lines) -> Iterator[Block]:
    rows: list[_Row] = []
    start = last = after = 0
    for at, line in enumerate(lines):
        if len(rows) >= _FEWEST_ROWS and at - last <= 2 * _HEADING_LINES:
            line = _within_table(line, lines[start], lines[last])
        if not line:
            continue
        label = next(ranges_in(line[:4]), None)
        total = _TOTAL.match(" ".join(word.text for word in line[:3]))
        if total and len(rows) >= _FEWEST_ROWS:
            below = lines[at + 1] if at + 1 < len(lines) and any(row.under for row in rows) else ()
            words = [word for one in lines[start : at + 1] for word in one]
            columns = _columns(rows, line[len(total[0].split()) :], below)
            above = lines[max(start - _HEADING_LINES, after) : start]
            yield Block(without_overlaps([row.age for row in rows]), columns, above, words)
            rows, after = [], at + 1
        elif label and label.words[0] is line[0] and _is_row(label.range, line[len(label.words) :], rows):
            if not rows or at - last > _LONGEST_BREAK or not _follows(label.range, rows[-1].age):
                rows, start = [], at
            rows.append(_Row(label.range, line[len(label.words) :]))
            last = at
        elif rows and at == last + 1:
            rows[-1].under = line


def _within_table(line: Sequence[Word], first: Sequence[Word], last: Sequence[Word]) -> Sequence[Word]:
    """Without a note in the margin; and nothing, if the line is only of a table to the right."""
    left = min(first[0].x0, last[0].x0) - 3 * last[0].size
    inside = [word for word in line if word.x1 > left]
    is_beside = (
        inside and inside[0].x0 > (last[0].x0 + last[-1].x1) / 2 and not inside[0].text.startswith("$")
    )
    return [] if is_beside and "," not in inside[0].text else inside


def _is_row(age: Range, rest: Sequence[Word], rows: list[_Row]) -> bool:
    is_age = 14 <= (age.high or age.low or 0) <= 120
    return (
        is_age
        and all(word.text == "$" or parse_figure(word.text) for word in rest[:2])
        and bool(rest or rows or age.low is None)
    )


def _follows(age: Range, before: Range) -> bool:
    return age.low is not None and before.high is not None and 0 <= age.low - before.high <= 6


def _columns(rows: list[_Row], totals: Sequence[Word], below: Sequence[Word]) -> list[Series]:
    """The row of totals is the fullest, so it places the columns. Another table may stand beside it."""
    columns = []
    for word in totals:
        if figure := parse_figure(word.text):
            columns.append(Series(word.x0, word.x1, figure.number))
        elif word.text != "$":
            break
    for row in rows:
        for column, value, under in zip(
            columns, _placed(row.figures, columns), _placed(row.under, columns), strict=True
        ):
            column.values.append(value)
            column.under.append(under)
    for column, under in zip(columns, _placed(below, columns), strict=True):
        column.total_under = under
    return columns


def _placed(words: Sequence[Word], columns: list[Series]) -> list[float]:
    values = [0.0] * len(columns)
    for word in words if columns else ():
        if (figure := parse_figure(word.text)) and figure.number:
            gaps = [min(abs(word.x1 - column.x1), abs(word.middle - column.middle)) for column in columns]
            if min(gaps) < 2 * word.size:
                values[gaps.index(min(gaps))] += figure.number
    return values
