"""The Census Bureau's raw file of individual units, as it was until 2016."""

import re
from collections import defaultdict
from datetime import date
from pathlib import Path

from actuarial.errors import InputError
from actuarial.states import STATES
from importers.census_measures import COUNTS, MEASURES, USUAL_SCALE
from importers.records import USUAL_YEAR_END, Imported, SeriesFigure

_UNIT_LINE = re.compile(
    r"(?P<state>\d\d)\d{12}(?P<item>[A-Z]\d\d)(?P<amount>[ \d-]{12})(?P<year>\d\d)\d\d.{0,2}"
)


def read_units(path: Path, text: str) -> Imported:
    measure_of = {item: name for name, measure in MEASURES.items() for item in measure.unit_items}
    states = list(STATES)
    found: dict[tuple[str, str, int], list[tuple[int, int]]] = defaultdict(list)
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        parts = _UNIT_LINE.fullmatch(line.rstrip())
        if (
            not parts
            or not 0 < int(parts["state"]) <= len(states)
            or not re.fullmatch(r" *-?\d+", parts["amount"])
        ):
            raise InputError(
                f"{path}: line {number} is not a unit, an item, an amount and two years in fixed width"
            )
        if measure := measure_of.get(parts["item"]):
            year = int(parts["year"]) + (1900 if parts["year"] > "56" else 2000)
            found[measure, states[int(parts["state"]) - 1], year].append((number, int(parts["amount"])))
    series = [
        SeriesFigure(
            "census_units",
            measure,
            state,
            date(year, *USUAL_YEAR_END),
            sum(amount for _, amount in lines) * (1 if measure in COUNTS else USUAL_SCALE),
            lines[0][0],
            f"{'+'.join(MEASURES[measure].unit_items)}, summed over {len(lines)} lines"
            f" to line {lines[-1][0]}",
        )
        for (measure, state, year), lines in found.items()
    ]
    note = "Units were summed by state, unweighted. Published state totals, where imported, are used instead."
    return Imported("census", series=series, notes=[note])
