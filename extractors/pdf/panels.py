"""Lays the parts of a sheet one under another: text in several directions, and two pages side by side."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from extractors.extraction import Box
from extractors.pdf.addresses import Floats
from extractors.pdf.corrections import Move, put_in_place
from extractors.pdf.geometry import Affine, Geometry, upright
from extractors.pdf.glyphs import Glyphs
from extractors.pdf.lines import arrange
from extractors.pdf.sight import Seen
from extractors.pdf.spacing import pieces_of
from extractors.pdf.stamps import without_stamps
from extractors.pdf.words import Word, into_lines
from extractors.pdf.wrapping import unwrapped

_AMOUNT = re.compile(r"\d,\d{3}|\d\.\d+%")
_WORDING = re.compile(r"[A-Za-z]{3}")
_DATE = re.compile(
    r"(?:19|20)\d\d\b|\d\d?/\d\d?/\d\d|(?:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)", re.I
)
_ROW_NUMBER = re.compile(r"\(?(?:\d\d?|[A-Za-z])[.)]?")
_MOST_HEADING_LINES = 6
_SHRUNK = 6.0  # points of font size
_LEAST_SKEW = 0.05  # degrees
_ASLANT = 3.0  # degrees from the rest of the text, like a watermark


@dataclass(slots=True)
class Laid:
    """A page's words in the reading frame, and the way back from there to where they are printed."""

    words: list[Word]
    geometry: Geometry
    size: tuple[float, float]
    panels: list[tuple[float, float, Affine]] = field(default_factory=list)  # top, bottom, to user space
    moves: list[Move] = field(default_factory=list)

    def to_user(self, box: Box) -> tuple[Box, Affine]:
        """The box with any correction in it taken back, and its frame."""
        for put, printed in self.moves:
            if put[0] >= box[0] - 0.01 and put[2] <= box[2] + 0.01 and box[1] < sum(put[1::2]) / 2 < box[3]:
                alone = max(abs(one - other) for one, other in zip(put, box, strict=True)) < 0.01
                box = printed if alone else (*map(min, box[:2], printed[:2]), *map(max, box[2:], printed[2:]))  # type: ignore[assignment]
        middle = (box[1] + box[3]) / 2
        frames = (frame for top, bottom, frame in self.panels if top <= middle < bottom)
        return box, next(frames, None) or _reading_to_user(self.geometry)

    def add(
        self, words: list[Word], moves: list[Move], to_user: Affine, span: tuple[float, float], at: float
    ) -> None:
        """Puts words that lie between the heights `span` at the height `at`, above or below the others."""
        drop = at - span[0]
        for word in words:
            word.top, word.bottom = word.top + drop, word.bottom + drop
        self.moves += [(Affine(f=drop).box(put), Affine(f=drop).box(printed)) for put, printed in moves]
        self.panels.append((at, span[1] + drop, Affine(f=-drop).then(to_user)))
        lines = into_lines(self.words), into_lines(words)
        ordered = [*lines[1], *lines[0]] if at < 0 else [*lines[0], *lines[1]]
        for number, line in enumerate(ordered):
            for word in line:
                word.line = number
        self.words = [word for line in ordered for word in line]
        self.size = self.size[0], max(self.size[1], span[1] + drop)


@lru_cache(16)
def _reading_to_user(geometry: Geometry) -> Affine:
    return geometry.user_to_reading.inverse()


def lay_out(seen: Seen, geometry: Geometry) -> Laid:
    """The main direction first. Another is kept if it holds a table, or heads a sideways one."""
    turns = seen.glyphs.turns[seen.glyphs.turns >= 0]
    if not len(turns):
        return Laid([], geometry, geometry.size)
    counts = np.bincount(turns)
    turn = int(counts.argmax())
    skew = float(np.median(seen.glyphs.slopes[seen.glyphs.turns == turn]))
    geometry = replace(geometry, turn=turn, skew=skew if abs(skew) > _LEAST_SKEW else 0.0)
    words, moves = _words(seen, geometry)
    laid = unfold(Laid(words, geometry, geometry.size, moves=moves))
    for turn in np.flatnonzero(counts >= 8).tolist():
        if turn == geometry.turn:
            continue
        frame = upright(geometry.visible, turn)
        words, moves = _words(seen, replace(geometry, turn=turn, skew=0.0))
        lines, height = into_lines(words), frame.box(geometry.visible)[3]
        if sum(map(_is_row, lines)) >= 2:
            laid.add(words, moves, frame.inverse(), (0, height), laid.size[1])
        elif turn == geometry.rotation:
            heading = [word for line in lines[:_MOST_HEADING_LINES] for word in line if word.top < height / 4]
            if heading:
                span = heading[0].top - 20, heading[-1].bottom + 1
                laid.add(heading, moves, frame.inverse(), span, span[0] - span[1])
    return laid


def unfold(laid: Laid) -> Laid:
    """Puts the right page of a spread under the left one."""
    width, height = laid.size
    if any(abs(word.middle - width / 2) < 9 + (word.x1 - word.x0) / 2 for word in laid.words):
        return laid
    if width < 1.15 * height and not _is_shrunk(laid.words):
        return laid
    left = [word for word in laid.words if word.x0 < width / 2]
    right = [word for word in laid.words if word.x0 > width / 2]
    if not right or not _is_a_page(into_lines(right), into_lines(left), width):
        return laid
    for word in right:
        word.x0, word.x1 = word.x0 - width / 2, word.x1 - width / 2
    back = Affine(e=-width / 2)
    moves = [(back.box(put), back.box(printed)) for put, printed in laid.moves if put[0] > width / 2]
    unfolded = Laid(arrange(left), laid.geometry, (width / 2, height), moves=laid.moves)
    to_user = back.inverse().then(laid.geometry.user_to_reading.inverse())
    unfolded.add(arrange(right), moves, to_user, (0, height), height)
    return unfolded


def _is_shrunk(words: list[Word]) -> bool:
    """As where four pages were printed on an upright sheet."""
    return sum(word.size <= _SHRUNK for word in words) > 0.8 * len(words)


def _is_a_page(right: list[list[Word]], left: list[list[Word]], width: float) -> bool:
    """And not the later columns of a wide table, whose rows take their labels from the left."""
    rows = [line for line in right if any(_AMOUNT.search(word.text) for word in line)]
    labelled = [line for line in rows if _is_labelled(line)]
    if len(labelled) < 0.6 * len(rows) or not any(_WORDING.search(line[0].text) for line in right):
        return False
    beside = {line[0].line: line for line in left}
    shared = [beside[line[0].line] for line in rows if line[0].line in beside]
    if rows and len(shared) < 0.8 * len(rows):
        return True
    # The rows run level across the sheet, so each half must show that it is a page.
    labels = {" ".join(word.text for word in line[:3] if not _AMOUNT.search(word.text)) for line in rows}
    if len(labels) < 0.6 * len(rows) or (rows and not any(_is_row(line) or len(line) > 8 for line in shared)):
        return False
    halves = [half for half in (left, right) if half]
    is_headed = right[0][0].top < halves[0][0][0].bottom and not _is_row(right[0])
    margins = [min(line[0].x0 for line in half) % (width / 2) for half in halves]
    return not rows or (is_headed and (width > 1000 or max(margins) - min(margins) < 0.035 * width))


def _is_row(line: list[Word]) -> bool:
    starts = _is_labelled(line) or line[0].text[-1] in ".)"
    return starts and any(_AMOUNT.search(word.text) for word in line[1:])


def _is_labelled(line: list[Word]) -> bool:
    """A row's number may come first."""
    first = line[1] if len(line) > 1 and _ROW_NUMBER.fullmatch(line[0].text) else line[0]
    return bool(_WORDING.search(first.text) or _DATE.match(first.text))


def _words(seen: Seen, geometry: Geometry) -> tuple[list[Word], list[Move]]:
    """Those that run in the direction of `geometry`."""
    pieces = unwrapped(without_stamps(_pieces(seen.glyphs, geometry)))
    moves = put_in_place(pieces, _pieces(seen.struck, geometry)) if len(seen.struck) else []
    if 0 < len(seen.bars) < 400:
        _add_drawn_minus_signs(pieces, geometry.user_to_reading.boxes(seen.bars))
    return arrange(pieces), moves


def _pieces(glyphs: Glyphs, geometry: Geometry) -> list[Word]:
    glyphs = glyphs.only((glyphs.turns == geometry.turn) & (np.abs(glyphs.slopes - geometry.skew) < _ASLANT))
    if geometry.skew:
        glyphs = glyphs.moved(
            upright(geometry.visible, geometry.turn).inverse().then(geometry.user_to_reading)
        )
    return pieces_of(glyphs)


def _add_drawn_minus_signs(pieces: list[Word], bars: Floats) -> None:
    """A lone short stroke just before an amount. Several in a row are a dashed line."""
    bars = bars[bars[:, 2] - bars[:, 0] > 1.5 * (bars[:, 3] - bars[:, 1])]
    level = (bars[:, 1] + bars[:, 3]) / 2
    for piece in pieces if len(bars) else ():
        if piece.text[0] in "$0123456789" and _AMOUNT.search(piece.text):
            gap = (piece.x0 - bars[:, 2]) / piece.size
            near = (np.abs(piece.baseline - 0.3 * piece.size - level) < 0.13 * piece.size) & (gap > -0.15)
            if (near & (gap < 0.35)).sum() == (near & (gap < 2)).sum() == 1:
                piece.text = f"-{piece.text}"
