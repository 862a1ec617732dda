"""The solvency test, known by the shape of its table: three liabilities for each valuation date."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from extractors.propose.candidate import Candidate
from extractors.propose.cells import make_candidate
from extractors.propose.surroundings import Subject, TableText
from extractors.survey.calendar import Calendar
from extractors.tables.model import Cell, Table
from extractors.text.dates import find_dates
from extractors.text.labels import read_label
from extractors.vocabulary.loading import patterns
from extractors.vocabulary.wordings import Fit, Wording

PARTS = ("solvency_member_contributions", "solvency_retirees", "solvency_active_employer")
_WORDS = patterns("schedules.toml", "solvency")


@dataclass(frozen=True, slots=True)
class _Series:
    """A column of amounts; or a row, where the dates run across the page."""

    heading: str
    cells: list[Cell]
    by_column: bool

    def says(self, name: str) -> bool:
        return any(map(_WORDS[name].search, read_label(self.heading).forms))


def from_solvency_test(table: Table, calendar: Calendar) -> list[Candidate]:
    titles = (*TableText(table).titles, *(read_label(text).full for text in table.page_titles[:4]))
    is_titled = any(map(_WORDS["title"].search, titles))
    series = _series(table)
    parts = _by_heading(series, is_titled) or _by_position(series, is_titled)
    if parts is None:
        return []
    rest = [other for other in series if other not in parts]
    assets = next(
        (
            other
            for other in rest
            if other.says("assets") and not re.search("market|fair", other.heading.lower())
        ),
        None,
    )
    total = next((other for other in rest if other.says("total") and not other.says("assets")), None)
    extra = [other for other in rest if other.says("other_members") and not other.says("assets")]
    named = [
        *zip(PARTS, parts, [Fit.EXACT] * 3, strict=True),
        ("actuarial_assets", assets, Fit.LIKELY),
        ("accrued_liability", total, Fit.LIKELY),
    ]
    if not re.search("vested|terminat|inactive(?! member and)|deferred", parts[1].heading, re.IGNORECASE):
        named.append(("retired_liability", parts[1], Fit.LIKELY))
    found = [
        candidate for field, one, fit in named if one for candidate in _candidates(field, one, fit, calendar)
    ]
    for candidate in found:
        if candidate.field in PARTS and candidate.cell:
            candidate.checks += _checks(candidate.cell, parts, extra, assets, total)
    return found


def _series(table: Table) -> list[_Series]:
    dated = [row for row in table.rows if find_dates(row.label) and len(read_label(row.label).forms[-1]) < 25]
    if len(dated) > len(table.rows) / 2:
        series = [
            _Series(c.core or c.heading, [cell for cell in c.cells if cell.row in dated], True)
            for c in table.columns
        ]
    else:
        series = [_Series(row.label, row.cells, False) for row in table.rows]
    return [
        one
        for one in series
        if one.cells
        and sum(cell.percent for cell in one.cells) < len(one.cells) / 2
        and any(abs(cell.number) > 150 or cell.entry.figure.dollars for cell in one.cells)
    ]


def _by_heading(series: list[_Series], is_titled: bool) -> list[_Series] | None:
    def first(test: Callable[[_Series], bool]) -> _Series | None:
        return next(filter(test, series), None)

    employer = first(lambda one: one.says(PARTS[2]) and not one.says("assets"))
    members = first(lambda one: one is not employer and one.says(PARTS[0]))
    retirees = first(lambda one: one not in (employer, members) and one.says(PARTS[1]))
    if not (employer and members and retirees):
        return None
    is_plain = "financed" in employer.heading.lower() and employer.by_column
    return [members, retirees, employer] if is_titled or is_plain else None


def _by_position(series: list[_Series], is_titled: bool) -> list[_Series] | None:
    """Where headings are garbled or unusual, one of them must still be in its usual place."""
    amounts = [one for one in series if one.by_column and not (one.says("assets") or one.says("total"))]
    if len(amounts) < 3 or not (
        is_titled or any(_has_coverage(cell, amounts[:3], series) for cell in amounts[0].cells)
    ):
        return None
    in_place = sum(one.says(part) for one, part in zip(amounts, PARTS, strict=False))
    return (
        amounts[:3]
        if in_place >= (2 if len(amounts) > 3 or not is_titled else 1) and not amounts[0].says(PARTS[1])
        else None
    )


def _candidates(field: str, series: _Series, fit: Fit, calendar: Calendar) -> Iterator[Candidate]:
    for cell in series.cells:
        subject = Subject(cell, series.heading, (), series.by_column)
        if not cell.percent and (
            candidate := make_candidate(subject, field, Wording(field, "", fit=fit), calendar)
        ):
            yield candidate


def _beside(cell: Cell, series: _Series) -> float | None:
    same = (
        other
        for other in series.cells
        if (other.row is cell.row if series.by_column else other.column is cell.column)
    )
    return next((other.number for other in same), None)


def _checks(
    cell: Cell, parts: list[_Series], extra: list[_Series], assets: _Series | None, total: _Series | None
) -> list[str]:
    checks = []
    amounts = [_beside(cell, one) or 0.0 for one in (*parts, *extra)]
    whole = _beside(cell, total) if total else None
    if whole and abs(sum(amounts) - whole) <= 2 * cell.step:
        checks.append("the parts of the solvency test add up to its total")
    if assets and _has_coverage(cell, parts, [assets, *extra]):
        checks.append("the printed coverage follows from the solvency test's amounts")
    return checks


def _has_coverage(cell: Cell, parts: list[_Series], others: list[_Series]) -> bool:
    """Assets cover each part in turn. The one that they cover only in part has a telling percentage."""
    left = next((_beside(cell, one) for one in others if one.says("assets")), None)
    line = cell.row.cells if parts[0].by_column else cell.column.cells
    printed = [other for other in line if other.percent or abs(other.number) <= 200]
    extra = [one for one in others if one.says("other_members") and one not in parts]
    for one in (*parts[:2], *extra, parts[2]):
        amount = _beside(cell, one)
        if left is None or amount is None:
            return False
        if amount > 0 and (left < amount or one is parts[2]):
            share = 100 * left / amount
            slack = 200 * cell.step / amount
            return any(
                abs(other.number - share) <= 0.6 * other.step + slack and other.number not in (0, 100)
                for other in printed
            )
        left -= amount
    return False
