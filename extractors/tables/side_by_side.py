"""Two tables side by side, or a paragraph and the table beside it, are read one after the other."""

from itertools import pairwise

from extractors.pdf.words import Word
from extractors.text.figures import parse_figure

_FEWEST_ROWS = 3
_MOST_HEADINGS = 5  # lines
_DEEPEST_INDENT = 25.0  # points


def one_after_the_other(lines: list[list[Word]]) -> list[list[Word]]:
    labels = {at: word for at, line in enumerate(lines) if (word := _second_label(line))}
    after_text = {at: word for at, line in enumerate(lines) if (word := _label_after_text(line))}
    goes_on = any(lines[at][0].text[0].islower() for at in after_text)
    labels |= after_text if goes_on else {}
    for at, word in labels.items():
        near = {
            row: other
            for row, other in labels.items()
            if row >= at and abs(other.x0 - word.x0) < _DEEPEST_INDENT
        }
        edge = min(other.x0 for other in near.values()) - 3
        if at in after_text:
            edge = _end_of_text(lines, near) + 3
        top, bottom = _extent(lines, at, edge)
        texts = [
            " ".join(w.text for w in lines[row] if w.x0 > edge and not _is_figure(w))
            for row in near
            if row < bottom
        ]
        # A column of words within one table repeats itself.
        if len(set(texts)) >= max(_FEWEST_ROWS - (at in after_text), 0.7 * len(texts)):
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


def _label_after_text(line: list[Word]) -> Word | None:
    """Where a line reads: running text, label, figures."""
    cuts = [at for at, (a, b) in enumerate(pairwise(line), 1) if b.x0 - a.x1 > 1.5 * b.size]
    if len(cuts) < 2 or not _is_figure(line[-1]):
        return None
    text, label = line[: cuts[0]], line[cuts[0] : cuts[-1]]
    is_text = len(text) >= 4 and sum(word.text[0].islower() for word in text) > len(text) / 2
    # A short heading may stand beside its bulleted rows.
    is_text &= len(text) >= 6 or (label[0].text[0].isalnum() and not text[-1].text.endswith(":"))
    is_label = any(word.text.istitle() and len(word.text) > 3 for word in label[:2])
    return label[0] if is_text and is_label else None


def _end_of_text(lines: list[list[Word]], labels: dict[int, Word]) -> float:
    """The table's own headings may start to the left of these labels."""
    ends = [max(one.x1 for one in lines[at] if one.x0 < label.x0) for at, label in labels.items()]
    return max(*ends, min(label.x0 for label in labels.values()) - _DEEPEST_INDENT)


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
