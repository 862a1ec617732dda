"""Mends a line whose figures have gaps inside them, or none between them and their label."""

import math
import re
from itertools import groupby, pairwise

from extractors.pdf.words import GROUPED, Word

_SPACE = 0.42  # of the font size: the widest single space of a proportional font
_FIXED_SPACE = 0.68  # and of a typewriter's
_COLUMN_GAP = 0.75

_FRAGMENT = re.compile(r"[-–$(]*[\d,.]*[%)]*")
_WHOLE = re.compile(rf"[-–$(]*(?:{GROUPED}|\d*\.\d+|[1-9]\d{{0,2}}|(?:19|20)\d\d)[%)]*")
_BY_THREES = re.compile(r"[-–$(]*[1-9]\d{0,2}(?: \d{3})+\)?")
_STANDS_ALONE = re.compile(
    r"[-–$(]*(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)[%)]*[,.]?|[-–$(%)]+"
)
_AMOUNT = re.compile(rf"[-–$(]*(?:{GROUPED}|\d*\.\d+%|(?!19\d\d|20\d\d)\d{{3,}})\)?")


def mended(line: list[Word]) -> list[Word]:
    line = _without_overprints(_closed_up(line))
    return _label_drawn_back(line)


def _gap(left: Word, right: Word) -> float:
    return (right.x0 - left.x1) / right.size


def _closed_up(line: list[Word]) -> list[Word]:
    is_part = [not word.raised and _FRAGMENT.fullmatch(word.text) is not None for word in line]
    for widest in (_FIXED_SPACE, _SPACE):
        links = [
            is_part[at] and is_part[at + 1] and -0.05 < _gap(left, right) < widest and left.text != "$"
            for at, (left, right) in enumerate(pairwise(line))
        ]
        if not any(links):
            break
        runs = [[at for at, _ in run] for linked, run in groupby(enumerate(links), lambda x: x[1]) if linked]
        for run in reversed(runs):
            start, end = run[0], run[-1] + 2
            if _is_one_figure(line, start, end):
                first, parts = line[start], line[start:end]
                first.text, first.x1 = "".join(part.text for part in parts), parts[-1].x1
                first.from_ocr = any(part.from_ocr for part in parts)
                first.doubtful = any(part.doubtful for part in parts)
                del line[start + 1 : end], is_part[start + 1 : end]
    return line


def _is_one_figure(line: list[Word], start: int, end: int) -> bool:
    texts = [word.text for word in line[start:end]]
    by_threes = _BY_THREES.fullmatch(" ".join(texts)) is not None
    if not (by_threes or _WHOLE.fullmatch("".join(texts))):
        return False
    if not all(map(_STANDS_ALONE.fullmatch, texts)):
        return True
    # Each part could be a figure of its own, so only the spacing tells: they are close, and the rest is not.
    widest = max(_gap(left, right) for left, right in pairwise(line[start:end]))
    before = _gap(line[start - 1], line[start]) if start else math.inf
    after = _gap(line[end - 1], line[end]) if end < len(line) else math.inf
    has_dollar = texts[0].startswith("$") or (start > 0 and line[start - 1].text == "$")
    if widest > _SPACE:
        return min(before, after) > 2.5 * widest and "," in "".join(texts) and texts[0][0] not in "-–"
    if has_dollar and texts[0][-1].isdigit() and "," in texts[-1].rstrip(","):
        return True
    if len(texts) == 2 and texts[0].isdigit() and texts[1][0] == "." and texts[1][-1] == "%":
        return True
    is_signed = not any(map(str.isdigit, texts[0]))
    if is_signed and not re.search(r"\d[,.]\d|\d{3}", "".join(texts)):
        return False  # "- 12 -" numbers a page, and "( 1 )" a column
    is_last = after >= _COLUMN_GAP or line[end].text in ("$", "%")
    return (has_dollar or before >= _COLUMN_GAP) and is_last and not (start == 0 and end == len(line) == 2)


def _without_overprints(line: list[Word]) -> list[Word]:
    """Of two figures printed one over the other, neither can be read."""
    spoiled = {
        id(word)
        for left, right in pairwise(line)
        if left.x1 - right.x0 > 0.6 * max(left.x1 - left.x0, right.x1 - right.x0)
        and _AMOUNT.fullmatch(left.text)
        and _AMOUNT.fullmatch(right.text)
        and left.text not in right.text
        and right.text not in left.text
        for word in (left, right)
    }
    return [word for word in line if id(word) not in spoiled] if spoiled else line


def _label_drawn_back(line: list[Word]) -> list[Word]:
    """A label that touches its first figure, or runs on under it, is narrowed to leave a column's gap."""
    for at, (left, figure) in enumerate(pairwise(line), 1):
        ends_label = _is_wording(left) or (left.text.isdigit() and not left.raised and _is_wording(line[0]))
        if _gap(left, figure) < 0.15 and _AMOUNT.fullmatch(figure.text) and ends_label:
            is_label = [index < at or _is_wording(word) for index, word in enumerate(line)]
            label = [word for word, own in zip(line, is_label, strict=True) if own]
            start, end = label[0].x0, figure.x0 - figure.size
            runs_on = label[-1] is not left
            if end <= start or (runs_on and line[at + 1].x0 > figure.x1 - 0.1 * figure.size):
                break  # a sentence
            share = (end - start) / (label[-1].x1 - start)
            for word in label:
                word.x0, word.x1 = start + share * (word.x0 - start), start + share * (word.x1 - start)
            return label + [word for word, own in zip(line, is_label, strict=True) if not own]
    return line


def _is_wording(word: Word) -> bool:
    return not word.raised and sum(map(str.isalpha, word.text)) >= 2 and word.text.upper() != "N/A"
