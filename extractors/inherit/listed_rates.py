"""The rates in a government's lists of assumptions and provisions, which may have a column to a plan."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise

from extractors.outline.model import Outline
from extractors.outline.passages import line_text
from extractors.propose.candidate import Candidate
from extractors.propose.screening import screen
from extractors.tables.lines import phrases_of
from extractors.tables.model import Line
from extractors.text.figures import parse_stated
from extractors.text.labels import plain
from extractors.vocabulary.loading import patterns
from extractors.vocabulary.wordings import Fit

_LABELS = patterns("outline.toml", "listed")
_RATE = re.compile(r"(\d{1,2}(?:\.\d{1,3})?) ?(?:%|percent)(?! ?(?:to|or|and|[-–/]) ?\d)")
_MEMBERS_RATES = re.compile(
    r"(?!.*employer).*(?:employee|member)s?['’]? contribution (?:rate|requirement).*:"
)


def listed_rates(outline: Outline, known: Iterable[Candidate], year_end: date) -> Iterator[Candidate]:
    """Those that are not among the `known` candidates already. They are dated later, by their plan."""
    taken = {(one.field, id(one.words[0])) for one in known}
    for lead, passage in pairwise(outline.passages):
        if passage.kind == "table" and outline.at(passage.page, passage.line).topic == "pension":
            is_of_members = _MEMBERS_RATES.fullmatch(lead.sentences[-1].lower())
            for at, line in enumerate(passage.lines, passage.line):
                by_row = _of_plans_row(line, passage.page, year_end, outline) if is_of_members else ()
                for candidate in (*_of_line(line, passage.page, year_end), *by_row):
                    candidate.line = at
                    if (candidate.field, id(candidate.words[0])) not in taken:
                        screen(candidate, outline.overview.pages[passage.page - 1].flat)
                        yield candidate


def _of_line(line: Line, page: int, day: date) -> Iterator[Candidate]:
    label, *values = phrases_of([word for word in line.words if not word.raised]) or line.phrases
    for field in (name for name, pattern in _LABELS.items() if pattern.fullmatch(plain(label.text))):
        for value in values:
            if rate := _RATE.match(value.text):
                printed, step = parse_stated(rate[1], "fraction")
                words = value.words[:1]
                yield Candidate(
                    field, day, printed, page, words, label.text, Fit.EXACT, step, needs_owner=len(values) > 1
                )


def _of_plans_row(line: Line, page: int, day: date, outline: Outline) -> Iterator[Candidate]:
    """Under a sentence that says that the rates are the members', each row names a plan."""
    label, *values = phrases_of([word for word in line.words if not word.raised]) or line.phrases
    rate = _RATE.match(values[0].text) if len(values) == 1 and values[0].text.count("%") == 1 else None
    if rate and len(outline.names.in_heading(label.text)) == 1:
        printed, step = parse_stated(rate[1], "fraction")
        field, words = "member_contribution_rate", values[0].words
        yield Candidate(
            field,
            day,
            printed,
            page,
            words[:1],
            line_text(line),
            Fit.EXACT,
            step,
            stated_in=[*label.words, *words],
        )
