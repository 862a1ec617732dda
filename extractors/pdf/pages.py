"""Loads pages from PDFium one at a time, under its lock, and frees them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from actuarial.errors import InputError
from actuarial.wording import spans
from extractors.pdf.annotations import flatten
from extractors.pdf.attachments import attached_files, is_placeholder
from extractors.pdf.geometry import Geometry
from extractors.pdf.layers import has_layers_off
from extractors.pdf.opening import PDFIUM_LOCK, content_of, open_document
from extractors.pdf.options import LimitError, ReadOptions

_REOPEN_AFTER = 400  # pages; PDFium keeps every object and image stream that it has parsed
_MOST_KEPT = 60_000  # drawn objects on the pages that are kept open, at about a kilobyte each
_DEEPEST = 3  # attachments within attachments
_DYNAMIC_FORM = "This is a dynamic form (XFA), whose content is not on its pages: print it to a new PDF."


class DamagedPage(InputError):
    pass


@dataclass(slots=True)
class Part:
    """The file itself, or a PDF inside it."""

    name: str  # empty for the file itself
    source: Path | bytes
    document: pdfium.PdfDocument
    pages: range
    has_layers_off: bool
    flattened: dict[int, bool] = field(default_factory=dict)  # by page: whether that added to it


class Pages:
    """Those of attached PDFs are numbered on from the file's own. A portfolio has none of its own."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path, self._options = path, options
        self.parts: list[Part] = []
        self.notices: list[str] = []
        self.count = self._loads = 0
        self._kept: dict[int, int] = {}  # the size of each page that is to stay open
        self._open: dict[int, pdfium.PdfPage] = {}
        with PDFIUM_LOCK:
            try:
                self._add("", path, 0)
            except InputError:
                self.close()
                raise

    def part_of(self, number: int) -> Part:
        if not 1 <= number <= self.count:
            raise InputError(f"has no page {number}: its pages are 1 to {self.count}")
        return next(part for part in self.parts if number in part.pages)

    @contextmanager
    def load(self, number: int) -> Iterator[pdfium.PdfPage]:
        part = self.part_of(number)
        if self._options.on_page:
            self._options.on_page(number)
        with PDFIUM_LOCK:
            page = self._open.pop(number, None)
            try:
                page = page or self._parse(part, number)
                yield page
            except pdfium.PdfiumError:
                raise DamagedPage(f"page {number} is damaged") from None
            finally:
                if page is not None and number in self._kept:
                    self._open[number] = page
                elif page is not None:
                    page.close()

    def keep(self, number: int, size: int) -> bool:
        """Leaves a page open for its next `load`, if there is room. Parsing is a third of reading it."""
        if number in self._kept or sum(self._kept.values()) + size <= _MOST_KEPT:
            self._kept[number] = size
        return number in self._kept

    def release(self, number: int) -> None:
        with PDFIUM_LOCK:
            self._kept.pop(number, None)
            if page := self._open.pop(number, None):
                page.close()

    def _parse(self, part: Part, number: int) -> pdfium.PdfPage:
        self._loads += 1
        if self._loads % _REOPEN_AFTER == 0:
            for kept in list(self._kept):
                self.release(kept)
            part.document.close()
            part.document, part.flattened = open_document(part.source, self._options.limits), {}
        page = part.document[number - part.pages.start]
        if number not in part.flattened and raw.FPDFPage_GetAnnotCount(page):
            part.flattened[number] = flatten(page, geometry_of(page).media)
            if part.flattened[number]:
                page.close()
                page = part.document[number - part.pages.start]
        return page

    def close(self) -> None:
        with PDFIUM_LOCK:
            for part in self.parts:
                part.document.close()

    def _add(self, name: str, source: Path | bytes, depth: int) -> None:
        limits = self._options.limits
        document = open_document(source, limits)
        attached = {content: name for name, content in attached_files(document) if depth < _DEEPEST}
        reports = {content: name for content, name in attached.items() if _is_a_pdf(name, content)}
        if attached and is_placeholder(document):
            document.close()
            others = [name for content, name in attached.items() if content not in reports]
            self.notices += [f"The attachment {name} was not read: it is not a PDF." for name in others]
        else:
            with content_of(source, limits) as data:
                pages = range(self.count + 1, self.count + len(document) + 1)
                self.parts.append(Part(name, source, document, pages, has_layers_off(data)))
            self.count += len(pages)
            if self.count > limits.pages:
                raise LimitError.past(
                    f"has over {limits.pages:,} pages with its attachments", "pages", limits.pages
                )
            if document.get_formtype() == raw.FORMTYPE_XFA_FULL:
                self.notices.append(_DYNAMIC_FORM)
            if name:
                self.notices.append(f"Pages {spans(pages)} are those of the attachment {name}.")
        for content, inner in reports.items():
            try:
                self._add(inner, content, depth + 1)
            except LimitError:
                raise
            except InputError as error:
                self.notices.append(f"The attachment {inner} was not read: it {error}.")
        if not (self.parts or depth):
            raise InputError(
                " ".join(["is a portfolio with no PDF that can be read.", *self.notices]).rstrip(".")
            )


def _is_a_pdf(name: str, content: bytes) -> bool:
    return name.lower().endswith(".pdf") or content.startswith(b"%PDF-")


def geometry_of(page: pdfium.PdfPage) -> Geometry:
    """As the page is shown, whichever way its text runs."""
    visible, rotation = page.get_bbox(), page.get_rotation()
    # get_mediabox misses a box inherited from the page tree, but with no crop the page's bounds are that box.
    page.set_cropbox(-1e6, -1e6, 1e6, 1e6)
    media = page.get_bbox()
    page.set_cropbox(*visible)
    return Geometry(media, visible, rotation, rotation)


def pixels_of(page: pdfium.PdfPage, scale: float, *, gray: bool) -> NDArray[Any]:
    bitmap = page.render(scale=scale, grayscale=gray, draw_annots=False, may_draw_forms=False)
    try:
        pixels = np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width, -1)
    finally:
        bitmap.close()
    return pixels[:, :, 0] if gray else pixels[:, :, :3]
