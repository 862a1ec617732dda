"""Whether two printed figures are the same figure."""

import re

from actuarial.records import Value

_DIGITS = re.compile(r"\d[\d,]*(?:\.(\d+))?|\.(\d+)")
_QUALIFIERS = ("admin", "timing", "includes_drop")
SLIGHT = 0.0005  # tables that are rounded line by line differ by this much in their totals


def agree(one: Value, other: Value, tolerance: float = SLIGHT) -> bool:
    """True if rounding, or a relative difference of at most `tolerance`, explains the gap."""
    if isinstance(one.value, str) or isinstance(other.value, str):
        return one.value == other.value
    gap = abs(one.value - other.value)
    if gap <= tolerance * max(abs(one.value), abs(other.value)):
        return True
    return gap <= (last_digit(one) + last_digit(other)) / 2 * (1 + 1e-9)


def comparable(one: Value, other: Value) -> bool:
    """A normal cost with expenses and one without are two figures, and may both be right."""
    pairs = ((getattr(one, name), getattr(other, name)) for name in _QUALIFIERS)
    return all(mine is None or theirs is None or mine == theirs for mine, theirs in pairs)


def relative_gap(one: float | str, other: float | str) -> float:
    """From 0 for equal values to 1 for values that have nothing in common."""
    if one == other:
        return 0.0
    if isinstance(one, str) or isinstance(other, str):
        return 1.0
    return min(1.0, abs(one - other) / max(abs(one), abs(other)))


def last_digit(value: Value) -> float:
    """What one unit of the last printed digit is worth: 100,000,000 for "1.2" in billions."""
    found = _DIGITS.search(value.source.text) if value.source else None
    if not found or not value.source or isinstance(value.value, str):
        return 0.0
    printed = float(found[0].replace(",", ""))
    decimals = len(found[1] or found[2] or "")
    # A file has no fixed number of decimals: its 0.07 may well mean 7.00%.
    if value.source.row is not None and abs(value.value) < 1:
        return 0.0
    return abs(value.value) / printed / 10.0**decimals if printed else 0.0
