"""Rows of dates in groups, each with its name printed once in a column to the left of the dates."""

import re
from itertools import pairwise

from extractors.tables.model import Row
from extractors.text.dates import find_dates, without_dates

_DATING = re.compile(r"\b(?:years?|end(?:ed|ing)|as of|at|dated?|valuation|fy|fiscal)\b|\d", re.IGNORECASE)


def name_dated_groups(rows: list[Row]) -> None:
    """The name becomes the parent of each row in its group, and leaves the label."""
    years = {row: year for row in rows if (year := _year_of(row))}
    names = {row: row.label.removesuffix(row.line.phrases[-1].text).strip() for row in years}
    named = [name for name in names.values() if name]
    if (
        not 0 < len(named) <= 2 * len(years) / 3
        or len(years) < len(rows) / 2
        or any(map(_DATING.search, named))
    ):
        return
    rises = sum(a < b for a, b in pairwise(years.values())) > sum(a > b for a, b in pairwise(years.values()))
    groups = [list(years)[:1]]
    for above, row in pairwise(years):
        starts_again = years[row] == years[above] or (years[row] > years[above]) != rises
        if starts_again or (names[row] and not names[above] and any(map(names.get, groups[-1]))):
            groups.append([])
        groups[-1].append(row)
    whole_names = [" ".join(filter(None, map(names.get, group))) for group in groups]
    if len(set(whole_names)) < max(len(groups), 2) or not all(whole_names):
        return  # remarks such as "Restated" beside some of the dates
    for group, name in zip(groups, whole_names, strict=True):
        parents = (name, *group[0].parents)
        for row in group:
            row.label, row.parents, row.sections = row.line.phrases[-1].text, parents, (name, *row.sections)


def _year_of(row: Row) -> int | None:
    """Of a date that stands apart at the end of its label."""
    text = row.line.phrases[-1].text if row.line.phrases else ""
    dates = find_dates(text)
    is_only_date = len(dates) == 1 and not without_dates(text).strip(" *") and row.label.endswith(text)
    return dates[0].year if is_only_date else None


def date_listed_parts(rows: list[Row]) -> None:
    """Under each year's row the same parts are listed, with no date of their own."""
    dated = [row for row in rows if _year_of(row) and row.label == row.line.phrases[-1].text]
    if len(dated) < 2 or rows[0] is not dated[0]:
        return
    starts = [*map(rows.index, dated), len(rows)]
    blocks = [rows[start + 1 : end] for start, end in pairwise(starts)]
    if len({tuple(row.label for row in block) for block in blocks}) == 1:
        for total, block in zip(dated, blocks, strict=True):
            for row in block:
                row.parents = tuple(dict.fromkeys((total.label, *row.parents)))
