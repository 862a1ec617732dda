"""The rates in a government's lists of assumptions and provisions, which may have a column to a plan."""

import re
from collections.abc import Iterable, Iterator
from datetime import date

from extractors.outline.model import Outline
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


def listed_rates(outline: Outline, known: Iterable[Candidate], year_end: date) -> Iterator[Candidate]:
    """Those that are not among the `known` candidates already. They are dated later, by their plan."""
    taken = {(one.field, id(one.words[0])) for one in known}
    for passage in outline.passages:
        if passage.kind == "table" and outline.at(passage.page, passage.line).topic == "pension":
            for at, line in enumerate(passage.lines, passage.line):
                for candidate in _of_line(line, passage.page, year_end):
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
