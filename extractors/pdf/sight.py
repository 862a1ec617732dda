"""A page's glyphs as a person sees them: without the hidden ones, and with the struck ones set apart."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extractors.pdf.addresses import Floats, Mask, by_address, handle_of
from extractors.pdf.drawing import IMAGE, Drawing
from extractors.pdf.glyphs import Glyphs, read_glyphs
from extractors.pdf.hiding import Suspects, buried_texts, find_hidden, has_tiny_text
from extractors.pdf.shapes import Shapes
from extractors.pdf.spacing import text_of, tracking
from extractors.pdf.stand_ins import drop_stand_in_figures
from extractors.pdf.strikes import crossing_text, find_bars, find_struck

_SPACED_OUT = re.compile(r" [^\W_] [^\W_] [^\W_] [^\W_]\s")
_WHOLE_FIGURE = re.compile(r"\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+\.\d+|(?:19|20)\d\d")
_SAMPLES = 16

_code = by_address(raw.FPDFText_GetUnicode)
_angle = by_address(raw.FPDFText_GetCharAngle)


@dataclass(frozen=True, slots=True)
class Seen:
    glyphs: Glyphs
    struck: Glyphs
    bars: Floats  # short strokes in user space, any of which may be a minus sign
    is_altered: bool  # from what PDFium gives


def is_spaced_out(text: str) -> bool:
    return _SPACED_OUT.search(text) is not None


def has_sideways_text(page: pdfium.PdfPage, textpage: pdfium.PdfTextPage) -> bool:
    """PDFium runs the lines of such text together, or reverses them."""
    count, handle = textpage.count_chars(), handle_of(textpage)
    sample = range(count // (2 * _SAMPLES), count, max(count // _SAMPLES, 1))
    turns = [
        round(-math.degrees(_angle(handle, at)) / 90) % 4 * 90 for at in sample if _code(handle, at) > 32
    ]
    return len(turns) - turns.count(page.get_rotation()) > 1


class Sight:
    """Of one page, while it is open."""

    def __init__(
        self, page: pdfium.PdfPage, textpage: pdfium.PdfTextPage, drawing: Drawing, suspects: Suspects
    ) -> None:
        self._page, self._textpage, self._drawing, self._suspects = page, textpage, drawing, suspects

    def text(self, given: str, shapes: Shapes | None) -> str:
        """`given` is PDFium's, and stands unless a glance finds something amiss."""
        drawing = self._drawing
        is_spaced = is_spaced_out(given)
        is_doubted = (
            self._suspects.any()
            or has_tiny_text(drawing)
            or len(crossing_text(drawing, find_bars(drawing, closely=False))) > 0
            or "\u0336" in given
        )
        if not (shapes or is_spaced or is_doubted):
            return given
        seen = self.glyphs(shapes, closely=False)
        is_spaced = is_spaced and bool(tracking(seen.glyphs, seen.glyphs.gaps()).any())
        return text_of(seen.glyphs) if seen.is_altered or is_spaced else given

    def glyphs(self, shapes: Shapes | None, *, closely: bool) -> Seen:
        page, drawing = self._page, self._drawing
        may_paint = closely or not self._has_large_pictures()
        if closely and drop_stand_in_figures(drawing, self._suspects.texts):
            self._textpage = page.get_textpage()
        for retries in (2, 1, 0):
            every = read_glyphs(self._textpage, page.get_bbox())
            absent, obscured = find_hidden(page, drawing, self._suspects, every, may_paint=may_paint)
            hidden = absent | obscured
            if not (retries and hidden.any() and len(buried := buried_texts(drawing, every, hidden))):
                break
            drawing.erase(buried)
            self._textpage = page.get_textpage()
        glyphs = every.only(~absent)
        glyphs = glyphs.only(~_whole_figures(glyphs, obscured[~absent]))
        bars = find_bars(drawing, closely=closely)
        struck = _whole_figures(
            glyphs, find_struck(page, drawing, bars, crossing_text(drawing, bars), glyphs)
        )
        standing = glyphs.only(~struck)
        is_corrected = shapes is not None and shapes.correct(page, self._textpage, standing)
        standing = standing.only((standing.codes != 0) & (standing.codes != ord(" ")))
        lengths = (bars.boxes[:, 2:] - bars.boxes[:, :2]).max(axis=1)
        short = bars.boxes[(lengths < 14) & ~bars.slanted]
        return Seen(
            standing,
            glyphs.only(struck),
            short,
            is_corrected or bool(drawing.erased) or bool(hidden.any() or struck.any()),
        )

    def _has_large_pictures(self) -> bool:
        """They take longer to paint than the rest of a page takes to read."""
        boxes = self._drawing.boxes[self._drawing.kinds == IMAGE]
        return bool((boxes[:, 2:] - boxes[:, :2]).prod(axis=1).sum() > 40_000)


def _whole_figures(glyphs: Glyphs, lost: Mask) -> Mask:
    """A figure that loses a digit is lost whole, as the rest would pass for a smaller one.

    But one whole figure may be struck out with its correction touching it.
    """
    if not (lost & glyphs.digits).any():
        return lost
    lost, text, digits = lost.copy(), glyphs.text, glyphs.digits
    numeric = digits | glyphs.are(",.")
    ends = np.flatnonzero(~(numeric[1:] & numeric[:-1] & (np.abs(glyphs.gaps()) < 0.15))) + 1
    for start, end in pairwise([0, *ends.tolist(), len(glyphs)]):
        if end - start > 1 and (lost[start:end] & digits[start:end]).any():
            cuts = [start, *(start + 1 + np.flatnonzero(np.diff(lost[start:end]))).tolist(), end]
            parts = [text[left:right].rstrip(".,") for left, right in pairwise(cuts)]
            if len(parts) != 2 or not all(map(_WHOLE_FIGURE.fullmatch, parts)):
                lost[start:end] = True
    return lost
