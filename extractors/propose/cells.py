"""Candidates from the cells of a table, by the labels of the vocabulary."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from math import inf

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.propose.candidate import Candidate
from extractors.propose.dating import ON_EITHER_DAY, date_of
from extractors.propose.digits import doubt_on_digits, scale_in_words
from extractors.propose.surroundings import Subject, TableText
from extractors.survey.calendar import Calendar
from extractors.survey.names import DESIGNATOR, names_in
from extractors.tables.footing import ends_in_subtotal
from extractors.tables.model import Cell, Column, Table
from extractors.tables.notes import is_one_plans_scale
from extractors.text.dates import find_dates
from extractors.text.labels import read_label
from extractors.text.scales import find_scale
from extractors.vocabulary.contexts import is_group, is_only, says
from extractors.vocabulary.wordings import Fit, Wording, rate_fields, wordings_for

_SYSTEM = re.compile(r"(?!PLAN)[A-Z]{3,6}")
_LARGEST = 1e13  # dollars; no plan has a figure near it
_NIL_IS_ZERO = ("benefit_changes", "experience_changes", "assumption_changes")
# Of these a dash may also mean that the year is not shown, so its column must have this many figures.
_NIL_MAY_BE_ZERO = {
    "service_cost": 4,
    "member_contributions": 4,
    "employer_contributions": 4,
    "active_members": 2,
}


def from_table(table: Table, calendar: Calendar) -> list[Candidate]:
    if _looks_ahead(table, calendar):
        return []
    text = TableText(table)
    found: list[Candidate] = []
    for row in table.rows:
        for cell in row.cells[:1] if ends_in_subtotal(row) else row.cells:
            best: dict[str, tuple[Subject, Wording]] = {}
            for subject in _subjects(cell):
                for wording in wordings_for(read_label(subject.label).forms):
                    field = _field_for(cell, wording)
                    is_better = field and (field not in best or wording.fit > best[field][1].fit)
                    if field and is_better and subject.fits(wording, text):
                        best[field] = subject, wording
            made = {
                field: make_candidate(subject, field, _in_context(wording, text), calendar)
                for field, (subject, wording) in best.items()
            }
            if _is_pay_of_a_later_year(made) and text.has("normal cost"):
                del made["covered_payroll"]
            found += filter(None, made.values())
    return _without_valued_pay(found)


def _without_valued_pay(found: list[Candidate]) -> list[Candidate]:
    """Beside the pay that was reported, that of the valuation is projected, and not the covered payroll."""
    valued = {one.cell for one in found if one.field == "valuation_payroll"}
    covered = [one for one in found if one.field == "covered_payroll" and one.cell and not one.by_column]
    reported = {one.cell.column for one in covered if one.cell and one.cell not in valued}
    left_out = [one for one in covered if one.cell and one.cell in valued and one.cell.column in reported]
    return [one for one in found if one not in left_out or one.fit >= Fit.EXACT]


def _is_pay_of_a_later_year(made: dict[str, Candidate | None]) -> bool:
    """A valuation's payroll, headed by the year to which it is projected, was not paid in that year."""
    covered, valued = made.get("covered_payroll"), made.get("valuation_payroll")
    return bool(covered and valued and closing_date(valued.date) < closing_date(covered.date))


def _in_context(wording: Wording, text: TableText) -> Wording:
    if wording.field in ON_EITHER_DAY and text.has("{ACCOUNTING}"):
        return replace(wording, source="statements")
    if wording.fit > Fit.LIKELY and text.has("^component of (?:\\w+ )?pension expense"):
        return replace(wording, fit=Fit.LIKELY)  # such a table is often printed for each employer too
    return wording


def _looks_ahead(table: Table, calendar: Calendar) -> bool:
    """A projection, whatever its title. Even its first year holds estimates."""
    # Where gains are phased in, only a few rows reach into the coming years.
    full = [column.heading for column in table.columns if len(column.cells) > len(table.rows) / 2]
    for texts in ([row.label for row in table.rows], full):
        years = {when.year for text in texts for when in find_dates(text)[:1] if when.year}
        ahead = sum(year > calendar.year_end.year for year in years)
        if ahead >= 3 and ahead > len(years) / 2:
            return True
    return False


def make_candidate(subject: Subject, field: str, wording: Wording, calendar: Calendar) -> Candidate | None:
    cell, kind = subject.cell, FIELDS[field]
    dated = date_of(subject, field, wording.source or kind.source, calendar)
    if dated is None:
        return None
    unit = 0.01 if kind.unit == "fraction" else 1.0
    number = cell.number if kind.signed and field != "rollforward_contributions" else abs(cell.number)
    scale = scale_of(cell) if kind.unit == "dollars" else None
    if scale and abs(number) * scale > _LARGEST:
        scale = None  # the caption is that of a table further up the page
    return Candidate(
        field,
        dated.date,
        round(number * unit, 8),
        cell.table.page,
        [cell.entry.word],
        _label(cell),
        min(wording.fit, Fit.LIKELY) if dated.shifted else wording.fit,
        step=cell.step * unit,
        scale=scale or 1.0,
        scale_is_stated=scale is not None,
        date_is_stated=dated.stated,
        cell=cell,
        by_column=subject.by_column,
        scopes=_scopes(subject),
        needs_owner=subject.needs_owner,
        doubts=[doubt for doubt in (dated.doubt, doubt_on_digits(cell)) if doubt],
    )


def in_line_with(anchor: Candidate, cell: Cell, field: str) -> Candidate:
    """A cell that no wording names, with the plan, date and scale of a candidate in its row or column."""
    kind = FIELDS[field]
    unit = 0.01 if kind.unit == "fraction" else 1.0
    doubts = (*(doubt for doubt in anchor.doubts if not doubt.startswith("fragment")), doubt_on_digits(cell))
    return replace(
        anchor,
        field=field,
        date=closing_date(anchor.date) if kind.source == "statements" else anchor.date,
        printed=round((cell.number if kind.signed else abs(cell.number)) * unit, 8),
        words=[cell.entry.word],
        label=_label(cell),
        fit=Fit.LOOSE,
        step=cell.step * unit,
        scale=anchor.scale if kind.unit == "dollars" else 1.0,
        cell=cell,
        preferred=False,
        taught=None,
        doubts=list(dict.fromkeys(filter(None, doubts))),
        checks=[],
    )


def _label(cell: Cell) -> str:
    heading = " ".join(cell.column.heading.split()[-14:])
    return " / ".join(filter(None, (*cell.row.parents[:1], cell.row.label, heading)))


def _subjects(cell: Cell) -> Iterator[Subject]:
    row, column = cell.row, cell.column
    headings = (column.heading, *column.above[:2])
    is_dated = bool(find_dates(row.label)) and read_label(row.label).forms[-1] == ""
    is_generic = is_only("generic_row", row.label)
    if not is_dated:
        yield Subject(cell, row.label, (*row.parents, *headings))
    if (is_generic or is_dated) and row.parents:
        yield Subject(cell, row.parents[0], (*row.parents[1:], *headings), own=row.label)
    elif row.parents and len(row.label) < 40:
        yield Subject(cell, f"{row.parents[0]} {row.label}", (*row.parents[1:], *headings))
    elif row.sections and read_label(row.label).moment and is_only("balance_row", row.label):
        yield Subject(cell, row.sections[0], headings, own=row.label)
    if is_only("measure_row", row.label):
        yield Subject(cell, column.heading, (row.label, *row.parents, *column.above[:2]), True)
        return
    is_total = says("whole", row.label)
    if is_total and row.parents and not (is_group(row.parents[0]) or find_dates(row.parents[0])):
        return
    is_bare = is_only("balance_row", row.label) and (bool(row.label) or len(cell.table.rows) == 1)
    is_neutral = is_dated or is_total or is_bare or is_only("present_row", row.label)
    may_be_plan = is_group(row.label) or not wordings_for(read_label(row.label).forms)
    if is_neutral or (row.label[:1].isupper() and may_be_plan):
        for label, near in _column_labels(column):
            yield Subject(cell, label, near, True, not is_neutral, own=column.heading)


@lru_cache(64)
def _column_labels(column: Column) -> list[tuple[str, tuple[str, ...]]]:
    """Its own heading; failing that, the heading with shared ones before it, or in its place."""
    above = tuple(column.above[:3])
    own = "" if is_only("generic_row", column.core) else column.core
    labels = [(column.heading, above)]
    if not wordings_for(read_label(column.heading).forms):
        labels.append((column.core, above))
    for start, end in combinations(range(len(above) + 1), 2):
        shared = " ".join(reversed(above[start:end]))
        labels += [(f"{shared} {tail}", above[:start] + above[end:]) for tail in {column.heading, own}]
    return labels


def _field_for(cell: Cell, wording: Wording) -> str | None:
    """The field that the wording gives a figure of this kind: a percentage, an amount or a count."""
    figure, unit = cell.entry.figure, FIELDS[wording.field].unit
    if figure.dash:
        shown = 0 if find_dates(cell.row.label) else sum(bool(other.number) for other in cell.column.cells)
        is_in_full_row = wording.field == "required_contribution" and any(
            one.number > 999 for one in cell.row.cells
        )
        is_zero = (
            (is_in_full_row and bool(find_dates(cell.row.label)))
            or wording.field in _NIL_IS_ZERO
            or shown >= _NIL_MAY_BE_ZERO.get(wording.field, inf)
        )
        return wording.field if is_zero and not cell.percent else None
    if cell.percent:
        return wording.field if unit == "fraction" else rate_fields().get(wording.field)
    if unit == "count":
        if any(says("statement_title", text) for text in cell.table.titles[:4]) or _is_of_liabilities(cell):
            return None
        return None if figure.decimals or figure.number < 0 or _has_dollar_sign(cell) else wording.field
    if wording.not_a_count and not _has_dollar_sign(cell) and says("count_column", cell.column.heading):
        return None
    return wording.field if unit == "dollars" else None


def _is_of_liabilities(cell: Cell) -> bool:
    """A table of liabilities names its rows by the members that they are owed to."""
    near = (cell.row.label, *cell.row.parents, cell.column.heading, *cell.column.above)
    is_titled = any(is_only("liabilities_title", text) for text in cell.table.titles[:2])
    return is_titled and not any(says("count_column", text) or says("member_data", text) for text in near)


def _has_dollar_sign(cell: Cell) -> bool:
    """Only the first figure of a run gets the sign."""
    if cell.entry.figure.dollars:
        return True
    if "$" in cell.column.heading:  # a column's "($000)" is not meant for a row that counts people
        return not cell.row.label.lower().startswith("number of")
    above = cell.column.cells[: cell.column.cells.index(cell)]
    run = [other for other in above if other.row.parents == cell.row.parents]
    return (
        bool(run)
        and run[0].entry.figure.dollars
        and (bool(cell.row.parents) or bool(find_dates(cell.row.label)))
    )


def scale_of(cell: Cell) -> float | None:
    row, column, table = cell.row, cell.column, cell.table
    texts = (
        row.label, column.heading, *row.parents, *column.above, cell.footnote, table.stub, *row.sections[-2:],
        *table.titles, table.intro, *table.notes[:3], *table.page_titles,
    )  # fmt: skip
    if any(map(names_in, row.sections)):  # a later block, under another plan's name
        texts = tuple(text for text in texts if text in row.sections or not is_one_plans_scale(text))
    return scale_in_words(cell) or next(filter(None, map(find_scale, texts)), None)


def _with_system(cell: Cell) -> Iterator[str]:
    """Several systems may each have a "Plan 1". The system then heads the columns, or a block of rows."""
    heads = (cell.column.core, *cell.column.above)
    plan = next((text for text in heads if text.lower().startswith("plan") and DESIGNATOR.match(text)), None)
    if plan:
        around = (*cell.column.heading.split()[:1], *heads, *cell.row.parents)
        if system := next(filter(_SYSTEM.fullmatch, around), None):
            yield f"{system} {plan}"


def _scopes(subject: Subject) -> tuple[str, ...]:
    row, column, table = subject.cell.row, subject.cell.column, subject.cell.table
    across = (row.label,) if subject.by_column else (column.core, column.heading)
    texts = (
        *_with_system(subject.cell),
        *across,
        *column.above,
        *row.parents,
        *row.sections,
        table.stub,
        *table.titles,
        table.intro,
        *table.page_titles,
    )
    return tuple(dict.fromkeys(filter(None, texts)))
