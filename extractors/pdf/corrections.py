"""Puts a correction in the place of the struck-out words that it stands above, below or beside."""

import re

from extractors.extraction import Box
from extractors.pdf.words import Word

Move = tuple[Box, Box]  # where a word was put, and where it is printed

_FIGURE = re.compile(r"[-–$(]*\d[\d,.]*[%)]*")


def put_in_place(pieces: list[Word], struck: list[Word]) -> list[Move]:
    """Moves some of the `pieces`."""
    moves = []
    for old in struck:
        if not any(map(str.isalnum, old.text)):
            continue
        if new := _beside(old, pieces, struck):
            if _column_mates(new, pieces, struck) >= _column_mates(old, pieces, struck):
                continue  # it is the struck figure that was set aside
        else:
            new = _over_or_under(old, pieces, struck)
        if new:
            printed = new.box
            if _is_figure(old):
                new.x0, new.x1 = old.x0, old.x1
            new.top, new.bottom, new.size = old.top, old.bottom, old.size
            moves.append((new.box, printed))
    return moves


def _is_figure(word: Word) -> bool:
    return _FIGURE.fullmatch(word.text) is not None


def _are_alike(old: Word, new: Word) -> bool:
    if not (_is_figure(old) and _is_figure(new)):
        return not (_is_figure(old) or _is_figure(new))
    is_year = re.compile(r"(?:19|20)\d\d").fullmatch
    return abs(len(old.text) - len(new.text)) <= 5 and bool(is_year(old.text)) == bool(is_year(new.text))


def _overlap(one: Word, other: Word) -> float:
    """Negative where they are apart."""
    return min(one.x1, other.x1) - max(one.x0, other.x0)


def _is_level(one: Word, other: Word, within: float = 0.2) -> bool:
    return abs(one.baseline - other.baseline) < within * one.size


def _beside(old: Word, pieces: list[Word], struck: list[Word]) -> Word | None:
    if not _is_figure(old):
        return None
    near = [
        new
        for new in pieces
        if _is_level(old, new, 0.55)
        and _overlap(old, new) > -4 * old.size
        and _are_alike(old, new)
        and (_overlap(old, new) > -0.6 * old.size or not _column_mates(new, pieces, struck))
    ]
    return max(near, key=lambda new: _overlap(old, new), default=None)


def _column_mates(word: Word, pieces: list[Word], struck: list[Word]) -> int:
    """The figures and dates above and below it, in rows where nothing is struck."""
    return sum(
        _overlap(word, other) > 0.5 * min(word.x1 - word.x0, other.x1 - other.x0)
        and abs(other.baseline - word.baseline) < 15 * word.size
        and any(map(str.isdigit, other.text))
        and not any(_is_level(old, other, 0.55) for old in struck)
        for other in pieces
    )


def _over_or_under(old: Word, pieces: list[Word], struck: list[Word]) -> Word | None:
    """It stands between the lines: nothing shares its baseline but other corrections."""
    if not any(_is_level(old, other) for other in pieces):
        return None  # the whole row is struck
    reach = 1.6 if _is_figure(old) else 1.05
    near = [
        new
        for new in pieces
        if -1.15 < (old.baseline - new.baseline) / old.size < reach
        and not _is_level(old, new)
        and _overlap(old, new) > 0
        and _are_alike(old, new)
        and all(
            any(_overlap(mate, gone) > -gone.size and _is_level(gone, old) for gone in struck)
            for mate in pieces
            if _is_level(new, mate, 0.05)
        )
    ]
    return min(near, key=lambda new: abs(old.baseline - new.baseline), default=None)
