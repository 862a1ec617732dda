"""PDFium's characters, gathered into words. About ten times cheaper than having pdfplumber parse the page."""

import ctypes
import re
from collections import deque
from dataclasses import dataclass
from itertools import pairwise, repeat
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from extractors.pdf.addresses import by_address, handle_of
from extractors.pdf.characters import plain
from extractors.pdf.geometry import Affine
from extractors.pdf.words import DESCENT, Word, arrange, seams

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_BOLD = re.compile(rb"bold|black|heavy|demi|[-,]bd", re.IGNORECASE)
_SPACES = np.array([0, 9, 10, 13, 32, 0xA0, *range(0x2000, 0x200C), 0x202F, 0x3000, 0xFEFF])


_code = by_address(raw.FPDFText_GetUnicode)
_object = by_address(raw.FPDFText_GetTextObject)
_font_size = by_address(raw.FPDFText_GetFontSize)
_fill_box = by_address(raw.FPDFText_GetLooseCharBox)
_fill_matrix = by_address(raw.FPDFText_GetMatrix)
_fill_origin = by_address(raw.FPDFText_GetCharOrigin)
_font = by_address(raw.FPDFTextObj_GetFont)
_mode = by_address(raw.FPDFTextObj_GetTextRenderMode)


@dataclass(frozen=True, slots=True)
class Glyphs:
    """The visible characters of a page in user space, one array element each."""

    codes: Ints
    spaced: NDArray[np.bool_]  # white space comes before it
    origins: Floats
    boxes: Floats
    sizes: Floats
    turns: Ints  # degrees clockwise that make it upright; -1 if slanted, like a watermark
    bold: NDArray[np.bool_]
    hidden: NDArray[np.bool_]  # the invisible layer that a scanner's OCR leaves

    def main_turn(self) -> int | None:
        turns = self.turns[self.turns >= 0]
        return int(np.bincount(turns).argmax()) if len(turns) else None


def read_glyphs(textpage: pdfium.PdfTextPage) -> Glyphs:
    handle = handle_of(textpage)
    codes = np.fromiter(map(_code, repeat(handle), range(max(textpage.count_chars(), 0))), np.int64)
    blank = np.isin(codes, _SPACES)
    kept = np.flatnonzero(~blank)
    indexes = kept.tolist()

    boxes = np.zeros((len(kept), 4), np.float32)
    origins = np.zeros((len(kept), 2))
    deque(map(_fill_box, repeat(handle), indexes, _rows(boxes)), 0)
    deque(map(_fill_origin, repeat(handle), indexes, _rows(origins), _rows(origins, 8)), 0)

    # Font and direction belong to a text object, so they are asked for once for each run of characters.
    objects = np.fromiter(map(_object, repeat(handle), indexes), np.int64)
    starts = np.diff(objects, prepend=-1) != 0
    firsts, run = kept[starts].tolist(), np.cumsum(starts) - 1
    matrices = np.zeros((len(firsts), 6), np.float32)
    deque(map(_fill_matrix, repeat(handle), firsts, _rows(matrices)), 0)
    nominal = np.fromiter(map(_font_size, repeat(handle), firsts), np.float64)
    a, b, c, d = matrices[:, :4].T * np.where(nominal == 0, 1, nominal)
    sizes = np.abs(a * d - b * c) / np.maximum(np.hypot(a, b), 1e-9)
    angles = np.degrees(np.arctan2(b, a))
    nearest = np.round(angles / 90) * 90
    turns = np.where(np.abs(angles - nearest) < 8, nearest % 360, -1).astype(np.int64)
    bold, hidden = _styles(objects[starts].tolist())
    spaced = np.diff(kept, prepend=-1) > 1
    return Glyphs(
        codes[kept], spaced, origins, boxes.astype(float), sizes[run], turns[run], bold[run], hidden[run]
    )


def _rows(array: NDArray[Any], offset: int = 0) -> range:
    start = array.ctypes.data + offset
    return range(start, start + array.nbytes, array.itemsize * array.shape[1])


def _styles(objects: list[int]) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    fonts = list(map(_font, objects))
    modes = np.fromiter(map(_mode, objects), np.int64)
    heavy = {font: _is_bold(font) for font in set(fonts)}
    bold = np.fromiter(map(heavy.get, fonts), bool) | (modes == raw.FPDF_TEXTRENDERMODE_FILL_STROKE)
    return bold, modes == raw.FPDF_TEXTRENDERMODE_INVISIBLE


def _is_bold(font: int) -> bool:
    name = ctypes.create_string_buffer(200)
    raw.FPDFFont_GetBaseFontName(ctypes.cast(font, raw.FPDF_FONT), name, len(name))
    return _BOLD.search(name.value) is not None


def words_of(glyphs: Glyphs, turn: int, frame: Affine, size: tuple[float, float]) -> list[Word]:
    """The words that read upright in `frame` and lie on the visible page."""
    linear, shift = np.array([[frame.a, frame.b], [frame.c, frame.d]]), (frame.e, frame.f)
    x0, base = (glyphs.origins @ linear + shift).T
    x1 = np.maximum(*((corner @ linear + shift)[:, 0] for corner in np.hsplit(glyphs.boxes, 2)))
    on_page = (x1 > 0) & (x0 < size[0]) & (base > 0) & (base - glyphs.sizes < size[1])
    keep = (glyphs.turns == turn) & on_page & (glyphs.sizes > 0.5)
    if not keep.any():
        return []
    x0, x1, base, sizes = x0[keep], x1[keep], base[keep], glyphs.sizes[keep].round(2)

    gap = (x0[1:] - x1[:-1]) / sizes[1:]
    breaks = (
        (gap > np.where(glyphs.spaced[keep][1:], 0.02, 0.2))
        | (x0[1:] < x0[:-1] - 0.01)
        | (np.abs(np.diff(base)) > 0.1 * sizes[1:])
        | (np.abs(np.diff(sizes)) > 0.1 * sizes[1:])
    )
    edges = [0, *(np.flatnonzero(breaks) + 1).tolist(), len(x0)]
    text = "".join(map(chr, np.minimum(glyphs.codes[keep], 0x10FFFF).tolist()))
    lefts, rights, bases, heights = x0.tolist(), x1.tolist(), base.tolist(), sizes.tolist()
    bold, hidden = glyphs.bold[keep].tolist(), glyphs.hidden[keep].tolist()
    pieces = []
    for start, end in pairwise(edges):
        height = heights[start]
        bottom = bases[start] + DESCENT * height
        for left, right in seams(text[start:end]):
            first, last = start + left, start + right - 1
            if printed := plain(text[first : last + 1]):
                box = lefts[first], bottom - height, rights[last], bottom
                pieces.append(Word(printed, *box, height, bold[first], hidden[first]))
    return arrange(pieces)
