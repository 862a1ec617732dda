"""A member grid's cells, set out by age and service."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from actuarial.errors import UsageError
from actuarial.typed import parse_value

Cell = dict[str, Any]  # with the keys of actuarial.records.Band


@dataclass(frozen=True, slots=True)
class GridLayout:
    ages: list[str]
    services: list[str]
    cells: dict[tuple[str, str], tuple[int, Cell]]  # each with its place in the grid's own list
    members: int

    @classmethod
    def of(cls, cells: Sequence[Cell]) -> Self:
        ages, services = (
            list(dict.fromkeys(_band(cell, by) for cell in sorted(cells, key=lambda c: c[f"{by}_from"] or 0)))
            for by in ("age", "service")
        )
        placed = {(_band(cell, "age"), _band(cell, "service")): (i, cell) for i, cell in enumerate(cells)}
        return cls(ages, services, placed, sum(cell["count"] for cell in cells))


def edited(cells: Sequence[Cell], typed: Mapping[str, Any]) -> list[Cell]:
    """The cells with what the analyst typed. An average that was left as shown keeps its cents."""
    changed = []
    for index, cell in enumerate(cells):
        cell = dict(cell)
        count, average = (str(typed.get(f"{name}-{index}", "")).strip() for name in ("count", "average"))
        try:
            if count:
                cell["count"] = int(parse_value("active_members", count))
            if average and average != f"{cell.get('average_amount') or 0:,.0f}":
                cell["average_amount"] = parse_value("covered_payroll", average)
        except UsageError as error:
            raise UsageError(f"Age {_band(cell, 'age')}, service {_band(cell, 'service')}: {error}") from None
        changed.append(cell)
    return changed


def _band(cell: Cell, by: str) -> str:
    low, high = cell[f"{by}_from"], cell[f"{by}_to"]
    if low is None:
        return "all" if high is None else f"to {high}"
    return f"{low}+" if high is None else str(low) if low == high else f"{low}–{high}"
