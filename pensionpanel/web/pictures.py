"""What the viewer needs of a report's page. These functions run in a child process."""

import io
import re
from dataclasses import astuple, dataclass, replace
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from extractors.advice import Spot
from extractors.extraction import Box
from extractors.faults import spared
from extractors.pdf import Pdf, ReadOptions, open_pdf
from extractors.pdf.geometry import Affine
from extractors.pdf.pictures import picture_of
from extractors.pdf.words import Word, as_text, enclosing
from extractors.propose.spots import printings
from extractors.tables.layout import read_layout

_PIXELS_A_POINT = 2.5
_NUMBER = re.compile(r"[$(−–-]*\.?\d[\d,]*(?:\.\d+)?[%)]*")
_UNITS = {"%": "%", "percent": "%", "thousand": " thousand", "million": " million", "billion": " billion"}
_SCALES = {
    1e3: re.compile(r"\b(?:in|of|\$)\s*thousands|\(thousands|\$\s?000|\b000'?s\b|000 omitted", re.I),
    1e6: re.compile(r"(?:\bin|\$)\s*millions|\(millions|millions of dollars", re.I),
    1e9: re.compile(r"(?:\bin|\$)\s*billions|\(billions|billions of dollars", re.I),
}
_AROUND_A_HIT = 45  # characters


@dataclass(frozen=True, slots=True)
class Placed:
    """A number that a pick could teach the reader to find."""

    box: Box
    number: float
    spot: Spot
    year: int | None


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Sheet:
    image: bytes  # a PNG
    matrix: tuple[float, ...]  # from a figure's box to shares of the image's width and height
    numbers: list[tuple[str, Box]]
    scale: float  # that the page mentions. It only prompts the question; the analyst chooses
    lines: list[tuple[str, Box]]  # in lower case, to mark those that name a figure that is looked for
    placed: list[Placed]


def draw_sheet(path: Path, options: ReadOptions, page: int) -> Sheet:
    with open_pdf(path, options) as pdf:
        picture, words = picture_of(pdf, page, _PIXELS_A_POINT), pdf.words(page)
        numbers = []
        for word, following in zip(words, [*words[1:], None], strict=False):
            text = word.text.rstrip(".,;:*")
            if _NUMBER.fullmatch(text) and not word.raised:
                beside = (
                    following.text.lower().rstrip(".,;:)")
                    if following and following.line == word.line
                    else ""
                )
                numbers.append((_balanced(text) + _UNITS.get(beside, ""), pdf.to_page_box(page, word.box)))
        lines = [
            (" ".join(word.text for word in line).lower(), pdf.to_page_box(page, enclosing(line)))
            for line in (list(group) for _, group in groupby(words, attrgetter("line")))
        ]
        placed = _placed(pdf, page, words)
    shares = Affine(a=1 / picture.image.width, d=1 / picture.image.height)
    text = as_text(words)
    scale = next((scale for scale, mention in _SCALES.items() if mention.search(text)), 1.0)
    image = io.BytesIO()
    picture.image.save(image, "PNG", compress_level=1)
    matrix = astuple(picture.page_to_pixels.then(shares))
    return Sheet(image.getvalue(), matrix, numbers, scale, lines, placed)


def _placed(pdf: Pdf, page: int, words: list[Word]) -> list[Placed]:
    with spared(page, []):
        return [
            Placed(pdf.to_page_box(page, one.word.box), one.figure.number, one.spot, one.year)
            for one in printings(read_layout(page, words, pdf.size(page)))
        ]
    return []


def find_text(path: Path, options: ReadOptions, wanted: str) -> list[tuple[int, str]]:
    """Each page that has the text, with the words around it. Scans would take minutes, and are left out."""
    pattern = re.compile(r"\s*".join(map(re.escape, wanted.split())), re.I)
    hits = []
    with open_pdf(path, replace(options, ocr=False)) as pdf:
        for page in range(1, pdf.page_count + 1):
            text = " ".join(pdf.text(page).split())
            if hit := pattern.search(text):
                hits.append((page, text[max(0, hit.start() - _AROUND_A_HIT) : hit.end() + _AROUND_A_HIT]))
    return hits


def _balanced(text: str) -> str:
    """A bracket that closes elsewhere belongs to the sentence, and is no minus sign."""
    return text if ("(" in text) == (")" in text) else text.replace("(", "").replace(")", "")
