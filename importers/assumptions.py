"""A user's assumptions: a TOML file of provisions, which names the files of any tables."""

import difflib
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any

from actuarial.errors import InputError, UsageError
from actuarial.methods.assumptions import Assumptions, Worker
from actuarial.typed import parse_amount, parse_rate
from importers import assumption_tables as tables
from tabular.toml import read_toml

_TABLES: dict[str, Callable[[Path], object]] = {
    "termination": tables.termination,
    "disability": tables.rates,
    "merit": tables.merit,
    "employee_mortality": tables.rates,
    "annuitant_mortality": tables.rates,
    "disabled_mortality": tables.rates,
    "actives": partial(tables.members, active=True),
    "retirees": partial(tables.members, active=False),
}
_NOT_RATES = ("duration", "starting_salary")


def load_assumptions(path: Path) -> Assumptions:
    """Paths in the file are relative to it. What it leaves out keeps its default."""
    entries = read_toml(path, 'cola = "2%"')
    try:
        return Assumptions(**_converted(entries, Assumptions(), path.parent))
    except InputError as error:
        raise UsageError(f"{path}: {error}") from None


def _converted(entries: dict[str, Any], defaults: Assumptions | Worker, folder: Path) -> dict[str, Any]:
    known = [field.name for field in fields(defaults)]
    converted = {}
    for name, entry in entries.items():
        if name not in known:
            near = "".join(f" Did you mean {match}?" for match in difflib.get_close_matches(name, known, n=1))
            where = " of [worker]" if isinstance(defaults, Worker) else ""
            raise UsageError(f"'{name}' is not an assumption{where}.{near}")
        try:
            converted[name] = _value(name, entry, getattr(defaults, name), folder)
        except InputError as error:
            raise UsageError(f"{name}: {error}") from None
    return converted


def _value(name: str, entry: object, default: object, folder: Path) -> object:
    if name in _TABLES:
        if not isinstance(entry, str):
            raise UsageError(f'give the name of a table\'s file, like "{name}.csv".')
        return _TABLES[name](folder / Path(entry.replace("\\", "/")).expanduser())
    if isinstance(default, Worker):
        if not isinstance(entry, dict):
            raise UsageError("write it as a section, [worker].")
        return Worker(**_converted(entry, default, folder))
    if isinstance(default, bool):
        if not isinstance(entry, bool):
            raise UsageError("write true or false.")
        return entry
    if name in _NOT_RATES:
        return parse_amount(str(entry))
    if isinstance(default, float):
        return parse_rate(str(entry), largest_bare=1.000001 if name.endswith("_share") else 1.0)
    years = parse_amount(str(entry))
    if not years.is_integer():
        raise UsageError(f"{entry} is not a whole number of years.")
    return int(years)
