"""Drops a large word, such as "DRAFT", that is printed across other text."""

from collections import defaultdict
from statistics import median

from extractors.pdf.words import Word

_SMALLEST = 20  # points of font size
_LARGER = 2.2  # times the size of the page's text


def without_stamps(pieces: list[Word]) -> list[Word]:
    large = [piece for piece in pieces if piece.size >= _SMALLEST]
    if not large:
        return pieces
    least = _LARGER * median(piece.size for piece in pieces)
    lines: dict[tuple[float, int], list[Word]] = defaultdict(list)
    for piece in large:
        if piece.size >= least:
            lines[piece.size, round(piece.baseline / piece.size)].append(piece)
    stamped = {
        id(piece)
        for line in lines.values()
        if sum(_crosses(word, other) for word in line for other in pieces) >= 2
        for piece in line
    }
    return [piece for piece in pieces if id(piece) not in stamped]


def _crosses(stamp: Word, word: Word) -> bool:
    return (
        _LARGER * word.size <= stamp.size
        and stamp.baseline - 0.7 * stamp.size < word.baseline - 0.35 * word.size < stamp.baseline
        and min(stamp.x1, word.x1) - max(stamp.x0, word.x0) > word.size
    )
