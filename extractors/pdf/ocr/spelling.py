"""Cuts a phrase that has been read into words, each on its own ink."""

import re
from itertools import pairwise

import numpy as np

from extractors.pdf.ocr.cleaning import Image, ink_of
from extractors.pdf.ocr.engine import SURE, Letter
from extractors.pdf.ocr.phrases import Phrase
from extractors.pdf.words import DESCENT, Word, seams

CAPITAL = 0.7  # of the font size
_GROUPS = re.compile(r"[$(-]*[1-9]\d{0,2}(?:[.,]{1,2}\d{3})+\)?")


def spell(phrase: Phrase, image: Image, letters: list[Letter]) -> list[Word]:
    """In pixels. The model says what the letters are; the ink says best where the gaps are."""
    picture, offset = phrase.window(image)
    margin = round(0.25 * phrase.height)  # may hold the edges of the lines above and below
    inked = np.flatnonzero(ink_of(picture[margin:-margin]).any(axis=0))
    printed = [letter for letter in letters if letter.text != " "]
    if not printed or not len(inked):
        return []
    after_space = {letter for before, letter in pairwise(letters) if before.text == " "}
    wide = np.flatnonzero(np.diff(inked) > 0.2 * phrase.height)
    gaps = list(zip((inked[wide] + 1).tolist(), inked[wide + 1].tolist(), strict=True))

    words, start, left = [], 0, int(inked[0])
    for index in range(1, len(printed)):
        before, letter = printed[index - 1 : index + 1]
        between = [gap for gap in gaps if before.x < sum(gap) / 2 <= letter.x and gap[0] > left]
        middle = round((before.x + letter.x) / 2)
        end, resume = max(between, key=lambda gap: gap[1] - gap[0], default=(middle, middle))
        if _is_break(printed, index, letter in after_space, (resume - end) / phrase.height):
            words += _words(phrase, printed[start:index], offset + left, offset + end)
            start, left = index, resume
    return words + _words(phrase, printed[start:], offset + left, offset + int(inked[-1]) + 1)


def _is_break(letters: list[Letter], index: int, spaced: bool, gap: float) -> bool:
    around = "".join(letter.text for letter in letters[max(index - 2, 0) : index + 4])
    if re.match(r"\d,(?:19|20)\d\d", around):
        return True  # June 30, 2020
    if index >= 2 and re.match(r"\d,\d{3}(?!\d)|\d\.\d|.\d[,.]\d|.\d\d", around):
        return gap > (0.5 if spaced else 0.7)  # a figure's narrow ones and commas leave gaps of their own
    return spaced or gap > (0.42 if (letters[index - 1].text + letters[index].text).isalpha() else 0.6)


def _words(phrase: Phrase, letters: list[Letter], left: float, right: float) -> list[Word]:
    text, size = "".join(letter.text for letter in letters), phrase.height / CAPITAL
    doubtful = min(letter.confidence for letter in letters) < SURE

    def word(text: str, x0: float, x1: float, size: float = size, lift: float = 0) -> Word:
        bottom = phrase.baseline - lift + DESCENT * size
        return Word(text, x0, bottom - size, max(x0, x1), bottom, size, from_ocr=True, doubtful=doubtful)

    mark = []
    count, edge = _raised_tail(phrase, left, right)
    if count and re.fullmatch(r"[\d()]+", text[-count:]):
        mark = [word(text[-count:], edge, right, 0.65 * size, 0.35 * size)]
        text, right = text[:-count], edge
    pitch = (right - left) / max(len(text), 1)
    return [word(text[a:b], left + a * pitch, left + b * pitch) for a, b in seams(text) if b > a] + mark


def _raised_tail(phrase: Phrase, left: float, right: float) -> tuple[int, float]:
    """How many of a word's last letters float above the line, and where they start."""
    count = 0
    for x, top, _, height, _ in phrase.blobs[::-1].tolist():
        if left - 1 <= x < right:
            if phrase.baseline - top - height < 0.28 * phrase.height or height < 0.4 * phrase.height:
                break
            count, right = count + 1, x
    return count, right


def mend(words: list[Word]) -> None:
    """Uses what the whole page shows."""
    _mend_separators(words)
    signs = [word for word in words if word.text == "$"]
    for word in words:
        like_a_sign = word.text in ("S", "s") or (word.doubtful and word.text in ("3", "5", "8", "9"))
        if like_a_sign and any(abs(sign.x0 - word.x0) < 0.5 * word.size for sign in signs):
            word.text = "$"
    figures = [word for word in words if any(map(str.isdigit, word.text))]
    if len(figures) >= 10 and sum(word.doubtful for word in figures) > 0.3 * len(figures):
        for word in figures:  # the print is too poor for the model's confidence to mean much
            word.doubtful = True


def _mend_separators(words: list[Word]) -> None:
    """A small comma is often read as a point. The figure's other separators, or its column, give it away."""
    figures = [word for word in words if _GROUPS.fullmatch(word.text)]
    for word in [figure for figure in figures if "." in figure.text]:
        if len(re.findall(r"[.,]+", word.text)) == 1:
            column = [other.text for other in figures if other.x0 < word.x1 and word.x0 < other.x1]
            if 2 * sum("," in text for text in column) < len(column):
                continue
            word.doubtful = True
        word.text = re.sub(r"[.,]+", ",", word.text)
