"""Which of the words above a table belong to which column."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from extractors.tables.columns import Zone, is_over_figures
from extractors.tables.lines import phrases_of
from extractors.tables.model import Column, Line, Phrase, Table
from extractors.tables.spans import (
    Extent,
    Rules,
    extents_of,
    is_shared,
    names_a_group,
    repeated_runs,
    ruled_run,
    spread,
)
from extractors.text.dates import DATE, find_dates

_CAPTION = re.compile(r"\bdate\b|\byears? end|\bmeasurement (?:period|year)", re.IGNORECASE)


def split_phrases(line: Line, zones: list[Zone], others: Sequence[Phrase] = ()) -> list[Phrase]:
    """Neighbouring headings can be as close as the words within one. `others` are on the other lines."""
    edges = [zone[0] for zone in zones]
    pieces = []
    for phrase in line.phrases:
        if not any(phrase.x0 < edge < phrase.x1 for edge in edges) or _is_one_heading(phrase, others):
            pieces.append(phrase)
            continue
        words = phrase.words
        only_dates = len(find_dates(phrase.text)) > 1 and not DATE.sub("", phrase.text).strip(" *")
        dates = [found.span() for found in DATE.finditer(phrase.text)]
        ends = {end for _, end in dates} if only_dates else set()
        space = min((b.x0 - a.x1 for a, b in pairwise(words)), default=0.0)
        cuts, length = [0], -1
        for at, (a, b) in enumerate(pairwise(words), 1):
            length += len(a.text) + 1
            at_edge = any(a.x1 - 1.2 * a.size < edge < b.x0 + 1.2 * a.size for edge in edges)
            repeats = b.text == words[cuts[-1]].text
            is_apart = at_edge and (b.x0 - a.x1 > 0.42 * a.size or repeats)
            is_near_edge = any(a.x1 - 3 * a.size < edge < b.x0 + 3 * a.size for edge in edges)
            is_apart = is_apart or (is_near_edge and b.x0 - a.x1 > max(0.5 * a.size, 2 * space))
            is_stacked = _is_stacked(words[cuts[-1]].x0, a.x1, others, 1) and any(
                _is_stacked(b.x0, last.x1, others, 1) for last in words[at:]
            )
            is_in_date = any(start <= length < end for start, end in dates)
            if length in ends or is_apart or (is_stacked and not (is_in_date or b.text in ("of", "as"))):
                cuts.append(at)
        pieces += [Phrase.of(words[a:b]) for a, b in pairwise([*cuts, len(words)])]
    return pieces


def _is_one_heading(phrase: Phrase, others: Sequence[Phrase]) -> bool:
    """Typed spaces are as wide as gaps, but a short line centred on one word is of its heading."""
    words = [one for one in others if len(one.words) == 1 and one.x1 - one.x0 > 0.8 * (phrase.x1 - phrase.x0)]
    return len(phrase.words) <= 3 and _is_stacked(phrase.x0, phrase.x1, words, 1)


def _is_stacked(x0: float, x1: float, others: Sequence[Phrase], slack: float) -> bool:
    """Whether words are centred on a phrase of another line, as the lines of one heading are."""
    return any(abs((x0 + x1) / 2 - other.middle) < slack for other in others)


def assign_headings(
    lines: list[Line], columns: list[Column], zones: list[Zone], captions: Mapping[Line, str], rules: Rules
) -> str:
    """Gives each column its headings, and returns the heading of the stub."""
    stub: list[str] = []
    for line in lines:
        if line.numbering and line.indent > zones[0][0] - 20:  # it numbers a column, not the line
            line.phrases, line.numbering = phrases_of([word for word in line.words if not word.raised]), ""
    split = [
        split_phrases(line, zones, [p for other in lines if other is not line for p in other.phrases])
        for line in lines
    ]
    extents = extents_of(columns, [phrase for phrases in split[-2:] for phrase in phrases])
    for line, phrases in zip(lines, split, strict=True):
        caption = " ".join(phrase.text for phrase in phrases if not is_over_figures(phrase, zones))
        stub.append(caption)
        caption = caption or captions.get(line, "")
        over = [phrase for phrase in phrases if is_over_figures(phrase, zones) and phrase.text != "$"]
        for phrase, at, others, run in _place(over, line, lines, columns, zones, extents, rules):
            for other in others:
                columns[other].above.insert(0, phrase.text)
            if at is not None:
                columns[at].heading = f"{columns[at].heading} {phrase.text}".strip()
                columns[at].marks += _marks_of(phrase, line)
                if not others or columns[at].core:
                    columns[at].core = f"{columns[at].core} {phrase.text}".strip()
            if _CAPTION.search(caption) and find_dates(phrase.text):
                for shared in run:
                    columns[shared].captioned.append((caption, phrase.text))
    return " ".join(filter(None, stub))


def _place(
    over: list[Phrase],
    line: Line,
    lines: list[Line],
    columns: list[Column],
    zones: list[Zone],
    extents: list[Extent],
    rules: Rules,
) -> Iterator[tuple[Phrase, int | None, Sequence[int], Sequence[int]]]:
    """Each heading of a line with its own column, the others that share it, and all that it is over."""
    if _is_over_flush_left(over, columns):
        yield from ((phrase, at, (), [at]) for at, phrase in enumerate(over))
        return
    below = lines[lines.index(line) + 1 :]
    may_repeat = below and 2 <= len(over) <= len(columns) / 2
    if may_repeat and (repeats := repeated_runs(over, _texts_by_column(below, columns, zones), zones)):
        yield from ((phrase, None, run, run) for phrase, run in zip(over, repeats, strict=True))
        return
    own = {phrase: _own_column(phrase, columns, zones) for phrase in over}
    runs = spread([phrase for phrase in over if phrase.x0 < zones[-1][1] - 10], columns, extents)
    # Headings centred in their cells stand half a line apart, and none of them spans another.
    level = [
        p for other in lines if abs(other.bottom - line.bottom) < 0.75 * line.size for p in other.phrases
    ]
    groups = {phrase for phrase, run in runs.items() if below and len(run) > 1 and names_a_group(phrase)}
    taken = {_own_column(one, columns, zones) for one in level if one not in line.phrases}
    taken |= {at for phrase, at in own.items() if phrase not in groups}
    is_even = len(runs) > 1 and len({len(run) for run in runs.values()}) == 1
    for phrase, at in own.items():
        run = runs.get(phrase, range(0))
        if below and len(over) < len(columns) and (ruled := ruled_run(phrase, line, lines, columns, rules())):
            yield (phrase, None, ruled, ruled) if len(ruled) > 1 else (phrase, ruled[0], (), ruled)
            continue
        at = None if phrase in groups else at
        others = [other for other in run if other not in taken]
        if others and at is not None:
            verdict = is_shared(phrase, at, run, columns, extents, below)
            if verdict is None:
                verdict = is_even and not _repeats_below(phrase, over, below, len(run))
            others = others if verdict else []
        yield phrase, at, others, run


def _texts_by_column(lines: list[Line], columns: list[Column], zones: list[Zone]) -> list[str]:
    texts = [""] * len(columns)
    for phrase in (one for line in lines for one in split_phrases(line, zones)):
        if (at := _own_column(phrase, columns, zones)) is not None:
            texts[at] += phrase.text
    return texts


def _is_over_flush_left(over: list[Phrase], columns: list[Column]) -> bool:
    """Among words, figures keep to the left of their wide cells, and each heading stands to their right."""
    ends = [*(column.x0 for column in columns[1:]), math.inf]
    return len(over) == len(columns) > 1 and all(
        column.x1 < phrase.middle and phrase.x1 < end
        for phrase, column, end in zip(over, columns, ends, strict=True)
    )


def _repeats_below(phrase: Phrase, over: list[Phrase], below: list[Line], columns: int) -> bool:
    """Whether it starts one column's heading: groups of columns have names that differ."""
    singles = [one for line in below if len(line.phrases) > len(over) + 1 for one in line.phrases]
    is_twin = all(other.text == phrase.text for other in over)
    return (is_twin or columns % 2 == 0) and _is_stacked(phrase.x0, phrase.x1, singles, 2)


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
