"""The three frames of a page.

User space is the PDF's own, with y upward. The page frame is pdfplumber's, in which boxes are stored.
The reading frame is the page turned until its text is upright, with y downward.
"""

import math
from dataclasses import dataclass

import numpy as np

from extractors.extraction import Box
from extractors.pdf.addresses import Floats


@dataclass(frozen=True, slots=True)
class Affine:
    """(x, y) -> (a x + c y + e, b x + d y + f), as in a PDF matrix."""

    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 1
    e: float = 0
    f: float = 0

    def point(self, x: float, y: float) -> tuple[float, float]:
        return self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f

    def box(self, box: Box) -> Box:
        xs, ys = zip(*(self.point(x, y) for x in box[::2] for y in box[1::2]), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def boxes(self, boxes: Floats) -> Floats:
        """`box` for each row."""
        x, y = boxes[:, [0, 0, 2, 2]], boxes[:, [1, 3, 1, 3]]
        xs, ys = self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f
        return np.column_stack([xs.min(axis=1), ys.min(axis=1), xs.max(axis=1), ys.max(axis=1)])

    def then(self, other: "Affine") -> "Affine":
        return Affine(
            self.a * other.a + self.b * other.c,
            self.a * other.b + self.b * other.d,
            self.c * other.a + self.d * other.c,
            self.c * other.b + self.d * other.d,
            *other.point(self.e, self.f),
        )

    def inverse(self) -> "Affine":
        det = self.a * self.d - self.b * self.c
        linear = Affine(self.d / det, -self.b / det, -self.c / det, self.a / det)
        return Affine(e=-self.e, f=-self.f).then(linear)


def upright(area: Box, turn: int) -> Affine:
    """From user space to the top left corner of `area` as seen after `turn` degrees clockwise."""
    x0, y0, x1, y1 = area
    return {
        0: Affine(1, 0, 0, -1, -x0, y1),
        90: Affine(0, 1, 1, 0, -y0, -x0),
        180: Affine(-1, 0, 0, 1, x1, -y0),
        270: Affine(0, -1, -1, 0, y1, x1),
    }[turn]


@dataclass(frozen=True, slots=True)
class Geometry:
    media: Box  # in user space
    visible: Box  # the part of it inside the crop box
    rotation: int  # the page's own /Rotate
    turn: int  # degrees clockwise that make the text upright
    skew: float = 0.0  # degrees by which a scan's lines still run downhill after that

    @property
    def size(self) -> tuple[float, float]:
        """Width and height in the reading frame."""
        return upright(self.visible, self.turn).box(self.visible)[2:]

    @property
    def user_to_reading(self) -> Affine:
        cos, sin = math.cos(math.radians(self.skew)), math.sin(math.radians(self.skew))
        x, y = (side / 2 for side in self.size)
        level = Affine(e=-x, f=-y).then(Affine(cos, -sin, sin, cos, x, y))
        return upright(self.visible, self.turn).then(level)

    @property
    def user_to_page(self) -> Affine:
        # pdfplumber adds the media box's corner back after turning the page, swapped if it is on its side.
        x, y = self.media[1::-1] if self.rotation % 180 else self.media[:2]
        return upright(self.media, self.rotation).then(Affine(e=x, f=-y))

    @property
    def reading_to_page(self) -> Affine:
        return self.user_to_reading.inverse().then(self.user_to_page)
