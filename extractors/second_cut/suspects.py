"""Which tables are worth a second cut. Most reports have none."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from actuarial.fields import FIELDS, SIZE_FIELDS
from actuarial.needs import is_on_gasb_basis, unmet_needs
from actuarial.years import fiscal_year
from extractors.choose.proposals import Slot
from extractors.choose.verdicts import Verdict
from extractors.extraction import Box, Kind
from extractors.pdf import Pdf
from extractors.pdf.ruling import rules_of
from extractors.pdf.words import enclosing
from extractors.second_cut.signs import has_a_figure_across, has_a_label_astray, is_ragged, uprights_in
from extractors.tables.footing import sums_in
from extractors.tables.model import Layout, Table
from extractors.vocabulary.loading import read

Verdicts = Mapping[str, Mapping[Slot, Verdict]]

_TOTAL = re.compile(r"totals?\b", re.IGNORECASE)
_MOST_PAGES = 4
_MOST_LOOKED_AT = 8  # tables whose rules are counted


@dataclass(frozen=True, slots=True)
class Suspect:
    table: Table
    area: Box | None  # of a table without ruled cells


def find_suspects(pdf: Pdf, layouts: Mapping[int, Layout], verdicts: Verdicts, kind: Kind) -> list[Suspect]:
    """Tables that fail an identity, miss a total of their own, or name a figure that is lacking."""
    read_from = [
        (candidate.table, any(flag.startswith("does_not_add_up") for flag in verdict.flags))
        for own in verdicts.values()
        for verdict in own.values()
        for candidate in [verdict.winner.best]
        if candidate.table and verdict.flags
    ]
    failing = [table for table, fails in read_from if fails]
    doubted = [table for table, _ in read_from if _misses_its_total(table)]
    tables = dict.fromkeys((*failing, *doubted, *_naming(_lacking(verdicts, kind), layouts)))
    suspects: dict[int, Suspect] = {}
    rules: dict[int, list[Box]] = {}
    for table in list(tables)[:_MOST_LOOKED_AT]:
        if table.page not in rules:
            rules[table.page] = rules_of(pdf, table.page)
        if suspect := _suspect(table, layouts[table.page], rules[table.page], fails=table in failing):
            suspects.setdefault(table.page, suspect)
    return list(suspects.values())[:_MOST_PAGES]


def area_of(table: Table, layout: Layout) -> Box:
    words = [word for line in layout.lines[table.top : table.bottom] for word in line.words]
    x0, top, x1, bottom = enclosing(words)
    return x0 - 2, top - 2, x1 + 2, bottom + 2


def _suspect(table: Table, layout: Layout, rules: list[Box], *, fails: bool) -> Suspect | None:
    area = area_of(table, layout)
    if uprights := uprights_in(area, rules):
        lines = layout.lines[table.top : table.bottom + 1]
        may_differ = has_a_figure_across(table, uprights) or has_a_label_astray(table, lines, rules)
        return Suspect(table, None) if may_differ else None
    if fails and table.rows[0].line.words[0].from_ocr:
        return Suspect(table, None)  # any rules are in the picture
    return Suspect(table, area) if fails and is_ragged(table) else None


def _misses_its_total(table: Table) -> bool:
    totals = [row for row in table.rows[2:] if _TOTAL.fullmatch(row.label)]
    return any(
        not any(total is cell for total, _ in sums_in(cell.column))
        for row in totals
        for cell in row.cells
        if not cell.percent and cell.number and "average" not in cell.column.heading.lower()
    )


def _lacking(verdicts: Verdicts, kind: Kind) -> set[str]:
    """The needed amounts and rates that some plan lacks for its latest year."""
    lacking = set()
    for own in verdicts.values():
        year = max((fiscal_year(day) for field, day in own if field in SIZE_FIELDS), default=None)
        found = {field for field, day in own if year in (None, fiscal_year(day))}
        gasb = is_on_gasb_basis(kind, year or 0, found)
        lacking |= {need.fields(gasb=gasb)[0] for need in unmet_needs(found, gasb=gasb)}
    return {field for field in lacking if FIELDS[field].unit != "category"}


def _naming(fields: set[str], layouts: Mapping[int, Layout]) -> Iterator[Table]:
    """The tables among whose words one of the fields is named, wherever the first cut has put those."""
    names = [
        name
        for key, entry in read("likely_pages.toml").items()
        if isinstance(entry, dict) and fields.intersection(entry.get("fields", [key]))
        for name in entry["names"]
    ]
    for layout in layouts.values() if names else ():
        for table in layout.tables:
            text = " ".join(line.text for line in layout.lines[table.top : table.bottom + 1]).lower()
            if any(name in text for name in names):
                yield table
