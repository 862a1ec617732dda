"""The level and upright lines drawn on a page, in the frame of its words."""

import numpy as np

from extractors.extraction import Box
from extractors.pdf.document import Pdf
from extractors.pdf.drawing import PATH, read_drawing
from extractors.pdf.pages import DamagedPage

_THICKEST = 3.0  # points
_MOST_PATHS = 4000  # more make a map or a picture


def rules_of(pdf: Pdf, number: int) -> list[Box]:
    """Empty where the words were moved, as on a sheet that holds two pages."""
    geometry = pdf.geometry(number)
    if geometry.skew or pdf.size(number) != geometry.size:
        return []
    try:
        with pdf.pages.load(number) as page:
            drawing = read_drawing(page)
            paths = np.flatnonzero(drawing.kinds == PATH)
            if not 0 < len(paths) < _MOST_PATHS:
                return []
            boxes, segments = drawing.boxes_of(paths), drawing.segment_counts(paths)
            is_thin = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) <= _THICKEST
            is_outline = ~is_thin & ~drawing.is_filled(paths)
            # One path may hold all the lines of a table.
            is_several = (segments > 5) & (segments < 400)
            several = [drawing.strokes(path) for path in paths[is_several].tolist()]
    except DamagedPage:
        return []
    to_reading = geometry.user_to_reading.boxes
    lines = to_reading(np.vstack([boxes[is_thin & ~is_several], *several])).tolist()
    outlines = to_reading(boxes[is_outline & (segments >= 4) & ~is_several]).tolist()
    for x0, top, x1, bottom in outlines:
        lines += [(x0, top, x1, top), (x0, bottom, x1, bottom), (x0, top, x0, bottom), (x1, top, x1, bottom)]
    return [
        (x0, top, x1, bottom)
        for x0, top, x1, bottom in lines
        if min(x1 - x0, bottom - top) <= _THICKEST < max(x1 - x0, bottom - top)
    ]
