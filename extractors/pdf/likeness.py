"""Tells which digit or sign a glyph shows, by its likeness to those of the fonts that PDFium carries."""

import ctypes
from functools import cache

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extractors.extraction import Box
from extractors.pdf.addresses import Floats, Mask
from extractors.pdf.geometry import Affine, upright
from extractors.pdf.proofs import painted

_SIGNS = "0123456789$%()"
_MODEL_FONTS = (
    b"Helvetica", b"Helvetica-Bold", b"Helvetica-Oblique", b"Times-Roman", b"Times-Bold", b"Times-Italic",
    b"Times-BoldItalic", b"Courier", b"Courier-Bold",
)  # fmt: skip
_WIDTH, _HEIGHT = 20, 28  # pixels
_LOOPS = {"0": 1, "1": 0, "2": 0, "3": 0, "5": 0, "6": 1, "7": 0, "8": 2, "9": 1}
_ALIKE, _VERY_ALIKE = 0.7, 0.82  # correlations with a model; bullets and arrows come to 0.66
_FAR_BETTER = 0.4  # than the sign that the font names
_CLEARLY = 0.08  # by which it must fit a sign better than the one that the font names


def by_outline(name: str, left: float, top: float, right: float, bottom: float) -> str | None:
    """Dashes, points and commas are told by where their ink lies, in font sizes down from the baseline."""
    width, height = right - left, bottom - top
    if min(width, height) < 0.01:
        return name
    if height < 0.16 and width > max(0.18, 2 * height) and -0.5 < (top + bottom) / 2 < -0.15:
        return name if name in "–—‒―" else "-"
    if width < 0.3 and -0.26 < top < -0.04 and -0.03 < bottom < 0.3:
        if bottom > 0.09:
            return ","
        return "." if bottom < 0.04 and height < 1.5 * width else name
    return name if height < 0.35 else None


def by_likeness(name: str, ink: Floats) -> tuple[str, bool] | None:
    """The sign, and whether it is sure. None unless it is more like another sign than like `name`."""
    likeness = dict(zip(_SIGNS, (_models() @ _features(ink)).max(axis=0).tolist(), strict=True))
    is_narrow = (ink > 0.3).any(axis=0).sum() < 0.85 * _WIDTH
    if not is_narrow and (ink[:3] > 0.3).any(axis=0).mean() > 0.8:
        likeness["1"] = 0.0  # a slanted one is much like a seven, but for the bar
    best = max(likeness.values())
    close = sorted((sign for sign in _SIGNS if likeness[sign] > best - _CLEARLY), key=likeness.__getitem__)
    if len(close) > 1:  # loops tell a 6 from a 5, and an 8 from a 3
        loops = _loops(ink > 0.3)
        close = [sign for sign in close if _LOOPS.get(sign, loops) == loops] or close
    sign = close[-1]
    is_slight = sign in "()" or (name == "1" and is_narrow and sign == "7")  # ones differ most between fonts
    if name in close or best < _ALIKE or (is_slight and name.isdigit() and best < 0.92):
        return None
    return sign, best > _VERY_ALIKE or best - likeness.get(name, 1.0) > _FAR_BETTER


def _loops(dark: Mask) -> int:
    """The holes in the ink, found by flooding the paper from outside."""
    paper = np.pad(~dark, 1, constant_values=True)
    wet, loops = np.zeros_like(paper), -1
    while (dry := paper & ~wet).sum() > 6:
        before, filled = int(wet.sum()), -1
        wet.flat[dry.argmax()] = True
        while filled < (filled := int(wet.sum())):
            wet[1:] |= wet[:-1] & paper[1:]
            wet[:-1] |= wet[1:] & paper[:-1]
            wet[:, 1:] |= wet[:, :-1] & paper[:, 1:]
            wet[:, :-1] |= wet[:, 1:] & paper[:, :-1]
        loops += filled - before > 6
    return loops


def ink_in(page: pdfium.PdfPage, frame: Affine, box: Box) -> Floats:
    """The ink in `box`, from 0 to 1, stretched to one size."""
    left, top, right, bottom = box
    width = max(round(_WIDTH * min((right - left) / (0.55 * (bottom - top)), 1) / 2) * 2, 2)
    stretch = Affine(e=-left, f=-top).then(
        Affine(width / (right - left), 0, 0, _HEIGHT / (bottom - top), 1, 1)
    )
    gray = painted(page, frame.then(stretch), width + 2, _HEIGHT + 2).sum(axis=2)
    corners = gray[:: _HEIGHT + 1, :: width + 1].ravel()
    paper = np.sort(np.concatenate([gray[0], gray[-1], *[corners] * 3, gray[0, :4]]))[width + 10]
    ink = np.zeros((_HEIGHT, _WIDTH))
    ink[:, (_WIDTH - width) // 2 : (_WIDTH + width) // 2] = np.abs(gray[1:-1, 1:-1] - paper)
    return np.asarray(ink / max(ink.max(), 1))


def _features(ink: Floats) -> Floats:
    """Blurred and scaled, so that a dot product is a correlation."""
    blurred = (_blur(_HEIGHT) @ ink @ _blur(_WIDTH).T).ravel()
    blurred -= blurred.mean()
    return np.asarray(blurred / max(float(np.linalg.norm(blurred)), 1e-9))


@cache
def _blur(length: int) -> Floats:
    weights = np.exp(-0.5 * ((np.arange(0.5, length, 2)[:, None] - np.arange(length)) / 1.5) ** 2)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


@cache
def _models() -> Floats:
    """Each sign in each of the fonts that PDFium carries."""
    document = pdfium.PdfDocument.new()
    page = document.new_page(612, 792)
    frame = upright(page.get_bbox(), 0)
    pictures = []
    for row, font in enumerate(_MODEL_FONTS):
        for column, sign in enumerate(_SIGNS):
            text = raw.FPDFPageObj_NewTextObj(document, font, 20)
            raw.FPDFText_SetText(text, (ctypes.c_ushort * 2)(ord(sign)))
            raw.FPDFPageObj_Transform(text, 1, 0, 0, 1, 30 + 40 * column, 30 + 40 * row)
            raw.FPDFPage_InsertObject(page, text)
            box = frame.box(pdfium.PdfObject(text, page=page).get_bounds())
            pictures.append(_features(ink_in(page, frame, box)))
    document.close()
    return np.reshape(pictures, (len(_MODEL_FONTS), len(_SIGNS), -1))
