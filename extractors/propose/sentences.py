"""Candidates from running text: assumptions, methods and rates that are stated rather than tabulated."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from datetime import date
from itertools import accumulate

from actuarial.fields import FIELDS
from extractors.pdf.words import Word
from extractors.propose.candidate import Candidate
from extractors.propose.dating import settle
from extractors.propose.list_items import (
    LONGEST_LABEL,
    around_label,
    label_head,
    label_tail,
    with_late_label,
    with_wrapped_label,
)
from extractors.survey.calendar import Calendar, valuation_dates_in
from extractors.tables.layout import Layout
from extractors.tables.lines import phrases_of
from extractors.tables.model import Line
from extractors.tables.notes import is_prose, is_title
from extractors.text.dates import find_dates
from extractors.vocabulary.statements import Statement, statements_in

_FULL_STOP = re.compile(r"(?:[a-z]{3}|[A-Z]{3}|[\d%)”])[.;]$")
_LAST_YEARS = re.compile(r"\((?:prior|previous|formerly|last year)[^()]{0,40}%\)")

Sentence = tuple[list[Word], tuple[str, ...]]  # with the headings above it


def from_sentences(layout: Layout, calendar: Calendar, *, is_valuation: bool) -> list[Candidate]:
    found: dict[tuple[str, int], Candidate] = {}
    valuation = None
    in_tables = {
        id(entry.word)
        for line in layout.lines
        if len(line.entries) > 1
        for entry in line.entries[_is_in_label(line) :]
    }
    in_columns = {id(word) for line in layout.lines for value in _values_of(line)[1:] for word in value}
    in_columns |= {
        id(word)
        for line in layout.lines
        if _has_rates_side_by_side(line)
        for word in line.words
        if "%" in word.text
    }
    centred = [
        (trio[1], around_label(*trio))
        for trio in zip(layout.lines, layout.lines[1:], layout.lines[2:], strict=False)
    ]
    in_columns |= {id(word) for _, values in centred if len(values) > 1 for value in values for word in value}
    listed: list[Sentence] = [([*label.words, *value], ()) for label, values in centred for value in values]
    second_lines = {id(value[-1]) for _, values in centred for value in values}
    for words, headings in (*listed, *_sentences(layout.lines)):
        text = " ".join([word.text for word in words])
        lower = _LAST_YEARS.sub(lambda aside: " " * len(aside[0]), text.lower())  # places must not shift
        named = valuation_dates_in(lower)
        if not is_valuation and named:
            valuation = named[-1]
        for said in statements_in(lower):
            day = _date(said.field, text, named[-1] if named else _still_meant(valuation, text), calendar)
            candidate = _candidate(said, words, layout.page, day) if day else None
            if candidate is None or id(candidate.words[0]) in in_tables:
                continue
            if id(candidate.words[-1]) in second_lines and not any(words is one for one, _ in listed):
                continue  # only the second half of a value, as "unit credit" is of "projected unit credit"
            candidate.scopes = (text[: said.span[1]][-220:], *headings)
            candidate.preferred = (
                said.field == "member_contribution_rate" and "average" in lower[: said.span[1]][-90:]
            )
            candidate.needs_owner = id(candidate.words[0]) in in_columns
            same = found.setdefault((said.field, id(candidate.words[0])), candidate)
            if (candidate.fit, len(words)) > (same.fit, len(same.stated_in)):
                found[said.field, id(candidate.words[0])] = candidate
    return list(found.values())


def _candidate(said: Statement, words: list[Word], page: int, day: date) -> Candidate:
    start, end = said.span
    label = " ".join(word.text for word in _words_at(words, max(start - 20, 0), end + 20))
    place = _words_at(words, *said.place)
    return Candidate(said.field, day, said.value, page, place, label, said.fit, said.step, stated_in=words)


def _still_meant(valuation: date | None, text: str) -> date | None:
    """The valuation that an earlier sentence named, unless this one tells of a change long after it."""
    effective = [when.date for when in find_dates(text.lower().partition("effective")[2]) if when.date]
    return None if valuation and effective and (effective[0] - valuation).days > 400 else valuation


def _date(field: str, text: str, valuation: date | None, calendar: Calendar) -> date | None:
    stated = [when.date for when in find_dates(text) if when.date]
    if FIELDS[field].source == "statements":
        ends = [
            day for day in stated if (day.month, day.day) == (calendar.year_end.month, calendar.year_end.day)
        ]
        day = ends[0] if ends and not valuation_dates_in(text.lower()) else calendar.year_end
        return day if day <= calendar.year_end else None
    if FIELDS[field].unit in ("dollars", "count") and stated:
        valuation = stated[0]
    day = settle(valuation or calendar.valuation, field, calendar)
    return day if day <= max(calendar.valuation, calendar.year_end) else None


def _is_in_label(line: Line) -> bool:
    """Whether its first figure is, as in "payroll of $5,000"."""
    return line.text.split()[-1:] == ["of"] and not line.entries[0].figure.percent


def _has_rates_side_by_side(line: Line) -> bool:
    return sum("%" in phrase.text for phrase in line.phrases) > 1 and not is_prose(line)


def _values_of(line: Line) -> list[list[Word]]:
    """Of a listed assumption with several columns, as in "Cost method | Entry age | Aggregate"."""
    if len(line.phrases) + len(line.entries) < 3 or len(line.phrases) < 2 or is_prose(line):
        return []
    phrases = phrases_of([word for word in line.words if not word.raised])
    return [value.words for value in phrases[1:] if len(phrases[0].words) <= LONGEST_LABEL]


def _sentences(lines: list[Line]) -> Iterator[Sentence]:
    """A heading that stands alone also opens the sentence after it, and a label each of its values."""
    words: list[Word] = []
    headings: tuple[str, ...] = ()
    above: Line | None = None
    opening: list[Word] = []  # the heading with which the sentence starts, if it does

    def ended() -> Iterator[Sentence]:
        yield words, headings
        if opening and words[0] is opening[0] and len(words) > len(opening):
            yield words[len(opening) :], headings

    for line in lines:
        if above and (listed := with_wrapped_label(above, line) or with_late_label(above, line)):
            yield listed, headings
        if above and (tail := label_tail(above, line)):
            label, *values = phrases_of([word for word in above.words if not word.raised])
            yield from (([*label.words, *tail, *value.words], headings) for value in values)
        if above and (head := label_head(above, line)):
            label, *values = phrases_of([word for word in line.words if not word.raised] or line.words)
            yield from (([*head, *label.words, *value.words], headings) for value in values)
        if above and words == above.words and _is_short_heading(above) and line.words[0].text[0].isupper():
            opening = above.words
        if (
            above
            and _is_short_heading(above)
            and len(words) > len(above.words)
            and not _is_outdented(above, line)
        ):
            yield [*above.words, *(word for word in line.words if word.text != line.numbering)], headings
        if words and line.words[0].text[0].isupper() and len(line.phrases) + len(line.entries) > 1:
            yield [word for word in line.words if not word.raised], headings
        yield from (([*line.phrases[0].words, *value], headings) for value in _values_of(line)[1:])
        if above and words and _breaks(above, line, len(words)):
            yield from ended()
            words = []
        if len(line.words) < 12 and not line.entries and is_title(line) and line.text[0].isupper():
            headings = (line.text, *headings[:11])
        for word in line.words[bool(line.numbering and line.words[0].text == line.numbering) :]:
            if not word.raised:
                words.append(word)
            if _FULL_STOP.search(word.text) and (len(words) > 5 or word.text.endswith("%.")):
                yield from ended()
                words = []
        above = line
    if words:
        yield from ended()


def _is_outdented(above: Line, line: Line) -> bool:
    """A paragraph starts under the end of a listed value, which is no heading."""
    return is_prose(line) and line.indent < above.indent - 60


def _is_short_heading(line: Line) -> bool:
    return len(line.words) <= 4 and not line.entries and line.text[:1].isupper() and "%" not in line.text


def is_unfinished(above: Line, line: Line) -> bool:
    """The upper line stops in the middle of a sentence, so the two belong together even if spaced out."""
    goes_on = line.words[0].text[0].islower() or (
        is_prose(above) and len(above.words) > 10 and not line.entries
    )
    return goes_on and above.words[-1].text[-1] not in ".:;" and not line.bold


def _breaks(above: Line, line: Line, length: int) -> bool:
    is_listed = line.words[0].text[0].isupper() and not is_prose(above)
    if is_listed and (above.text.endswith("%") or ": " in above.text) and not above.words[-1].text.islower():
        return True
    if is_listed and _is_outdented(above, line):
        return True
    if length <= 6 and not above.entries and not line.numbering:
        return False
    gap = abs(line.bottom - above.bottom) > (3.2 if is_unfinished(above, line) else 2.3) * line.size
    return (
        gap
        or (is_listed and len(line.phrases) + len(line.entries) > 1)
        or bool(above.entries)
        or (bool(line.numbering) and (line.bold or not is_prose(above)))
        or length > 90
    )


def _words_at(words: list[Word], start: int, end: int) -> list[Word]:
    starts = [0, *accumulate(len(word.text) + 1 for word in words)]
    return words[bisect_right(starts, start) - 1 : bisect_right(starts, end - 1)]
