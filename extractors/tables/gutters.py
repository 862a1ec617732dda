"""Puts a page set in two columns of text, or with notes in its margin, into the order in which it is read."""

from collections import Counter
from itertools import groupby, pairwise

from extractors.pdf.words import Word
from extractors.tables.lines import phrases_of, read_line
from extractors.tables.model import Line, Phrase
from extractors.tables.side_by_side import one_after_the_other
from extractors.text.figures import parse_figure

_WIDEST_NOTE = 130.0  # points
_LEAST_LINES = 4  # of running text in the right column; one with more of it to its left counts twice


def in_reading_order(lines: list[list[Word]], width: float) -> list[Line]:
    notes, lines = _without_margin_notes(lines)
    ordered = list(map(read_line, notes))
    gutter = _find_gutter(lines, width)
    if gutter is None:
        return [*ordered, *map(read_line, one_after_the_other(lines))]
    wide = _in_wide_tables(lines, gutter) | set(_under_the_columns(lines, gutter))
    for crosses, group in groupby(
        enumerate(lines), lambda pair: pair[0] in wide or _crosses(pair[1], gutter)
    ):
        run = [line for _, line in group]
        left = [[word for word in line if word.x0 < gutter] for line in run]
        right = [[word for word in line if word.x0 >= gutter] for line in run]
        if crosses or not all(map(_is_column_of_text, (left, right))):
            ordered += map(read_line, one_after_the_other(run))
        else:
            ordered += [_read_in_column(part) for part in (*left, *right) if part]
    return ordered


def _is_column_of_text(halves: list[list[Word]]) -> bool:
    """As against half of a grid whose cells are sentences, where most lines of text have several cells."""
    text = list(filter(_is_running_text, halves))
    return len(text) >= 2 and sum(map(_has_cells, text)) <= len(text) / 2


def _has_cells(words: list[Word]) -> bool:
    gaps = sorted(b.x0 - a.x1 for a, b in pairwise(words[len(words[0].text) < 4 :]))
    return gaps[-1] > 2 * gaps[0] + words[0].size


def _read_in_column(words: list[Word]) -> Line:
    """Lines of prose are short here, and justifying them can part their words as widely as cells."""
    line = read_line(words)
    body = [word for word in words if not word.raised]
    gaps = [b.x0 - a.x1 for a, b in pairwise(body)]
    if line.numbering or len(gaps) < 3 or max(gaps) > min(gaps) + 0.3 * line.size:
        return line
    if any(word.text.islower() for word in body):
        line.phrases, line.entries = [Phrase.of(body)], []
        line.prose = _is_running_text(body) and body[0].text[0].islower()
    return line


def _without_margin_notes(lines: list[list[Word]]) -> tuple[list[list[Word]], list[list[Word]]]:
    """Sentences set in a narrow column to the left of everything else, and the lines without them."""
    body = lines[1:-2]
    left = min((line[0].x0 for line in body), default=0.0)
    notes = {id(line): phrases_of(line)[0].words for line in body if line[0].x0 < left + 2}
    words = [word for note in notes.values() for word in note]
    if len(notes) < 3 or not words[-1].text.endswith(".") or not _is_running_text(words):
        return [], lines
    rest = [line[len(notes.get(id(line), ())) :] for line in lines]
    edge = max(word.x1 for word in words)
    if edge - left > _WIDEST_NOTE or any(line and line[0].x0 < edge for line in rest[1:-2]):
        return [], lines
    return list(notes.values()), [line for line in rest if line]


def _find_gutter(lines: list[list[Word]], width: float) -> float | None:
    starts: Counter[int] = Counter()
    margin = min((line[0].x0 for line in lines[1:-2]), default=0.0)
    for line in lines:
        if line[-1].x1 < 0.6 * width:
            continue
        edges = [0, *(at for at, (a, b) in enumerate(pairwise(line), 1) if b.x0 - a.x1 > b.size)]
        for at in edges:
            if 0.42 * width < line[at].x0 < 0.6 * width and _is_running_text(line[at:]):
                starts[round(line[at].x0)] += 1 + (line[0].x0 < margin + 20 and _is_running_text(line[:at]))
    start, count = max(starts.items(), key=lambda item: item[1], default=(0, 0))
    return start - 3.0 if count >= _LEAST_LINES else None


def _in_wide_tables(lines: list[list[Word]], gutter: float) -> set[int]:
    """The lines of tables that have their labels in the left column and figures in the right."""
    wide: set[int] = set()
    halves = [
        ([word for word in line if word.x0 < gutter], [word for word in line if word.x0 >= gutter])
        for line in lines
    ]
    # The right column's own text, which starts at its margin, ends such a table.
    breaks = [at for at, (_, right) in enumerate(halves) if _is_own_text(right, gutter)]
    for above, below in pairwise([-1, *breaks, len(lines)]):
        rows = [at for at in range(above + 1, below) if _is_row(*halves[at])]
        if len(rows) >= 2:
            top = rows[0]
            while top > above + 1 and not (_is_running_text(halves[top - 1][0]) and not halves[top - 1][1]):
                top -= 1
            wide.update(range(top, rows[-1] + 1))
    return wide


def _under_the_columns(lines: list[list[Word]], gutter: float) -> range:
    """The lines after a blank across the page, if their right halves hold something, but no running text."""
    rights = [[word for word in line if word.x0 >= gutter] for line in lines]
    last = max((at for at, right in enumerate(rights) if _is_running_text(right)), default=0)
    for at, (above, line) in enumerate(pairwise(lines[last:]), last + 1):
        if line[0].bottom - above[0].bottom > 3 * line[0].size:
            is_wide = sum(bool(right) for right in rights[at:]) > (len(lines) - at) / 2
            return range(at, len(lines) if is_wide else at)
    return range(0)


def _is_own_text(right: list[Word], gutter: float) -> bool:
    at_margin = bool(right) and right[0].x0 < gutter + 6 and right[0].text[0].isalpha()
    return _is_running_text(right) or (at_margin and all(b.x0 - a.x1 < b.size for a, b in pairwise(right)))


def _is_row(left: list[Word], right: list[Word]) -> bool:
    is_paragraph = _is_running_text(left) and bool(right) and len(left) > 7
    figures = [word for word in right if word.text not in "$%"]
    return bool(left and figures) and not is_paragraph and all(parse_figure(word.text) for word in figures)


def _crosses(line: list[Word], gutter: float) -> bool:
    return any(word.x0 < gutter < word.x1 + 0.5 * word.size for word in line)


def _is_running_text(words: list[Word]) -> bool:
    return len(words) >= 5 and sum(word.text[0].islower() for word in words[:8]) >= 3
