"""A page as a picture for people, with the place on it of any fact's box. Safe to call from threads."""

import io
import math
from dataclasses import dataclass, replace
from pathlib import Path

from PIL import Image

from extractors.facts import Box
from extractors.pdf.document import Pdf, open_pdf
from extractors.pdf.geometry import Affine
from extractors.pdf.options import ReadOptions
from extractors.pdf.words import Word

_MOST_PIXELS = 25e6


@dataclass(frozen=True, slots=True)
class PagePicture:
    image: Image.Image  # the visible part of the page, turned so that its text is upright
    page_to_pixels: Affine

    def png(self) -> bytes:
        buffer = io.BytesIO()
        self.image.save(buffer, "PNG", compress_level=3)
        return buffer.getvalue()

    def pixels(self, bbox: Box) -> Box:
        """Left, top, right and bottom of a fact's box."""
        return self.page_to_pixels.box(bbox)

    def fractions(self, bbox: Box) -> Box:
        """The same as shares of the picture's width and height, which hold at any scale."""
        return Affine(a=1 / self.image.width, d=1 / self.image.height).box(self.pixels(bbox))


def picture_of(pdf: Pdf, number: int, scale: float = 2.0) -> PagePicture:
    geometry = replace(pdf.geometry(number), skew=0.0)
    width, height = geometry.size
    scale = min(scale, math.sqrt(_MOST_PIXELS / max(width * height, 1)))
    with pdf.pages.load(number) as page:
        bitmap = page.render(scale=scale, rotation=(geometry.turn - geometry.rotation) % 360)
        image = bitmap.to_pil().convert("RGB")  # a copy, which outlives PDFium's buffer
        bitmap.close()
    stretch = Affine(a=image.width / width, d=image.height / height)
    return PagePicture(image, geometry.reading_to_page.inverse().then(stretch))


def render_page(
    path: Path, number: int, scale: float = 2.0, options: ReadOptions | None = None
) -> PagePicture:
    """`scale` is in pixels a point."""
    with open_pdf(path, options) as pdf:
        return picture_of(pdf, number, scale)


def page_words(path: Path, number: int, options: ReadOptions | None = None) -> list[Word]:
    """In reading order, with their boxes in the frame of a fact's."""
    with open_pdf(path, options) as pdf:
        words = pdf.words(number)
        for word in words:
            word.x0, word.top, word.x1, word.bottom = pdf.to_page_box(number, word.box)
        return words
