"""An open PDF. Pages count from 1, and those without usable text go through OCR unasked."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from actuarial.wording import spans
from extractors.extraction import Box
from extractors.pdf.characters import plain
from extractors.pdf.geometry import Geometry
from extractors.pdf.glyphs import read_glyphs, words_of
from extractors.pdf.legibility import has_misread_figures, is_garbled, pictured_areas
from extractors.pdf.options import ReadOptions
from extractors.pdf.pages import DamagedPage, Pages, geometry_of
from extractors.pdf.scans import Need, Scan, Scanner
from extractors.pdf.words import Word, arrange, as_text

_LETTER = (0.0, 0.0, 612.0, 792.0)
_BOX_MARGIN = 0.5  # points; fonts differ in how far below the line pdfplumber takes them to reach


@dataclass(frozen=True, slots=True)
class _Survey:
    text: str
    garbled: bool
    pictured: list[Box]


class Pdf:
    def __init__(self, pages: Pages, options: ReadOptions) -> None:
        self.path, self.page_count = pages.path, pages.count
        self.pages, self._scanner = pages, Scanner(pages, options)
        self._geometries: dict[int, Geometry] = {}
        self._surveys: dict[int, _Survey] = {}
        self._scans: dict[int, Scan | None] = {}
        self._damaged: set[int] = set()
        self._recent_words = lru_cache(16)(self._words)

    @property
    def unread_pages(self) -> list[int]:
        """Of the pages asked for so far: the damaged, and those that needed OCR and did not get it."""
        return sorted(self._damaged | {number for number, scan in self._scans.items() if scan is None})

    @property
    def notices(self) -> list[str]:
        skimmed = [number for number, scan in self._scans.items() if scan and scan.depth == "skimmed"]
        said = {
            "These pages are damaged and were not read": self._damaged,
            "These pages need OCR, which is switched off or not installed": {*self.unread_pages}
            - self._damaged,
            "These scanned pages were only skimmed, as they seem to say nothing of pensions": skimmed,
        }
        return [f"{notice}: {spans(pages)}." for notice, pages in said.items() if pages]

    def text(self, number: int) -> str:
        """Fast, and in the order in which the page was drawn."""
        survey, scan = self._survey(number), self._scan(number, whole=False)
        own = "" if survey.garbled else survey.text
        return f"{own}\n{as_text(scan.words)}".strip() if scan and scan.words else own

    def words(self, number: int) -> list[Word]:
        """In reading order. Text that runs across the page's main direction is left out."""
        return list(self._recent_words(number))

    def geometry(self, number: int) -> Geometry:
        if number not in self._geometries:
            self.words(number)
        return self._geometries[number]

    def size(self, number: int) -> tuple[float, float]:
        return self.geometry(number).size

    def to_page_box(self, number: int, box: Box) -> Box:
        """From the frame of `words` to pdfplumber's."""
        grown = box[0], box[1] - _BOX_MARGIN, box[2], box[3] + _BOX_MARGIN
        x0, top, x1, bottom = self.geometry(number).reading_to_page.box(grown)
        return round(x0 - 0.1, 2), round(top - 0.1, 2), round(x1 + 0.1, 2), round(bottom + 0.1, 2)

    def _survey(self, number: int) -> _Survey:
        if number not in self._surveys:
            try:
                with self.pages.load(number) as page:
                    textpage = page.get_textpage()
                    text = plain(textpage.get_text_range().replace("\r", ""))
                    garbled = is_garbled(text)
                    areas = [page.get_bbox()] if garbled else pictured_areas(page, textpage, text)
                self._surveys[number] = _Survey(text, garbled, areas)
            except DamagedPage:
                self._damaged.add(number)
                self._surveys[number] = _Survey("", False, [])
        return self._surveys[number]

    def _scan(self, number: int, *, whole: bool) -> Scan | None:
        survey = self._survey(number)
        if not survey.pictured:
            return Scan("picture")
        scan = self._scans.get(number)
        if number not in self._scans or (whole and scan and scan.depth == "skimmed"):
            geometry, own = self._own_words(number)
            known = [geometry.user_to_reading.inverse().box(word.box) for word in own]
            need = Need(survey.pictured, known, as_text(own))
            scan = self._scans[number] = self._scanner.scan(number, need, whole=whole)
        return scan

    def _own_words(self, number: int) -> tuple[Geometry, list[Word]]:
        survey = self._survey(number)
        if number in self._damaged:
            return Geometry(_LETTER, _LETTER, 0, 0), []
        with self.pages.load(number) as page:
            geometry = geometry_of(page)
            if survey.garbled:
                return geometry, []
            glyphs = read_glyphs(page.get_textpage())
        if (turn := glyphs.main_turn()) is not None:
            geometry = replace(geometry, turn=turn)
        return geometry, words_of(glyphs, geometry.turn, geometry.user_to_reading, geometry.size)

    def _words(self, number: int) -> list[Word]:
        geometry, words = self._own_words(number)
        scan = self._scan(number, whole=True)
        if has_misread_figures(words) and not self._survey(number).pictured:
            scan = self._scanner.scan(number, Need([geometry.visible], [], ""), whole=True)
            words = [] if scan and scan.words else words
        if scan and scan.words:
            turn = (geometry.rotation + scan.turn) % 360
            words = (
                arrange([*words, *map(replace, scan.words)])
                if words and turn == geometry.turn
                else scan.words
            )
            geometry = replace(geometry, turn=turn, skew=scan.skew)
        self._geometries[number] = geometry
        return words


@contextmanager
def open_pdf(path: Path, options: ReadOptions | None = None) -> Iterator[Pdf]:
    """Raises InputError, with a cause that follows the file's name, if it cannot be read."""
    options = options or ReadOptions()
    pages = Pages(Path(path), options)
    try:
        yield Pdf(pages, options)
    finally:
        pages.close()
