"""Notes on what a discount rate or cost method was before a change. `choose.earlier_years` dates them."""

import re
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import product

from extractors.pdf.words import Word
from extractors.propose.candidate import Candidate
from extractors.propose.running_text import Sentence, running_text
from extractors.tables.layout import Layout
from extractors.text.dates import When, find_dates
from extractors.text.figures import parse_stated
from extractors.vocabulary.loading import Pattern, expand, read
from extractors.vocabulary.wordings import Fit

_FIELDS = ("discount_rate", "gasb_discount_rate", "cost_method")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
LOWEST_RATE, HIGHEST_RATE = 0.02, 0.11
_HEADING_REACH = 14  # sentences that a dated heading governs
_OPENING_REACH = 4  # and those that a sentence's dated opening does


@dataclass(frozen=True, slots=True)
class Stated:
    value: float | str
    words: list[Word]
    day: date | None = None  # where the sentence gives this value a date of its own


@dataclass(slots=True, eq=False, kw_only=True)
class Note(Candidate):
    """It is screened and given its plan as any candidate is. Its own date and value only stand in."""

    kind: str  # a key of [notes] in history.toml
    old: Stated | None  # None where the note says that nothing changed
    new: Stated | None
    when: tuple[When, ...]  # of the change; from the sentence, else from what governs it
    dating: str  # the words that `when` is from
    sentence: str  # in lower case
    last_year_named: int | None  # of any event, in it or else in the sentence before; none still to come
    is_this_time: bool  # it speaks of the change since the last valuation or measurement
    is_accounting: bool

    @property
    def has_own_date(self) -> bool:
        return bool(_own_dating(self.sentence))

    def is_before(self, day: date) -> bool:
        """Whether it names an earlier year's change, which a later one may have undone."""
        return bool(self.when) and all((when.year or day.year) < day.year for when in self.when)

    @property
    def is_of_method(self) -> bool:
        return self.kind == "method_from_to"


@cache
def _patterns(section: str) -> dict[str, Pattern]:
    file = read("history.toml")
    return {name: re.compile(expand(pattern, file["terms"])) for name, pattern in file[section].items()}


def may_hold_notes(flat: str) -> bool:
    """From a page's bare text: whether to read its words."""
    if not all(any(cue in flat for cue in cues) for cues in read("history.toml")["page_cues"]):
        return False
    sentences = (
        part
        for part in flat.split(". ")
        if "%" in part or "percent" in part or "chang" in part or "same" in part
    )
    notes = [pattern for name, pattern in _patterns("notes").items() if name != "rolled_at"]
    return any(pattern.search(sentence) for sentence in sentences for pattern in notes)


def notes_on(layout: Layout, flat: str, day: date) -> list[Note]:
    if not may_hold_notes(flat) and not ("expected" in flat and "interest" in flat and "normal cost" in flat):
        return []
    context, notes = _patterns("context"), []
    seen: list[Sentence] = []
    for sentence in running_text(layout.lines):
        for kind, match in _matches(sentence):
            old, new = (_stated(kind, sentence, match, group) for group in ("old", "new"))
            if not _are_plausible(kind, old, new):
                continue
            dating = _own_dating(sentence.text) or _governing_dating(seen)
            near = " ".join((sentence.text, *sentence.headings[:1])).lower()
            is_accounting = bool(context["accounting"].search(flat))
            rate = "gasb_discount_rate" if is_accounting else "discount_rate"
            notes.append(
                Note(
                    "cost_method" if kind == "method_from_to" else rate,
                    day,
                    old.value if old else HIGHEST_RATE / 2,
                    layout.page,
                    old.words if old else sentence.words_at(*match.span()),
                    sentence.printed[:200],
                    Fit.EXACT,
                    scopes=(sentence.printed[: match.end()][-220:], *sentence.headings),
                    kind=kind,
                    old=old,
                    new=new,
                    when=_when(dating),
                    dating=dating,
                    sentence=sentence.text,
                    last_year_named=_last_year_named([sentence, *seen[-1:]], day.year + 1),
                    is_this_time=bool(context["this_time"].search(near)),
                    is_accounting=is_accounting,
                )
            )
        seen.append(sentence)
    return notes


def set_notes_aside(candidates: list[Candidate]) -> tuple[list[Candidate], list[Note]]:
    """Also keeps what a note tells of the past from being taken for the present."""
    notes = [one for one in candidates if isinstance(one, Note) and not one.rejected]
    others = [one for one in candidates if not isinstance(one, Note)]
    stated = [one for one in others if one.cell is None and one.field in _FIELDS]
    for note, candidate in product(notes, stated):
        if _is_of(candidate, note, note.old) and not _is_of(candidate, note, note.new):
            candidate.rejected = candidate.rejected or "it is the value before a change"
        elif _is_of(candidate, note, note.new) and note.is_before(candidate.date):
            candidate.fit = min(candidate.fit, Fit.LIKELY)
    return others, notes


def _is_of(candidate: Candidate, note: Note, stated: Stated | None) -> bool:
    if stated is None or (candidate.page, candidate.printed) != (note.page, stated.value):
        return False
    return any(word in stated.words for word in candidate.words)


def _matches(sentence: Sentence) -> list[tuple[str, re.Match[str]]]:
    """The first kind of note that fits, of rates and of methods."""
    found = [
        (kind, match)
        for kind, pattern in _patterns("notes").items()
        if (match := pattern.search(sentence.text))
    ]
    not_this = _patterns("context")["not_this"]
    found = [
        (kind, match)
        for kind, match in found
        if not not_this.search(sentence.text[max(match.start() - 80, 0) : match.end() + 25])
        and not (kind == "unchanged" and not_this.search(sentence.text))
    ]
    rates = [one for one in found if one[0] != "method_from_to"]
    return [*rates[:1], *(one for one in found if one not in rates)]


def _stated(kind: str, sentence: Sentence, match: re.Match[str], group: str) -> Stated | None:
    if not (text := match.groupdict().get(group)):
        return None
    words = sentence.words_at(*match.span(group))
    if kind == "method_from_to":
        return Stated(read("history.toml")["methods"][text.replace("-", " ")], words)
    beside = match.groupdict().get("between" if group == "old" else "after") or ""
    day = next((when.date for when in find_dates(beside) if when.date), None)
    return Stated(parse_stated(text, "fraction")[0], words, day)


def _are_plausible(kind: str, old: Stated | None, new: Stated | None) -> bool:
    rates = [one.value for one in (old, new) if one and isinstance(one.value, float)]
    differ = not (old and new and old.value == new.value) or kind == "rate_and_last"
    return differ and all(LOWEST_RATE <= rate <= HIGHEST_RATE for rate in rates)


def _when(dating: str) -> tuple[When, ...]:
    """A change since one year's end is a change of the next year."""
    since = (when.year for when in find_dates(dating.partition("since ")[2][:20]) if when.year)
    if year := next(since, None):
        return (When(year + 1, None),)
    return tuple(dict.fromkeys(when for when in find_dates(dating) if when.year))


def _last_year_named(sentences: list[Sentence], latest: int) -> int | None:
    for sentence in sentences:
        if years := [year for year in map(int, _YEAR.findall(sentence.text)) if year <= latest]:
            return max(years)
    return None


def _own_dating(text: str) -> str:
    """The text, if it has a date that is not a study's or a law's."""
    without_others = _patterns("context")["other_date"].sub(" ", text)
    return without_others if any(when.year for when in find_dates(without_others)) else ""


def _governing_dating(seen: list[Sentence]) -> str:
    for back, sentence in enumerate(reversed(seen[-_HEADING_REACH:])):
        lead = _patterns("context")["dating_lead"].match(sentence.text)
        if lead and back >= _OPENING_REACH and not sentence.is_heading and "change" not in sentence.text[:60]:
            return ""
        is_heading = sentence.is_heading or sentence.text.startswith("change")
        if dating := lead[0] if lead else _own_dating(sentence.text[:130]) if is_heading else "":
            return dating
    return ""
