"""Words, and the mending of those that typography has broken or glued."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from extractors.extraction import Box


@dataclass(slots=True)
class Word:
    """In the reading frame: points from the top left of the page, turned so that its text is upright."""

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    size: float
    bold: bool = False
    from_ocr: bool = False  # by our OCR or the scanner's, so a digit may be wrong
    line: int = 0  # words on one baseline share it; counts down the page
    raised: bool = False  # a superscript, usually a footnote mark
    doubtful: bool = False  # OCR was not sure of it

    @property
    def box(self) -> Box:
        return self.x0, self.top, self.x1, self.bottom

    @property
    def middle(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def baseline(self) -> float:
        return self.bottom - DESCENT * self.size


DESCENT = 0.21  # of the font size, as in Times and Helvetica

_LEADER = re.compile(r"[.·…]{3,}|…+|_{2,}|[-=]{4,}")
_GROUPED = r"\d{1,3}(?:,\d{3})+(?:\.\d+)?"
# Where one column's figure ends and the next one's begins with no gap between them.
_SEAM = re.compile(rf"(?<=[\d)%])(?=\$)|(?<=\d[)%])(?=\(?\d[\d,.]{{2}})|(?<=\d,\d{{3}})(?=\({_GROUPED}\))")
_FUSED = re.compile(r"(?:\d{1,3}(?:,\d{3})+){2,}")
_NUMBER = re.compile(rf"[$(-]*(?:{_GROUPED}|\d*\.\d+)[%)]*")
_SUSPECT = re.compile(r"[.·_=-]{2}|…|[\d)%][$(]|[)%]\d|,\d{4}")
_MARKS = re.compile(r"[¹²³⁰⁴-⁹⁽⁾]+$")
_PLAIN_MARKS = str.maketrans("¹²³⁰⁴⁵⁶⁷⁸⁹⁽⁾", "1230456789()")


def enclosing(words: Iterable[Word]) -> Box:
    x0, top, x1, bottom = zip(*(word.box for word in words), strict=True)
    return min(x0), min(top), max(x1), max(bottom)


def into_lines(words: Iterable[Word]) -> list[list[Word]]:
    """Regroups the words of a page, which come in reading order."""
    lines: dict[int, list[Word]] = {}
    for word in words:
        lines.setdefault(word.line, []).append(word)
    return list(lines.values())


def as_text(words: Iterable[Word]) -> str:
    return "\n".join(" ".join(word.text for word in line) for line in into_lines(words))


def seams(text: str) -> list[tuple[int, int]]:
    """The spans of `text` that are words in their own right, less any dot leaders and rules."""
    if not _SUSPECT.search(text):
        return [(0, len(text))]
    edges = [0, *(edge for leader in _LEADER.finditer(text) for edge in leader.span()), len(text)]
    spans: list[tuple[int, int]] = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        cuts = [start, *(start + seam.start() for seam in _SEAM.finditer(text[start:end])), end]
        for left, right in pairwise(cuts):
            if _FUSED.fullmatch(text, left, right):
                spans += [figure.span() for figure in re.compile(_GROUPED).finditer(text, left, right)]
            elif right > left:
                spans.append((left, right))
    return spans


def arrange(pieces: list[Word]) -> list[Word]:
    """Pieces of words in any order, to whole words in reading order."""
    words: list[Word] = []
    for number, line in enumerate(_lines(pieces)):
        for word in _without_dots(_joined(line)):
            word.line = number
            words += (word,) if word.text.isascii() else _split_mark(word)
    return words


def _lines(pieces: list[Word]) -> list[list[Word]]:
    levels: list[list[Word]] = []
    reach = -math.inf
    for piece in sorted(pieces, key=lambda piece: piece.baseline):
        if piece.baseline > reach:
            levels.append([])
            reach = piece.baseline + 0.15 * piece.size
        levels[-1].append(piece)
    lines = levels[:1]
    for below in levels[1:]:
        above = lines[-1]
        drop = below[0].baseline - above[len(above) // 2].baseline
        if drop < 0.45 * min(above[0].size, below[0].size) and (drop < 1.5 or not _collide(above, below)):
            above += below  # cells of one row are often set a little apart
            continue
        if below[0].baseline - above[-1].baseline < 0.7 * below[0].size:
            marks = [piece for piece in above if any(_is_mark_of(piece, word) for word in below)]
            above[:] = [piece for piece in above if piece not in marks]
            below += marks
        lines.append(below)
    return [sorted(line, key=lambda piece: piece.x0) for line in lines if line]


def _collide(these: list[Word], those: list[Word]) -> bool:
    return any(min(a.x1, b.x1) - max(a.x0, b.x0) > 0.5 * a.size for a in these for b in those)


def _is_mark_of(mark: Word, word: Word) -> bool:
    return (
        mark.size < 0.87 * word.size
        and len(mark.text) <= 7
        and 0.12 * word.size < word.baseline - mark.baseline < 0.7 * word.size
        and max(mark.x0 - word.x1, word.x0 - mark.x1) < 1.5 * word.size
    )


def _joined(line: list[Word]) -> list[Word]:
    words = line[:1]
    for piece in line[1:]:
        last = words[-1]
        gap = (piece.x0 - last.x1) / last.size
        if piece.text == last.text and piece.x0 - last.x0 < 0.3 * (last.x1 - last.x0):
            last.bold = True  # drawn twice to look bold
        elif piece.size != last.size and _is_mark_of(piece, last):
            piece.raised = True
            words.append(piece)
        elif piece.size != last.size and _is_mark_of(last, piece):
            last.raised = True
            words.append(piece)
        elif gap < 0.4 and _continues(last, piece, gap):
            last.text += piece.text
            last.x1 = max(last.x1, piece.x1)
        else:
            piece.raised = last.raised and piece.size == last.size and gap < 1
            words.append(piece)
    return words


def _continues(last: Word, piece: Word, gap: float) -> bool:
    whole = last.text + piece.text
    if -0.3 < gap < 0.08:
        return len(seams(whole)) == 1 and not (_NUMBER.fullmatch(last.text) and _NUMBER.fullmatch(piece.text))
    if gap < 0 or not last.text[-1].isdigit():
        return False
    return piece.text[0] == "," and _NUMBER.fullmatch(whole) is not None


def _without_dots(line: list[Word]) -> Iterator[Word]:
    """Leaders are often set as dots with spaces between them."""
    return (word for word in line if word.text.strip(".·"))


def _split_mark(word: Word) -> list[Word]:
    mark = _MARKS.search(word.text)
    if not mark:
        return [word]
    cut = word.x1 - 0.33 * word.size * len(mark[0]) if mark.start() else word.x0
    raised = replace(word, text=mark[0].translate(_PLAIN_MARKS), x0=cut, raised=True)
    return [replace(word, text=word.text[: mark.start()], x1=cut), raised] if mark.start() else [raised]
