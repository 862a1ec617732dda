"""A table made from the cells of a second cut, with the titles and notes that the first cut found."""

from collections.abc import Iterator
from dataclasses import replace

from extractors.pdf.words import Word, into_lines
from extractors.second_cut.cutters import Boxed, Cut, Cutter
from extractors.tables.assembly import add_cells
from extractors.tables.lines import phrases_of, read_line
from extractors.tables.model import Column, Entry, Layout, Line, Table
from extractors.tables.stubs import rows_of
from extractors.tables.wrapping import Label, join_wrapped


def covered_by(cut: Cut, layout: Layout) -> list[Table]:
    """The first cut's tables that lie within it."""
    top, bottom = cut[0][0].box[1], cut[-1][0].box[3] + 3
    left, right = min(row[0].box[0] for row in cut), max(row[-1].box[2] for row in cut)
    return [
        table
        for table in layout.tables
        if all(top < row.line.bottom < bottom for row in table.rows)
        and all(left < column.x1 < right + 5 for column in table.columns)
    ]


def rebuild(cut: Cut, first: list[Table], cutter: Cutter) -> Table | None:
    entries = {id(cell): _entries(cell) for row in cut for cell in row[1:]}
    body = [at for at, row in enumerate(cut) if any(entries[id(cell)] for cell in row[1:])]
    if not body:
        return None
    columns: dict[int, Column] = {}
    column_of: dict[Entry, Column] = {}
    for cell in (cell for row in cut for cell in row[1:] if entries[id(cell)]):
        column = columns.setdefault(round(cell.box[2]), Column(cell.box[0], cell.box[2]))
        column_of |= dict.fromkeys(entries[id(cell)], column)
    ordered = [columns[right] for right in sorted(columns)]
    start = body[0]
    while start and not any(cell.words and cell.box[0] >= ordered[0].x0 - 1 for cell in cut[start - 1]):
        start -= 1
    labels = [label for row in cut[start:] for label in _labels(row, entries, ordered[0].x0)]
    table = replace(first[0], rows=rows_of(labels), columns=ordered, bottom=first[-1].bottom, cut_by=cutter)
    table.notes, table.footnotes = first[-1].notes, first[-1].footnotes
    table.stub = _head(cut[:start], table) or table.stub
    if not any(column.heading for column in ordered):  # they stand above the ruled part, or on another page
        for column in ordered:
            for other in (one for one in first[0].columns if column.x0 < one.x1 <= column.x1 + 3):
                column.heading, column.core, column.above = other.heading, other.core, other.above
    add_cells(table, column_of)
    return table


def _entries(cell: Boxed) -> list[Entry]:
    """One for each of its lines, if all are figures."""
    lines = [read_line(words) for words in into_lines(cell.words)]
    figures = [line.entries[0] for line in lines if len(line.entries) == 1 and not line.phrases]
    return figures if len(figures) == len(lines) else []


def _head(rows: Cut, table: Table) -> str:
    """Gives the columns their headings, and returns the stub's."""
    stub = []
    for row in rows:
        for cell in row:
            text = _text(cell.words)
            under = [one for one in table.columns if cell.box[0] < (one.x0 + one.x1) / 2 < cell.box[2]]
            if len(under) == 1:
                under[0].heading = under[0].core = f"{under[0].heading} {text}".strip()
            elif under and text:
                for column in under:
                    column.above.insert(0, text)
            elif cell.box[2] <= table.columns[0].x0 + 1:
                stub.append(text)
    return " ".join(filter(None, stub))


def _labels(row: list[Boxed], entries: dict[int, list[Entry]], edge: float) -> Iterator[Label]:
    """One for a ruled row, however its label wraps; several where rules part only the columns."""
    words = [word for cell in row if cell.box[0] < edge - 1 for word in cell.words]
    figures = [entry for cell in row[1:] for entry in entries[id(cell)]]
    if any(len(entries[id(cell)]) > 1 for cell in row[1:]):
        levels = sorted({word.line for word in (*words, *(entry.word for entry in figures))})
        yield from join_wrapped(
            [
                _line([word for word in words if word.line == at], [e for e in figures if e.word.line == at])
                for at in levels
            ]
        )
    elif words or figures:
        line = _line(words, figures)
        line.worded = not figures and any(cell.words for cell in row if cell.box[0] >= edge - 1)
        yield Label(line, line.text, line.indent, bool(line.numbering), line.marks, line)


def _line(words: list[Word], entries: list[Entry]) -> Line:
    every = [*words, *(entry.word for entry in entries)]
    read = read_line(words or every)
    label = [word for word in words if not word.raised][bool(read.numbering) :]
    return Line(every, phrases_of(label), entries, read.indent, read.numbering, read.marks)


def _text(words: list[Word]) -> str:
    return " ".join(word.text for word in words if not word.raised)
