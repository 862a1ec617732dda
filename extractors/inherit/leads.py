"""What the paragraph that leads to a table says of its scale and date, where the table is silent."""

from collections.abc import Iterable
from datetime import date
from functools import cache

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.outline.model import Outline
from extractors.outline.passages import Passage
from extractors.propose.candidate import Candidate
from extractors.tables.model import Cell, Table
from extractors.text.dates import find_dates, own_dates
from extractors.text.scales import find_scale

_SEVERAL_DATES = "date_unsure: the paragraph over its table counts members at several dates."


def follow_leads(candidates: Iterable[Candidate], outline: Outline) -> None:
    @cache
    def lead_to(table: Table) -> Passage | None:
        if table.continues and table.continues.page < table.page and table.intro == table.continues.intro:
            return lead_to(table.continues)
        above = [one for one in outline.passages if one.page == table.page and one.line < table.top]
        for passage in reversed(above):
            if passage.kind == "paragraph":
                return passage if passage.text.endswith(":") else None
            if any(line.entries for line in passage.lines[: table.top - passage.line]):
                break
        return None

    for one in candidates:
        if one.cell is None or one.rejected or (lead := lead_to(one.cell.table)) is None:
            continue
        if one.is_money and not one.scale_is_stated and (scale := find_scale(lead.sentences[-1])):
            one.scale, one.scale_is_stated = scale, True
        elif FIELDS[one.field].unit == "count" and not has_own_date(one.cell):
            days = _days_counted(lead)
            if len(set(map(closing_date, days))) > 1:
                one.date = days[0]  # the rule comes before its exceptions
                one.doubts.append(_SEVERAL_DATES)


def has_own_date(cell: Cell) -> bool:
    texts = (cell.column.heading, *cell.column.above, cell.row.label, *cell.row.parents, cell.table.stub)
    return any(map(find_dates, texts))


def _days_counted(lead: Passage) -> list[date]:
    said = (text for text in lead.sentences if "membership" in text.lower() or "count" in text.split())
    return [when.date for text in said for when in own_dates(text) if when.date]
