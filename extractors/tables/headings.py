"""Which of the words above a table belong to which column."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise

from extractors.tables.columns import Zone, is_over_figures
from extractors.tables.model import Column, Line, Phrase, Table
from extractors.text.dates import DATE, find_dates
from extractors.text.scales import find_scale

_UNCOVERED = 22.0  # points of misalignment that are as bad as a column left without a shared heading
_CAPTION = re.compile(r"\bdate\b|\byears? end|\bmeasurement (?:period|year)", re.IGNORECASE)
_SPANS = re.compile(
    r"increases? ?/? ?\(decreases?\)|.*\b(?:liabilit\w+|\(?aal\)?) for:?|\(.*\b(?:thousand|million)s\)",
    re.IGNORECASE,
)


def split_phrases(line: Line, zones: list[Zone], others: Sequence[Phrase] = ()) -> list[Phrase]:
    """Neighbouring headings can be as close as the words within one. `others` are on the other lines."""
    edges = [zone[0] for zone in zones]
    pieces = []
    for phrase in line.phrases:
        if not any(phrase.x0 < edge < phrase.x1 for edge in edges):
            pieces.append(phrase)
            continue
        words = phrase.words
        only_dates = len(find_dates(phrase.text)) > 1 and not DATE.sub("", phrase.text).strip(" *")
        ends = {found.end() for found in DATE.finditer(phrase.text)} if only_dates else set()
        cuts, length = [0], -1
        for at, (a, b) in enumerate(pairwise(words), 1):
            length += len(a.text) + 1
            at_edge = any(a.x1 - 1.2 * a.size < edge < b.x0 + 1.2 * a.size for edge in edges)
            repeats = b.text == words[cuts[-1]].text
            is_apart = at_edge and (b.x0 - a.x1 > 0.42 * a.size or repeats)
            is_stacked = _is_stacked(words[cuts[-1]].x0, a.x1, others, 1) and any(
                _is_stacked(b.x0, last.x1, others, 1) for last in words[at:]
            )
            if length in ends or is_apart or is_stacked:
                cuts.append(at)
        pieces += [Phrase.of(words[a:b]) for a, b in pairwise([*cuts, len(words)])]
    return pieces


def _is_stacked(x0: float, x1: float, others: Sequence[Phrase], slack: float) -> bool:
    """Whether words are centred on a phrase of another line, as the lines of one heading are."""
    return any(abs((x0 + x1) / 2 - other.middle) < slack for other in others)


def assign_headings(
    lines: list[Line], columns: list[Column], zones: list[Zone], captions: Mapping[Line, str]
) -> str:
    """Gives each column its headings, and returns the heading of the stub."""
    stub: list[str] = []
    for number, line in enumerate(lines):
        phrases = split_phrases(
            line, zones, [p for other in lines if other is not line for p in other.phrases]
        )
        caption = " ".join(phrase.text for phrase in phrases if not is_over_figures(phrase, zones))
        stub.append(caption)
        caption = caption or captions.get(line, "")
        over = [phrase for phrase in phrases if is_over_figures(phrase, zones) and phrase.text != "$"]
        own = {phrase: _own_column(phrase, columns, zones) for phrase in over}
        spread = dict(_spread([phrase for phrase in over if phrase.x0 < zones[-1][1] - 10], columns))
        is_even = len(spread) > 1 and len({len(run) for run in spread.values()}) == 1
        for phrase, run in spread.items():
            if line is not lines[-1] and len(run) > 1 and _SPANS.fullmatch(phrase.text):
                own[phrase] = None
        # Headings centred in their cells stand half a line apart, and none of them spans another.
        level = [
            p for other in lines if abs(other.bottom - line.bottom) < 0.75 * line.size for p in other.phrases
        ]
        taken = {
            *own.values(),
            *(_own_column(one, columns, zones) for one in level if one not in line.phrases),
        }
        singles = [
            p for other in lines[number + 1 :] if len(other.phrases) > len(over) + 1 for p in other.phrases
        ]
        for phrase, at in own.items():
            others = [other for other in spread.get(phrase, ()) if other not in taken]
            if (
                others
                and at is not None
                and not _is_shared(phrase, columns, at, spread[phrase], is_even, singles)
            ):
                others = []
            for other in others:
                columns[other].above.insert(0, phrase.text)
            if at is not None:
                columns[at].heading = f"{columns[at].heading} {phrase.text}".strip()
                columns[at].marks += _marks_of(phrase, line)
                if not others or columns[at].core:
                    columns[at].core = f"{columns[at].core} {phrase.text}".strip()
            if _CAPTION.search(caption) and find_dates(phrase.text):
                for shared in spread.get(phrase, ()):
                    columns[shared].captioned.append((caption, phrase.text))
    return " ".join(filter(None, stub))


def add_captioned_rows(table: Table, tail: list[Line]) -> None:
    """A schedule may end with a row of dates, such as each year's measurement date."""
    for line in tail[:4]:
        if len(line.phrases) < 2 or line.prose or not _CAPTION.search(line.phrases[0].text):
            continue
        zones = [(column.x0 - 25, column.x1 + 15) for column in table.columns]
        dates = [phrase for phrase in split_phrases(line, zones)[1:] if find_dates(phrase.text)]
        for column in table.columns if len(dates) >= len(table.columns) else ():
            nearest = min(dates, key=lambda date: abs(date.x0 + date.x1 - column.x0 - column.x1))
            column.captioned.append((line.phrases[0].text, nearest.text))


def _marks_of(phrase: Phrase, line: Line) -> list[str]:
    raised = [w.text.strip("()") for w in line.words if w.raised and phrase.x0 < w.x0 < phrase.x1 + w.size]
    return [*raised, *re.findall(r"[*#†‡]+", phrase.text)]


def _own_column(phrase: Phrase, columns: list[Column], zones: list[Zone]) -> int | None:
    """None for a heading that reaches well over another column."""
    at = next((at for at, (left, right) in enumerate(zones) if left < phrase.middle <= right), None)
    if at is None:
        return len(columns) - 1 if phrase.x0 < columns[-1].x1 - 2 and phrase.x0 > zones[-1][0] else None
    for other in (*columns[max(at - 1, 0) : at], *columns[at + 1 : at + 2]):
        if min(other.x1, phrase.x1) - max(other.x0, phrase.x0) > min(0.3 * (other.x1 - other.x0), 12):
            return None
    return at


def _spread(phrases: list[Phrase], columns: list[Column]) -> list[tuple[Phrase, range]]:
    """Each heading of a line with the run of columns over which it is best centred."""
    if len(phrases) > len(columns) or len(columns) > 16:
        return []
    if len(phrases) == len(columns):
        return [(phrase, range(at, at + 1)) for at, phrase in enumerate(phrases)]

    @cache
    def best(done: int, start: int) -> tuple[float, tuple[range, ...]]:
        if done == len(phrases):
            return _UNCOVERED * (len(columns) - start), ()
        options = []
        room = len(columns) - (len(phrases) - done - 1)
        for first in range(start, room):
            for end in range(first + 1, room + 1):
                off = abs((columns[first].x0 + columns[end - 1].x1) / 2 - 4 - phrases[done].middle)
                if off < 70 or end == first + 1:
                    cost, rest = best(done + 1, end)
                    options.append(
                        (cost + off + off**2 / 30 + _UNCOVERED * (first - start), (range(first, end), *rest))
                    )
        return min(options, key=lambda option: option[0])

    return list(zip(phrases, best(0, 0)[1], strict=True))


def _is_shared(
    phrase: Phrase, columns: list[Column], at: int, run: range, is_even: bool, below: list[Phrase]
) -> bool:
    """As against the top line of one column's heading, which is narrow and centred on that column."""

    def off(first: Column, last: Column) -> float:
        return abs((first.x0 + last.x1) / 2 - phrase.middle)

    own = columns[at]
    if (
        find_dates(phrase.text)
        or find_scale(phrase.text)
        or phrase.x1 - phrase.x0 > 1.5 * (own.x1 - own.x0) + 45
    ):
        return True
    if is_even:
        return len(run) % 2 == 1 or not _is_stacked(phrase.x0, phrase.x1, below, 2)
    return off(columns[run[0]], columns[run[-1]]) < off(own, own) - 8
