"""An open PDF, as a person sees it. Pages count from 1."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from actuarial.wording import spans
from extractors.extraction import Box
from extractors.pdf.geometry import Geometry
from extractors.pdf.legibility import has_misread_figures
from extractors.pdf.lines import arrange
from extractors.pdf.options import ReadOptions
from extractors.pdf.own_text import OwnText
from extractors.pdf.pages import Pages
from extractors.pdf.panels import Laid, unfold
from extractors.pdf.scans import Need, Scan, Scanner
from extractors.pdf.triage import Effort, first_effort
from extractors.pdf.words import Word, as_text

_BOX_MARGIN = 0.5  # points; fonts differ in how far below the line pdfplumber takes them to reach


class Pdf:
    def __init__(self, pages: Pages, options: ReadOptions) -> None:
        self.path, self.page_count = pages.path, pages.count
        self.pages, self._own, self._scanner = pages, OwnText(pages), Scanner(pages, options)
        self._frames: dict[int, Laid] = {}  # without their words
        self._scans: dict[int, Scan | None] = {}
        self._efforts: dict[int, Effort] = {}
        self._recent_words = lru_cache(16)(self._words)

    @property
    def unread_pages(self) -> list[int]:
        """Of the pages asked for so far: the damaged, and those that needed OCR and did not get it."""
        return sorted(self._own.damaged | {number for number, scan in self._scans.items() if scan is None})

    @property
    def waiting_pages(self) -> list[int]:
        """Of the pages asked for so far, those whose pictures `text` has left for `recognize`."""
        return sorted(number for number, scan in self._scans.items() if scan and scan.depth == "waiting")

    @property
    def notices(self) -> list[str]:
        skimmed = [number for number, scan in self._scans.items() if scan and scan.depth == "skimmed"]
        said = {
            "These pages are damaged and were not read": self._own.damaged,
            "These pages need OCR, which is switched off or not installed": {*self.unread_pages}
            - self._own.damaged,
            "These scanned pages were only skimmed, as they seem to hold no pension figure": skimmed,
            "These pages are pictures that promise no needed figure, and were not read": [
                number for number in self.waiting_pages if self.is_scan(number)
            ],
        }
        return [
            *self.pages.notices,
            *(f"{notice}: {spans(pages)}." for notice, pages in said.items() if pages),
        ]

    def text(self, number: int) -> str:
        """Fast, and in the order in which the page was drawn. Pictures are read if they promise figures."""
        survey = self._own.survey(number)
        if survey.pictured and number not in self._scans:
            self._scan(number, self._first_effort(number))
        scan = self._scans.get(number)
        return f"{survey.text}\n{as_text(scan.words)}".strip() if scan and scan.words else survey.text

    def is_scan(self, number: int) -> bool:
        """It is a picture, with next to no text of its own."""
        return self._own.survey(number).is_scan

    def recognize(self, numbers: Iterable[int], effort: Effort) -> list[int]:
        """Gives OCR to those of the pages that are waiting for it, and says which were worth reading."""
        waiting = sorted(set(numbers) & set(self.waiting_pages))
        read = [number for number in waiting if (scan := self._scan(number, effort)) and scan.depth == "read"]
        if read:
            self._recent_words.cache_clear()
        return read

    def words(self, number: int) -> list[Word]:
        """In reading order, with any print in pictures. Slanted text is left out.

        A second page on the sheet, or a table in another direction, lies below the first.
        """
        return list(self._recent_words(number))

    def geometry(self, number: int) -> Geometry:
        return self._frame(number).geometry

    def size(self, number: int) -> tuple[float, float]:
        """Of the frame of `words`."""
        return self._frame(number).size

    def to_page_box(self, number: int, box: Box) -> Box:
        """From the frame of `words` to pdfplumber's."""
        laid = self._frame(number)
        box, to_user = laid.to_user(box)
        grown = box[0], box[1] - _BOX_MARGIN, box[2], box[3] + _BOX_MARGIN
        x0, top, x1, bottom = to_user.then(laid.geometry.user_to_page).box(grown)
        return round(x0 - 0.1, 2), round(top - 0.1, 2), round(x1 + 0.1, 2), round(bottom + 0.1, 2)

    def _frame(self, number: int) -> Laid:
        if number not in self._frames:
            self.words(number)
        return self._frames[number]

    def _first_effort(self, number: int) -> Effort:
        pages = self.pages.part_of(number).pages
        return first_effort(number, pages, lambda page: self._own.survey(page).text, self.is_scan)

    def _scan(self, number: int, effort: Effort) -> Scan | None:
        if self._efforts.get(number) != effort:
            self._scans[number] = self._scanner.scan(number, partial(self._need, number), effort)
            self._efforts[number] = effort
        return self._scans[number]

    def _need(self, number: int) -> Need:
        laid = self._own.lay(number, again=True)
        known = [to_user.box(box) for box, to_user in (laid.to_user(word.box) for word in laid.words)]
        survey, shown = self._own.survey(number), as_text(laid.words)
        is_covering = sum(map(str.isalnum, survey.text)) > sum(map(str.isalnum, shown)) + 12
        return Need(survey.pictured, known, shown, is_covering)

    def _words(self, number: int) -> list[Word]:
        is_pictured, scan = bool(self._own.survey(number).pictured), self._scans.get(number)
        if is_pictured and (number not in self._scans or (scan and scan.depth in ("waiting", "skimmed"))):
            scan = self._scan(number, "whole" if self.is_scan(number) else "tables")
        laid = self._own.lay(number)
        if not is_pictured and has_misread_figures(laid.words):
            scan = self._scanner.scan(number, partial(Need, [laid.geometry.visible], [], ""), "whole")
            laid.words = [] if scan and scan.words else laid.words
        if scan and scan.words:
            laid = _with_scan(laid, scan)
        self._frames[number] = replace(laid, words=[])
        return laid.words


def _with_scan(laid: Laid, scan: Scan) -> Laid:
    turn = (laid.geometry.rotation + scan.turn) % 360
    geometry = replace(laid.geometry, turn=turn, skew=scan.skew)
    words = [replace(word) for word in scan.words]
    if not (laid.words and turn == laid.geometry.turn):
        return unfold(Laid(words, geometry, geometry.size))
    own = []
    for word in laid.words:
        box, to_user = laid.to_user(word.box)
        back = to_user.then(laid.geometry.user_to_reading)
        if back.a > 0.5:  # it has the scan's direction
            word.x0, word.top, word.x1, word.bottom = back.box(box)
            own.append(word)
    return unfold(Laid(arrange([*own, *words]), geometry, geometry.size))


@contextmanager
def open_pdf(path: Path, options: ReadOptions | None = None) -> Iterator[Pdf]:
    """Raises InputError, with a cause that follows the file's name, if it cannot be read."""
    options = options or ReadOptions()
    pages = Pages(Path(path), options)
    try:
        yield Pdf(pages, options)
    finally:
        pages.close()
