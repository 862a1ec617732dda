"""An open PDF."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pypdfium2 as pdfium

from extractors.facts import Box
from extractors.pdf.characters import plain
from extractors.pdf.geometry import Geometry
from extractors.pdf.glyphs import read_glyphs, words_of
from extractors.pdf.options import ReadOptions
from extractors.pdf.words import Word


class Pdf:
    def __init__(self, document: pdfium.PdfDocument) -> None:
        self._document = document
        self.page_count = len(document)
        self.unread_pages: list[int] = []
        self._geometry: dict[int, Geometry] = {}

    def text(self, number: int) -> str:
        page = self._document[number - 1]
        text = page.get_textpage().get_text_range()
        page.close()
        return plain(text.replace("\r", ""))

    def needs_ocr(self, number: int) -> bool:
        return False

    def words(self, number: int) -> list[Word]:
        page = self._document[number - 1]
        glyphs = read_glyphs(page.get_textpage())
        geometry = Geometry(page.get_mediabox(), page.get_bbox(), page.get_rotation(), 0)
        page.close()
        geometry = self._geometry[number] = replace(geometry, turn=glyphs.main_turn() or 0)
        return words_of(glyphs, geometry.turn, geometry.user_to_reading, geometry.size)

    def size(self, number: int) -> tuple[float, float]:
        if number not in self._geometry:
            self.words(number)
        return self._geometry[number].size

    def to_page_box(self, number: int, box: Box) -> Box:
        self.size(number)
        return self._geometry[number].reading_to_page.box(box)


@contextmanager
def open_pdf(path: Path, options: ReadOptions | None = None) -> Iterator[Pdf]:
    with pdfium.PdfDocument(path) as document:
        yield Pdf(document)
