"""What a table takes from another: from the part that it goes on from, or from its twin."""

import re
from collections.abc import Iterable
from dataclasses import replace

from extractors.tables.model import Column, Table
from extractors.tables.notes import CONTINUED, is_caption
from extractors.text.dates import find_dates, without_dates
from extractors.text.labels import plain
from extractors.text.scales import find_scale

_IN_LINE = 9.0  # points between the right edges of a column and its continuation
_SCHEDULE = re.compile(r"(?:combining )?(?:schedule|statement|summary)s? of ", re.IGNORECASE)

Pairs = list[tuple[Column, Column]]


def is_headed(table: Table) -> bool:
    return sum(bool(column.heading or column.above) for column in table.columns) > len(table.columns) // 2


def _has_only_column_numbers(table: Table) -> bool:
    return all(re.fullmatch(r"(?:\(\d\))?", text.strip()) for text in _headings(table))


def go_on_from(table: Table, earlier: Table) -> None:
    """Links the two if they are one table. No prose stands between them."""
    new_titles = _new_titles(table, earlier)
    _lift_shared_name(table, earlier, new_titles)
    if not is_headed(table) or (table.page != earlier.page and _has_only_column_numbers(table)):
        pairs = _in_line(table, earlier, is_untitled=not new_titles)
        if pairs and _may_share_headings(table, earlier, new_titles):
            _take_headings(table, pairs)
            join(table, earlier, new_titles)
            if not new_titles:
                _take_parents(table, earlier)
    elif not new_titles and plain(CONTINUED.sub("", table.stub)) in ("", plain(earlier.stub)):
        same_headings = _headings(table) == _headings(earlier)
        if _same_rows(table, earlier) and not same_headings and _same_sections(table, earlier):
            join(table, earlier)  # more years, or more funds
        elif same_headings and table.page != earlier.page and not _same_rows(table, earlier):
            join(table, earlier)
            _take_parents(table, earlier)
    if is_headed(table) and table.page == earlier.page and not (new_titles or table.continues):
        _take_dates(table, earlier)


def _lift_shared_name(table: Table, earlier: Table, new_titles: list[str]) -> None:
    """A name over all the columns is a title, where the table above has the same headings under its own."""
    outermost = {column.above[-1] if column.above else "" for column in table.columns}
    name = outermost.pop()
    if new_titles or outermost or not name or find_dates(name) or not _has_dated_rows(table):
        return
    if earlier.titles and not any(column.above for column in earlier.columns):
        for column in table.columns:
            column.above.pop()
        table.titles = (name, *table.titles)
        new_titles.append(name)


def join(table: Table, earlier: Table, new_titles: Iterable[str] = ()) -> None:
    """With a title of its own it is another block of the same table, perhaps another plan's."""
    table.continues = earlier
    table.stub = table.stub or earlier.stub
    table.intro = table.intro or earlier.intro
    table.footnotes = earlier.footnotes | table.footnotes
    if own := tuple(new_titles):
        further = (*table.titles, *(text for text in earlier.titles if text not in earlier.subtitles))
        table.titles = own
    else:
        further = ()
        table.titles = tuple(dict.fromkeys((*table.subtitles, *earlier.titles, *table.titles)))
        table.subtitles = table.subtitles or earlier.subtitles
    wider = dict.fromkeys((*further, *earlier.page_titles, *table.page_titles))
    table.page_titles = tuple(text for text in wider if text not in table.titles)[:24]
    if table.page != earlier.page:
        table.notes = (*filter(find_scale, earlier.notes[:3]), *table.notes, *earlier.notes)


def take_from_twin(table: Table, others: Iterable[Table]) -> None:
    """A table without headings has those of one with the same rows and the same kinds of column."""
    for other in others:
        is_alike = len(table.columns) > 1 and len(table.rows) > 1 and _kinds(table) == _kinds(other)
        if is_alike and is_headed(other) and _same_rows(table, other):
            everywhere = set.intersection(*(set(column.above) for column in other.columns))
            own = [replace(c, above=[a for a in c.above if a not in everywhere]) for c in other.columns]
            _take_headings(table, list(zip(table.columns, own, strict=True)))
            return


def _new_titles(table: Table, earlier: Table) -> list[str]:
    """Running heads and a title repeated with "(continued)" say nothing new."""
    known = {_bare(text) for text in (*earlier.titles, *earlier.page_titles)} | {""}
    if table.page == earlier.page:
        known = {_bare(text) for text in earlier.titles} | {""}
    return [text for text in table.titles if _bare(text) not in known]


def _bare(title: str) -> str:
    """Without "(continued)", and without a page number."""
    words = plain(CONTINUED.sub(" ", title)).split()
    return " ".join(word for word in words if word != "page" and not (word.isdigit() and len(word) < 4))


def _may_share_headings(table: Table, earlier: Table, new_titles: list[str]) -> bool:
    is_overleaf = table.page != earlier.page
    if _is_dated_otherwise(table, earlier, new_titles):
        return False
    if _same_rows(table, earlier):
        return True
    if is_overleaf and len(table.columns) <= len(earlier.columns) / 2:
        return False
    if not new_titles:
        return True
    if any(map(is_caption, new_titles)) or _has_dated_rows(table) != _has_dated_rows(earlier):
        return False
    if is_overleaf and (any(map(_SCHEDULE.match, new_titles)) or not _has_dated_rows(table)):
        return False
    return len(table.columns) >= len(earlier.columns) / 2


def _is_dated_otherwise(table: Table, earlier: Table, new_titles: list[str]) -> bool:
    """Its own title gives one date, where each of the earlier columns has another."""
    own = {when.year for text in (*new_titles, *table.rows[0].sections) for when in find_dates(text)} - {None}
    years = {when.year for text in _headings(earlier) for when in find_dates(text)} - {None}
    return (
        bool(own) and len(years) > 1 and not (years <= own or len(table.columns) >= len(earlier.columns) > 2)
    )


def _in_line(table: Table, earlier: Table, *, is_untitled: bool = False) -> Pairs:
    """Overleaf the margin may differ, and a word processor may fit the columns to what they hold."""
    known = (*earlier.columns, *earlier.empty_columns)
    pairs = [
        (column, other)
        for column in table.columns
        for other in [min(known, key=lambda other: abs(other.x1 - column.x1))]
        if abs(other.x1 - column.x1) < _IN_LINE
        or abs(other.x0 + other.x1 - column.x0 - column.x1) < _IN_LINE
        or (not other.cells and other.x0 < column.x1 and column.x0 < other.x1)
    ]
    if len(pairs) == len(table.columns) or len(pairs) >= max(3, len(table.columns) - 1):
        return pairs
    if table.page == earlier.page or len(table.columns) < 2 or _kinds(table) != _kinds(earlier):
        return []
    pairs = list(zip(table.columns, earlier.columns, strict=True))
    shifts = [column.x1 - other.x1 for column, other in pairs]
    is_series = len(pairs) > 2 and (is_untitled or (_has_dated_rows(table) and _has_dated_rows(earlier)))
    return pairs if is_series or max(shifts) - min(shifts) < _IN_LINE / 2 else []


def _take_headings(table: Table, pairs: Pairs) -> None:
    """A date in the table's own title replaces one that stood over all the columns."""
    dates = [{when for when in find_dates(" ; ".join((c.heading, *c.above))) if when.year} for _, c in pairs]
    is_redated = any(when.year for text in table.subtitles for when in find_dates(text))
    keep = without_dates if is_redated and all(one == dates[0] for one in dates) else str
    for column, other in pairs:
        column.heading, column.core = keep(other.heading).strip(), keep(other.core).strip()
        column.above = [text for text in map(keep, other.above) if text.strip()]
        column.captioned, column.marks = list(other.captioned), list(other.marks)


def _take_dates(table: Table, earlier: Table) -> None:
    """Headings such as "Amount" and "Rate" may be printed again under dates that are not."""
    if any(find_dates(text) for text in _headings(table)):
        _take_names(table, earlier)
        return
    own = {column.heading for column in table.columns}
    known = {without_dates(column.heading).strip() for column in earlier.columns}
    if len(own) < len(table.columns) or len(own) == 1 or own <= known:
        for column, other in _in_line(table, earlier):
            column.above += [text for text in (other.heading, *other.above) if find_dates(text)]


def _take_names(table: Table, earlier: Table) -> None:
    """Or one date may be printed over every column, under names that are not printed again."""
    if len(table.columns) > 1 and len(set(_headings(table))) == 1:
        for column, other in _in_line(table, earlier):
            column.above += filter(None, [without_dates(text).strip() for text in (other.core, *other.above)])


def _take_parents(table: Table, earlier: Table) -> None:
    """A list that the page or a line of text broke off goes on under the same labels."""
    last = earlier.rows[-1]
    shift = table.columns[-1].x1 - earlier.columns[-1].x1 if table.page != earlier.page else 0.0
    if table.rows[0].sections or last.label.lower().startswith("total"):
        return
    for row in table.rows:
        if row.sections or row.line.indent - shift < last.line.indent - 6:
            break
        row.parents, row.sections = (*row.parents, *last.parents), last.sections


def _headings(table: Table) -> list[str]:
    return [" ".join((column.heading, *column.above)) for column in table.columns]


def _kinds(table: Table) -> list[bool]:
    """For each column, whether it holds percentages."""
    return [
        sum(cell.percent or 0 < abs(cell.number) <= 100 for cell in column.cells) > len(column.cells) / 2
        or all(cell.percent for cell in column.cells[:1])
        for column in table.columns
    ]


def _has_dated_rows(table: Table) -> bool:
    return sum(bool(find_dates(row.label)) for row in table.rows) > len(table.rows) / 2


def _same_rows(table: Table, other: Table) -> bool:
    mine, theirs = ({plain(row.label) for row in one.rows} - {""} for one in (table, other))
    return len(mine) > 1 and len(mine & theirs) >= 0.7 * max(len(mine), len(theirs))


def _same_sections(table: Table, other: Table) -> bool:
    mine, theirs = ({_bare(text) for text in one.rows[0].sections} for one in (table, other))
    return mine <= theirs
