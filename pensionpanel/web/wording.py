"""The app's words for codes and figures."""

from actuarial.fields import FIELDS, PRINTED_FIELDS, Field, display

_REASONS = {
    "restated": "Reports disagree",
    "differs_from_import": "Differs from imported data",
    "jump": "Jump between years",
    "reads_differently": "Reads differently now",
    "doubtful_plan": "Plan in doubt",
    "unread_pages": "Pages not read",
}
EFFECTS = {
    "missing": "Held out of the panel",
    "in_panel": "In the panel now",
    "differs": "Another source is used",
    "confirmed": "Another source agrees",
}
KINDS = {
    "valuation": "Valuation",
    "annual_report": "Annual report",
    "gasb": "GASB report",
    "other": "Other report",
}
ORIGINS = {
    "reported": "as reported",
    "reviewed": "reviewed",
    "imported": "imported",
    "derived": "worked out",
    "filled": "filled in",
}
SOURCES = {
    "standard": "Standardized",
    "derived": "Adjusted",
    "valuation": "Funding valuation",
    "solvency": "Solvency test",
    "statements": "Financial statements and GASB",
}
FIELD_GROUPS: dict[str, list[Field]] = {
    title: fields
    for source, title in SOURCES.items()
    if (fields := [field for field in PRINTED_FIELDS.values() if field.source == source])
}
_INITIALS = ("ocr", "drop", "gasb", "bea", "pbgc", "acm", "cola", "ppd")
_MAGNITUDES = ((1e12, "trillion", "T"), (1e9, "billion", "B"), (1e6, "million", "M"), (1e3, "thousand", "K"))


def reason_label(code: str) -> str:
    return _REASONS.get(code) or in_words(code)


def in_words(code: str) -> str:
    """The name of a rule, fact or flag as a phrase."""
    phrase = " ".join(word.upper() if word in _INITIALS else word for word in code.split("_"))
    return phrase[:1].upper() + phrase[1:]


def figure(value: float | str | None, field: str) -> str:
    """Such as $1,234,567 or 7.25%."""
    shown = display(field, value)
    if FIELDS[field].unit == "dollars" and isinstance(value, float | int):
        return f"−${shown[1:]}" if shown.startswith("-") else f"${shown}"
    return shown


def rounded(value: float | str | None, field: str, *, short: bool = False) -> str:
    """Such as $1.23 billion, or $1.23B; a misplaced scale is easier to see this way."""
    if FIELDS[field].unit == "dollars" and isinstance(value, float | int):
        size = float(f"{abs(value):.3g}")
        for unit, word, letter in _MAGNITUDES:
            if size >= unit:
                return f"{'−' * (value < 0)}${size / unit:g}{letter if short else ' ' + word}"
    return figure(value, field)


def brief(value: float | str, field: str) -> str:
    """For a table of many years: amounts in millions, so that a column lines up."""
    if FIELDS[field].unit == "dollars" and not isinstance(value, str):
        return f"{'−' * (value < 0)}${abs(value) / 1e6:,.{1 if abs(value) >= 1e6 or not value else 3}f}M"
    return figure(value, field)
