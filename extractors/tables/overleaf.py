"""What the first table of a page takes from the foot of the page before."""

from extractors.tables.columns import is_over_figures, zones_of
from extractors.tables.continuation import go_on_from, is_headed
from extractors.tables.head import find_head
from extractors.tables.headings import assign_headings
from extractors.tables.model import Layout, Line, Table
from extractors.tables.notes import intro_of, is_title
from extractors.tables.spans import no_rules

_FOOT = 4  # lines that a page's footer may have


def running_heads(lines: list[Line], before: Layout) -> int:
    """How many of the first lines also stand at the head of the page before, above any table."""
    others = before.lines[: before.tables[0].top if before.tables else None][:10]
    for at, line in enumerate(lines):
        if line.entries or not any(_is_same(line, other) for other in others):
            return at
    return len(lines)


def _is_same(line: Line, other: Line) -> bool:
    return abs(line.bottom - other.bottom) < 3 and line.text == other.text


def take_from_page_before(table: Table, before: Layout, lines: list[Line], width: float) -> None:
    """The rest of the table; or else its headings or the sentence that leads to it, cut off by the page."""
    rest = before.lines[before.tables[-1].bottom if before.tables else 0 :]
    rest = [line for line in rest if not any(_is_same(line, other) for other in lines[-_FOOT:])]
    starts_page = table.top <= running_heads(lines, before)
    if starts_page and not is_headed(table) and _take_cut_off_headings(table, rest, width):
        return
    last = next((at for at in range(len(rest) - 1, -1, -1) if rest[at].prose), None)
    if last is not None and len(rest) - last <= _FOOT and rest[last].text.endswith(":"):
        table.intro = intro_of(rest[: last + 1])
    elif before.tables:
        go_on_from(table, before.tables[-1])


def _take_cut_off_headings(table: Table, rest: list[Line], width: float) -> bool:
    first_row = table.rows[0].line
    zones = zones_of(table.columns, max((phrase.x1 for phrase in first_row.phrases), default=0.0))
    for end in range(len(rest), max(len(rest) - _FOOT, 0), -1):
        over = [phrase for phrase in rest[end - 1].phrases if is_over_figures(phrase, zones)]
        if len(over) >= max(2, 0.7 * len(zones)) and not rest[end - 1].prose:
            head = find_head(rest[:end], first_row, table.columns, zones, width)
            table.stub = assign_headings(head.headings, table.columns, zones, {}, no_rules)
            above = rest[max(head.top - 7, 0) : head.top]
            table.titles = (*table.subtitles, *(line.text for line in reversed(above) if is_title(line)))
            table.intro = intro_of(above)
            return True
    return False
