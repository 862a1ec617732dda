"""One table, put together from its lines: columns, headings, rows and cells."""

import re
from collections.abc import Mapping
from dataclasses import replace

from extractors.tables.columns import (
    Zone,
    find_columns,
    find_empty_columns,
    is_over_figures,
    join_staggered,
    widen_first_zone,
    zones_of,
)
from extractors.tables.head import find_head
from extractors.tables.headings import assign_headings
from extractors.tables.model import Cell, Column, Entry, Line, Row, Table
from extractors.tables.spans import Rules
from extractors.tables.stubs import read_rows, widen_totals
from extractors.tables.wrapping import SAME_INDENT, SHARE
from extractors.text.dates import find_dates

_PERCENT_HEADING = re.compile(r"%|\bpercent|\brate\b|\bratio\b", re.IGNORECASE)
_NAMES_STUB = re.compile(
    r"\b(?:date|years?|as of|item|description|category|type|thousands|millions|000s?)\b"
    r"|^(?:asset class|system|plan|fund|group|name|source)$",
    re.IGNORECASE,
)


def read_table(
    page: int,
    lead: list[Line],
    body: list[Line],
    tail: list[Line],
    width: float,
    captions: Mapping[Line, str],
    rules: Rules,
) -> tuple[Table, int]:
    """Also returns where in `lead` the table starts."""
    found = find_columns([line for line in body if line.entries])
    columns = [column for column, _ in found]
    ends = [line.phrases[-1].x1 for line in body if line.entries and line.phrases]
    labels_end = max((end for end in ends if end < columns[0].x1), default=max(ends, default=0.0))
    zones = zones_of(columns, labels_end)
    if lead:
        widen_first_zone(zones, lead[-1], columns[0], labels_end)
    head = find_head(lead, body[0], columns, zones, width)
    if empty := find_empty_columns(head.headings, columns, labels_end):
        columns = sorted([*columns, *empty], key=lambda column: column.x1)
        zones = zones_of(columns, labels_end)
        head = find_head(lead, body[0], columns, zones, width)
    stub = assign_headings(head.headings, columns, zones, captions, rules)
    join_staggered(found, body)
    labels = [_left_part(line, zones) for line in (*head.labels, *body, *_last_words(body[-1], tail))]
    labels = [line for line in labels if line.phrases or line.entries]
    rows = read_rows(labels)
    corner = [left for line in head.headings if (left := _left_part(line, zones)).phrases]
    if len(corner) == 1 and _heads_first_block(corner[0], labels[0], rows):
        rows = read_rows([corner[0], *labels])
        stub = ""
    table = Table(page, rows, [column for column, _ in found], stub, empty_columns=empty)
    table.subtitles = tuple(line.text for line in reversed(head.subtitles))
    add_cells(table, {entry: column for column, entries in found for entry in entries})
    return table, head.top


def add_cells(table: Table, column_of: Mapping[Entry, Column]) -> None:
    for row in table.rows:
        for entry in row.line.entries:
            cell = Cell(table, row, column_of[entry], entry)
            cell.percent = _is_percent(cell)
            row.cells.append(cell)
            cell.column.cells.append(cell)
    widen_totals(table.rows)


def _heads_first_block(corner: Line, first: Line, rows: list[Row]) -> bool:
    """A name such as "Tier 1" may be set level with the column headings, and head only the rows under it."""
    if _NAMES_STUB.search(corner.text) or find_dates(corner.text) or find_dates(rows[0].label):
        return False
    shift = first.indent - corner.indent
    return SAME_INDENT < shift < 30 or (abs(shift) < 30 and _has_blocks(rows))


def _has_blocks(rows: list[Row]) -> bool:
    first = rows[0]
    return any(row.label == first.label and len(row.sections) > len(first.sections) for row in rows[3:])


def _last_words(last_row: Line, tail: list[Line]) -> list[Line]:
    """The label of the last row may go on below its figures."""
    lines = [last_row]
    for line in tail[:3]:
        if not 0 < line.bottom - lines[-1].bottom < 1.45 * line.size or len(line.phrases) > 1:
            break
        lines.append(line)
    return lines[1:]


def _left_part(line: Line, zones: list[Zone]) -> Line:
    if line.entries:
        return line
    return replace(line, phrases=[phrase for phrase in line.phrases if not is_over_figures(phrase, zones)])


def _is_percent(cell: Cell) -> bool:
    figure, above = cell.entry.figure, cell.column.cells[-1:]
    if figure.percent or figure.dollars or abs(figure.number) >= 1000:
        return figure.percent
    if above and above[0].percent and (figure.decimals == above[0].entry.figure.decimals or figure.dash):
        return True
    beside = cell.row.cells[-1:] if not any(one.entry.figure.dollars for one in cell.column.cells[:1]) else []
    if (
        beside
        and beside[0].percent
        and figure.decimals
        and figure.decimals == beside[0].entry.figure.decimals
    ):
        return True
    is_said = _PERCENT_HEADING.search(cell.column.heading) or SHARE.fullmatch(cell.row.label)
    return bool(figure.decimals and is_said)
