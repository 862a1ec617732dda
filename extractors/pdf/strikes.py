"""Finds the text that is struck out: by a line, a thin box, a cross, or dashes typed over it."""

import re
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium

from extractors.pdf.addresses import Floats, Ints, Mask
from extractors.pdf.drawing import IMAGE, PATH, TEXT, Drawing
from extractors.pdf.geometry import upright
from extractors.pdf.glyphs import Glyphs
from extractors.pdf.proofs import makes_a_mark

_THICKEST = 6.5  # points, as PDFium bounds a line: twice its width
_TALLEST_TEXT = 30.0
_MOST_SEGMENTS = 400  # in one path; more make a drawing
_MOST_PAIRS = 2_000_000
_DASHES = re.compile("[-–—―─]{3,}")
_COMBINING = "\u0335\u0336\u0337\u0338"


@dataclass(frozen=True, slots=True)
class Bars:
    """The strokes on a page that are long and low. One array element for each."""

    objects: Ints  # their places in the drawing
    boxes: Floats  # in user space
    slanted: Mask


def find_bars(drawing: Drawing, *, closely: bool) -> Bars:
    """Only `closely` are paths of several strokes taken apart."""
    sides = drawing.boxes[:, 2:] - drawing.boxes[:, :2]
    drawn = ((drawing.kinds == PATH) | (drawing.kinds == IMAGE)) & (sides.max(axis=1) > 2)
    is_thin = sides.min(axis=1) < _THICKEST
    thin = np.flatnonzero(drawn & is_thin)
    others = np.flatnonzero(drawn & ~is_thin & (drawing.kinds == PATH))
    segments, is_filled = drawing.segment_counts(others), drawing.is_filled(others)
    is_low = sides[others].min(axis=1) < _TALLEST_TEXT
    slanted = others[is_low & ~is_filled & (segments != 5) & (segments < _MOST_SEGMENTS)]
    objects = [thin, slanted]
    boxes = [drawing.boxes[thin], drawing.boxes[slanted]]
    if closely:
        several = others[
            (segments > np.where(is_filled, 5, 2)) & (segments != 5) & (segments < _MOST_SEGMENTS)
        ]
        for path in several[:12].tolist():
            strokes = drawing.strokes(path)
            boxes.append(strokes[(strokes[:, 2:] - strokes[:, :2]).min(axis=1) < _THICKEST / 2])
            objects.append(np.full(len(boxes[-1]), path))
    flags = [np.full(len(part), part is slanted) for part in objects]
    return Bars(np.concatenate(objects), np.concatenate(boxes), np.concatenate(flags))


def crossing_text(drawing: Drawing, bars: Bars) -> Ints:
    """Those of the bars that run along the middle of some text."""
    texts = drawing.boxes[drawing.kinds == TEXT]
    crossing = np.zeros(len(bars.boxes), bool)
    sides = bars.boxes[:, 2:] - bars.boxes[:, :2]
    for along, over in ((0, 1), (1, 0)):
        own = np.flatnonzero(sides[:, along] > sides[:, over])
        height = texts[:, over + 2] - texts[:, over]
        fits = (
            (height > 2) & (height < _TALLEST_TEXT) & (texts[:, along + 2] - texts[:, along] > 0.4 * height)
        )
        if not 0 < len(own) * fits.sum() < _MOST_PAIRS:
            continue
        these, boxes = texts[fits], bars.boxes[own]
        level = (boxes[:, over] + boxes[:, over + 2]) / 2
        off = np.abs(level[:, None] - (these[:, over] + these[:, over + 2]) / 2)
        bar, text = np.nonzero(off < 0.33 * height[fits])
        start = np.maximum(boxes[bar, along], these[text, along])
        shared = np.minimum(boxes[bar, along + 2], these[text, along + 2]) - start
        crossing[own[bar[shared > 0.4 * height[fits][text]]]] = True
    return np.flatnonzero(crossing)


def find_struck(page: pdfium.PdfPage, drawing: Drawing, bars: Bars, crossing: Ints, glyphs: Glyphs) -> Mask:
    struck = _typed_over(glyphs)
    visible = page.get_bbox()
    found: list[tuple[int, Ints]] = []
    for turn in set(glyphs.turns.tolist()) - {-1} if len(crossing) else ():
        boxes = upright(visible, turn).boxes(bars.boxes)
        for bar in crossing.tolist():
            under = _under(glyphs, glyphs.turns == turn, boxes[bar], slanted=bars.slanted[bar])
            if len(under) and not _is_shading(drawing, bars.objects[bar], boxes, bar):
                found.append((bars.objects[bar], under))
    if found:  # a rule may be hidden behind the text's own background
        objects, asked = np.unique([at for at, _ in found]), np.concatenate([under for _, under in found])
        crossed = np.zeros(len(glyphs), bool)
        crossed[asked] = makes_a_mark(page, drawing, objects, glyphs.cores(visible)[asked])
        for _, under in found:
            struck[under] |= crossed[under].mean() > 0.5
    return struck


def _under(glyphs: Glyphs, among: Mask, box: Floats, *, slanted: bool = False) -> Ints:
    """A strike starts and ends near what it strikes. A rule or a chart's grid runs on."""
    left, top, right, bottom = box.tolist()
    middle, lift = (glyphs.x0 + glyphs.x1) / 2, (glyphs.base - (top + bottom) / 2) / glyphs.sizes
    is_low = bottom - top < (2.0 if slanted else 0.7) * glyphs.sizes
    under = np.flatnonzero(among & is_low & (lift > 0.12) & (lift < 0.6) & (middle > left) & (middle < right))
    if not len(under) or right - left < bottom - top:
        return under[:0]
    before, after = glyphs.x0[under].min() - left, right - glyphs.x1[under].max()
    size = glyphs.sizes[under[0]]
    is_near = max(before, after) < max(2.5 * size, 0.2 * (right - left))
    # A figure's whole cell may be struck, with the figure at one end of it.
    fills_cell = before + after < 8 * size and glyphs.digits[under].sum() >= 3
    return under if is_near or fills_cell else under[:0]


def _is_shading(drawing: Drawing, at: int, boxes: Floats, bar: int) -> bool:
    """Bands and gradients are often painted in thin strips."""
    if (np.abs(boxes - boxes[bar]).max(axis=1) < 2 * _THICKEST).sum() > 3:
        return True
    own = np.array([at])
    is_path = drawing.kinds[at] == PATH
    return bool(is_path and drawing.colours(own, stroke=not drawing.is_filled(own)[0])[0, :3].min() > 200)


def _typed_over(glyphs: Glyphs) -> Mask:
    struck = glyphs.are(_COMBINING)
    struck[:-1] |= struck[1:]
    for run in _DASHES.finditer(glyphs.text):
        first, last = run.start(), run.end() - 1
        level = glyphs.base[first] - 0.3 * glyphs.sizes[first]
        widths = (glyphs.x1 - glyphs.x0)[first : last + 1].sum()
        if 0 < glyphs.x1[last] - glyphs.x0[first] < 1.5 * widths:
            others = glyphs.turns == glyphs.turns[first]
            others[first : last + 1] = False
            under = _under(glyphs, others, np.array([glyphs.x0[first], level, glyphs.x1[last], level]))
            if len(under) >= 3:
                struck[under] = struck[first : last + 1] = True
    return struck
