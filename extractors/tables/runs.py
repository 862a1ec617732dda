"""Where one table ends and the next begins."""

import re
from collections.abc import Mapping

from extractors.tables.facing import Opposite
from extractors.tables.model import Line
from extractors.tables.notes import is_caption
from extractors.text.dates import find_dates

_TEXT_VALUE = re.compile(
    r"n/?a\*?|n\.a\.|not (?:available|applicable)|none|never|infinite|yes|no|[\d.]+ (?:years?|yrs?\.?)"
    r"|[$%-]|[*#†‡]+",
    re.IGNORECASE,
)
_NOTE_NUMBER = re.compile(r"\((?:\d|[a-z])\)")
_LONGEST_BREAK = 8  # lines


def find_runs(lines: list[Line], opposites: Mapping[Line, Opposite]) -> list[tuple[int, int]]:
    """From each table's first row of figures to just past its last."""
    runs: list[tuple[int, int]] = []
    left = 0.0
    for at, line in enumerate(lines):
        if not line.entries:
            continue
        left = min(left, line.entries[0].left)
        if runs and _goes_on(lines[runs[-1][0] : runs[-1][1]], lines[runs[-1][1] : at + 1], left, opposites):
            runs[-1] = runs[-1][0], at + 1
        else:
            runs.append((at, at + 1))
            left = line.entries[0].left
    return runs


def _goes_on(run: list[Line], more: list[Line], left: float, opposites: Mapping[Line, Opposite]) -> bool:
    """`more` ends with the next row of figures, and `left` is where the figures begin."""
    *between, row = more
    if run[-1] in opposites and row in opposites:
        return opposites[run[-1]].table is opposites[row].table
    drop = (row.bottom - run[-1].bottom) / row.size
    if drop < 0 or len(between) > _LONGEST_BREAK or any(_interrupts(line, left) for line in between):
        return False
    return drop < 3 or not _is_out_of_line(row, run)


def _interrupts(line: Line, left: float) -> bool:
    over = [phrase.text for phrase in line.phrases if phrase.middle > left - 5 and phrase.x0 > left - 60]
    is_labelled = len(over) < len(line.phrases)
    is_row_of_words = is_labelled and (
        (len(over) > 1 and len(set(over)) == 1 and not find_dates(over[0]))
        or (len(over) == 1 and _NOTE_NUMBER.fullmatch(over[0]))
    )
    if not (is_row_of_words or all(map(_TEXT_VALUE.fullmatch, over))):
        return True
    return (line.prose and line.words[-1].x1 > left + 30) or is_caption(line.text)


def _is_out_of_line(row: Line, run: list[Line]) -> bool:
    words = [entry.word for line in run for entry in line.entries]
    in_line = sum(
        any(entry.word.x0 - 6 < word.x1 and word.x0 < entry.word.x1 + 6 for word in words)
        for entry in row.entries
    )
    fullest = max(len(line.entries) for line in run)
    return len(row.entries) >= 3 and len(run) > 1 and in_line < min(len(row.entries), fullest) / 2
