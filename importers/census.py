"""The Census Bureau's Annual Survey of Public Pensions: state totals, and the raw file of units."""

import re
from collections import defaultdict
from datetime import date
from pathlib import Path

from actuarial.errors import InputError
from actuarial.estimates.population import NATION
from actuarial.states import STATES, state_code
from importers.records import USUAL_YEAR_END, Imported, SeriesFigure
from tabular.sheet import Row, key, read_sheet
from tabular.text import decode

# Each measure's column among the totals, and its items in the file of units. Money is in thousands.
_MEASURES = {
    "active_members": ("actives", ("Z01",)),
    "inactive_members": ("inactives", ("Z02",)),
    "beneficiaries": ("beneficiaries", ("Z03", "Z04", "Z05")),
    "assets": ("assets", ("Z81",)),
    "member_contributions": ("eec", ("X01", "X02")),
    "employer_contributions": ("erc", ("X04", "X05", "X06")),
    "benefits": ("benefits", ("X11",)),
    "withdrawals": ("withdrawals", ("X12",)),
    "expenditure": ("totexpend", ()),
    "investment_earnings": ("invinc", ("X08",)),
}
_COUNTS = ("active_members", "inactive_members", "beneficiaries")
_UNIT_LINE = re.compile(
    r"(?P<state>\d\d)\d{12}(?P<item>[A-Z]\d\d)(?P<amount>[ \d-]{12})(?P<year>\d\d)\d\d.{0,2}"
)
_UNIT_NAME = re.compile(rb"\d{14} [A-Z]")


def read_census(path: Path, content: bytes) -> Imported:
    if _UNIT_NAME.match(content):
        raise InputError(f"{path}: it holds the units' names and no figures. Import the individual unit file")
    if re.match(rb"\W*\d{14}[A-Z]\d\d", content[:80].replace(b"\0", b"")):
        return _units(path, decode(content, str(path)))
    sheet = read_sheet(path, "year", "state", ("actives", "active_members"), content=content)
    imported = Imported("census")
    for row in sheet.records():
        if key(row.text("level")) in ("", "statelocal", "stateandlocal"):
            imported.series += _totals(row)
    return imported


def area_code(text: str) -> str | None:
    return NATION if key(text) in ("us", "unitedstates") else state_code(text)


def _scale(measure: str) -> int:
    return 1 if measure in _COUNTS else 1000


def _totals(row: Row) -> list[SeriesFigure]:
    area, year = area_code(row.text("state")), row.whole("year")
    with row.naming():
        if area is None or year is None or not 1900 < year < 2200:
            raise InputError(f"'{row.text('state')}' and '{row.text('year')}' are not a state and a year")
    columns = {measure: row.sheet.column(name, measure) for measure, (name, _) in _MEASURES.items()}
    day = date(year, *USUAL_YEAR_END)
    return [
        SeriesFigure("census", measure, area, day, number * _scale(measure), row.number, column)
        for measure, column in columns.items()
        if column and (number := row.amount(column)) is not None
    ]


def _units(path: Path, text: str) -> Imported:
    measure_of = {item: measure for measure, (_, items) in _MEASURES.items() for item in items}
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
            sum(amount for _, amount in lines) * _scale(measure),
            lines[0][0],
            f"{'+'.join(_MEASURES[measure][1])}, summed over {len(lines)} lines to line {lines[-1][0]}",
        )
        for (measure, state, year), lines in found.items()
    ]
    note = "Units were summed by state, unweighted. Published state totals, where imported, are used instead."
    return Imported("census", series=series, notes=[note])
