"""The liability at a discount rate one point lower and one point higher."""

import re
from collections.abc import Iterator

from extractors.propose.candidate import Candidate
from extractors.propose.cells import make_candidate
from extractors.propose.surroundings import Subject, TableText
from extractors.survey.calendar import Calendar
from extractors.tables.model import Cell, Table
from extractors.text.labels import plain, read_label
from extractors.vocabulary.loading import compiled, patterns
from extractors.vocabulary.wordings import Fit, Wording

_WORDS = patterns("schedules.toml", "sensitivity")
_ONE_POINT = re.compile(r"(?<![\d.])1(?:\.00?)? ?(?:%|percent)|one[ -]percent", re.IGNORECASE)
_RATE = re.compile(r"(\d\.\d+) ?%")


def from_sensitivity(table: Table, calendar: Calendar) -> list[Candidate]:
    """The middle figure is proposed too, so that it can be held against the report's own result."""
    found = []
    for cells in _triples(table):
        # A row may give only the changes from the plan's own result.
        measure = _measure(cells[0], TableText(table)) if cells[1].number else None
        falling = sorted(cells, key=lambda cell: -cell.number)
        if measure is None or falling[1] is not cells[1] or not _are_a_point_apart(*falling):
            continue
        three = []
        for field, cell in zip(
            (f"{measure}_rate_minus_1", measure, f"{measure}_rate_plus_1"), falling, strict=True
        ):
            subject = Subject(cell, cell.row.label, ())
            if candidate := make_candidate(
                subject,
                field,
                Wording(field, fit=Fit.LIKELY if field == measure else Fit.DECISIVE),
                calendar,
            ):
                candidate.scopes = (cell.row.label, *candidate.scopes)
                candidate.preferred = candidate.is_in_sensitivity = True
                three.append(candidate)
        # A caption such as "(in thousands)" may stand over some of the columns only.
        if scale := next((candidate.scale for candidate in three if candidate.scale_is_stated), None):
            for candidate in three:
                candidate.scale, candidate.scale_is_stated = scale, True
        found += three
    return found


def is_convex(cell: Cell) -> bool:
    """Of the three figures in its row. A point less adds somewhat more than a point more takes away."""
    amounts = sorted(other.number for other in cell.row.cells if not other.percent)
    if len(amounts) != 3:
        return False
    high_rate, middle, low_rate = amounts
    return 1.05 * (middle - high_rate) < low_rate - middle < 1.35 * (middle - high_rate)


def _triples(table: Table) -> Iterator[list[Cell]]:
    for row in table.rows:
        amounts = [cell for cell in row.cells if not cell.percent]
        if len(amounts) == 3:
            yield amounts


def _heading(cell: Cell) -> str:
    rates = [other.entry.word.text for other in cell.column.cells[:1] if other.percent]
    return " ".join((cell.column.heading, *rates))


def _are_a_point_apart(*falling: Cell) -> bool:
    low, _, high = headings = [_heading(cell) for cell in falling]
    rates = [[float(rate) for rate in _RATE.findall(text) if float(rate) > 1] for text in headings]
    if rates[0] and rates[2]:
        return all(
            abs(found[0] - rates[0][0] - points) < 0.011 for points, found in enumerate(rates) if found
        )
    worded = _WORDS["lower"].search(plain(low)) and _WORDS["higher"].search(plain(high))
    return bool(worded and _ONE_POINT.search(low))


def _measure(cell: Cell, table: TableText) -> str | None:
    label = read_label(cell.row.label)
    if any(map(compiled("{TOTAL}{AAL}").fullmatch, label.forms)):
        return "accrued_liability"
    is_net = compiled("net pension (?:liability|asset)|\\bnpl\\b")
    unnamed = not compiled("liability|asset|position|cost|contribution").search(label.full)
    if is_net.search(label.full) or (unnamed and any(map(is_net.search, table.titles))):
        return "net_pension_liability"
    return None
