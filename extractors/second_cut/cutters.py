"""pdfplumber and camelot say where the cells are. The words in them stay ours, so hidden text stays out."""

import io
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from extractors.extraction import Box
from extractors.pdf import Pdf
from extractors.pdf.single_page import single_page
from extractors.pdf.words import Word

Cutter = Literal["pdfplumber", "camelot"]
_Cells = list[tuple[Box, str]]


@dataclass(frozen=True, slots=True)
class Boxed:
    """A cell, in the frame of the page's words."""

    box: Box
    words: list[Word]


Cut = list[list[Boxed]]  # a table, row by row


def cut_page(pdf: Pdf, number: int, cutter: Cutter, area: Box | None = None) -> list[Cut]:
    """At ruled lines; or else, given the area of a table that has none, at the gaps in its text."""
    content = single_page(pdf, number)
    if content is None:
        return []
    try:
        with warnings.catch_warnings(action="ignore"):
            read = _by_pdfplumber if cutter == "pdfplumber" else _by_camelot
            tables = read(content, area, pdf.size(number))
    except Exception:  # either may fail in any way on an odd page, and then the first cut stands
        return []
    words = pdf.words(number)
    return [_rows(cells, words) for cells in tables if cells]


def _by_pdfplumber(content: bytes, area: Box | None, size: tuple[float, float]) -> list[_Cells]:
    import pdfplumber

    with pdfplumber.open(io.BytesIO(content)) as document:
        page = document.pages[0].crop(area, strict=False) if area else document.pages[0]
        way = "text" if area else "lines"
        return [
            [
                (box, text or "")
                for texts, row in zip(table.extract(), table.rows, strict=True)
                for text, box in zip(texts, row.cells, strict=True)
                if box
            ]
            for table in page.find_tables({"vertical_strategy": way, "horizontal_strategy": way})
        ]


def _by_camelot(content: bytes, area: Box | None, size: tuple[float, float]) -> list[_Cells]:
    """It looks for lines in a picture of the page, so it also finds those of a scan."""
    from camelot.io import read_pdf

    height = size[1]
    if area:
        corners = f"{area[0]},{height - area[1]},{area[2]},{height - area[3]}"
        tables = read_pdf(io.BytesIO(content), flavor="stream", table_areas=[corners], suppress_stdout=True)
    else:
        tables = read_pdf(io.BytesIO(content), flavor="lattice", split_text=True, suppress_stdout=True)
    found = []
    for table in tables:
        cells: _Cells = []
        for row in table.cells:
            for at, cell in enumerate(row):
                box = cell.x1, height - cell.y2, cell.x2, height - cell.y1
                if at and not (area or cell.left):  # no rule parts it from the last
                    last, text = cells.pop()
                    cells.append(((last[0], *box[1:]), f"{text} {cell.text}"))
                else:
                    cells.append((box, cell.text))
        found.append(cells)
    return found


def _rows(cells: _Cells, words: list[Word]) -> Cut:
    rows: dict[int, list[Boxed]] = {}
    for box, text in sorted(cells, key=lambda cell: (round(cell[0][1]), cell[0][0])):
        level = (word for word in words if box[1] <= word.baseline - 0.3 * word.size < box[3])
        rows.setdefault(round(box[1]), []).append(Boxed(box, list(_inside(box, text, level))))
    return [row for row in rows.values() if any(cell.words for cell in row)]


def _inside(box: Box, text: str, words: Iterable[Word]) -> Iterator[Word]:
    """A word that a cell's side runs through is two, if the cutter read one of its ends in this cell."""
    left, _, right, _ = box
    pieces = text.split()
    for word in words:
        if word.x1 <= left or word.x0 >= right:
            continue
        slack = 0.35 * word.size
        starts, ends = word.x0 > left - slack, word.x1 < right + slack
        if not (starts and ends) and pieces and word.text not in pieces:
            piece = pieces[-1] if starts else pieces[0]
            if (
                word.text.startswith(piece)
                if starts
                else word.text.endswith(piece)
                if ends
                else piece in word.text
            ):
                yield replace(word, text=piece, x0=max(word.x0, left), x1=min(word.x1, right))
                continue
        if left <= word.middle < right:
            yield word
