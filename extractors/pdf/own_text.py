"""The text that a page carries itself, without OCR."""

import re
from dataclasses import dataclass

import pypdfium2 as pdfium

from extractors.extraction import Box
from extractors.pdf.characters import plain
from extractors.pdf.drawing import Drawing, read_drawing
from extractors.pdf.geometry import Geometry
from extractors.pdf.hiding import Suspects, find_suspects
from extractors.pdf.legibility import is_garbled, is_sparse, pictured_areas
from extractors.pdf.pages import DamagedPage, Pages, geometry_of
from extractors.pdf.panels import Laid, lay_out
from extractors.pdf.shapes import Shapes
from extractors.pdf.sight import Sight, has_sideways_text, is_spaced_out
from extractors.pdf.triage import mentions_pensions
from extractors.pdf.words import as_text

_LETTER = (0.0, 0.0, 612.0, 792.0)
_PARTED_MONTH = re.compile(r"J (?=(?:une|uly|anuary)\b)")  # by the narrow J of a font that stood in
_KEPT = 100  # pages
_OPENING_PAGES = 3  # their dates and names hold for the whole report, so their fonts are checked at once


@dataclass(frozen=True, slots=True)
class Survey:
    text: str  # empty if it is garbled
    pictured: list[Box]  # where OCR may find more
    garbled: bool = False

    @property
    def is_scan(self) -> bool:
        return bool(self.pictured) and is_sparse(self.text)


_BLANK = Survey("", [])


class OwnText:
    def __init__(self, pages: Pages) -> None:
        self._pages, self._shapes = pages, Shapes()
        self._surveys: dict[int, Survey] = {}
        self._suspects: dict[int, Suspects] = {}
        self._laid: dict[int, Laid] = {}  # ahead of being asked for
        self._parsed: dict[int, tuple[pdfium.PdfTextPage, Drawing]] = {}  # of pages that were kept open
        self._last_laid = 0
        self.damaged: set[int] = set()

    def survey(self, number: int) -> Survey:
        if number not in self._surveys:
            try:
                self._surveys[number] = self._survey(number)
            except DamagedPage:
                self.damaged.add(number)
                self._surveys[number] = _BLANK
        return self._surveys[number]

    def lay(self, number: int, *, again: bool = False) -> Laid:
        """The caller may change the result, unless it says that it will be asked for `again`."""
        survey = self.survey(number)
        laid = self._laid.pop(number, None) or self._lay(number, survey)
        if again:
            self._keep(number, laid)
        return laid

    def _lay(self, number: int, survey: Survey) -> Laid:
        if number in self.damaged:
            return Laid([], Geometry(_LETTER, _LETTER, 0, 0), _LETTER[2:])
        if self._last_laid != number:
            self._pages.release(self._last_laid)
        self._last_laid = number
        with self._pages.load(number) as page:
            geometry = geometry_of(page)
            if survey.garbled:
                return Laid([], geometry, geometry.size)
            parsed = self._parsed.pop(number, None)
            if parsed is None or parsed[0].page is not page:
                parsed = page.get_textpage(), read_drawing(page)
            seen = self._sight(number, page, *parsed).glyphs(self._shapes, closely=True)
            self._keep_open(number, parsed[1], 0)  # its rules may be asked for next
        return lay_out(seen, geometry)

    def _keep_open(self, number: int, drawing: Drawing, size: int) -> bool:
        """Not if it was altered, nor with pictures, which PDFium holds unpacked once it has painted them."""
        if drawing.erased or self._surveys.get(number, _BLANK).pictured:
            self._pages.release(number)
            return False
        return self._pages.keep(number, size)

    def _keep(self, number: int, laid: Laid) -> None:
        self._laid[number] = laid
        if len(self._laid) > _KEPT:
            del self._laid[next(iter(self._laid))]

    def _sight(
        self, number: int, page: pdfium.PdfPage, textpage: pdfium.PdfTextPage, drawing: Drawing
    ) -> Sight:
        if number not in self._suspects:
            has_layers_off = self._pages.part_of(number).has_layers_off
            self._suspects[number] = find_suspects(drawing, page.get_bbox(), has_layers_off=has_layers_off)
        return Sight(page, textpage, drawing, self._suspects[number])

    def _survey(self, number: int) -> Survey:
        part = self._pages.part_of(number)
        is_opening = number in part.pages[:_OPENING_PAGES]
        with self._pages.load(number) as page:
            textpage = page.get_textpage()
            text = _PARTED_MONTH.sub("J", plain(textpage.get_text_range().replace("\r", "")))
            if is_garbled(text):
                return Survey("", [page.get_bbox()], garbled=True)
            drawing = read_drawing(page)
            # What is hidden on a page that says nothing of pensions can mislead nobody.
            is_of_pensions, is_spaced = mentions_pensions(text), is_spaced_out(text)
            if text and (is_opening or len(text) < 400 or is_of_pensions or is_spaced):
                # What was typed in is drawn last, apart from its labels.
                if part.flattened.get(number) or has_sideways_text(page, textpage):
                    sight = self._sight(number, page, textpage, drawing)
                    self._keep(number, lay_out(sight.glyphs(self._shapes, closely=True), geometry_of(page)))
                    text = as_text(self._laid[number].words)
                elif is_opening or is_spaced or not _is_a_long_table(text):
                    shapes = self._shapes if is_opening or self._shapes.has_misled else None
                    text = self._sight(number, page, textpage, drawing).text(text, shapes)
            pictured = pictured_areas(drawing, page.get_bbox(), textpage, text)
            is_likely_laid = is_of_pensions and not (pictured or number in self._laid)
            if is_likely_laid and self._keep_open(number, drawing, len(drawing.kinds) + len(text) // 8):
                self._parsed[number] = textpage, drawing
            return Survey(text, pictured)


def _is_a_long_table(text: str) -> bool:
    """Its figures are never taken from the bare text, so what is hidden there can wait until it is laid."""
    return sum(map(text.count, "0123456789")) > max(1000, len(text) / 3)
