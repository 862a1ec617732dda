"""The solvency test, known by the shape of its table: three liabilities for each valuation date."""

import re
from collections.abc import Iterator

from extractors.propose.candidate import Candidate
from extractors.propose.cells import make_candidate
from extractors.propose.solvency_parts import PARTS, WORDS, Series, find_parts, has_coverage, series_in
from extractors.propose.surroundings import Subject, TableText
from extractors.survey.calendar import Calendar
from extractors.tables.model import Cell, Table
from extractors.text.labels import read_label
from extractors.vocabulary.wordings import Fit, Wording


def from_solvency_test(table: Table, calendar: Calendar) -> list[Candidate]:
    titles = (*TableText(table).titles, *(read_label(text).full for text in table.page_titles[:4]))
    is_titled = any(map(WORDS["title"].search, titles))
    series = series_in(table)
    parts = find_parts(series, is_titled)
    if parts is None:
        return []
    rest = [other for other in series if other not in parts]
    assets = next(
        (
            other
            for other in rest
            if other.says("assets") and not re.search(r"market|fair\b", other.heading.lower())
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
    if not parts[0].cells and "financed" not in parts[2].heading.lower():
        del named[2]  # with no column for their contributions, this is the actives' whole liability
    if not re.search("vested|terminat|inactive(?! member and)|deferred", parts[1].heading, re.IGNORECASE):
        named.append(("retired_liability", parts[1], Fit.LIKELY))
    found = [
        candidate for field, one, fit in named if one for candidate in _candidates(field, one, fit, calendar)
    ]
    for candidate in found:
        if candidate.field in PARTS and candidate.cell:
            candidate.checks += _checks(candidate.cell, parts, extra, assets, total)
    return found


def _candidates(field: str, series: Series, fit: Fit, calendar: Calendar) -> Iterator[Candidate]:
    for cell in series.cells:
        subject = Subject(cell, series.heading, (), series.by_column)
        if not cell.percent and (
            candidate := make_candidate(subject, field, Wording(field, fit=fit), calendar)
        ):
            yield candidate


def _checks(
    cell: Cell, parts: list[Series], extra: list[Series], assets: Series | None, total: Series | None
) -> list[str]:
    checks = []
    amounts = [one.beside(cell) or 0.0 for one in (*parts, *extra)]
    whole = total.beside(cell) if total else None
    if whole and abs(sum(amounts) - whole) <= 2 * cell.step:
        checks.append("the parts of the solvency test add up to its total")
    if assets and has_coverage(cell, parts, [assets, *extra]):
        checks.append("the printed coverage follows from the solvency test's amounts")
    return checks
