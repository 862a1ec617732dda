"""PDFium's characters as arrays. Over ten times cheaper than having pdfplumber parse the page."""

import ctypes
import re
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from itertools import repeat

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extractors.extraction import Box
from extractors.pdf.addresses import Floats, Ints, Mask, by_address, filled, handle_of, numbers, pointer
from extractors.pdf.geometry import Affine, upright

_BOLD = re.compile(rb"bold|black|heavy|demi|[-,]bd", re.IGNORECASE)
_IS_SPACE = np.zeros(0x10000, bool)
_IS_SPACE[[0, 9, 10, 13, 32, 0xA0, *range(0x2000, 0x200E), 0x202F, 0x2060, 0x3000, 0xFEFF]] = True

_code = by_address(raw.FPDFText_GetUnicode)
_object = by_address(raw.FPDFText_GetTextObject)
_font_size = by_address(raw.FPDFText_GetFontSize)
_loose_box = by_address(raw.FPDFText_GetLooseCharBox)
_tight_box = by_address(raw.FPDFText_GetCharBox)
_matrix = by_address(raw.FPDFText_GetMatrix)
_origin = by_address(raw.FPDFText_GetCharOrigin)
_font = by_address(raw.FPDFTextObj_GetFont)
_font_name = by_address(raw.FPDFFont_GetBaseFontName)
_family_name = by_address(raw.FPDFFont_GetFamilyName)
_width = by_address(raw.FPDFFont_GetGlyphWidth)
render_mode = by_address(raw.FPDFTextObj_GetTextRenderMode)


@dataclass(slots=True)
class Glyphs:
    """The characters of a page in the order drawn, less white space. One array element for each."""

    indexes: Ints  # in PDFium's text page
    codes: Ints
    spaced: Mask  # white space comes before it
    objects: Ints  # the address of the text object that draws it
    fonts: Ints  # a hash of the font's name
    turns: Ints  # degrees clockwise that make it upright; -1 if slanted, like a watermark
    slopes: Floats  # degrees by which its line still runs downhill after that
    x0: Floats  # these three in the frame in which it is upright
    x1: Floats
    base: Floats
    sizes: Floats
    bold: Mask
    # The file lacks its font. PDFium stretches one stand-in for all such fonts, and gives the boxes of its
    # glyphs as the last drawing of any file left them.
    stretched: Mask
    guessed: Mask  # left by a scanner's OCR, or told by its shape, so it may be wrong

    def __len__(self) -> int:
        return len(self.codes)

    def only(self, kept: Mask) -> "Glyphs":
        return self if kept.all() else Glyphs(*(getattr(self, field.name)[kept] for field in fields(self)))

    @property
    def text(self) -> str:
        return self.codes.astype("<u4").tobytes().decode("utf-32-le", "replace")

    @property
    def digits(self) -> Mask:
        return (self.codes >= ord("0")) & (self.codes <= ord("9"))

    def are(self, characters: str) -> Mask:
        return np.asarray((self.codes[:, None] == list(map(ord, characters))).any(axis=1))

    def moved(self, frame: Affine) -> "Glyphs":
        x0 = frame.a * self.x0 + frame.c * self.base + frame.e
        base = frame.b * self.x0 + frame.d * self.base + frame.f
        return replace(self, x0=x0, x1=x0 + self.x1 - self.x0, base=base)

    def gaps(self) -> Floats:
        """From each to the next, in font sizes. Infinite where the next does not follow on its line."""
        size = self.sizes[1:]
        follows = (
            (self.x0[1:] >= self.x0[:-1] - 0.01)
            & (np.abs(self.base[1:] - self.base[:-1]) <= 0.1 * size)
            & (np.abs(size - self.sizes[:-1]) <= 0.1 * size)
            & (self.turns[1:] == self.turns[:-1])
        )
        return np.where(follows, (self.x0[1:] - self.x1[:-1]) / size, np.inf)

    def cores(self, visible: Box) -> Floats:
        """In user space, the middle of each, which holds some of its ink and none of its neighbours'."""
        margin = 0.15 * (self.x1 - self.x0)
        top, bottom = self.base - 0.65 * self.sizes, self.base + 0.03 * self.sizes
        boxes = np.column_stack([self.x0 + margin, top, self.x1 - margin, bottom])
        for turn in set(self.turns.tolist()):
            own = self.turns == turn
            boxes[own] = upright(visible, max(turn, 0)).inverse().boxes(boxes[own])
        return boxes


def ink_boxes(textpage: pdfium.PdfTextPage, indexes: Ints) -> Floats:
    """In user space."""
    return filled(_tight_box, indexes.tolist(), np.float64, 4, owner=handle_of(textpage))[:, [0, 2, 1, 3]]


def read_glyphs(textpage: pdfium.PdfTextPage, visible: Box) -> Glyphs:
    handle = handle_of(textpage)
    codes = _codes(textpage)
    kept = np.flatnonzero(~_blanks(textpage, codes))
    indexes = kept.tolist()
    boxes = filled(_loose_box, indexes, np.float32, 4, owner=handle, struct=True)
    origins = filled(_origin, indexes, np.float64, 2, owner=handle)

    # Font and direction belong to a text object, so they are asked for once for each run of characters.
    objects = numbers(_object, repeat(handle), indexes)
    starts = np.diff(objects, prepend=-1) != 0
    firsts, run = kept[starts].tolist(), np.cumsum(starts) - 1
    nominal = np.fromiter(map(_font_size, repeat(handle), firsts), np.float64)
    matrices = filled(_matrix, firsts, np.float32, 6, owner=handle, struct=True)
    a, b, c, d = matrices[:, :4].T * np.where(nominal == 0, 1, nominal)
    sizes = np.abs(a * d - b * c) / np.maximum(np.hypot(a, b), 1e-9)
    if (sizes < 2).any():  # a Type 3 font may keep its scale to itself
        heights = np.maximum.reduceat(np.abs(boxes[:, 1] - boxes[:, 3]), np.flatnonzero(starts))
        sizes = np.where((sizes < 2) & (heights > 3 * sizes), heights, sizes)
    angles = np.degrees(np.arctan2(b, a))
    nearest = np.round(angles / 90) * 90
    turns = np.where(np.abs(angles - nearest) < 8, nearest % 360, -1).astype(np.int64)
    addresses, fonts, bold = _styles(objects[starts].tolist())
    x0, x1, base = _places(origins, boxes, turns[run], visible)
    stand_ins = [font for font in set(addresses.tolist()) if _name(font, _family_name).endswith(b" MM")]
    stretched = np.zeros(len(kept), bool)
    for font in stand_ins:
        own = addresses[run] == font
        widths = _stated_widths(font, codes[kept][own]) * np.hypot(a, b)[run[own]]
        x1[own], stretched[own] = np.where(widths > 0, x0[own] + widths, x1[own]), True
    spaced, sizes = np.diff(kept, prepend=-1) > 1, np.maximum(sizes.round(2), 0.01)
    return Glyphs(
        kept, codes[kept], spaced, objects, fonts[run], turns[run], (nearest - angles)[run], x0, x1, base,
        sizes[run], bold[run], stretched, np.zeros(len(kept), bool),
    )  # fmt: skip


def _codes(textpage: pdfium.PdfTextPage) -> Ints:
    count = max(textpage.count_chars(), 0)
    units = np.zeros(2 * count + 1, np.uint16)
    buffer = units.ctypes.data_as(ctypes.POINTER(ctypes.c_ushort))
    if raw.FPDFText_GetText(textpage, 0, count, buffer) == count + 1 and units.max() < 0xD800:
        return units[:count].astype(np.int64)
    codes = numbers(_code, repeat(handle_of(textpage)), range(count))  # the text leaves out control codes
    return np.where((codes > 0xFFFF) | (codes >> 11 == 0xD800 >> 11), 0xFFFD, codes)


def _blanks(textpage: pdfium.PdfTextPage, codes: Ints) -> Mask:
    """Beside a digit, what the font calls a space or nothing may be a sign that is printed."""
    blank = _IS_SPACE[codes]
    leads = np.append((codes[1:] >= ord("0")) & (codes[1:] <= ord("9")), False)[: len(codes)]
    doubted = np.flatnonzero((codes == 0) | (blank & leads & (codes >= ord(" "))))
    boxes = ink_boxes(textpage, doubted)
    blank[doubted] = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) < 0.2
    return blank


def _places(origins: Floats, boxes: Floats, turns: Ints, visible: Box) -> tuple[Floats, Floats, Floats]:
    places = np.empty((3, len(turns)))
    present = np.unique(turns).tolist()
    for turn in present:
        own = turns == turn if len(present) > 1 else slice(None)
        frame = upright(visible, max(turn, 0))
        x, y = origins[own].T
        left, top, right, bottom = boxes[own].T
        places[0, own] = frame.a * x + frame.c * y + frame.e
        places[1, own] = (
            np.maximum(frame.a * left + frame.c * top, frame.a * right + frame.c * bottom) + frame.e
        )
        places[2, own] = frame.b * x + frame.d * y + frame.f
    return places[0], places[1], places[2]


def _stated_widths(font: int, codes: Ints) -> Floats:
    """In font sizes, and zero where the file states none."""
    width, one = ctypes.c_float(), ctypes.c_float(1)
    distinct, same = np.unique(codes, return_inverse=True)
    stated = [
        _width(pointer(font), code, one, ctypes.byref(width)) and width.value for code in distinct.tolist()
    ]
    return np.array(stated, float)[same]


def _styles(addresses: list[int]) -> tuple[Ints, Ints, Mask]:
    """Of each text object: the address of its font, a hash of the font's name, and whether it is bold."""
    objects = list(map(pointer, addresses))
    fonts = list(map(_font, objects))
    names = {font: _name(font) for font in set(fonts)}
    heavy = {font: _BOLD.search(name) is not None for font, name in names.items()}
    stroked = numbers(render_mode, objects) == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
    bold = np.fromiter(map(heavy.get, fonts), bool) | stroked
    return np.array(fonts, np.int64), numbers(hash, map(names.get, fonts)), bold


def _name(font: int, ask: Callable[..., int] = _font_name) -> bytes:
    name = ctypes.create_string_buffer(200)
    ask(pointer(font), name, ctypes.c_size_t(len(name)))
    return name.value
