"""Finds the text that nobody can see. Geometry names the suspects, and painting the page decides."""

import ctypes
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extractors.extraction import Box
from extractors.pdf.addresses import Floats, Ints, Mask, by_address, pointer
from extractors.pdf.drawing import FORM, IMAGE, PATH, TEXT, Drawing, within
from extractors.pdf.glyphs import Glyphs, render_mode
from extractors.pdf.proofs import FAINTEST, has_print, is_pictured, makes_a_mark

_SMALLEST = 2.0  # points of font size
_WHOLE_PAGE = 0.7  # of its area
_MOST_PAIRS = 2_000_000  # of texts and shapes; past that the page is a map or a chart
_PAPER = np.array([255.0, 255.0, 255.0])

_mark_count = by_address(raw.FPDFPageObj_CountMarks)
_mark = by_address(raw.FPDFPageObj_GetMark)
_mark_name = by_address(raw.FPDFPageObjMark_GetName)
_font_size = by_address(raw.FPDFTextObj_GetFontSize)


@dataclass(frozen=True, slots=True)
class Suspects:
    """One array element for each text object."""

    texts: Ints  # their places in the drawing
    windows: Floats  # the part of the page in which it is painted, for those that are cut only
    cut: Mask  # it runs out of its window
    inkless: Mask  # drawn invisibly, as a scanner's OCR is
    faint: Mask  # of the colour behind it, or in a layer that may be switched off
    covered: Mask  # something is painted over it
    is_scan: bool  # the inkless text is the page's text

    def any(self) -> bool:
        return bool((self.cut | self.faint | self.covered | (self.inkless & (not self.is_scan))).any())


def find_suspects(drawing: Drawing, visible: Box, *, has_layers_off: bool) -> Suspects:
    texts = np.flatnonzero(drawing.kinds == TEXT)
    boxes, colours, modes = drawing.boxes[texts], drawing.colours(texts), drawing.ask(render_mode, texts)
    sides = boxes[:, 2:] - boxes[:, :2]
    printed = sides.min(axis=1) > 0.02
    windows = within(drawing.clips(texts), np.array(visible))
    shown = within(boxes, windows)
    lost = sides - (shown[:, 2:] - shown[:, :2])
    cut = (lost > 0.3 * sides.min(axis=1, keepdims=True)).any(axis=1)
    unpainted = (modes == raw.FPDF_TEXTRENDERMODE_INVISIBLE) | (modes == raw.FPDF_TEXTRENDERMODE_CLIP)
    inkless = unpainted | ((colours[:, 3] == 0) & (modes == raw.FPDF_TEXTRENDERMODE_FILL))
    faint, covered = _against_shapes(drawing, texts, colours, inkless, visible)
    faint |= (colours[:, 3] < 3 * FAINTEST) | _in_clear_form(drawing, texts)
    if has_layers_off:
        faint |= _may_be_in_a_layer(drawing, texts)
    is_scan = sides[inkless].sum() > 0.5 * sides.sum() and _has_pictures_throughout(drawing, visible)
    flags = (cut, inkless, faint & ~inkless, covered)
    cut, inkless, faint, covered = (flag & printed for flag in flags)
    return Suspects(texts, windows[cut], cut, inkless, faint, covered, bool(is_scan))


def has_tiny_text(drawing: Drawing) -> bool:
    sides = drawing.boxes[:, 2:] - drawing.boxes[:, :2]
    thin = (drawing.kinds == TEXT) & (sides.min(axis=1) > 0) & (sides.min(axis=1) < _SMALLEST)
    thin = np.flatnonzero(thin & (sides.max(axis=1) > 3 * sides.min(axis=1)))
    size = np.zeros(1, np.float32)
    for at in thin[:: 1 + len(thin) // 8].tolist():  # most are dashes and leaders
        _font_size(drawing.pointers[at], size.ctypes)
        frame = drawing.frame(at)
        if size[0] * np.hypot(frame.c, frame.d) < _SMALLEST:
            return True
    return False


def find_hidden(
    page: pdfium.PdfPage, drawing: Drawing, suspects: Suspects, glyphs: Glyphs, *, may_paint: bool
) -> tuple[Mask, Mask]:
    """The glyphs that are not there at all, and those that are there but cut off or covered.

    Marks a scanner's OCR as guessed.
    """
    visible = page.get_bbox()
    absent = glyphs.sizes < min(_SMALLEST, max(visible[2] - visible[0], visible[3] - visible[1]) / 300)
    obscured = np.zeros(len(glyphs), bool)
    if not (suspects.any() or suspects.is_scan):
        return absent, obscured
    own = np.searchsorted(suspects.texts, drawing.place_of(glyphs.objects)).clip(max=len(suspects.texts) - 1)
    cores = glyphs.cores(visible)
    outside = suspects.cut[own]
    middles = (cores[outside, :2] + cores[outside, 2:]) / 2
    windows = suspects.windows[np.cumsum(suspects.cut)[own[outside]] - 1]
    outside[outside] = ((middles < windows[:, :2]) | (middles > windows[:, 2:])).any(axis=1)
    # A label that its cell cuts short still means what it says in full.
    is_begun = np.bincount(own, ~outside)[own] > 0
    has_lost_digits = np.bincount(own, outside & glyphs.digits)[own] > 0
    obscured |= outside & (~is_begun | has_lost_digits)
    inkless, covered = suspects.inkless[own], suspects.covered[own]
    glyphs.guessed |= inkless
    if not may_paint:
        return absent, obscured
    if (asked := inkless & (covered | (not suspects.is_scan)) & ~outside).any():
        bare = ~has_print(page, drawing, cores[asked])
        # A scanner places its letters loosely, so the verdict goes for each of its texts as a whole.
        share = np.bincount(own[asked], bare) / np.maximum(np.bincount(own[asked]), 1)
        absent[asked] |= share[own[asked]] > 0.5
    if (asked := (suspects.faint[own] | covered) & ~inkless & ~outside & ~absent).any():
        unseen = np.zeros(len(glyphs), bool)
        unseen[asked] = ~makes_a_mark(page, drawing, suspects.texts[np.unique(own[asked])], cores[asked])
        absent |= unseen & ~covered
        unseen &= covered
        # Flattening a transparent design lays pictures of the text over the text.
        if unseen.any() and (drawing.kinds == IMAGE).any():
            alike = is_pictured(page, drawing, cores[unseen])
            holders = own[unseen]
            is_copied = np.bincount(holders, alike)[holders] > 0.7 * np.bincount(holders)[holders]
            glyphs.guessed[unseen] = True
            unseen[unseen] = ~(is_copied & (alike | ~glyphs.digits[unseen]))
        obscured |= unseen
    return absent, obscured


def buried_texts(drawing: Drawing, glyphs: Glyphs, hidden: Mask) -> Ints:
    """The text objects that are hidden whole and share their place with another.

    PDFium takes the other's letters for repeats of these where they match, and leaves them out.
    """
    gone = drawing.place_of(np.setdiff1d(glyphs.objects[hidden], glyphs.objects[~hidden]))
    others = np.setdiff1d(np.flatnonzero(drawing.kinds == TEXT), [*gone.tolist(), *drawing.erased])
    if not 0 < len(gone) * len(others) < _MOST_PAIRS:
        return gone[:0]
    these = drawing.boxes[gone][:, None]
    shared = within(these, drawing.boxes[others][None])
    least = 0.5 * (these[..., 2:] - these[..., :2]).min(axis=2)
    return np.asarray(gone[((shared[..., 2:] - shared[..., :2]).min(axis=2) > least).any(axis=1)])


def _against_shapes(
    drawing: Drawing, texts: Ints, colours: Floats, inkless: Mask, visible: Box
) -> tuple[Mask, Mask]:
    pale = np.abs(colours[:, :3] - _PAPER).max(axis=1) <= 2 * FAINTEST
    shapes, paints, is_plain = _shapes(drawing)
    if not len(shapes) or len(shapes) * len(texts) > _MOST_PAIRS:
        return pale, np.zeros(len(texts), bool)
    these, those = drawing.boxes[texts].T[:, :, None], drawing.boxes[shapes].T[:, None, :]
    across = np.minimum(these[2], those[2]) - np.maximum(these[0], those[0])
    down = np.minimum(these[3], those[3]) - np.maximum(these[1], those[1])
    width, height = these[2] - these[0], these[3] - these[1]
    least = 0.5 * np.minimum(width, height)
    meets, later = (across > least) & (down > least), shapes > texts[:, None]

    # A scan may be laid over its own text, and a watermark over anything.
    areas = ((those[2] - those[0]) * (those[3] - those[1]))[0]
    is_image = drawing.kinds[shapes] == IMAGE
    is_sheet = is_image & (areas > _WHOLE_PAGE * (visible[2] - visible[0]) * (visible[3] - visible[1]))
    patches = meets & later & ~is_sheet & (paints[:, 3] > 200)
    patches[inkless] &= shapes > shapes[is_image].max(initial=-1)

    behind = meets & ~later
    top = len(shapes) - 1 - behind[:, ::-1].argmax(axis=1)
    rows, has_backing = np.arange(len(texts)), behind.any(axis=1)
    is_backed = (across[rows, top] > width[:, 0] - 2) & (down[rows, top] > height[:, 0] - 3) & is_plain[top]
    blends = (np.abs(colours[:, :3] - paints[top, :3]).max(axis=1) <= 2 * FAINTEST) & ~is_image[top]
    return (has_backing & blends) | (pale & ~(has_backing & is_backed)), patches.any(axis=1)


def _shapes(drawing: Drawing) -> tuple[Ints, Floats, Mask]:
    """Whatever fills an area, its colour, and whether it is an opaque rectangle."""
    sides = drawing.boxes[:, 2:] - drawing.boxes[:, :2]
    shapes = np.flatnonzero((drawing.kinds != TEXT) & (drawing.kinds != FORM) & (sides.min(axis=1) > 4))
    is_path, is_filled = drawing.kinds[shapes] == PATH, drawing.is_filled(shapes)
    segments = drawing.segment_counts(shapes)
    is_broad_line = is_path & ~is_filled & (segments == 2) & (sides[shapes].min(axis=1) < 50)
    paints = drawing.colours(shapes)
    paints[is_broad_line] = drawing.colours(shapes[is_broad_line], stroke=True)
    paints[~is_path] = 128, 128, 128, 255
    is_plain = is_path & is_filled & (segments <= 5) & (paints[:, 3] == 255)
    kept = ~is_path | is_filled | is_broad_line
    return shapes[kept], paints[kept], is_plain[kept]


def _in_clear_form(drawing: Drawing, texts: Ints) -> Mask:
    clear: set[int] = set()
    forms = np.flatnonzero(drawing.kinds == FORM)
    for form, colour in zip(forms.tolist(), drawing.colours(forms).tolist(), strict=True):
        if colour[3] < 3 * FAINTEST or drawing.parents[form] in clear:
            clear.add(form)
    return np.isin(drawing.parents[texts], list(clear)) if clear else np.zeros(len(texts), bool)


def _may_be_in_a_layer(drawing: Drawing, texts: Ints) -> Mask:
    layered = drawing.parents[texts] >= 0  # PDFium does not say whether a form is
    counts, name, length = drawing.ask(_mark_count, texts), np.zeros(3, np.uint16), np.zeros(1, np.uint64)
    for at in np.flatnonzero(counts > 0).tolist():
        for index in range(counts[at]):
            mark = pointer(_mark(drawing.pointers[texts[at]], ctypes.c_ulong(index)))
            name[:] = 0
            _mark_name(mark, name.ctypes, ctypes.c_ulong(name.nbytes), length.ctypes)
            layered[at] |= name.tobytes().decode("utf-16-le") == "OC\0"
    return layered


def _has_pictures_throughout(drawing: Drawing, visible: Box) -> bool:
    images = drawing.boxes[drawing.kinds == IMAGE]
    area = (images[:, 2:] - images[:, :2]).prod(axis=1).sum()
    return bool(area > _WHOLE_PAGE * (visible[2] - visible[0]) * (visible[3] - visible[1]))
