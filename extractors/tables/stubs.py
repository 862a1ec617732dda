"""The labels down the left of a table: which of them head the rows under them."""

import re
from dataclasses import dataclass

from extractors.tables.dated_groups import date_listed_parts, name_dated_groups
from extractors.tables.footing import terms_of
from extractors.tables.model import Line, Row
from extractors.tables.wrapping import DANGLING, SAME_INDENT, SHARE, Label, join_wrapped, series_of
from extractors.text.dates import DATE

_TOTAL = re.compile(r"(?:sub-?|grand )?totals?\b", re.IGNORECASE)
_SUM = re.compile(r"(?:(?:sub-?|grand )?totals?|net (?:change|increase|decrease)s?)\b", re.IGNORECASE)
_CLOSING = re.compile(r"\bending\b|\bend of (?:the )?(?:year|period)", re.IGNORECASE)
_GENERIC = re.compile(r"(?:sub-?)?totals?|(?:dollar |\$ )?amounts?|(?:in )?dollars?", re.IGNORECASE)


@dataclass(slots=True)
class _Parent:
    item: Label
    has_indented_rows: bool = False
    is_totalled: bool = False


def read_rows(lines: list[Line]) -> list[Row]:
    return rows_of(join_wrapped(lines))


def rows_of(items: list[Label]) -> list[Row]:
    rows: list[Row] = []
    stack: list[_Parent] = []
    sections: tuple[str, ...] = ()
    asides = _asides(items)
    for item, aside, previous in zip(items, asides, [None, *items], strict=False):
        if item.line.worded:
            continue
        while stack and not _is_under(item, stack[-1]):
            stack.pop()
        totalled = _totalled(item, stack)
        del stack[totalled or len(stack) :]
        if not (item.line.entries or item.numbered):
            stack = [parent for parent in stack if not parent.item.line.entries]
        if item.line.entries:
            parents = (*(parent.item.text for parent in reversed(stack)), *filter(None, [aside]))
            if rows and previous and previous.line.entries and _restates(item, rows[-1]):
                above = rows[-1]
                parents = above.parents if _GENERIC.fullmatch(above.label) else (above.label, *above.parents)
            headed = [mark for one in stack[-1:] if not one.item.line.entries for mark in one.item.marks]
            rows.append(Row(item.line, item.text, parents, sections, [*item.marks, *headed]))
        else:
            sections = (item.text, *sections[:30])
        if stack and item.indent > stack[-1].item.indent + SAME_INDENT:
            stack[-1].has_indented_rows = True
        if stack and item.line.entries and _TOTAL.fullmatch(item.text):
            stack[-1].is_totalled = True
        if stack and (totalled or _closes(item, stack[-1].item)):
            stack.pop()
        elif item.text and not (item.line.entries and (_TOTAL.match(item.text) or DATE.match(item.text))):
            stack.append(_Parent(item))
    name_dated_groups(rows)
    date_listed_parts(rows)
    return rows


def widen_totals(rows: list[Row]) -> None:
    """A bare total at the foot of a list belongs to it only if it adds up no rows from outside it."""
    for row in rows:
        if row.parents and row.cells and (not row.label or _TOTAL.fullmatch(row.label)):
            terms = max((terms_of(cell) for cell in row.cells), key=len)
            if any(row.parents[0] in term.row.parents for term in terms):
                lists = [(term.row.label, *term.row.parents) for term in terms]
                row.parents = tuple(text for text in row.parents if all(text in one for one in lists))


def _restates(item: Label, above: Row) -> bool:
    """A row such as "% of payroll" gives the amount above it as a rate."""
    is_amount = any(
        not entry.figure.percent and abs(entry.figure.number) > 100 for entry in above.line.entries
    )
    return is_amount and bool(SHARE.fullmatch(item.text))


def _totalled(item: Label, stack: list[_Parent]) -> int:
    """The depth of the list that it names, if any: "Total deductions" ends those within "Deductions"."""
    name = item.text.lower().strip(": ")
    names = [f"total {parent.item.text.lower().strip(': ')}" for parent in stack]
    return names.index(name) + 1 if name in names and item.line.entries and not item.numbered else 0


def _closes(item: Label, heading: Label) -> bool:
    """Without indents, only its closing balance shows where a list ends."""
    if heading.line.entries or not item.line.entries or not _CLOSING.search(item.text):
        return False
    return heading.text.lower().strip(": ").removeprefix("total ") in item.text.lower()


def _is_under(item: Label, parent: _Parent) -> bool:
    shift = item.indent - parent.item.indent
    if parent.item.line.entries and not item.text:  # a total, unless it restates the row as a rate or amount
        return _has_rates(item) != _has_rates(parent.item)
    if parent.item.line.entries:
        is_next = item.numbered and series_of(item.line) == series_of(parent.item.line) and shift < 8
        return shift > SAME_INDENT and not is_next and not _SUM.match(item.text)
    if shift > SAME_INDENT or not item.text:
        return True
    if not item.line.entries:
        return False
    same_series = (
        item.numbered and parent.item.numbered and series_of(item.line) == series_of(parent.item.line)
    )
    if _TOTAL.fullmatch(item.text):
        return shift > -20 and not (parent.is_totalled or same_series)
    return shift > -SAME_INDENT and not parent.has_indented_rows and not same_series


def _has_rates(item: Label) -> bool:
    return any(entry.figure.percent for entry in item.line.entries)


def _asides(items: list[Label]) -> list[str]:
    """The heading in the margin beside each item. A capital letter after a finished one starts the next."""
    groups: list[list[str]] = [[]]
    chosen = []
    for item in items:
        if aside := item.line.aside:
            if (
                aside[0].isupper()
                and not DATE.match(aside)
                and not (groups[-1] and DANGLING.search(groups[-1][-1]))
            ):
                groups.append([])
            groups[-1].append(aside)
        chosen.append(groups[-1])
    return [" ".join(group) for group in chosen]
