"""The columns of a table, from where its figures stand."""

from itertools import pairwise

from extractors.tables.model import Column, Entry, Line, Phrase

Zone = tuple[float, float]  # the stretch of the page's width in which a column's heading is centred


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
    reach = 45.0
    if inner:  # its cell is about as wide as the next
        blank = columns[1].x1 - first.x1 - (first.x1 - first.x0)
        reach = max(min(columns[1].x0 - first.x1, 45), min(blank, 65), 20)
    start = min(max(first.x0 - reach, (labels_end + first.x0) / 2 - 8), first.x0 - 4)
    return list(pairwise([start, *inner, last.x1 + 18]))


def widen_first_zone(zones: list[Zone], above: Line, first: Column, labels_end: float) -> None:
    """A heading on one line may be far wider than the figures under it."""
    if len(above.phrases) == len(zones) + 1 and not above.prose:
        heading = above.phrases[1]
        if labels_end < heading.x0 < first.x0 < heading.x1 + 25:
            zones[0] = min(zones[0][0], heading.x0), zones[0][1]


def is_over_figures(phrase: Phrase, zones: list[Zone]) -> bool:
    return phrase.middle > zones[0][0] and phrase.x0 > zones[0][0] - 45


def find_empty_columns(headings: list[Line], columns: list[Column], labels_end: float) -> list[Column]:
    """Headings with no figure under them, which would otherwise be given to a neighbour."""

    def over(line: Line) -> list[Phrase]:
        has_stub = line.phrases[0].x0 < labels_end
        return [one for one in line.phrases if one.x0 > (labels_end + 4 if has_stub else columns[0].x0 - 45)]

    def distance(phrase: Phrase, column: Column) -> float:
        return abs(phrase.middle - (column.x0 + column.x1) / 2 + 4)

    phrases = [one for one in max(map(over, reversed(headings)), key=len, default=[]) if one.text not in "$%"]
    taken = {min(phrases, key=lambda phrase: distance(phrase, column)) for column in columns if phrases}
    if len(taken) < len(columns):
        return []
    return [
        Column(phrase.x0, phrase.x1)
        for phrase in phrases
        if phrase not in taken
        and len(phrase.text) > 2
        and not any(phrase.x0 < column.x1 + 4 and column.x0 - 4 < phrase.x1 for column in columns)
    ]


def join_staggered(found: list[tuple[Column, list[Entry]]], lines: list[Line]) -> None:
    """Accountants set terms in an inner column and their totals in an outer one, under one heading."""
    line_of = {entry: line for line in lines for entry in line.entries}
    for at in range(len(found) - 1, 0, -1):
        (inner, terms), (outer, totals) = found[at - 1 : at + 1]
        texts = [{column.heading, *column.above} - {""} for column in (inner, outer)]
        if texts[0] != texts[1] or {line_of[one] for one in terms} & {line_of[one] for one in totals}:
            continue
        kept = inner if inner.heading else outer
        if kept.above and not kept.heading:
            kept.heading = kept.core = kept.above.pop(0)
        kept.x0, kept.x1 = inner.x0, outer.x1
        found[at - 1 : at + 1] = [(kept, terms + totals)]
