"""Over which columns a heading stands: by the line ruled under it, or else by where it is centred."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from extractors.extraction import Box
from extractors.tables.model import Column, Line, Phrase
from extractors.tables.wrapping import DANGLING
from extractors.text.dates import find_dates
from extractors.text.scales import find_scale

Rules = Callable[[], Sequence[Box]]  # a page's ruled lines, which are read only if they are needed
Extent = tuple[float, float]

_UNCOVERED = 22.0  # points of misalignment that are as bad as a column left without a shared heading
_GROUP = re.compile(
    r"increases? ?/? ?\(decreases?\)|.*\b(?:liabilit\w+|\(?aal\)?) for:?|\(.*\b(?:thousand|million)s\)"
    r"|(?!total).*\btrust funds",
    re.IGNORECASE,
)


def no_rules() -> Sequence[Box]:
    return ()


def names_a_group(phrase: Phrase) -> bool:
    return bool(_GROUP.fullmatch(phrase.text))


def extents_of(columns: list[Column], last_lines: list[Phrase]) -> list[Extent]:
    """Each column's figures together with its own heading, which is often much wider."""
    extents = []
    for at, column in enumerate(columns):
        left = columns[at - 1].x1 if at else 2 * column.x1 - columns[min(1, len(columns) - 1)].x1 - 30
        own = [one for one in last_lines if left < one.x0 < column.x1 and one.x1 < column.x1 + 12]
        start = min([column.x0, *(one.x0 for one in own)])
        if own and own[-1].x1 < column.x1 - 3:  # centred, so the cell reaches as far to its left
            start = min(start, max(2 * own[-1].middle - column.x1, left))
        extents.append((start, column.x1))
    return extents


def ruled_run(
    phrase: Phrase, line: Line, lines: list[Line], columns: list[Column], rules: Sequence[Box]
) -> range | None:
    """None unless the heading has a rule or a box to itself, above the last line of headings."""
    under = [
        rule
        for rule in rules
        if rule[3] - rule[1] < rule[2] - rule[0]
        and line.bottom - 0.3 * line.size < rule[1] < lines[-1].bottom - 0.7 * line.size
    ]
    own = [rule for rule in under if rule[0] - 1 <= phrase.middle <= rule[2] + 1]
    if not own:
        return None
    left, level, right, _ = min(own, key=lambda rule: rule[1])
    for x0, _, x1, _ in sorted(pieces := [rule for rule in under if abs(rule[1] - level) < 1.2]):
        right = max(right, x1) if x0 < right + 1.2 else right
    for x0, _, x1, _ in sorted(pieces, reverse=True):
        left = min(left, x0) if x1 > left - 1.2 else left
    height = line.bottom - 0.5 * line.size
    for x0, top, x1, bottom in rules:
        if top < height < bottom and x1 - x0 < bottom - top:
            left, right = (max(left, x0), right) if x0 < phrase.middle else (left, min(right, x1))
    inside = [other for other in line.phrases if left < other.middle < right]
    if len(inside) > 1 or not (abs(phrase.middle - (left + right) / 2) < 0.06 * (right - left) + 6):
        return None
    covered = [at for at, column in enumerate(columns) if left < column.x1 - 3 and column.x1 - 14 < right]
    is_only_underlined = abs(left - phrase.x0) < 2 and abs(right - phrase.x1) < 4
    return range(covered[0], covered[-1] + 1) if covered and not is_only_underlined else None


def repeated_runs(phrases: list[Phrase], under: list[str], zones: list[Extent]) -> list[range]:
    """Where the headings `under` them repeat, as two years do for each plan, each phrase has one round."""
    if len({phrase.text for phrase in phrases}) < max(len(phrases), 2) or under[0] not in under[1:]:
        return []
    size = under.index(under[0], 1)
    runs = [range(at * size, (at + 1) * size) for at in range(len(phrases))]
    if size < 2 or not all(under[:size]) or under[: runs[-1].stop] != under[:size] * len(runs):
        return []
    is_over = all(
        zones[run[0]][0] < phrase.middle < zones[run[-1]][1]
        for phrase, run in zip(phrases, runs, strict=True)
    )
    return runs if is_over else []


def spread(phrases: list[Phrase], columns: list[Column], extents: list[Extent]) -> dict[Phrase, range]:
    """Each heading of a line with the run of columns over which it is best centred."""
    if len(phrases) > len(columns) or len(columns) > 16:
        return {}
    if len(phrases) == len(columns):
        return {phrase: range(at, at + 1) for at, phrase in enumerate(phrases)}

    @cache
    def best(done: int, start: int) -> tuple[float, tuple[range, ...]]:
        if done == len(phrases):
            return _UNCOVERED * (len(columns) - start), ()
        options = []
        room = len(columns) - (len(phrases) - done - 1)
        for first in range(start, room):
            for end in range(first + 1, room + 1):
                off = _off_centre(phrases[done], range(first, end), columns, extents)
                if off < 70 or end == first + 1:
                    cost, rest = best(done + 1, end)
                    cost += off + off**2 / 20 + _UNCOVERED * (first - start)
                    options.append((cost, (range(first, end), *rest)))
        return min(options, key=lambda option: option[0])

    return dict(zip(phrases, best(0, 0)[1], strict=True))


def _off_centre(phrase: Phrase, run: range, columns: list[Column], extents: list[Extent]) -> float:
    right = columns[run[-1]].x1
    lefts = (columns[run[0]].x0 - 8, extents[run[0]][0])
    return min(abs((left + right) / 2 - phrase.middle) for left in lefts)


def is_shared(
    phrase: Phrase, at: int, run: range, columns: list[Column], extents: list[Extent], below: list[Line]
) -> bool | None:
    """As against the top line of one column's heading. None where it is centred on both."""
    own = columns[at]
    if find_dates(phrase.text) or find_scale(phrase.text):
        return True
    under = [one for line in below[:2] for one in line.phrases if one.x0 < phrase.x1 and phrase.x0 < one.x1]
    in_line = any(abs(one.middle - phrase.middle) < 2 or abs(one.x1 - phrase.x1) < 1 for one in under)
    cell = own.x1 - (columns[at - 1].x1 if at else min(extents[0][0], own.x0 - 45))
    width = phrase.x1 - phrase.x0
    runs_on = bool(in_line and (DANGLING.search(phrase.text) or under[0].text[0].islower()))
    if runs_on:
        return width > cell + (columns[at + 1].x0 - own.x1 if at + 1 < len(columns) else 40)
    if width > (cell + 12 if in_line else min(cell + 12, 1.5 * (own.x1 - own.x0) + 45)):
        return True
    is_flush = any(abs(one.x1 - phrase.x1) < 1 for one in under)
    if is_flush or (in_line and (len(run) % 2 == 0 or at != run[len(run) // 2])):
        return False
    off_run, off_own = (_off_centre(phrase, one, columns, extents) for one in (run, range(at, at + 1)))
    if not in_line and off_run < off_own - 5:
        return True
    # A heading's own lines follow each other without a gap.
    next_line = next((line for line in below if any(one in under for one in line.phrases)), None)
    is_apart = next_line is not None and next_line.bottom - phrase.words[0].bottom > 1.95 * next_line.size
    return True if is_apart and off_run < 14 else None
