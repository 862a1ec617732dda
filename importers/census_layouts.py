"""Where a Census summary table holds each state's figures for state and local plans together."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from actuarial.errors import InputError
from actuarial.estimates.population import NATION
from actuarial.states import STATES
from importers.census_measures import MEASURES, area_code, bare, measure_labelled
from tabular.grids import Rows
from tabular.sheet import key

_HEADER_WITHIN = 40  # rows
_BOTH_LEVELS = re.compile(r"state(?: and |-)local(?: governments?)?(?: -)?(?: amount| total| estimate)?")
_FIGURE = re.compile(r"-?[\d,.]+")


class Spot(NamedTuple):
    measure: str
    area: str
    row: int  # in the grid's rows
    column: int


def states_across(rows: Rows) -> Iterator[Spot]:
    """From 2012: an item to a row. Each state has columns for both levels, for each, and for their errors."""
    for at, (number, cells) in enumerate(rows[:_HEADER_WITHIN]):
        columns = [column for column, cell in enumerate(cells) if _BOTH_LEVELS.fullmatch(bare(cell))]
        named = ([area for area in map(area_code, above) if area] for _, above in rows[max(at - 3, 0) : at])
        longest: list[str] = max(named, key=len, default=[])
        areas = list(dict.fromkeys(longest))
        if not (columns and areas):
            continue
        # By order and not by place: in some years the names have slipped, or the nation's is missing.
        if len(areas) == len(columns) - 1 == len(STATES) and NATION not in areas:
            areas.insert(0, NATION)
        if len(areas) != len(columns):
            raise InputError(f"row {number} has {len(columns)} State & Local columns, for {len(areas)} names")
        for row, (_, line) in enumerate(rows[at + 1 :], at + 1):
            if measure := next(filter(None, map(measure_labelled, line[: columns[0]])), None):
                yield from (
                    Spot(measure, area, row, column) for area, column in zip(areas, columns, strict=True)
                )
        return


def states_down(rows: Rows) -> Iterator[Spot]:
    """To 2011, and from American FactFinder: a state to a row, perhaps with its levels under it."""
    areas = {
        row: area
        for row, (_, cells) in enumerate(rows)
        if any(map(_FIGURE.fullmatch, cells[1:])) and (area := _area_of(cells))
    }
    if not areas:
        return
    headings = [cells for _, cells in rows[: min(areas)] if any(cells[1:])]
    for column in range(1, len(rows[min(areas)][1])):
        if measure := _measure_headed(
            [cells[column] for cells in headings if cells[column:] and cells[column]]
        ):
            yield from (Spot(measure, area, row, column) for row, area in areas.items())


def _area_of(cells: list[str]) -> str | None:
    return next(filter(None, (area_code(cell) for cell in cells[:3] if len(cell) > 2)), None)


def _measure_headed(parts: list[str]) -> str | None:
    """A heading may run over several rows, under one that spans columns, or follow "level; group - "."""
    if parts and ";" in parts[-1]:
        level, _, path = parts[-1].partition(";")
        return (
            measure_labelled(path.split(" - ")[-1].strip()) if _BOTH_LEVELS.fullmatch(bare(level)) else None
        )
    parts = [part for part in parts if bare(part)]
    endings = (re.sub(r"(?<=\w)- ", "", " ".join(parts[first:])) for first in range(len(parts)))
    found = next(filter(None, map(measure_labelled, endings)), None)
    is_another_payment = found == "expenditure" and "other" in " ".join(parts).lower()
    return None if is_another_payment else found


def item_list(rows: Rows) -> Iterator[Spot]:
    """The estimate files of 2004 to 2011: a row for each state, level and item, by their codes."""
    names = ("stateid", "level", "itemid", "itemname", "amount")
    by_id = {str(measure.item_id): name for name, measure in MEASURES.items() if measure.item_id}
    areas = [NATION, *STATES]
    for at, (_, header) in enumerate(rows[:_HEADER_WITHIN]):
        keys = list(map(key, header))
        if set(names) <= set(keys):
            state, level, item, label, amount = map(keys.index, names)
            for row, (_, cells) in enumerate(rows[at + 1 :], at + 1):
                if len(cells) > max(state, level, item, label) and cells[level] == "1":
                    measure = by_id.get(cells[item].lstrip("0")) or measure_labelled(cells[label])
                    if measure and cells[state].isdigit() and int(cells[state]) < len(areas):
                        yield Spot(measure, areas[int(cells[state])], row, amount)
            return
