"""Cheap tests, made before any OCR, of whether a page's own text tells what is printed on it."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from extractors.extraction import Box
from extractors.pdf.drawing import IMAGE, PATH, TEXT, Drawing, within
from extractors.pdf.words import Word

_FEW_CHARACTERS = 250  # a running head, a page number and perhaps a stamp
_FEWEST_STROKES = 1500  # pixels of the edges of letters, in a table of a few rows
_UNMAPPED = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
_LEADERS = re.compile(r"(\D)(?: ?\1){2,}")
_NOT_ASCII = re.compile("[^\x00-\x7f]")
_NOT_LETTERS = bytes(range(256)).translate(None, b"abcdefghijklmnopqrstuvwxyz")
_ORNAMENT = re.compile(
    r"certificate of achievement|\bawards?\b|organi[sz]ation(?:al)? chart|left\s+blank|intentionally\s+blank",
    re.IGNORECASE,
)
_MISREAD = re.compile(r"\d[,.]?[OoIlSB][,.]?\d|\d\.\d{3},\d|\d,\d{3}\.\d{3}|\d,\d\d?[OoIlSB]")


def is_garbled(text: str) -> bool:
    """A font with no Unicode map gives control codes, which pdfplumber shows as (cid:N), or a cipher."""
    tokens = " ".join(set(text.split()))  # so that bullets and a much-repeated word count once
    if _UNMAPPED.search(tokens):
        tokens = _LEADERS.sub("", tokens)
        if len(_UNMAPPED.findall(tokens)) > max(12, 0.04 * len(tokens)):
            return True
    letters = tokens.lower().encode("ascii", "ignore").translate(None, _NOT_LETTERS)
    foreign = 0 if tokens.isascii() else sum(map(str.isalpha, _NOT_ASCII.findall(tokens)))
    common = len(letters) - len(letters.translate(None, b"etaoinsr"))  # two thirds of English
    return len(letters) + foreign >= 80 and common < 0.42 * (len(letters) + foreign)


def is_sparse(text: str) -> bool:
    return len(text) - text.count(" ") < _FEW_CHARACTERS


def has_misread_figures(words: Iterable[Word]) -> bool:
    """In the text that a scanner's own OCR left behind the picture."""
    return any(word.from_ocr and _MISREAD.search(word.text) for word in words)


def pictured_areas(drawing: Drawing, visible: Box, textpage: pdfium.PdfTextPage, text: str) -> list[Box]:
    """The parts of the page, in user space, that may show words which `text` lacks."""
    sparse = is_sparse(text)
    if sparse and _ORNAMENT.search(text):
        return []
    if (
        sparse
        and _has_outlined_text(drawing)
        and _is_bare(textpage, _inside_margins(visible, visible) or visible)
    ):
        return [visible]
    images = np.flatnonzero(drawing.kinds == IMAGE)
    areas = zip(images.tolist(), drawing.boxes_of(images).tolist() if len(images) else [], strict=True)
    inner = {image: part for image, area in areas if (part := _inside_margins(area, visible))}
    if sum(map(_size, inner.values())) < 0.06 * _size(visible):
        return []
    # Backgrounds and covers have text over them, and letterheads keep to the margins.
    bare = [
        area
        for image, area in inner.items()
        if (sparse or area[2] - area[0] > 200)
        and (_is_bare(textpage, area) or _is_pasted(drawing, image, visible))
    ]
    if sum(map(_size, bare)) < 0.06 * _size(visible):
        return []
    return [visible] if sparse else bare


def _is_pasted(drawing: Drawing, image: int, visible: Box) -> bool:
    """Over part of the page, with no text on top of it."""
    box = drawing.boxes[image]
    shared = within(drawing.boxes[image:][drawing.kinds[image:] == TEXT], box)
    return _size(tuple(box)) < 0.5 * _size(visible) and not (shared[:, 2:] > shared[:, :2]).all(axis=1).any()


def _has_outlined_text(drawing: Drawing) -> bool:
    """Letters drawn as shapes make thousands of segments."""
    return bool(drawing.segment_counts(np.flatnonzero(drawing.kinds == PATH)).sum() > 4000)


def _inside_margins(area: Box, page: Box) -> Box | None:
    x, y = 0.13 * (page[2] - page[0]), 0.13 * (page[3] - page[1])
    x0, y0 = max(area[0], page[0] + x), max(area[1], page[1] + y)
    x1, y1 = min(area[2], page[2] - x), min(area[3], page[3] - y)
    return (x0, y0, x1, y1) if x1 > x0 and y1 > y0 else None


def _is_bare(textpage: pdfium.PdfTextPage, area: Box) -> bool:
    return len(textpage.get_text_bounded(*area).strip()) < 40


def _size(area: Box) -> float:
    return (area[2] - area[0]) * (area[3] - area[1])


def looks_printed(picture: NDArray[Any], *, scanned: bool) -> bool:
    """Whether a colour picture, at a pixel a point, shows lines of print on paper.

    One line will do on a `scanned` page. A picture on a page with text needs several, and must be no chart.
    """
    red, green, blue = np.moveaxis(picture.astype(np.int16), 2, 0)
    paper = np.percentile(green[::4, ::4], 90)
    if paper < 130 or np.mean(green > paper - 40) < 0.5:
        return False
    coloured = (np.maximum(abs(red - green), abs(blue - green)) > 60).mean(axis=1)
    if not scanned and coloured[coloured < 0.6].sum() > 0.025 * len(coloured):  # fuller rows are headings
        return False
    strokes, rows = (20, 3) if scanned else (45, 45)
    edges = ((np.abs(np.diff(view, axis=1)) > 40).sum(axis=1) for view in (green, green.T))
    return any(np.sum(count >= strokes) >= rows for count in edges)


def looks_tabular(picture: NDArray[Any]) -> bool:
    """Whether such a picture has short entries in columns, upright or sideways, and not only prose."""
    gray = picture[:, :, 1].astype(np.int16)
    views = [_strokes(view) for view in (gray, gray.T)]
    # Across the lines of print, ink comes and goes.
    strokes = max(views, key=lambda view: np.abs(np.diff(view.sum(axis=1))).sum() / (view.sum() + 1))
    if strokes.sum() < _FEWEST_STROKES:
        return False
    strips = strokes[: len(strokes) // 5 * 5].reshape(-1, 5, strokes.shape[1]).sum(axis=1) > 1
    rows = 0
    for strip in strips:
        inked = np.flatnonzero(strip)
        entries = np.split(inked, np.flatnonzero(np.diff(inked) > 10) + 1)
        rows += any(len(entry) > 5 and entry[-1] - entry[0] < 80 for entry in entries[1:])
    return rows >= 6


def _strokes(gray: NDArray[Any]) -> NDArray[np.bool_]:
    """The upright edges that are too short to be rules."""
    edges = np.abs(np.diff(gray, axis=1)) > 30
    tall = np.cumsum(np.pad(edges, ((8, 7), (0, 0))), axis=0)
    return np.asarray(edges & (tall[15:] - tall[:-15] < 13))
