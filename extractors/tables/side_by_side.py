"""Two tables that stand side by side are read one after the other."""

from itertools import pairwise

from extractors.pdf.words import Word
from extractors.text.figures import parse_figure

_FEWEST_ROWS = 3
_MOST_HEADINGS = 5  # lines
_DEEPEST_INDENT = 25.0  # points


def one_after_the_other(lines: list[list[Word]]) -> list[list[Word]]:
    labels = {at: word for at, line in enumerate(lines) if (word := _second_label(line))}
    for at, word in labels.items():
        near = {
            row: other
            for row, other in labels.items()
            if row >= at and abs(other.x0 - word.x0) < _DEEPEST_INDENT
        }
        edge = min(other.x0 for other in near.values()) - 3
        top, bottom = _extent(lines, at, edge)
        texts = [
            " ".join(w.text for w in lines[row] if w.x0 > edge and not _is_figure(w))
            for row in near
            if row < bottom
        ]
        # A column of words within one table repeats itself.
        if len(set(texts)) >= max(_FEWEST_ROWS, 0.7 * len(texts)):
            left = [[one for one in line if one.x0 < edge] for line in lines[top:bottom]]
            right = [[one for one in line if one.x0 >= edge] for line in lines[top:bottom]]
            return [*lines[:top], *filter(None, (*left, *right)), *one_after_the_other(lines[bottom:])]
    return lines


def _second_label(line: list[Word]) -> Word | None:
    """Where a line reads: label, figures, label, figures."""
    if len(line) < 4 or not line[0].text[0].isalpha() or not _is_figure(line[-1]):
        return None
    for at, (figure, word) in enumerate(pairwise(line), 1):
        if (
            word.x0 - figure.x1 > word.size
            and word.text.istitle()
            and len(word.text) > 3
            and _is_figure(figure)
        ):
            ends_in_cell = any(b.x0 - a.x1 > b.size for a, b in pairwise(line[at:]))
            starts_with_cell = any(b.x0 - a.x1 > b.size for a, b in pairwise(line[:at]))
            return word if ends_in_cell and starts_with_cell else None
    return None


def _extent(lines: list[list[Word]], row: int, edge: float) -> tuple[int, int]:
    """Up and down from a row, as far as the lines stay close together and no text runs over the edge."""

    def belongs(at: int, neighbour: int) -> bool:
        line = lines[at]
        if abs(line[0].bottom - lines[neighbour][0].bottom) > 3 * line[0].size:
            return False
        runs_on = any(a.x0 < edge <= b.x0 and b.x0 - a.x1 < 0.75 * b.size for a, b in pairwise(line))
        return not runs_on and not any(word.x0 < edge < word.x1 for word in line)

    top, bottom = row, row + 1
    while top > max(row - _MOST_HEADINGS, 0) and belongs(top - 1, top):
        top -= 1
    while bottom < len(lines) and belongs(bottom, bottom - 1):
        bottom += 1
    return top, bottom


def _is_figure(word: Word) -> bool:
    return parse_figure(word.text) is not None
