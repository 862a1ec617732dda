"""From sentences and notes: whose pay a payroll holds, and the liability measured on other bases."""

import re
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.propose.candidate import Candidate
from extractors.propose.cells import scale_of
from extractors.propose.running_text import Sentence, running_text
from extractors.survey.calendar import Calendar
from extractors.tables.layout import Layout
from extractors.text.dates import find_dates
from extractors.text.figures import parse_stated
from extractors.text.labels import plain
from extractors.vocabulary.loading import Pattern, expand, patterns, read
from extractors.vocabulary.wordings import Fit

# What rules a figure out as the plan's own liability or payroll is just what marks these.
OTHER_BASES = frozenset(
    {
        "accrued_benefits",
        "accrued_benefits_active",
        "accrued_benefits_rate",
        "defined_contribution_payroll",
        "low_risk_liability",
        "low_risk_rate",
    }
)
_SCALES = {"thousand": 1e3, "million": 1e6, "billion": 1e9}
_PAYROLL = patterns("bases.toml", "payroll")


@dataclass(frozen=True, slots=True)
class _Statement:
    field: str
    page: Pattern
    pattern: Pattern
    unless: Pattern | None
    fit: Fit


@cache
def _statements() -> list[_Statement]:
    file = read("bases.toml")
    return [
        _Statement(
            entry["field"],
            re.compile(entry["page"]),
            re.compile(expand(entry["pattern"], file["terms"])),
            re.compile(entry["unless"]) if "unless" in entry else None,
            Fit[entry.get("fit", "exact").upper()],
        )
        for entry in file["statement"]
    ]


def may_state_bases(flat: str) -> bool:
    """From a page's bare text: whether to read its words."""
    return any(
        statement.page.search(flat) and (statement.fit < Fit.EXACT or statement.pattern.search(flat))
        for statement in _statements()
        if statement.fit == Fit.EXACT or ("payroll" in flat and " of $" in flat)
    )


def from_statements(layout: Layout, flat: str, calendar: Calendar) -> list[Candidate]:
    if not may_state_bases(flat):
        return []
    wanted = [statement for statement in _statements() if statement.page.search(flat)]
    found = (
        _candidate(one, sentence, layout.page, calendar)
        for sentence in running_text(layout.lines)
        for one in wanted
    )
    candidates = [candidate for candidate in found if candidate]
    for one in candidates:
        if one.is_money and one.scale == 1:
            _share_scale(one, layout)
    return candidates


def _share_scale(note: Candidate, layout: Layout) -> None:
    """A footnote's amount is in its table's scale if in dollars it would be smaller than the table's own."""
    above = [one for one in layout.tables if one.rows[-1].line.bottom < note.words[0].bottom]
    for table in above[-1:]:
        largest = max((cell for row in table.rows for cell in row.cells), key=lambda cell: abs(cell.number))
        scale = scale_of(largest) or 1.0
        if note.amount < abs(largest.number) * scale / 50:
            note.scale = scale


def _candidate(statement: _Statement, sentence: Sentence, page: int, calendar: Calendar) -> Candidate | None:
    match = statement.pattern.search(sentence.text)
    if not match or (statement.unless and statement.unless.search(sentence.text[: match.end()])):
        return None
    day = _day(sentence.text[: match.end()], calendar)
    if day is None:
        return None
    text, unit = match["value"], FIELDS[statement.field].unit
    printed, step = parse_stated(text, unit)
    scale = _SCALES.get(match.groupdict().get("scale") or "", 1.0)
    return Candidate(
        statement.field,
        day,
        printed,
        page,
        sentence.words_at(*match.span("value")),
        sentence.printed[max(match.start() - 20, 0) : match.end() + 20],
        statement.fit,
        step * 10.0 ** -len(text.partition(".")[2]) if unit == "dollars" else step,
        scale,
        scale_is_stated=unit == "dollars",
        scopes=(sentence.printed[: match.end()][-220:], *sentence.headings),
    )


def _day(text: str, calendar: Calendar) -> date | None:
    """The valuation's date. None where the sentence is about an earlier one."""
    valued = closing_date(calendar.valuation)
    years = [when.year for when in find_dates(text) if when.year]
    is_earlier = bool(years) and max(years) < valued.year
    return None if is_earlier or re.search(r"prior|previous|last year", text) else calendar.valuation


def defined_benefit_payrolls(candidates: list[Candidate]) -> list[Candidate]:
    """Covered payroll that is said to leave out defined-contribution pay is defined-benefit payroll too."""
    return [
        replace(one, field="defined_benefit_payroll", doubts=one.doubts[:], checks=one.checks[:])
        for one in candidates
        if one.field == "covered_payroll"
        and any(_PAYROLL["without_defined_contribution"].search(plain(text)) for text in _said_of(one))
    ]


def holds_drop_pay(candidates: list[Candidate]) -> bool | None:
    """By the labels and notes of a payroll's printings. A note that names dates speaks for those alone."""
    for candidate in candidates:
        for text in _said_of(candidate):
            for sentence in re.split(r"(?<=[a-z]{3})\. ", text):
                years = {when.year for when in find_dates(sentence) if when.year}
                if years and years.isdisjoint((candidate.date.year, closing_date(candidate.date).year)):
                    continue
                for name, holds in (("without_drop", False), ("with_drop", True)):
                    if _PAYROLL[name].search(plain(sentence)):
                        return holds
    return None


def _said_of(candidate: Candidate) -> tuple[str, ...]:
    cell = candidate.cell
    return (cell.row.label, cell.column.heading, cell.footnote) if cell else ()
