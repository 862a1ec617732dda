"""Figures as people type them: 1,234, $1.2 billion, (500), 7.25%."""

import re
from decimal import Decimal

from actuarial.errors import UsageError
from actuarial.fields import field_named

_SCALES = {
    **dict.fromkeys(("dollar", "dollars"), 1),
    **dict.fromkeys(("k", "thousand", "thousands"), 10**3),
    **dict.fromkeys(("m", "mm", "mn", "million", "millions"), 10**6),
    **dict.fromkeys(("b", "bn", "billion", "billions"), 10**9),
    **dict.fromkeys(("t", "tn", "trillion", "trillions"), 10**12),
}
_FIGURE = re.compile(
    r"(?P<sign>[-+]?)(?P<digits>(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)"
    r"(?P<exponent>e[-+]?\d{1,2})?(?P<suffix>%|[a-z]*)",
    re.ASCII,
)


def _read(text: str) -> tuple[Decimal, str]:
    cleaned = re.sub(r"(?<!\d)\s+|\s+(?!\d)|\$", "", text.strip().lower().replace("−", "-").replace("–", "-"))
    cleaned = re.sub(r"^\((.*)\)(.*)$", r"-\1\2", cleaned).replace("percent", "%")
    found = _FIGURE.fullmatch(cleaned)
    if not found or found["suffix"] not in ("", "%", *_SCALES):
        raise UsageError(f"'{text}' is not a figure. Write it like 1,234 or $1.2 billion or 7.25%.")
    number = Decimal(found["sign"] + found["digits"].replace(",", "") + (found["exponent"] or ""))
    return number, found["suffix"]


def parse_amount(text: str) -> float:
    number, suffix = _read(text)
    if suffix == "%":
        raise UsageError(f"'{text}' is a percentage, but an amount is needed.")
    return float(number * _SCALES.get(suffix, 1))


def parse_rate(text: str, *, largest_bare: float = 1.0) -> float:
    """0.06 or 6%. A bare 6 is refused, as it could mean either."""
    number, suffix = _read(text)
    if suffix == "%":
        return float(number / 100)
    if suffix or "$" in text:
        raise UsageError(f"'{text}' is an amount, but a rate is needed. Write it like 0.06 or 6%.")
    if abs(number) >= largest_bare:
        raise UsageError(f"'{text}' is ambiguous as a rate. Write {number}% or {number / 100}.")
    return float(number)


def parse_value(name: str, text: str) -> float | str:
    """A typed value of a field, in that field's unit."""
    field = field_named(name)
    if field.unit == "category":
        choice = re.sub(r"[\s-]+", "_", text.strip().lower())
        if choice not in field.choices:
            raise UsageError(f"'{text}' is not one of: {', '.join(field.choices)}.")
        return choice
    if field.unit == "fraction":
        value = parse_rate(text, largest_bare=3.0 if name == "funded_ratio" else 1.0)
    else:
        value = parse_amount(text)
    if field.unit == "count" and not value.is_integer():
        raise UsageError(f"'{text}' is not a whole number, and {name} is a count.")
    if value < 0 and not field.signed:
        raise UsageError(f"'{text}' is negative, and {name} cannot be. Payments and expenses are positive.")
    return value
