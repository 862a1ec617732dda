"""Settles whether something can be seen, by painting part of the page with it and without it."""

from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from extractors.pdf.addresses import Floats, Ints, Mask
from extractors.pdf.drawing import IMAGE, PATH, TEXT, Drawing
from extractors.pdf.geometry import Affine, upright

FAINTEST = 20  # of 255: a smaller difference of colour goes unnoticed

_PIXELS_PER_POINT = 1.5
_SAME = 0.65  # a correlation
_MOST_PIXELS = 4e6


def painted(page: pdfium.PdfPage, user_to_pixels: Affine, width: int, height: int) -> NDArray[Any]:
    """Rows of blue, green and red."""
    m = upright(page.get_bbox(), page.get_rotation()).inverse().then(user_to_pixels)
    pixels = np.full((height, width, 4), 255, np.uint8)
    bitmap = raw.FPDFBitmap_CreateEx(width, height, raw.FPDFBitmap_BGRx, pixels.ctypes.data, 4 * width)
    matrix, window = raw.FS_MATRIX(m.a, m.b, m.c, m.d, m.e, m.f), raw.FS_RECTF(0, 0, width, height)
    raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, window, 0)
    raw.FPDFBitmap_Destroy(bitmap)
    return pixels[:, :, :3]


def makes_a_mark(page: pdfium.PdfPage, drawing: Drawing, objects: Ints, boxes: Floats) -> Mask:
    """For each box, whether it looks different without the objects."""
    frame, width, height, places = _window(boxes)
    whole = painted(page, frame, width, height)
    with drawing.without(objects):
        rest = painted(page, frame, width, height)
    return np.array(
        [np.abs(whole[place].astype(np.int16) - rest[place]).max(initial=0) > FAINTEST for place in places]
    )


def is_pictured(page: pdfium.PdfPage, drawing: Drawing, boxes: Floats) -> Mask:
    """For each box, whether the pictures over it show the same as the text beneath them."""
    frame, width, height, places = _window(boxes, 2 * _PIXELS_PER_POINT)
    whole = painted(page, frame, width, height)[:, :, 1]
    with drawing.without(np.flatnonzero((drawing.kinds == IMAGE) | (drawing.kinds == PATH))):
        text = painted(page, frame, width, height)[:, :, 1]
    pairs = ((whole[place] - whole[place].mean(), text[place] - text[place].mean()) for place in places)
    return np.array([(a * b).sum() > _SAME * np.linalg.norm(a) * np.linalg.norm(b) + 1 for a, b in pairs])


def has_print(page: pdfium.PdfPage, drawing: Drawing, boxes: Floats) -> Mask:
    """For each box, whether the page's pictures and shapes show something there that could be a letter."""
    frame, width, height, places = _window(boxes)
    with drawing.without(np.flatnonzero(drawing.kinds == TEXT)):
        green = painted(page, frame, width, height)[:, :, 1]
    return np.array([green[place].size > 0 and np.ptp(green[place], axis=1).max() > 60 for place in places])


def _window(
    boxes: Floats, scale: float = _PIXELS_PER_POINT
) -> tuple[Affine, int, int, list[tuple[slice, slice]]]:
    (left, bottom), (right, top) = boxes[:, :2].min(axis=0).tolist(), boxes[:, 2:].max(axis=0).tolist()
    scale = min(scale, (_MOST_PIXELS / max((right - left) * (top - bottom), 1)) ** 0.5)
    frame = Affine(scale, 0, 0, -scale, -left * scale, top * scale)
    corners = np.rint(frame.boxes(boxes)).astype(int).tolist()
    places = [(slice(y0, max(y1, y0 + 1)), slice(x0, max(x1, x0 + 1))) for x0, y0, x1, y1 in corners]
    return frame, int((right - left) * scale) + 2, int((top - bottom) * scale) + 2, places
