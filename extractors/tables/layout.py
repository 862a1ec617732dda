"""A page's words into tables, each with the titles and notes around it."""

import re
from dataclasses import dataclass, replace

from extractors.pdf.words import Word, into_lines
from extractors.tables.gutters import in_reading_order
from extractors.tables.headings import Zone, assign_headings, find_columns, is_over_figures, zones_of
from extractors.tables.lines import phrases_of, read_line
from extractors.tables.model import Cell, Column, Line, Table
from extractors.tables.notes import footnotes_of, intro_of, is_prose, is_title
from extractors.tables.stubs import read_rows
from extractors.text.dates import find_dates
from extractors.text.scales import find_scale

_PERCENT_HEADING = re.compile(r"%|\bpercent|\brate\b|\bratio\b", re.IGNORECASE)
_TEXT_VALUE = re.compile(r"n/?a|none|never|infinite|yes|no|[\d.]+ (?:years?|yrs?\.?)|[$%-]", re.IGNORECASE)


@dataclass(slots=True)
class Layout:
    page: int
    lines: list[Line]
    tables: list[Table]


def read_layout(
    page: int, words: list[Word], size: tuple[float, float], before: Layout | Table | None = None
) -> Layout:
    """`before` is the page before, which this page may continue."""
    if isinstance(before, Layout):
        before = before.tables[-1] if before.tables else None
    lines = [read_line(line) for line in in_reading_order(into_lines(words), size[0])]
    lines = _without_stray_figures(lines, size)
    runs = _runs(lines)
    tables: list[Table] = []
    titles_so_far: tuple[str, ...] = ()
    for at, (start, end) in enumerate(runs):
        lead = lines[runs[at - 1][1] if at else 0 : start]
        tail = lines[end : runs[at + 1][0] if at + 1 < len(runs) else len(lines)]
        table, above = _read_table(page, lead, lines[start:end], tail, size[0])
        table.top, table.bottom = start - len(lead) + len(above), end
        _read_surroundings(table, above, tail, titles_so_far)
        earlier = tables[-1] if tables else before
        if earlier and not any(map(is_prose, above)):
            _continue(table, earlier)
        table.footnotes = footnotes_of(lines[end:])
        titles_so_far = (*table.titles, *table.page_titles)
        tables.append(table)
    return Layout(page, lines, tables)


def _without_stray_figures(lines: list[Line], size: tuple[float, float]) -> list[Line]:
    """Page numbers go, and rates that stand under a heading, as in "1% Decrease / (6.5%)", join it."""
    kept: list[Line] = []
    for line in lines:
        figures = [entry.word for entry in line.entries if not entry.figure.dash]
        if len(figures) == 1 and figures[0].text.isdigit() and _is_in_margin(figures[0], size):
            line.entries = []
        elif line.entries and not line.phrases and all(entry.figure.percent for entry in line.entries):
            above = kept[-1] if kept else line
            if not above.entries and len(above.phrases) > 1:
                line.phrases, line.entries = phrases_of(line.words), []
        elif line.entries and _has_rates_in_headings(line):
            line.phrases, line.entries = phrases_of(line.words), []
        if line.phrases or line.entries:
            kept.append(line)
    return kept


def _has_rates_in_headings(line: Line) -> bool:
    in_brackets = all(entry.figure.percent and entry.word.text[0] == "(" for entry in line.entries)
    return in_brackets and sum("%" in word.text for word in line.words) > len(line.entries)


def _is_in_margin(word: Word, size: tuple[float, float]) -> bool:
    return not (40 < word.x0 < size[0] - 36 and 50 < word.bottom < size[1] - 62)


def _runs(lines: list[Line]) -> list[tuple[int, int]]:
    """From each table's first row of figures to just past its last."""
    runs: list[tuple[int, int]] = []
    left = 0.0
    for at, line in enumerate(lines):
        if not line.entries:
            continue
        if runs and not _interrupts(lines[runs[-1][1] - 1 : at + 1], min(left, line.entries[0].left)):
            runs[-1] = runs[-1][0], at + 1
            left = min(left, line.entries[0].left)
        else:
            runs.append((at, at + 1))
            left = line.entries[0].left
    return runs


def _interrupts(lines: list[Line], figures_left: float) -> bool:
    """Whether what lies between the first and last of these lines ends a table."""
    if lines[-1].bottom < lines[0].bottom or len(lines) > 8:
        return True
    for line in lines[1:-1]:
        over = [
            phrase.text
            for phrase in line.phrases
            if phrase.middle > figures_left - 5 and phrase.x0 > figures_left - 60
        ]
        is_row_of_words = len(over) < len(line.phrases) and (
            all(map(_TEXT_VALUE.fullmatch, over))
            or (len(over) > 1 and len(set(over)) == 1 and not find_dates(over[0]))
        )
        if over and not is_row_of_words and not all(map(_TEXT_VALUE.fullmatch, over)):
            return True
        if is_prose(line) and line.words[-1].x1 > figures_left + 30:
            return True
    return False


def _read_table(
    page: int, lead: list[Line], body: list[Line], tail: list[Line], width: float
) -> tuple[Table, list[Line]]:
    """Also returns the lines of `lead` that are above its headings."""
    found = find_columns([line for line in body if line.entries])
    columns = [column for column, _ in found]
    ends = [line.phrases[-1].x1 for line in body if line.entries and line.phrases]
    zones = zones_of(columns, max(ends, default=0.0))
    top, stub_start = _heading_extent(lead, body[0], zones)
    top = max((at + 1 for at in range(top, stub_start - 1) if _is_subtitle(lead[at], width)), default=top)
    stub = assign_headings(lead[top:stub_start], columns, zones)
    last_words = [line for line in tail[:1] if 0 < line.bottom - body[-1].bottom < 1.3 * line.size]
    labels = [_left_part(line, zones) for line in (*lead[stub_start:], *body, *last_words)]
    table = Table(page, read_rows([line for line in labels if line.phrases or line.entries]), columns, stub)
    column_of = {entry: column for column, entries in found for entry in entries}
    for row in table.rows:
        for entry in row.line.entries:
            column = column_of[entry]
            cell = Cell(table, row, column, entry)
            cell.percent = _is_percent(cell)
            row.cells.append(cell)
            column.cells.append(cell)
    return table, lead[:top]


def _is_subtitle(line: Line, width: float) -> bool:
    """Centred on the page just above the headings, it looks like part of a middle column's."""
    if len(line.phrases) != 1 or abs(line.phrases[0].middle - width / 2) > 14:
        return False
    is_long = len(line.words) > 3 and line.words[-1].text.lower() not in ("for", "of", "by", "to")
    return is_long or find_scale(line.text) is not None


def _left_part(line: Line, zones: list[Zone]) -> Line:
    if line.entries:
        return line
    return replace(line, phrases=[phrase for phrase in line.phrases if not is_over_figures(phrase, zones)])


def _heading_extent(lead: list[Line], first_row: Line, zones: list[Zone]) -> tuple[int, int]:
    """Where in `lead` the column headings start, and where the labels under them do."""

    def heads_columns(line: Line) -> bool:
        return not is_prose(line) and any(is_over_figures(phrase, zones) for phrase in line.phrases)

    def is_label(at: int) -> bool:
        line, below = lead[at], (*lead, first_row)[at + 1]
        in_stub = line.words[-1].x1 < zones[0][1] or (
            not is_prose(line) and line.indent <= first_row.indent + 2
        )
        return (
            in_stub
            and not heads_columns(line)
            and 0 <= below.bottom - line.bottom < 5 * line.size
            and not line.text.endswith(".")
        )

    end = len(lead)
    while end and len(lead) - end < 6 and is_label(end - 1):
        end -= 1
    if not end or not heads_columns(lead[end - 1]):
        near = [at for at in range(end, len(lead)) if len(lead) - at <= 2 and not is_prose(lead[at])]
        return (near[0], near[0]) if near else (len(lead), len(lead))
    top = end - 1
    while top and end - top < 14:
        line, below = lead[top - 1], lead[top]
        several = len(line.phrases) > 1 and heads_columns(line)
        drop = (below.bottom - line.bottom) / line.size
        if not 0 <= drop < (3.2 if several else 2.3) or line.size > 1.15 * max(below.size, first_row.size):
            break
        in_stub = top > 1 and drop < 1.6 and line.words[-1].x1 < zones[0][0] and heads_columns(lead[top - 2])
        centred_title = not several and line.indent < zones[0][0] - 10
        if not in_stub and (not heads_columns(line) or centred_title):
            break
        top -= 1
    if end - top == 1 and len(lead[top].phrases) == 1 and lead[top].indent < zones[0][0] - 10:
        return end, end
    return top, end


def _is_percent(cell: Cell) -> bool:
    figure, above = cell.entry.figure, cell.column.cells[-1:]
    if figure.percent or figure.dollars or abs(figure.number) >= 1000:
        return figure.percent
    if above and above[0].percent and (figure.decimals == above[0].entry.figure.decimals or figure.dash):
        return True
    beside = cell.row.cells[-1:]
    if (
        beside
        and beside[0].percent
        and figure.decimals
        and figure.decimals == beside[0].entry.figure.decimals
    ):
        return True
    return bool(figure.decimals and _PERCENT_HEADING.search(cell.column.heading))


def _read_surroundings(table: Table, above: list[Line], tail: list[Line], earlier: tuple[str, ...]) -> None:
    headings = [line for line in reversed(above) if is_title(line)]
    near = [line for line in reversed(above[-7:]) if line in headings] or headings[:1]
    table.titles = tuple(line.text for line in near)
    table.page_titles = (*(line.text for line in headings if line not in near), *earlier)[:24]
    table.intro = intro_of(above)
    table.notes = tuple(line.text for line in tail[:8])


def _continue(table: Table, earlier: Table) -> None:
    """A table with no headings of its own, in line with the one before, goes on from it."""
    pairs = [(column, _aligned(column, earlier)) for column in table.columns]
    if not all(other for _, other in pairs):
        return
    headed = (
        len({(column.heading, *column.above) for column in table.columns} - {("",)}) > len(table.columns) // 2
    )
    dated = any(find_dates(text) for column in table.columns for text in (column.heading, *column.above))
    if headed and (dated or table.page != earlier.page or table.titles):
        return
    if not headed:
        table.continues = earlier
        banners = tuple(dict.fromkeys(text for c in table.columns for text in (c.heading, *c.above) if text))
        table.titles = (*banners, *table.titles)
        table.stub = table.stub or earlier.stub
        if table.page != earlier.page:
            table.page_titles += earlier.titles
    for column, other in pairs:
        if other and headed:
            column.above += [text for text in (other.heading, *other.above) if find_dates(text)]
        elif other:
            column.heading, column.core = other.heading, other.core
            column.above, column.captioned = other.above, other.captioned


def _aligned(column: Column, table: Table) -> Column | None:
    return next((other for other in table.columns if abs(other.x1 - column.x1) < 9), None)
