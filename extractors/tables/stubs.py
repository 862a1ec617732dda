"""The labels down the left of a table: which lines are one label, and which head the rows under them."""

import re
from dataclasses import dataclass
from statistics import median

from extractors.tables.model import Line, Row
from extractors.text.dates import DATE

_DANGLING = re.compile(
    r"(?:\b(?:of|and|or|for|the|in|to|on|at|as|a|an|by|from|with|between|but|not|yet|per|than|over|under|before|"
    r"after|including|excluding|net|unfunded|actuarial|actuarially|determined|accrued|expected|currently|"
    r"annual|required|covered|future|projected|based)|[,&/(-])$",
    re.IGNORECASE,
)
_CONTINUING = re.compile(r"[a-z(\[&]|(?:OF|AND|FOR|IN|TO|AS|AT|ON|BY|Of|And|For)\b")
_TOTAL = re.compile(r"(?:sub-?|grand )?totals?\b", re.IGNORECASE)
_SAME_INDENT = 2.5  # points


@dataclass(slots=True)
class _Item:
    line: Line  # the one with the figures, if any has them
    text: str
    indent: float
    numbered: bool
    marks: list[str]
    last: Line


@dataclass(slots=True)
class _Parent:
    item: _Item
    has_indented_rows: bool = False
    is_totalled: bool = False


def read_rows(lines: list[Line]) -> list[Row]:
    items = _join_wrapped(lines)
    rows: list[Row] = []
    stack: list[_Parent] = []
    sections: tuple[str, ...] = ()
    asides = _asides(items)
    for item, aside in zip(items, asides, strict=True):
        while stack and not _is_under(item, stack[-1]):
            stack.pop()
        if not (item.line.entries or item.numbered):
            stack = [parent for parent in stack if not parent.item.line.entries]
        if item.line.entries:
            parents = (*(parent.item.text for parent in reversed(stack)), *filter(None, [aside]))
            rows.append(Row(item.line, item.text, parents, sections, item.marks))
        else:
            sections = (item.text, *sections[:30])
        if stack and item.indent > stack[-1].item.indent + _SAME_INDENT:
            stack[-1].has_indented_rows = True
        if stack and item.line.entries and _TOTAL.fullmatch(item.text):
            stack[-1].is_totalled = True
        if item.text and not (item.line.entries and (_TOTAL.match(item.text) or DATE.match(item.text))):
            stack.append(_Parent(item))
    return rows


def _is_under(item: _Item, parent: _Parent) -> bool:
    shift = item.indent - parent.item.indent
    if parent.item.line.entries:
        return shift > _SAME_INDENT and not _TOTAL.match(item.text)
    if shift > _SAME_INDENT or not item.text:
        return True
    if not item.line.entries:
        return False
    if _TOTAL.fullmatch(item.text):
        return shift > -20 and not parent.is_totalled
    same_series = item.numbered and parent.item.numbered and _series(item.line) == _series(parent.item.line)
    return shift > -_SAME_INDENT and not parent.has_indented_rows and not same_series


def _series(line: Line) -> str:
    return re.sub(r"\d+", "1", re.sub("[A-Z]", "A", re.sub("[a-z]", "a", line.numbering)))


def _join_wrapped(lines: list[Line]) -> list[_Item]:
    labelled = [line for line in lines if line.phrases]
    ends = [line.phrases[-1].x1 for line in labelled]
    flush_right = len(ends) > 3 and sum(abs(end - median(ends)) < 1.5 for end in ends) > 0.7 * len(ends)
    items: list[_Item] = []
    for at, line in enumerate(lines):
        # "9." and "10." are often aligned on their right.
        indent = (
            0.0
            if flush_right
            else line.indent
            + (0.5 * line.size if line.numbering[:2].isdigit() and len(line.numbering) > 1 else 0)
        )
        item = _Item(line, line.text, indent, bool(line.numbering), list(line.marks), line)
        if items and _wraps(items[-1], item, lines[at + 1 : at + 2]):
            joined = items[-1]
            joined.text, joined.last = f"{joined.text} {item.text}".strip(), line
            joined.marks += item.marks
            if line.entries:
                line.numbering = line.numbering or joined.line.numbering
                joined.line = line
        else:
            items.append(item)
    return items


def _wraps(above: _Item, item: _Item, following: list[Line]) -> bool:
    line = item.line
    drop = (line.bottom - above.last.bottom) / line.size
    if (above.line.entries and line.entries) or drop > 1.9:
        return False
    if drop < 0.85 or not item.text:  # the figures are centred on a label of two lines
        return not (item.numbered and above.text)
    if (
        item.numbered
        or above.text.endswith(":")
        or (DATE.fullmatch(item.text) and not _DANGLING.search(above.text))
    ):
        return False
    if item.text.isupper() != above.text.isupper() and min(len(item.text), len(above.text)) > 20:
        return False
    if _CONTINUING.match(item.text) or _DANGLING.search(above.text):
        return True
    if above.line.entries:
        hangs = above.numbered and item.indent > above.indent + _SAME_INDENT and drop < 1.35
        return hangs and all(later.numbering for later in following)
    if above.last.bold != line.bold or drop > 1.45:
        return False
    if item.indent <= above.indent + _SAME_INDENT:
        if line.entries and len(above.text.split()) >= 6 and len(item.text) < 0.6 * len(above.text):
            return not any(later.phrases and later.indent < line.indent - _SAME_INDENT for later in following)
        both_headings = not line.entries and above.last.phrases and len(above.text) > 12
        return (
            bool(both_headings)
            and item.indent > above.indent - 45
            and not above.numbered
            and len(item.text) > 12
        )
    only_child = all(later.indent < line.indent - _SAME_INDENT for later in following if later.phrases)
    return only_child and len(above.text) > 18


def _asides(items: list[_Item]) -> list[str]:
    """The heading in the margin beside each item. A capital letter after a finished one starts the next."""
    groups: list[list[str]] = [[]]
    chosen = []
    for item in items:
        if aside := item.line.aside:
            if (
                aside[0].isupper()
                and not DATE.match(aside)
                and not (groups[-1] and _DANGLING.search(groups[-1][-1]))
            ):
                groups.append([])
            groups[-1].append(aside)
        chosen.append(groups[-1])
    return [" ".join(group) for group in chosen]
