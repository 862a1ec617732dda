"""A page as a picture for people, with the place on it of any figure's box. Safe to call from threads."""

import math
from dataclasses import dataclass, replace

from PIL import Image

from extractors.extraction import Box
from extractors.pdf.document import Pdf
from extractors.pdf.geometry import Affine

_MOST_PIXELS = 25e6


@dataclass(frozen=True, slots=True)
class PagePicture:
    image: Image.Image  # the visible part of the page, turned so that its text is upright
    page_to_pixels: Affine

    def pixels(self, bbox: Box) -> Box:
        """Left, top, right and bottom of a figure's box."""
        return self.page_to_pixels.box(bbox)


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
