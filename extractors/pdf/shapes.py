"""Holds what a font says its digits and signs are against the shapes that the page shows.

A font's map to Unicode is separate from its shapes, and can be wrong with no trace on the page.
"""

import numpy as np
import pypdfium2 as pdfium

from extractors.pdf.addresses import Floats, Ints, Mask
from extractors.pdf.geometry import upright
from extractors.pdf.glyphs import Glyphs, ink_boxes
from extractors.pdf.likeness import by_likeness, by_outline, ink_in

_SPREAD = np.array([1 << 16, 1 << 27, 1 << 38, 1 << 49])  # makes one number of four
_MOST_LOOKS = 150  # on a page


class Shapes:
    """Looks once at each glyph of a document, which it knows again by its font and the size of its ink."""

    def __init__(self) -> None:
        self._known: set[int] = set()
        self._borne_out: set[tuple[int, str]] = set()  # fonts, and the digits that they name rightly
        self._others: dict[int, tuple[str, bool]] = {}  # the sign that a glyph seems to be, and how surely
        self._wrong_fonts: set[int] = set()

    @property
    def has_misled(self) -> bool:
        return bool(self._wrong_fonts)

    def correct(self, page: pdfium.PdfPage, textpage: pdfium.PdfTextPage, glyphs: Glyphs) -> bool:
        """Changes the codes of `glyphs` in place, and says whether any changed.

        A mere resemblance changes a digit only in a font that is surely wrong in another. Else it is a doubt.
        """
        asked = np.flatnonzero(_may_be_in_a_figure(glyphs))
        if not len(asked):
            return False
        keys = self._look(page, textpage, glyphs, asked)
        is_changed = False
        for key in self._others.keys() & set(keys.tolist()) if self._others else ():
            (sign, is_sure), own = self._others[key], asked[keys == key]
            glyphs.guessed[own] |= sign.isdigit()
            if is_sure or glyphs.fonts[own[0]] in self._wrong_fonts:
                glyphs.codes[own], is_changed = ord(sign), True
        if self._wrong_fonts:  # a font that is wrong in one digit may be wrong in one that was not caught
            glyphs.guessed |= glyphs.digits & np.isin(glyphs.fonts, list(self._wrong_fonts))
        return is_changed

    def _look(self, page: pdfium.PdfPage, textpage: pdfium.PdfTextPage, glyphs: Glyphs, asked: Ints) -> Ints:
        """Gives the key of each."""
        turns, boxes = glyphs.turns[asked], ink_boxes(textpage, glyphs.indexes[asked])
        for turn in set(turns.tolist()):
            boxes[turns == turn] = upright(page.get_bbox(), turn).boxes(boxes[turns == turn])
        origins = np.column_stack([glyphs.x0[asked], glyphs.base[asked]] * 2)
        inks = (boxes - origins) / glyphs.sizes[asked, None]
        keys: Ints = glyphs.fonts[asked] + glyphs.codes[asked] + np.rint(inks * 1000).astype(int) @ _SPREAD
        mismatches = []
        for key in [key for key in dict.fromkeys(keys.tolist()) if key not in self._known][:_MOST_LOOKS]:
            same = np.flatnonzero(keys == key)
            name, font = chr(glyphs.codes[asked[same[0]]]), int(glyphs.fonts[asked[same[0]]])
            other = None
            if sign := by_outline(name, *inks[same[0]].tolist()):
                other = (sign, True) if sign != name else None
            elif (name.isdigit() or _is_unmapped(name)) and not glyphs.stretched[asked[same[0]]]:
                other = _in_every_place(page, name, boxes[same], int(turns[same[0]]))
            if other:
                mismatches.append((key, font, name, *other))
            else:
                self._known.add(key)
                self._others.pop(key, None)
                self._borne_out.add((font, name))
        for key, font, name, sign, is_clear in mismatches:
            # Two shapes under one name, and none under the other's, are evidence too.
            is_sure = is_clear or ((font, name) in self._borne_out and (font, sign) not in self._borne_out)
            self._others[key] = sign, is_sure
            if is_sure:  # a doubt is looked at again on the next page
                self._known.add(key)
                self._wrong_fonts |= {font} if sign.isdigit() else set()
        return keys


def _in_every_place(page: pdfium.PdfPage, name: str, boxes: Floats, turn: int) -> tuple[str, bool] | None:
    """A rule or a neighbour may spoil the picture in one place, so a mismatch is looked at in three."""
    frame, verdicts = upright(page.get_bbox(), turn), []
    for at in sorted({0, len(boxes) // 2, len(boxes) - 1}):
        verdict = by_likeness(name, ink_in(page, frame, tuple(boxes[at].tolist())))
        if verdict is None:
            return None
        verdicts.append(verdict)
    return max(verdicts) if len({sign for sign, _ in verdicts}) == 1 else None


def _may_be_in_a_figure(glyphs: Glyphs) -> Mask:
    digits = glyphs.digits
    unmapped = (glyphs.codes <= ord(" ")) | (glyphs.codes >= 0xE000)
    beside = np.zeros(len(glyphs), bool)
    close = glyphs.gaps() < 0.4
    beside[:-1] |= close & (digits | glyphs.are("$"))[1:]
    beside[1:] |= close & digits[:-1]
    return (digits | beside | unmapped) & (glyphs.turns >= 0) & ~glyphs.guessed


def _is_unmapped(name: str) -> bool:
    return name <= " " or "\x7f" <= name <= "\x9f" or "\ue000" <= name <= "\uf8ff" or name == "\ufffd"
