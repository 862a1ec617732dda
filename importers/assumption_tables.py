"""Users' decrement tables, pay scales and distributions of members."""

from collections import defaultdict
from pathlib import Path

from actuarial.errors import InputError
from actuarial.methods.assumptions import OLDEST_AGE, ByAge, ByEntryAge
from actuarial.records import Band
from tabular.sheet import Row, read_sheet

_RATE = ("rate", "qx", "q")


def termination(path: Path) -> ByEntryAge:
    """By age, and by entry age where the file has that column."""
    sheet = read_sheet(path, "age", _RATE)
    rows: dict[int, list[Row]] = defaultdict(list)
    for row in sheet.records():
        rows[row.whole("entry_age") or 0].append(row)
    if not rows:
        raise InputError(f"{path}: it has no rows")
    return tuple((entry, _by_age(path, rows[entry], sheet.column(*_RATE), 1)) for entry in sorted(rows))


def rates(path: Path) -> ByAge:
    sheet = read_sheet(path, "age", _RATE)
    return _by_age(path, list(sheet.records()), sheet.column(*_RATE), 1)


def merit(path: Path) -> ByAge:
    scale = _by_age(path, list(read_sheet(path, "age", "scale").records()), "scale", 1e7)
    if not all(value for _, value in scale):
        raise InputError(f"{path}: a pay scale cannot be zero")
    return scale


def members(path: Path, *, active: bool) -> tuple[Band, ...]:
    amounts = (
        ("avg_salary", "average_pay", "pay") if active else ("avg_benefit", "average_benefit", "benefit")
    )
    sheet = read_sheet(path, "age", "count", *(["service"] if active else []))
    rows = list(sheet.records())
    if len(plans := {row.text("plan") for row in rows}) > 1:
        raise InputError(f"{path}: it holds {len(plans)} plans. Keep the rows of one")
    bands = []
    for row in rows:
        age, service = _age(row), row.whole("service")
        count, amount = row.amount("count") or 0, row.amount(sheet.column(*amounts))
        with row.naming():
            if min(count, amount or 0, service or 0) < 0 or (active and service is None):
                raise InputError("count, service and amount must be there, and not negative")
        bands.append(Band(age, age, service, service, round(count), amount))
    if not any(band.count for band in bands):
        raise InputError(f"{path}: it counts no members")
    return tuple(bands)


def _age(row: Row) -> int:
    age = row.whole("age")
    with row.naming("age"):
        if age is None or not 0 < age <= OLDEST_AGE:
            raise InputError(f"'{row.text('age')}' is not an age from 1 to {OLDEST_AGE}")
    return age


def _by_age(path: Path, rows: list[Row], column: str | None, largest: float) -> ByAge:
    table: dict[int, float] = {}
    for row in rows:
        age, value = _age(row), row.rate(column, largest_bare=largest + 1e-9)
        with row.naming(column):
            if value is None or not 0 <= value <= largest:
                raise InputError(f"it must be from 0 to {largest:g}")
            if table.setdefault(age, value) != value:
                raise InputError(f"age {age} is given twice")
    if not table:
        raise InputError(f"{path}: it has no rows")
    return tuple(sorted(table.items()))
