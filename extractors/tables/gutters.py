"""Puts a page set in two columns of text into the order in which it is read."""

from collections import Counter
from itertools import groupby, pairwise

from extractors.pdf.words import Word

_LEAST_LINES = 4  # of running text in one column


def in_reading_order(lines: list[list[Word]], width: float) -> list[list[Word]]:
    gutter = _find_gutter(lines, width)
    if gutter is None:
        return lines
    ordered: list[list[Word]] = []
    for crosses, group in groupby(lines, lambda line: _crosses(line, gutter)):
        run = list(group)
        left = [[word for word in line if word.x0 < gutter] for line in run]
        right = [[word for word in line if word.x0 >= gutter] for line in run]
        if crosses or sum(map(_is_running_text, right)) < 2 or sum(map(_is_running_text, left)) < 2:
            ordered += run
        else:
            ordered += [part for part in (*left, *right) if part]
    return ordered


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


def _crosses(line: list[Word], gutter: float) -> bool:
    return any(word.x0 < gutter < word.x1 + 0.5 * word.size for word in line)


def _is_running_text(words: list[Word]) -> bool:
    return len(words) >= 5 and sum(word.text[0].islower() for word in words[:8]) >= 3
