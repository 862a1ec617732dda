"""Where one table ends and the next begins."""

import re
from collections.abc import Mapping
from itertools import pairwise

from extractors.tables.facing import Opposite
from extractors.tables.model import Line
from extractors.tables.notes import is_caption
from extractors.text.dates import find_dates

TEXT_VALUE = re.compile(
    r"n/?a\*?|n\.a\.|not (?:available|applicable)|none|never|infinite|yes|no"
    r"|\$? ?[\d.,]+ (?:years?|yrs?\.?|[mb]illion)"
    r"|[$%-]|[*#†‡]+",
    re.IGNORECASE,
)
_NOTE_NUMBER = re.compile(r"\((?:\d|[a-z])\)")
_DATE_AS_VALUE = re.compile(
    r"fund(?:ing|ed)\b|amortiz|deplet|exhaust|cross-?over|study|census", re.IGNORECASE
)
_SUBHEADING = re.compile(r"(?:in|de)creases?(?: due to)?:?|additions:?|deductions:?", re.IGNORECASE)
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
    if drop < 0 or len(between) > _LONGEST_BREAK:
        return False
    is_subheaded = len(between) == 1 and _SUBHEADING.fullmatch(between[0].text)
    if is_subheaded and drop < 5 and _is_under(row, run[-1]):
        return True
    worded = between if _is_wrapped_cell(run[-1], between, row) else _rows_of_words(run, between, left)
    if any(line not in worded and _interrupts(line, left) for line in between):
        return False
    if drop >= 3 and _is_out_of_line(row, run):
        return False
    for line in between:
        line.worded = line in worded or (bool(_over(line, left)) and not line.prose)
    return True


def _is_under(row: Line, above: Line) -> bool:
    pairs = zip(row.entries, above.entries, strict=False)
    return len(row.entries) == len(above.entries) and all(abs(a.word.x1 - b.word.x1) < 6 for a, b in pairs)


def _is_wrapped_cell(above: Line, between: list[Line], row: Line) -> bool:
    """Text within a later column, between the rows of two successive years."""
    if not 0 < len(between) <= 2 or row.bottom - above.bottom > 4.5 * row.size:
        return False
    if any(len(line.phrases) > 1 or line.indent < row.entries[0].word.x1 for line in between):
        return False
    years = [when.year for line in (above, row) for when in find_dates(line.text)[:1] if when.year]
    return len(years) == 2 and abs(years[0] - years[1]) == 1


def _over(line: Line, left: float) -> list[str]:
    return [phrase.text for phrase in line.phrases if phrase.middle > left - 5 and phrase.x0 > left - 60]


def _rows_of_words(run: list[Line], between: list[Line], left: float) -> list[Line]:
    """Such as "Amortization method   Level dollar": set like the row above it, and close under it."""
    rows: list[Line] = []
    last = run[-1]
    pitch = min((b.bottom - a.bottom for a, b in pairwise(run) if b.entries), default=1.6 * last.size)
    for above, line in pairwise([last, *between]):
        over = _over(line, left)
        if line.bottom - above.bottom > max(1.15 * pitch, 1.5 * line.size) or line.prose:
            break
        if len(over) == len(line.phrases):
            if above not in rows:
                break
        elif over:
            is_alike = line.bold == last.bold and abs(line.indent - last.indent) < 12 and last.phrases
            is_dated = any(map(find_dates, over)) and not _DATE_AS_VALUE.search(line.phrases[0].text)
            if not is_alike or is_dated or last.text.lower().startswith("total"):
                break
        if over:
            rows.append(line)
    return rows


def _interrupts(line: Line, left: float) -> bool:
    over = _over(line, left)
    is_labelled = len(over) < len(line.phrases)
    is_row_of_words = is_labelled and (
        (len(over) > 1 and len(set(over)) == 1 and not find_dates(over[0]))
        or (len(over) == 1 and _NOTE_NUMBER.fullmatch(over[0]))
    )
    if not (is_row_of_words or all(map(TEXT_VALUE.fullmatch, over))):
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
