"""Candidates from running text: assumptions, methods and rates that are stated rather than tabulated."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import accumulate

from actuarial.fields import FIELDS
from extractors.pdf.words import Word
from extractors.propose.candidate import Candidate
from extractors.propose.dating import settle
from extractors.survey.calendar import Calendar, valuation_dates_in
from extractors.tables.layout import Layout
from extractors.tables.model import Line
from extractors.tables.notes import is_prose, is_title
from extractors.text.dates import find_dates
from extractors.text.figures import parse_stated
from extractors.vocabulary.loading import Pattern, expand, read
from extractors.vocabulary.wordings import Fit

_FULL_STOP = re.compile(r"(?:[a-z]{3}|[\d%)”])[.;]$")

_LAST_YEARS = re.compile(r"\((?:prior|previous|formerly|last year)[^()]{0,40}%\)")


@dataclass(frozen=True, slots=True)
class _Rule:
    field: str
    cue: Pattern
    pattern: Pattern
    anywhere: Pattern  # the same, for bare text in which the start of a sentence cannot be seen
    unless: Pattern | None
    value: str | None
    fit: Fit


@cache
def _rules() -> list[_Rule]:
    file = read("sentences.toml")

    def compile_(pattern: str) -> Pattern:
        return re.compile(expand(pattern, file["terms"]))

    return [
        _Rule(
            entry["field"],
            compile_(entry["cue"]),
            compile_(entry["pattern"]),
            compile_(re.sub(r"(?<!\[)\^", "", entry["pattern"])),
            compile_(entry["unless"]) if "unless" in entry else None,
            entry.get("value"),
            Fit.of(entry),
        )
        for entry in file["sentence"]
    ]


def may_state_figures(flat: str) -> bool:
    """From a page's bare text: whether to read its words."""
    return any(cue in flat for cue in read("sentences.toml")["page_cues"]) and any(
        rule.anywhere.search(sentence)
        for sentence in _LAST_YEARS.sub("", flat).split(". ")
        if "%" in sentence or "percent" in sentence or "method" in sentence or "$" in sentence
        for rule in _rules()
        if rule.cue.search(sentence)
    )


def from_sentences(layout: Layout, calendar: Calendar, *, is_valuation: bool) -> list[Candidate]:
    found = []
    valuation = None
    in_tables = {id(entry.word) for line in layout.lines if len(line.entries) > 1 for entry in line.entries}
    side_by_side = (line for line in layout.lines if sum("%" in phrase.text for phrase in line.phrases) > 1)
    in_tables |= {
        id(word) for line in side_by_side if not is_prose(line) for word in line.words if "%" in word.text
    }
    for words, headings in _sentences(layout.lines):
        text = " ".join([word.text for word in words])
        lower = _LAST_YEARS.sub(lambda aside: " " * len(aside[0]), text.lower())  # places must not shift
        named = valuation_dates_in(lower)
        if not is_valuation and named:
            valuation = named[-1]
        for rule in _rules():
            match = rule.cue.search(lower) and rule.pattern.search(lower)
            if not match or (
                rule.unless and rule.unless.search(lower[max(match.start() - 110, 0) : match.end() + 12])
            ):
                continue
            group = "value" if match["value"] else "also"
            printed, step = (
                (rule.value, 0.0) if rule.value else parse_stated(match[group], FIELDS[rule.field].unit)
            )
            day = _date(rule.field, text, named[-1] if named else _still_meant(valuation, text), calendar)
            if day:
                label = " ".join(
                    word.text for word in _words_at(words, max(match.start() - 20, 0), match.end() + 20)
                )
                scopes = (text[: match.end()][-220:], *headings)
                place = _words_at(words, *match.span(group))
                if id(place[0]) in in_tables:
                    continue
                candidate = Candidate(rule.field, day, printed, layout.page, place, label, rule.fit, step)
                candidate.scopes, candidate.stated_in = scopes, words
                found.append(candidate)
    return found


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
    if FIELDS[field].unit == "dollars" and stated:
        valuation = stated[0]
    day = settle(valuation or calendar.valuation, field, calendar)
    return day if day <= calendar.valuation else None


def _sentences(lines: list[Line]) -> Iterator[tuple[list[Word], tuple[str, ...]]]:
    """Each with the headings above it. A heading that stands alone also opens the sentence after it."""
    words: list[Word] = []
    headings: tuple[str, ...] = ()
    above: Line | None = None
    for line in lines:
        if (
            above
            and len(above.words) <= 4
            and not above.entries
            and above.text[:1].isupper()
            and len(words) > len(above.words)
        ):
            yield [*above.words, *(word for word in line.words if word.text != line.numbering)], headings
        if words and line.words[0].text[0].isupper() and len(line.phrases) + len(line.entries) > 1:
            yield [word for word in line.words if not word.raised], headings
        if above and words and _breaks(above, line, len(words)):
            yield words, headings
            words = []
        if len(line.words) < 12 and not line.entries and is_title(line) and line.text[0].isupper():
            headings = (line.text, *headings[:11])
        for word in line.words[bool(line.numbering and line.words[0].text == line.numbering) :]:
            if not word.raised:
                words.append(word)
            if _FULL_STOP.search(word.text) and len(words) > 5:
                yield words, headings
                words = []
        above = line
    if words:
        yield words, headings


def _breaks(above: Line, line: Line, length: int) -> bool:
    if length <= 6 and not above.entries and not line.numbering:
        return False
    starts_row = (
        len(line.phrases) + len(line.entries) > 1 and line.words[0].text[0].isupper() and not is_prose(above)
    )
    gap = abs(line.bottom - above.bottom) > 2.3 * line.size
    return (
        gap
        or starts_row
        or bool(above.entries)
        or (bool(line.numbering) and not is_prose(above))
        or length > 90
    )


def _words_at(words: list[Word], start: int, end: int) -> list[Word]:
    starts = [0, *accumulate(len(word.text) + 1 for word in words)]
    return words[bisect_right(starts, start) - 1 : bisect_right(starts, end - 1)]
