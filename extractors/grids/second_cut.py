"""A ruled table cut at its lines, by pdfplumber and then by camelot, for columns that print without a gap."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from extractors.extraction import Box
from extractors.pdf.words import Word

Cell = tuple[str, Box]


def second_readings(path: Path, number: int) -> Iterator[list[list[Word]]]:
    """Lines of words, in pdfplumber's frame. Both readers are slow, so ask only after a sum has failed."""
    for reader in (_by_pdfplumber, _by_camelot):
        rows: list[list[Cell]] = []
        with suppress(Exception), warnings.catch_warnings(action="ignore"):  # the first reading stands
            rows = reader(path, number)
        if rows:
            yield [line for row in rows if (line := list(_words(row)))]


def _by_pdfplumber(path: Path, number: int) -> list[list[Cell]]:
    import pdfplumber

    with pdfplumber.open(path, pages=[number]) as pdf:
        return [
            [(text, box) for text, box in zip(texts, row.cells, strict=True) if text and box]
            for table in pdf.pages[0].find_tables()
            for texts, row in zip(table.extract(), table.rows, strict=True)
        ]


def _by_camelot(path: Path, number: int) -> list[list[Cell]]:
    """It looks for lines in a picture of the page, so it also finds those that are not drawn as lines."""
    from camelot.io import read_pdf

    return [
        [(cell.text, (cell.x1, height - cell.y2, cell.x2, height - cell.y1)) for cell in row]
        for table in read_pdf(str(path), pages=str(number), flavor="lattice", split_text=True)
        for height in table.pdf_size[1:]
        for row in table.cells
    ]


def _words(row: Iterable[Cell]) -> Iterator[Word]:
    for text, (x0, top, x1, bottom) in row:
        for piece in text.split():
            yield Word(piece, x0, top, x1, bottom, min(bottom - top, (x1 - x0) / 3))
