"""Where a number stands, told in the words around it, so that next year's can be found in the same place."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from extractors.advice import Spot
from extractors.pdf.words import Word
from extractors.tables.layout import Layout
from extractors.tables.model import Cell
from extractors.text.dates import find_dates, without_dates
from extractors.text.figures import Figure, parse_figure
from extractors.text.labels import plain, read_label

_CHANGES_YEARLY = re.compile(r"\$?\d[\d,]*[.,]\d+%?|\d+ ?%")
_FULL_STOP = re.compile(r"(?:[a-z]{3}|[\d%)”])[.;]$")
_LONGEST_LEAD, _SHORTEST_LEAD = 8, 4  # words before a rate in running text


class Printing(NamedTuple):
    spot: Spot
    figure: Figure
    word: Word
    year: int | None  # the nearest that is printed with it
    page: int
    line: int
    cell: Cell | None = None
    sentence: Sequence[Word] = ()  # up to the figure


def printings(layout: Layout) -> Iterator[Printing]:
    """Every cell that has words to be known by, and every rate in running text."""
    cells = [cell for table in layout.tables for row in table.rows for cell in row.cells]
    line_of = {id(word): at for at, line in enumerate(layout.lines) for word in line.words}
    for cell in cells:
        spot, entry = _spot_of(cell), cell.entry
        if (spot.label or spot.heading) and not entry.figure.dash:
            line = line_of.get(id(entry.word), cell.table.top)
            yield Printing(spot, entry.figure, entry.word, _year_of(cell), layout.page, line, cell)
    yield from _in_text(layout, {id(cell.entry.word) for cell in cells}, line_of)


def _spot_of(cell: Cell) -> Spot:
    row, column, table = cell.row, cell.column, cell.table
    titles = (read_label(title).forms[-1] for title in (*table.titles, *table.page_titles))
    return Spot(
        _lasting(row.label),
        _lasting(row.parents[0]) if row.parents else "",
        _lasting(" ".join((*column.above[:1], column.heading))),
        next(filter(None, titles), ""),
    )


def _lasting(text: str) -> str:
    """Small whole numbers stay, as they tell tiers apart."""
    return plain(_CHANGES_YEARLY.sub(" ", without_dates(text))) if read_label(text).forms[0] else ""


def _year_of(cell: Cell) -> int | None:
    row, column, table = cell.row, cell.column, cell.table
    across = (column.heading, *column.above)
    near = (*across, row.label) if read_label(row.label).forms[0] else (row.label, *across)
    return _first_year(*near, *row.parents, table.stub, *table.titles[:3])


def _first_year(*texts: str) -> int | None:
    return next((when.year for text in texts for when in find_dates(text) if when.year), None)


def _in_text(layout: Layout, in_tables: set[int], line_of: dict[int, int]) -> Iterator[Printing]:
    words = [word for line in layout.lines for word in line.words if not word.raised]
    start = 0
    for at, word in enumerate(words):
        following = words[at + 1].text.lower() if at + 1 < len(words) else ""
        is_rate = "%" in word.text or following.startswith(("percent", "%"))
        if is_rate and id(word) not in in_tables and (figure := parse_figure(word.text.strip(".,;:()"))):
            sentence = " ".join(before.text for before in words[start:at])
            lead = _lasting(sentence).split()[-_LONGEST_LEAD:]
            if len(lead) >= _SHORTEST_LEAD and not figure.dash:
                spot, place = Spot(" ".join(lead), in_text=True), (layout.page, line_of[id(word)])
                yield Printing(spot, figure, word, _first_year(sentence), *place, None, words[start:at])
        if _FULL_STOP.search(word.text) or id(word) in in_tables:
            start = at + 1
