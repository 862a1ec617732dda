"""Loads pages from PDFium one at a time, under its lock, and frees them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from actuarial.errors import InputError
from extractors.pdf.geometry import Geometry
from extractors.pdf.opening import PDFIUM_LOCK, open_document
from extractors.pdf.options import ReadOptions

_REOPEN_AFTER = 400  # pages; PDFium keeps every object and image stream that it has parsed


class DamagedPage(InputError):
    pass


class Pages:
    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path, self._options = path, options
        self._document = open_document(path, options.limits)
        self._loads = 0
        with PDFIUM_LOCK:
            self.count = len(self._document)

    @contextmanager
    def load(self, number: int) -> Iterator[pdfium.PdfPage]:
        if not 1 <= number <= self.count:
            raise InputError(f"has no page {number}: its pages are 1 to {self.count}")
        if self._options.on_page:
            self._options.on_page(number)
        with PDFIUM_LOCK:
            self._loads += 1
            if self._loads % _REOPEN_AFTER == 0:
                self._document.close()
                self._document = open_document(self.path, self._options.limits)
            page = None
            try:
                page = self._document[number - 1]
                yield page
            except pdfium.PdfiumError:
                raise DamagedPage(f"page {number} is damaged") from None
            finally:
                if page is not None:
                    page.close()

    def close(self) -> None:
        with PDFIUM_LOCK:
            self._document.close()


def geometry_of(page: pdfium.PdfPage) -> Geometry:
    """As the page is shown, whichever way its text runs."""
    visible, rotation = page.get_bbox(), page.get_rotation()
    # get_mediabox misses a box inherited from the page tree, but with no crop the page's bounds are that box.
    page.set_cropbox(-1e6, -1e6, 1e6, 1e6)
    media = page.get_bbox()
    page.set_cropbox(*visible)
    return Geometry(media, visible, rotation, rotation)


def pixels_of(page: pdfium.PdfPage, scale: float, *, gray: bool) -> NDArray[Any]:
    bitmap = page.render(scale=scale, grayscale=gray, draw_annots=False)
    try:
        pixels = np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width, -1)
    finally:
        bitmap.close()
    return pixels[:, :, 0] if gray else pixels[:, :, :3]
