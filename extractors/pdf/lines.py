"""Gathers pieces of words into lines, and joins those that typography has broken."""

import math
import re
from dataclasses import replace

from extractors.pdf.figure_gaps import mended
from extractors.pdf.words import GROUPED, Word, seams

_NUMBER = re.compile(rf"[$(-]*(?:{GROUPED}|\d*\.\d+)[%)]*")
_MONTHS = ("January", "June", "July")
_NO_WORDS = frozenset("EFJLOQRSTUVW")
_MARKS = re.compile(r"[¹²³⁰⁴-⁹⁽⁾]+$")
_PLAIN_MARKS = str.maketrans("¹²³⁰⁴⁵⁶⁷⁸⁹⁽⁾", "1230456789()")


def arrange(pieces: list[Word]) -> list[Word]:
    """Pieces of words in any order, to whole words in reading order."""
    words: list[Word] = []
    for number, line in enumerate(_lines(pieces)):
        for word in _joined(line):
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
    is_crowded = False
    for piece in line[1:]:
        last = words[-1]
        gap = (piece.x0 - last.x1) / last.size
        is_crowded = (
            is_crowded
            or gap < 0.15
            or (gap < 0.7 and (last.text[-1] < "A" or last.text == "–") and piece.text[0] < "A")
        )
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
            last.x1, last.from_ocr = max(last.x1, piece.x1), last.from_ocr or piece.from_ocr
        else:
            piece.raised = last.raised and piece.size == last.size and gap < 1
            words.append(piece)
    # Leaders are often set as dots with spaces between them.
    return [word for word in (mended(words) if is_crowded else words) if word.text.strip(".·")]


def _continues(last: Word, piece: Word, gap: float) -> bool:
    whole = last.text + piece.text
    if gap > 0.02 and last.text[-1] == "f":  # its hook overhangs the space
        return False
    if -0.3 < gap < 0.08:
        if last.text.isdigit() and _NUMBER.fullmatch(piece.text) and "," in piece.text:
            return gap > -0.05 and _NUMBER.fullmatch(whole) is not None
        is_other = _NUMBER.fullmatch(piece.text) or (
            len(piece.text) > 1 and piece.text.isalpha() and gap < -0.03
        )
        return len(seams(whole)) == 1 and not (is_other and _NUMBER.fullmatch(last.text))
    if whole in _MONTHS or (0 < gap < 0.22 and last.text in _NO_WORDS and piece.text.islower()):
        return True  # a narrow capital, in a font that stood in for another
    if gap < 0 or not last.text[-1].isdigit():
        return False
    return piece.text[0] == "," and _NUMBER.fullmatch(whole) is not None


def _split_mark(word: Word) -> list[Word]:
    mark = _MARKS.search(word.text)
    if not mark:
        return [word]
    cut = word.x1 - 0.33 * word.size * len(mark[0]) if mark.start() else word.x0
    raised = replace(word, text=mark[0].translate(_PLAIN_MARKS), x0=cut, raised=True)
    return [replace(word, text=word.text[: mark.start()], x1=cut), raised] if mark.start() else [raised]
