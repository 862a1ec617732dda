"""Where words begin and end among glyphs, allowing for letter spacing and leaders."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from extractors.pdf.addresses import Floats, Mask
from extractors.pdf.characters import plain
from extractors.pdf.glyphs import Glyphs
from extractors.pdf.words import DESCENT, GROUPED, Word, seams

_WIDEST_TRACKING = 0.9  # of the font size
_LEADERS = re.compile(r"([.·․∙•_])\1{2,}|([-–=*])\2{3,}")
_FRACTION = re.compile(r"\.\d+%|\.0\d")
_AMOUNT = re.compile(GROUPED)
_LABEL_END = re.compile(r"[A-Za-z][\d,]{1,7}$")
_SPELLED_OUT = re.compile(r"[^\W_]{4}|\d[\d,.]{2}\d")


def pieces_of(glyphs: Glyphs) -> list[Word]:
    """Words, or parts of words that were drawn apart. The glyphs all have one direction."""
    glyphs = glyphs.only(~_leaders(glyphs))
    if not len(glyphs):
        return []
    glyphs = _condensed(glyphs)
    gaps = glyphs.gaps()
    tracked = tracking(glyphs, gaps)
    breaks = (_breaks(glyphs, gaps) & ~tracked) | _label_ends(glyphs, gaps)
    edges = [0, *(np.flatnonzero(breaks) + 1).tolist(), len(glyphs)]
    firsts = edges[:-1]
    lefts, rights = glyphs.x0.tolist(), glyphs.x1.tolist()
    if tracked.any():  # or the space between two words of a label would look like that between columns
        for at in np.flatnonzero(
            tracked[:-1] & ~tracked[1:] & ~glyphs.digits[1:-1] & (gaps[1:] < 2.5)
        ).tolist():
            rights[at + 1] += 2 * gaps[at] * glyphs.sizes[at] * (gaps[at + 1] > 2 * gaps[at] + 0.1)
    sizes = glyphs.sizes[firsts]
    bottoms = glyphs.base[firsts] + DESCENT * sizes
    guessed = np.logical_or.reduceat(glyphs.guessed, firsts)
    styles = zip(
        bottoms.tolist(), sizes.tolist(), glyphs.bold[firsts].tolist(), guessed.tolist(), strict=True
    )
    text, pieces = glyphs.text, []
    for (start, end), (bottom, size, bold, by_ocr) in zip(pairwise(edges), styles, strict=True):
        whole = text[start:end]
        if whole.isalpha() and whole.isascii():
            pieces.append(
                Word(whole, lefts[start], bottom - size, rights[end - 1], bottom, size, bold, by_ocr)
            )
            continue
        for left, right in seams(whole):
            if printed := plain(whole[left:right]):
                x0, x1 = lefts[start + left], rights[start + right - 1]
                pieces.append(Word(printed, x0, bottom - size, x1, bottom, size, bold, by_ocr))
    return pieces


def text_of(glyphs: Glyphs) -> str:
    """In the order drawn, whichever way each line runs."""
    if not len(glyphs):
        return ""
    gaps, slanted = glyphs.gaps(), glyphs.turns[1:] < 0
    apart = np.where(slanted, glyphs.spaced[1:], _breaks(glyphs, gaps) & ~tracking(glyphs, gaps))
    # Small capitals change size within a word.
    abuts = (np.abs(glyphs.x0[1:] - glyphs.x1[:-1]) < 0.1 * glyphs.sizes[1:]) & (np.diff(glyphs.base) == 0)
    apart &= ~abuts | glyphs.spaced[1:]
    drops = np.abs(np.diff(glyphs.base)) > 0.6 * np.maximum(glyphs.sizes[1:], glyphs.sizes[:-1])
    new_line = (drops & ~slanted) | (np.diff(glyphs.turns) != 0)
    at = np.flatnonzero(apart | new_line)
    codes = np.insert(glyphs.codes, at + 1, np.where(new_line[at], ord("\n"), ord(" ")))
    return plain(codes.astype("<u4").tobytes().decode("utf-32-le", "replace"))


def tracking(glyphs: Glyphs, gaps: Floats) -> Mask:
    """The gaps that only space out the letters of one word.

    Four letters evenly apart show the spacing, which then holds for shorter words on the page too.
    """
    is_open = (gaps > 0.05) & (gaps < _WIDEST_TRACKING)
    tracked = np.zeros(len(gaps), bool)
    at = np.flatnonzero(is_open[:-2] & is_open[1:-1] & is_open[2:])
    at = at[(np.abs(gaps[at + 1] - gaps[at]) < 0.05) & (np.abs(gaps[at + 2] - gaps[at]) < 0.05)]
    text = glyphs.text if len(at) else ""
    widths = {round(gaps[start], 2) for start in at.tolist() if _SPELLED_OUT.match(text, start, start + 4)}
    around = np.minimum(np.append(np.inf, gaps[:-1]), np.append(gaps[1:], np.inf)) if widths else gaps
    for width in widths:
        tracked |= (np.abs(gaps - width) < 0.06) & (around > 0.5 * width)
    return tracked


def _condensed(glyphs: Glyphs) -> Glyphs:
    """Where letters overlap, the last of a word is narrowed, or it would cover the space."""
    gaps = glyphs.gaps()
    last = 1 + np.flatnonzero(glyphs.spaced[2:] & (np.abs(gaps[1:]) < 0.1) & (gaps[:-1] < -0.1))
    last = last[gaps[last] > gaps[last - 1] + 0.1]
    if not len(last):
        return glyphs
    x1 = glyphs.x1.copy()
    x1[last] -= (0.2 - gaps[last]) * glyphs.sizes[last]
    return replace(glyphs, x1=np.maximum(x1, glyphs.x0))


def _breaks(glyphs: Glyphs, gaps: Floats) -> Mask:
    return gaps > np.where(glyphs.spaced[1:], 0.02, 0.2)


def _label_ends(glyphs: Glyphs, gaps: Floats) -> Mask:
    """Where a label that ends in a digit, such as "at June 30", touches an amount that was drawn apart."""
    digits = glyphs.digits
    ends: Mask = digits[1:] & digits[:-1] & (np.diff(glyphs.objects) != 0) & (gaps <= 0.2)
    text = glyphs.text if ends.any() else ""
    for at in np.flatnonzero(ends).tolist():
        label = _LABEL_END.search(text, max(at - 8, 0), at + 1)
        if label and _AMOUNT.match(text, at + 1) and glyphs.objects[label.start()] == glyphs.objects[at]:
            ends[at] = gaps[at] < -0.05 or not _AMOUNT.match(text, label.start() + 1)
        else:
            ends[at] = False
    return ends


def _leaders(glyphs: Glyphs) -> Mask:
    """Runs of dots or dashes, spaced or not. The last may be a figure's own point or minus sign."""
    leaders = np.zeros(len(glyphs), bool)
    runs = list(_LEADERS.finditer(glyphs.text))
    gaps = np.append(glyphs.gaps(), np.inf) if runs else np.zeros(0)
    for run in runs:
        widest = 0.5 if run[2] else 1.2  # dashes further apart are nil figures
        stops = run.start() + 1 + np.flatnonzero(gaps[run.start() : run.end() - 1] > widest)
        for start, end in pairwise([run.start(), *stops.tolist(), run.end()]):
            if end - start >= (4 if run[2] else 3):
                leaders[start : end - _ends_in_a_sign(glyphs, gaps, end - 1)] = True
    return leaders


def _ends_in_a_sign(glyphs: Glyphs, gaps: Floats, last: int) -> bool:
    if abs(gaps[last]) > 0.1 or chr(glyphs.codes[last + 1]) not in "0123456789$":
        return False
    if glyphs.codes[last] == ord(".") and not _FRACTION.match(glyphs.text, last):
        return False
    before, own, after = glyphs.objects[last - 1 : last + 2].tolist()
    return bool(own == after and (own != before or abs(gaps[last - 1] - gaps[last - 2]) > 0.1))
