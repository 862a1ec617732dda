"""The GASB schedule of changes, known by its arithmetic where its balances or its first line go unnamed."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from actuarial.years import closing_date
from extractors.propose.candidate import Candidate
from extractors.propose.cells import in_line_with
from extractors.tables.model import Cell
from extractors.text.dates import years_later
from extractors.text.labels import plain, read_label
from extractors.vocabulary.loading import patterns

_WORDS = patterns("schedules.toml", "roll_forward")
_ANCHORS = ("service_cost", "benefit_payments", "total_pension_liability", "net_pension_liability")
_CHECK = "the total pension liability rolls forward"
_LONGEST = 9  # lines of changes
_LEAST = 1000  # units of its last digit; a smaller balance may roll forward by chance


def from_roll_forward(candidates: list[Candidate]) -> Iterator[Candidate]:
    """Also notes the check on the candidates that such a schedule already has."""
    proposed = {(one.cell, one.field): one for one in candidates}
    anchors = {
        one.cell.column: one
        for one in sorted(candidates, key=lambda one: (one.date, one.field == "service_cost"))
        if one.cell and one.field in _ANCHORS and not (one.rejected or one.by_column)
    }
    for column, anchor in anchors.items():
        terms = _terms(column.cells)
        if any(years and cell is anchor.cell for _, cell, years in terms):
            continue  # only the opening balance is dated, so the year lies beyond the report's own
        for field, cell, years in terms:
            if known := proposed.get((cell, field)):
                known.checks += [_CHECK] * (known.date.year == anchor.date.year + years)
            elif read_label(cell.row.label).moment != ("end" if years else "beginning"):
                day = years_later(closing_date(anchor.date), years)
                yield replace(in_line_with(anchor, cell, field), date=day, checks=[_CHECK])


def _terms(cells: list[Cell]) -> list[tuple[str, Cell, int]]:
    """The service cost and the two balances, each with its distance in years from the column's date."""
    interest = next((at for at, cell in enumerate(cells) if _says("interest", cell)), 0)
    if not interest or not _is_of_pension_liability(cells[0]):
        return []
    start = interest - 1
    changes = cells[start : start + _LONGEST]
    for count, change in enumerate(accumulate(cell.number for cell in changes), 1):
        if _says("of_assets", changes[count - 1]):
            break
        around = [*cells[max(start - 1, 0) : start], *cells[start + count : start + count + 3]]
        for at, opening in enumerate(around if count > 2 else ()):
            for closing in around[at + 1 :]:
                is_telling = opening.number > max(_LEAST * opening.step, changes[1].number)
                if is_telling and abs(opening.number + change - closing.number) <= 2 * closing.step:
                    return [
                        ("service_cost", cells[start], 0),
                        ("total_pension_liability", opening, -1),
                        ("total_pension_liability", closing, 0),
                    ]
    return []


def _says(name: str, cell: Cell) -> bool:
    return bool(_WORDS[name].search(read_label(cell.row.label).full))


def _is_of_pension_liability(cell: Cell) -> bool:
    table = cell.table
    texts = (*table.titles[:4], cell.column.heading, *cell.row.sections, *(row.label for row in table.rows))
    return any(_WORDS["schedule"].search(plain(text)) for text in texts)
