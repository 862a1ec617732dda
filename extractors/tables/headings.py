"""Finds the columns of a table, and which of the words above them belong to which."""

import re
from functools import cache
from itertools import pairwise

from extractors.tables.model import Column, Entry, Line, Phrase
from extractors.text.dates import DATE, find_dates
from extractors.text.scales import find_scale

Zone = tuple[float, float]  # the stretch of the page's width in which a column's heading is centred

_UNCOVERED = 22.0  # points of misalignment that are as bad as a column left without a shared heading
_CAPTION = re.compile(r"\bdate\b|\byears? end", re.IGNORECASE)


def find_columns(lines: list[Line]) -> list[tuple[Column, list[Entry]]]:
    """Figures that overlap are one column. Full rows go first, so that a stray figure cannot join two."""
    columns: list[tuple[Column, list[Entry]]] = []
    for line in sorted(lines, key=lambda line: -len(line.entries)):
        free = list(columns)
        for entry in line.entries:
            slack = entry.word.size * (1.5 if entry.figure.dash else 0.4)
            x0, x1 = entry.word.x0 - slack, entry.word.x1 + slack
            best = max(free, key=lambda pair: min(pair[0].x1, x1) - max(pair[0].x0, x0), default=None)
            if best and min(best[0].x1, x1) > max(best[0].x0, x0):
                free.remove(best)
                best[1].append(entry)
                if not entry.figure.dash:
                    best[0].x0, best[0].x1 = min(best[0].x0, entry.left), max(best[0].x1, entry.word.x1)
            else:
                columns.append((Column(entry.left, entry.word.x1), [entry]))
    return sorted(columns, key=lambda pair: pair[0].x1)


def zones_of(columns: list[Column], labels_end: float) -> list[Zone]:
    """Figures sit to the right of their cell and headings in its middle, so zones lean left."""
    inner = [a.x1 + min(0.4 * max(b.x0 - a.x1, 0), 30) for a, b in pairwise(columns)]
    first, last = columns[0], columns[-1]
    reach = min(max(columns[1].x0 - first.x1, 20), 45) if inner else 45
    start = min(max(first.x0 - reach, (labels_end + first.x0) / 2 - 8), first.x0 - 4)
    return list(pairwise([start, *inner, last.x1 + 18]))


def is_over_figures(phrase: Phrase, zones: list[Zone]) -> bool:
    return phrase.middle > zones[0][0] and phrase.x0 > zones[0][0] - 45


def split_phrases(line: Line, zones: list[Zone]) -> list[Phrase]:
    """Neighbouring headings can be as close as the words within one."""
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
            if length in ends or (at_edge and (b.x0 - a.x1 > 0.42 * a.size or repeats)):
                cuts.append(at)
        pieces += [Phrase.of(words[a:b]) for a, b in pairwise([*cuts, len(words)])]
    return pieces


def assign_headings(lines: list[Line], columns: list[Column], zones: list[Zone]) -> str:
    """Gives each column its headings, and returns the heading of the stub."""
    stub: list[str] = []
    for line in lines:
        phrases = split_phrases(line, zones)
        caption = " ".join(phrase.text for phrase in phrases if not is_over_figures(phrase, zones))
        stub.append(caption)
        over = [phrase for phrase in phrases if is_over_figures(phrase, zones) and phrase.text != "$"]
        own = {phrase: _own_column(phrase, columns, zones) for phrase in over}
        spread = dict(_spread([phrase for phrase in over if phrase.x0 < zones[-1][1] - 10], columns))
        is_even = len(spread) > 1 and len({len(run) for run in spread.values()}) == 1
        for phrase, at in own.items():
            others = [other for other in spread.get(phrase, ()) if other not in own.values()]
            if others and at is not None and not (is_even or _is_shared(phrase, columns, at, spread[phrase])):
                others = []
            for other in others:
                columns[other].above.insert(0, phrase.text)
            if at is not None:
                columns[at].heading = f"{columns[at].heading} {phrase.text}".strip()
                columns[at].marks += _marks_of(phrase, line)
                if not others or columns[at].core:
                    columns[at].core = f"{columns[at].core} {phrase.text}".strip()
            if _CAPTION.search(caption):
                for shared in spread.get(phrase, ()):
                    columns[shared].captioned.append((caption, phrase.text))
    return " ".join(filter(None, stub))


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


def _is_shared(phrase: Phrase, columns: list[Column], at: int, run: range) -> bool:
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
    return off(columns[run[0]], columns[run[-1]]) < off(own, own) - 8
