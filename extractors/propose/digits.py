"""What the words beside a figure say of its digits: a scale such as "million", or that it is a fragment."""

import re

from extractors.pdf.words import Word
from extractors.tables.footing import foots
from extractors.tables.lines import WIDE_GAP
from extractors.tables.model import Cell
from extractors.text.scales import SCALE_WORDS

_GROUPED = re.compile(r"\(?\$?\(?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\)?")
_FRAGMENT = "fragment: it may be part of {}, printed with a gap, and its column does not add up."
_ROUNDED = "rounded: it has under four digits. Look for an exact figure."


def scale_in_words(cell: Cell) -> float | None:
    """Like a dollar sign, the word may stand only with the first figure of a run."""
    if own := _scale_after(cell):
        return own
    figure, first = cell.entry.figure, cell.column.cells[0]
    if figure.dollars or not figure.decimals:
        return None
    above = reversed(cell.column.cells[: cell.column.cells.index(cell)])
    first = next((other for other in above if other.entry.figure.dollars), first)
    return _scale_after(first) if first.entry.figure.decimals == figure.decimals else None


def doubt_on_digits(cell: Cell) -> str:
    if _scale_after(cell) and abs(cell.number) < 1000 * cell.step:
        return _ROUNDED
    word, (before, after) = cell.entry.word, _neighbours(cell)
    for left, right in ((before, word), (word, after)):
        is_close = left and right and right.x0 - left.x1 <= WIDE_GAP * word.size
        if left and right and is_close and left.text.strip("$(") and right.text.strip(")"):
            joined = left.text + right.text
            if _GROUPED.fullmatch(joined) and not foots(cell):
                return _FRAGMENT.format(joined)
    return ""


def _scale_after(cell: Cell) -> float | None:
    after = _neighbours(cell)[1]
    return SCALE_WORDS.get(after.text.lower()) if after else None


def _neighbours(cell: Cell) -> tuple[Word | None, Word | None]:
    words = [None, *(word for word in cell.row.line.words if not word.raised), None]
    at = next((at for at, word in enumerate(words) if word is cell.entry.word), None)
    return (None, None) if at is None else (words[at - 1], words[at + 1])
