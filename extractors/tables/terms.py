"""A list of methods and assumptions, whose rows of words stand between its headings and its first rate."""

import re

from extractors.tables.columns import Zone, is_over_figures
from extractors.tables.model import Line
from extractors.tables.notes import is_caption
from extractors.text.dates import find_dates

_TERM = re.compile(r"\b(?:method|mortality(?: table)?):?$", re.IGNORECASE)
_VALUE = re.compile(
    r"\d\.\d+ ?%,? \w|\d [mb]il(?:lion)?\b|\d ?%,? (?:per|compounded|net)\b|\b\d\d?[-– ]years?\b",
    re.IGNORECASE,
)
_ANY_TERM = re.compile(
    r"\b(?:method|mortality|date|type|cost|valuation|amortization|period)\b", re.IGNORECASE
)
_ASSUMED = re.compile(r"return|inflation|discount|interest|salar|payroll|cost.of.living|trend", re.IGNORECASE)
_MOST_LINES = 28


def first_term(lead: list[Line], first_row: Line, zones: list[Zone]) -> int | None:
    """Where the rows of words begin, if there is a line of headings above them."""
    if len(zones) < 2 or not all(entry.figure.percent for entry in first_row.entries):
        return None
    start = None
    for at in range(len(lead) - 1, max(len(lead) - _MOST_LINES, -1), -1):
        line, below = lead[at], (*lead, first_row)[at + 1]
        label = line.phrases[0]
        is_term = len(line.phrases) > 1 and bool((_ANY_TERM if start else _TERM).search(label.text))
        if (
            (line.prose and not is_term)
            or is_caption(line.text)
            or not 0 <= below.bottom - line.bottom < 4.5 * line.size
        ):
            break
        if is_term and not is_over_figures(label, zones):
            start = at
        elif start and line.bold and not first_row.bold and is_over_figures(label, zones):
            break  # the headings; any terms above them are another list's
    is_headed = (
        start and len(lead[start - 1].words) > 1 and is_over_figures(lead[start - 1].phrases[-1], zones)
    )
    return start if is_headed else None


def rows_of_dates(lines: list[Line]) -> list[Line]:
    """Such as each plan's valuation date."""
    return [
        line
        for line in lines
        if len(line.phrases) > 1 and all(find_dates(phrase.text) for phrase in line.phrases[1:])
    ]


def without_rows_of_words(headings: list[Line], first_row: Line, zones: list[Zone]) -> list[Line]:
    """A list of assumptions has rows such as "Cost method   Entry age" above its first rate."""
    lists_terms = any(len(line.phrases) > 1 and _TERM.search(line.phrases[0].text) for line in headings[1:])
    if not (lists_terms or all(one.figure.percent for one in first_row.entries)) or find_dates(
        first_row.text
    ):
        return headings
    label_end = first_row.phrases[-1].x1 if first_row.phrases else 0.0
    rows = [
        line
        for line in headings
        if len(line.phrases) > 1
        and line.text[0].isupper()
        and (line.indent <= first_row.indent + 2 or abs(line.phrases[0].x1 - label_end) < 2)
        and not is_over_figures(line.phrases[0], zones)
    ]
    if not (lists_terms or _ASSUMED.search(first_row.text) or any(_VALUE.search(one.text) for one in rows)):
        rows = [line for line in rows if _TERM.search(line.phrases[0].text)]  # the rest heads the stub
    is_term = bool(rows and _TERM.search(rows[0].phrases[0].text))
    if not rows or (len(rows) == 1 and not (is_term or _VALUE.search(rows[0].phrases[1].text))):
        return headings
    start = headings.index(rows[0])
    names_columns = not (start or is_term) and len(zones) > 1 and not any(map(str.isdigit, rows[0].text))
    return headings[: start + names_columns] + rows_of_dates(rows[names_columns:])
