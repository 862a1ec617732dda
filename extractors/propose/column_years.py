"""The years and dates that a table prints over its columns and beside its rows."""

from collections.abc import Iterator

from actuarial.fields import Source
from extractors.tables.model import Cell
from extractors.text.dates import find_dates


def latest_year(cell: Cell) -> int:
    return max(years_of_columns(cell), default=0)


def years_of_columns(cell: Cell) -> list[int]:
    texts = (text for column in cell.table.columns for text in (column.heading, *column.above))
    return [year for text in texts for year in years_in(text)]


def column_texts(cell: Cell, source: Source) -> Iterator[str]:
    column = cell.column
    wanted = "measure" if source == "statements" else "valuation"
    for word in (wanted, "measure"):  # the other caption is the date of the employer's report
        yield from (text for caption, text in column.captioned if word in caption.lower())
    for caption, text in column.captioned:
        if caption.lower().startswith("plan year") and len(set(years_in(column.heading))) > 1:
            yield text  # beside the employer's fiscal year
    yield " ; ".join((column.heading, *(text for text in column.above if not _dates_report(text, cell))))


def _dates_report(above: str, cell: Cell) -> bool:
    """The last line of a title may stand close over columns that each have a year of their own."""
    if not (years := years_in(above)) or not years_in(cell.column.heading):
        return False
    under = {year for one in cell.table.columns if above in one.above for year in years_in(one.heading)}
    return len(under) > 1 and min(under) < max(years) >= max(under)


def years_in(text: str) -> list[int]:
    return [when.year for when in find_dates(text) if when.year]


def years_of_rows(cell: Cell) -> list[int]:
    return [max(own) for one in cell.column.cells if (own := years_in(one.row.label))]
