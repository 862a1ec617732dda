"""The rates in a government's lists of assumptions and provisions, which may have a column to a plan."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import pairwise

from extractors.outline.listings import headings_over, listed_up_to
from extractors.outline.model import Outline
from extractors.outline.passages import line_text
from extractors.propose.candidate import Candidate
from extractors.propose.list_items import label_head, label_tail
from extractors.propose.screening import screen
from extractors.tables.lines import phrases_of
from extractors.tables.model import Line, Phrase
from extractors.text.figures import parse_stated
from extractors.text.labels import plain
from extractors.vocabulary.loading import patterns
from extractors.vocabulary.wordings import Fit

_LABELS = patterns("outline.toml", "listed")
_RATE = re.compile(r"(\d{1,2}(?:\.\d{1,3})?) ?(?:%|percent)(?! ?(?:to|or|and|[-–/]) ?\d)")
_MEMBERS = re.compile(r"(?:plan )?(?:member|employee|participant)")
_RATES = re.compile(r"(?:required )?contribution rate(?: .*(?:pay|payroll|salary))?")
_MEMBERS_RATES = re.compile(
    r"(?!.*employer).*(?:employee|member)s?['’]? contribution (?:rate|requirement).*:"
)


def listed_rates(outline: Outline, known: Iterable[Candidate], year_end: date) -> Iterator[Candidate]:
    """Those that are not among the `known` candidates already. They are dated later, by their plan."""
    taken = {(one.field, id(one.words[0])) for one in known}
    for lead, passage in pairwise(outline.passages):
        if passage.kind == "table" and outline.at(passage.page, passage.line).topic == "pension":
            is_of_members = _MEMBERS_RATES.fullmatch(lead.sentences[-1].lower())
            listed = listed_up_to(passage, outline.passages)
            on_page = [line for one in outline.passages if one.page == passage.page for line in one.lines]
            for at, line in enumerate(passage.lines, passage.line):
                above = listed[: at - passage.line - len(passage.lines)]
                label, *values = phrases_of([word for word in line.words if not word.raised]) or line.phrases
                below = next((one for one in on_page if one.bottom > line.bottom + line.size / 2), None)
                if below and (tail := label_tail(line, below)):
                    label = Phrase.of([*label.words, *tail])
                elif above and (head := label_head(above[-1], line)):
                    label = Phrase.of([*head, *label.words])
                found = [*_of_line(label, values, above, passage.page, year_end)]
                if values and len(outline.names.in_heading(label.text)) == 1:
                    if len(values) > 1:
                        found += _under_headings(label, values, above, passage.page, year_end)
                    elif is_of_members:
                        text = line_text(line)
                        found += _of_plan(
                            "member_contribution_rate", label, values[0], text, passage.page, year_end
                        )
                for candidate in found:
                    candidate.line = at
                    if (candidate.field, id(candidate.words[0])) not in taken:
                        screen(candidate, outline.overview.pages[passage.page - 1].flat)
                        yield candidate


def _fields_named(text: str) -> list[str]:
    return [name for name, pattern in _LABELS.items() if pattern.fullmatch(plain(text))]


def _fields_of_row(label: Phrase, above: Sequence[Line]) -> list[str]:
    """Its own label may mean something only under the nearest one that has no values."""
    bare = [len(line.phrases) == 1 and not line.entries for line in above[-5:]]
    last = max((at for at, is_bare in enumerate(bare) if is_bare), default=-1)
    near = [line.text for line in above[-5:][: last + 1]]
    parents = [" ".join(near[-count:]) for count in (1, 2) if near and all(bare[: last + 1][-count:])]
    if plain(label.text) == "pre retirement":  # another rate may hold after retirement
        return [name for parent in parents for name in _fields_named(parent)][:1]
    if _MEMBERS.fullmatch(plain(label.text)) and any(_RATES.fullmatch(plain(text)) for text in parents):
        return ["member_contribution_rate"]
    return _fields_named(label.text)


def _of_line(
    label: Phrase, values: list[Phrase], above: Sequence[Line], page: int, day: date
) -> Iterator[Candidate]:
    for field in _fields_of_row(label, above):
        for value in values:
            if rate := _RATE.match(value.text):
                printed, step = parse_stated(rate[1], "fraction")
                words = value.words[:1]
                yield Candidate(
                    field, day, printed, page, words, label.text, Fit.EXACT, step, needs_owner=len(values) > 1
                )


def _under_headings(
    plan: Phrase, values: list[Phrase], above: Sequence[Line], page: int, day: date
) -> Iterator[Candidate]:
    """The list may be turned about, with a row for each plan and a column for each assumption."""
    heads = [one for one in above if not any(_RATE.match(word.text) for word in one.words)][-3:]
    for value, heading in headings_over(heads, values).items():
        for field in _fields_named(heading):
            yield from _of_plan(field, plan, value, f"{plan.text} / {heading}", page, day)


def _of_plan(
    field: str, plan: Phrase, value: Phrase, label: str, page: int, day: date
) -> Iterator[Candidate]:
    """A single rate, in a row that names its plan."""
    if value.text.count("%") == 1 and (rate := _RATE.match(value.text)):
        printed, step = parse_stated(rate[1], "fraction")
        said = [*plan.words, *value.words]
        yield Candidate(field, day, printed, page, value.words[:1], label, Fit.EXACT, step, stated_in=said)
