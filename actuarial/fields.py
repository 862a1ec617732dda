"""The fields of the panel, read from `data/fields/*.toml`."""

import difflib
import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Literal

from actuarial.errors import UsageError

Unit = Literal["dollars", "fraction", "count", "category"]
Source = Literal["valuation", "solvency", "statements", "derived"]
Admin = Literal["included", "excluded"]
Timing = Literal["beginning", "middle", "end"]


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    label: str
    unit: Unit
    source: Source
    description: str
    choices: tuple[str, ...] = ()
    qualified: bool = False  # carries the `admin` and `timing` qualifiers
    signed: bool = False  # may be negative


def _load() -> dict[str, Field]:
    tables = sorted(files("actuarial").joinpath("data", "fields").iterdir(), key=lambda table: table.name)
    return {
        name: Field(name=name, **{**entry, "choices": tuple(entry.get("choices", ()))})
        for table in tables
        for name, entry in tomllib.loads(table.read_text(encoding="utf-8")).items()
    }


FIELDS = _load()
PRINTED_FIELDS = {name: field for name, field in FIELDS.items() if field.source != "derived"}
COST_METHODS = FIELDS["cost_method"].choices


def field_named(name: str) -> Field:
    if name in FIELDS:
        return FIELDS[name]
    near = difflib.get_close_matches(name, FIELDS, n=3)
    raise UsageError(f"'{name}' is not a field." + (f" Did you mean {' or '.join(near)}?" if near else ""))


def display(name: str, value: float | str | None) -> str:
    """A value as people read it: 7.25%, 1,234,567, entry age."""
    if value is None:
        return "missing"
    if isinstance(value, str):
        return value.replace("_", " ")
    if FIELDS[name].unit == "fraction":
        whole, decimals = f"{value * 100:.4f}".split(".")
        return f"{whole}.{decimals.rstrip('0').ljust(2, '0')}%"
    return f"{value:,.0f}"


# What tells a plan's size, the best first.
SIZE_FIELDS = ("accrued_liability", "total_pension_liability", "actuarial_assets", "market_assets")
