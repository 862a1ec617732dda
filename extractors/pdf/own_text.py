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
from extractors.pdf.sight import Sight, is_spaced_out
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


class OwnText:
    def __init__(self, pages: Pages) -> None:
        self._pages, self._shapes = pages, Shapes()
        self._surveys: dict[int, Survey] = {}
        self._suspects: dict[int, Suspects] = {}
        self._laid: dict[int, Laid] = {}  # ahead of being asked for
        self.damaged: set[int] = set()

    def survey(self, number: int) -> Survey:
        if number not in self._surveys:
            try:
                self._surveys[number] = self._survey(number)
            except DamagedPage:
                self.damaged.add(number)
                self._surveys[number] = Survey("", [])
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
        with self._pages.load(number) as page:
            geometry = geometry_of(page)
            if survey.garbled:
                return Laid([], geometry, geometry.size)
            sight = self._sight(number, page, page.get_textpage(), read_drawing(page))
            seen = sight.glyphs(self._shapes, closely=True)
        return lay_out(seen, geometry)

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
            if text and (is_opening or len(text) < 400 or mentions_pensions(text) or is_spaced_out(text)):
                sight = self._sight(number, page, textpage, drawing)
                # What was typed in is drawn last, apart from its labels.
                if part.flattened.get(number) or sight.has_sideways_text():
                    self._keep(number, lay_out(sight.glyphs(self._shapes, closely=True), geometry_of(page)))
                    text = as_text(self._laid[number].words)
                else:
                    text = sight.text(text, self._shapes if is_opening or self._shapes.has_misled else None)
            return Survey(text, pictured_areas(drawing, page.get_bbox(), textpage, text))
