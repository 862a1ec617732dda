"""Joins a figure that a narrow cell has broken over two lines."""

import re

from extractors.pdf.words import GROUPED, Word

# "401," may end a line of prose, so a figure that breaks at its first comma needs its dollar sign.
_BEGUN = re.compile(r"[-–$(]*\d{1,3}(?:,\d{3})*,\d\d?|[-–$(]*\d{1,3}(?:,\d{3})+,|\(?\$\(?\d{1,3},")
_WHOLE = re.compile(rf"[-–$(]*{GROUPED}\)?")


def unwrapped(pieces: list[Word]) -> list[Word]:
    begun = [piece for piece in pieces if "," in piece.text[-3:] and _BEGUN.fullmatch(piece.text)]
    taken: set[int] = set()
    for first in begun:
        rest = next((piece for piece in pieces if _completes(first, piece)), None)
        if rest and not any(_follows(word, piece) for word in (first, rest) for piece in pieces):
            first.text += rest.text
            if _has_label(rest, pieces) and not _has_label(first, pieces):
                first.top, first.bottom = rest.top, rest.bottom
            taken.add(id(rest))
    return [piece for piece in pieces if id(piece) not in taken] if taken else pieces


def _completes(first: Word, rest: Word) -> bool:
    return (
        0.9 < (rest.bottom - first.bottom) / first.size < 1.4
        and first.x0 - 1 < rest.middle < first.x1 + 1
        and _WHOLE.fullmatch(first.text + rest.text) is not None
    )


def _follows(word: Word, other: Word) -> bool:
    """In the same cell or sentence."""
    is_level = abs(other.bottom - word.bottom) < 0.2 * word.size
    return is_level and other is not word and -0.1 < (other.x0 - word.x1) / word.size < 0.45


def _has_label(word: Word, pieces: list[Word]) -> bool:
    return any(abs(other.bottom - word.bottom) < 0.2 * word.size and other.x1 < word.x0 for other in pieces)
