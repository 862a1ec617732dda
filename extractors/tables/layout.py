"""A page's words into tables, each with the titles and notes around it."""

from functools import cache, partial
from itertools import takewhile

from extractors.pdf import Pdf
from extractors.pdf.ruling import rules_of
from extractors.pdf.words import Word, into_lines
from extractors.tables.assembly import read_table
from extractors.tables.continuation import go_on_from, is_headed, join, take_from_twin
from extractors.tables.facing import captions_opposite, find_opposites, take_labels
from extractors.tables.gutters import in_reading_order
from extractors.tables.headings import add_captioned_rows
from extractors.tables.model import Layout, Line, Table
from extractors.tables.notes import footnotes_of, intro_of, is_one_plans_scale, is_schedule_title, is_title
from extractors.tables.overleaf import running_heads, take_from_page_before
from extractors.tables.paragraphs import mark_prose
from extractors.tables.runs import find_runs
from extractors.tables.spans import Rules, no_rules
from extractors.tables.strays import is_page_number, without_strays
from extractors.text.scales import find_scale

__all__ = ["Layout", "lay_out_page", "read_layout"]


def lay_out_page(pdf: Pdf, page: int, before: Layout | None = None) -> Layout:
    return read_layout(page, pdf.words(page), pdf.size(page), before, partial(rules_of, pdf, page))


def read_layout(
    page: int,
    words: list[Word],
    size: tuple[float, float],
    before: Layout | None = None,
    rules: Rules = no_rules,
) -> Layout:
    """`before` is the page before, which this page may continue."""
    before = before or Layout(page - 1, [], [])
    rules = cache(rules)
    lines = in_reading_order(into_lines(words), size[0])
    rows = [line for line in lines if line.entries and not is_page_number(line, size)]
    opposites = find_opposites(rows, before)
    lines = without_strays(lines, size, opposites)
    mark_prose(lines)
    repeated = running_heads(lines, before)
    runs = find_runs(lines, opposites)
    tables: list[Table] = []
    for at, (start, end) in enumerate(runs):
        earlier = tables[-1] if tables else None
        floor = earlier.bottom if earlier else 0
        tail = lines[end : runs[at + 1][0] if at + 1 < len(runs) else len(lines)]
        lead = lines[max(floor, min(repeated, start)) : start]
        opposite = opposites.get(lines[start])
        captions = captions_opposite(lead, opposite, before) if opposite else {}
        table, head = read_table(page, lead, lines[start:end], tail, size[0], captions, rules)
        table.top, table.bottom = start - len(lead) + head, end
        _read_surroundings(table, lines[floor : table.top], tail, earlier)
        if earlier:
            between = earlier.notes[: table.top - floor]  # the rest is this table's head
            earlier.notes = tuple(takewhile(lambda text: not is_schedule_title(text), between))
        table.footnotes = footnotes_of(lines[end:])
        marks = (
            mark for line in lines[floor : table.top] if line.text in table.titles for mark in line.marks
        )
        table.title_note = " ".join(table.footnotes.get(mark, "") for mark in marks).strip()
        follows_on = not any(line.prose for line in lines[max(floor, repeated) : table.top])
        if first_half := take_labels(table, opposites):
            join(table, first_half)
        elif follows_on and earlier:
            go_on_from(table, earlier)
        elif follows_on:
            take_from_page_before(table, before, lines, size[0])
        tables.append(table)
    for at, table in enumerate(tables, 1):
        add_captioned_rows(table, lines[table.bottom : tables[at].top if at < len(tables) else None])
        if not is_headed(table):
            take_from_twin(table, tables)
    return Layout(page, lines, tables)


def _read_surroundings(table: Table, above: list[Line], tail: list[Line], earlier: Table | None) -> None:
    headings = [line for line in reversed(above) if is_title(line)]
    near = [line for line in reversed(above[-7:]) if line in headings] or headings[:1]
    further = (*earlier.titles, *earlier.page_titles) if earlier else ()
    table.titles = (*table.subtitles, *(line.text for line in near))
    table.page_titles = (
        *(line.text for line in headings if line not in near),
        *(text for text in further if earlier and text not in _own_titles(earlier, near)),
    )[:24]
    table.intro = intro_of(above) or next((line.text for line in above[-2:] if find_scale(line.text)), "")
    table.is_led_in = table.intro.endswith(":") and not table.subtitles and not is_title(above[-1])
    table.notes = tuple(line.text for line in tail[:8])


def _own_titles(earlier: Table, next_titles: list[Line]) -> tuple[str, ...]:
    """Those that do not reach the next table."""
    last = earlier.titles[:1] if next_titles and len(earlier.titles) > 1 else ()
    return (*earlier.subtitles, *filter(is_one_plans_scale, last))
