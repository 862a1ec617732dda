"""Puts a page set in two columns of text, or with notes in its margin, into the order in which it is read."""

from collections import Counter
from itertools import groupby, pairwise

from extractors.pdf.words import Word
from extractors.tables.lines import phrases_of
from extractors.text.figures import parse_figure

_WIDEST_NOTE = 130.0  # points
_LEAST_LINES = 4  # of running text in one column


def in_reading_order(lines: list[list[Word]], width: float) -> list[list[Word]]:
    ordered, lines = _without_margin_notes(lines)
    gutter = _find_gutter(lines, width)
    if gutter is None:
        return [*ordered, *lines]
    wide = _in_wide_tables(lines, gutter)
    for crosses, group in groupby(
        enumerate(lines), lambda pair: pair[0] in wide or _crosses(pair[1], gutter)
    ):
        run = [line for _, line in group]
        left = [[word for word in line if word.x0 < gutter] for line in run]
        right = [[word for word in line if word.x0 >= gutter] for line in run]
        if crosses or sum(map(_is_running_text, right)) < 2 or sum(map(_is_running_text, left)) < 2:
            ordered += run
        else:
            ordered += [part for part in (*left, *right) if part]
    return ordered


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
    for line in lines:
        if line[-1].x1 < 0.6 * width:
            continue
        edges = [0, *(at for at, (a, b) in enumerate(pairwise(line), 1) if b.x0 - a.x1 > b.size)]
        starts.update(
            round(line[at].x0)
            for at in edges
            if 0.42 * width < line[at].x0 < 0.6 * width and _is_running_text(line[at:])
        )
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
