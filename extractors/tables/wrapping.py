"""Which lines down the left of a table are one label."""

import math
import re
from dataclasses import dataclass
from statistics import median

from extractors.tables.model import Line
from extractors.text.dates import DATE

DANGLING = re.compile(
    r"(?:\b(?:of|and|or|for|the|in|to|on|at|as|a|an|by|from|with|between|but|not|yet|per|than|over|under|before|"
    r"after|including|excluding|net|unfunded|actuarial|actuarially|determined|accrued|expected|currently|"
    r"annual|required|covered|future|projected|based)|[,&/(-])$",
    re.IGNORECASE,
)
_CONTINUING = re.compile(r"[a-z(\[&]|(?:OF|AND|FOR|IN|TO|AS|AT|ON|BY|Of|And|For)\b")
SHARE = re.compile(
    r"[-–(]? ?(?:(?:expressed )?as )?(?:an? )?(?:%|percent(?:age)?|rate)(?: of (?:[\w-]+ ){0,4}?"
    r"(?:pay|payroll|salar(?:y|ies)|compensation|earnings))?\W*(?:\(.*\)|[\d\W]*)",
    re.IGNORECASE,
)
SAME_INDENT = 2.5  # points
_NARROW = 10  # times the font size: a stub in which most labels must wrap


@dataclass(slots=True)
class Label:
    line: Line  # the one with the figures, if any has them
    text: str
    indent: float
    numbered: bool
    marks: list[str]
    last: Line


def series_of(line: Line) -> str:
    return re.sub(r"\d+", "1", re.sub("[A-Z]", "A", re.sub("[a-z]", "a", line.numbering)))


def join_wrapped(lines: list[Line]) -> list[Label]:
    labelled = [line for line in lines if line.phrases]
    ends = [line.phrases[-1].x1 for line in labelled]
    flush_right = len(ends) > 3 and sum(abs(end - median(ends)) < 1.5 for end in ends) > 0.7 * len(ends)
    wrapped = sum(line.text[0].islower() for line in labelled) > 1
    margin = max(ends) if wrapped and not flush_right else math.inf
    items: list[Label] = []
    for at, line in enumerate(lines):
        # "9." and "10." are often aligned on their right.
        indent = (
            0.0
            if flush_right
            else line.indent
            + (0.5 * line.size if line.numbering[:2].isdigit() and len(line.numbering) > 1 else 0)
        )
        item = Label(line, line.text, indent, bool(line.numbering), list(line.marks), line)
        if items and _shares_label(items[-1], item):
            item.text = items[-1].text = f"{items[-1].text} {item.text}"
            item.indent = items[-1].indent
            items.append(item)
        elif items and _wraps(items[-1], item, lines[at + 1 : at + 7], margin):
            joined = items[-1]
            joined.text, joined.last = f"{joined.text} {item.text}".strip(), line
            joined.marks += item.marks
            if line.entries:
                line.numbering = line.numbering or joined.line.numbering
                joined.line = line
        else:
            items.append(item)
    return items


def _shares_label(above: Label, item: Label) -> bool:
    """A label of two lines may have rates beside its first and amounts beside its second."""
    if not (above.line.entries and item.line.entries and item.text[:1].islower()) or item.numbered:
        return False
    return bool(DANGLING.search(above.text)) and all(entry.figure.percent for entry in above.line.entries)


def _wraps(above: Label, item: Label, rest: list[Line], margin: float) -> bool:
    """`margin` is where the longest label ends, in a stub where labels wrap."""
    line, following = item.line, rest[:1]
    drop = (line.bottom - above.last.bottom) / line.size
    if (above.line.entries and line.entries) or drop > 1.9:
        return False
    if drop < 0.85 or not item.text:  # the figures are centred on a label of two lines
        return not (item.numbered and above.text)
    if (
        item.numbered
        or above.text.endswith(":")
        or (DATE.fullmatch(item.text) and not DANGLING.search(above.text))
    ):
        return False
    if item.text.isupper() != above.text.isupper() and min(len(item.text), len(above.text)) > 20:
        return False
    if above.line.entries and _starts_next_label(above, item, rest):
        return False
    if _CONTINUING.match(item.text) or DANGLING.search(above.text):
        return True
    if above.line.entries:
        hangs = above.numbered and item.indent > above.indent + SAME_INDENT and drop < 1.35
        return hangs and all(later.numbering for later in following)
    if above.last.bold != line.bold or drop > 1.45:
        return False
    hangs = above.numbered and all(
        series_of(later) == series_of(above.line) or SHARE.fullmatch(later.text) for later in following
    )
    if hangs and line.entries and following:
        return True
    is_narrow = margin - above.indent < _NARROW * line.size and abs(item.indent - above.indent) < SAME_INDENT
    if is_narrow and above.last.words[-1].x1 + line.words[0].x1 - line.words[0].x0 > margin:
        return True
    if item.indent <= above.indent + SAME_INDENT:
        if line.entries and len(above.text.split()) >= 6 and len(item.text) < 0.6 * len(above.text):
            return not any(later.phrases and later.indent < line.indent - SAME_INDENT for later in following)
        both_headings = not line.entries and above.last.phrases and len(above.text) > 12
        return (
            bool(both_headings)
            and item.indent > above.indent - 45
            and not above.numbered
            and len(item.text) > 12
        )
    only_child = all(later.indent < line.indent - SAME_INDENT for later in following if later.phrases)
    return only_child and len(above.text) > 18


def _starts_next_label(above: Label, item: Label, rest: list[Line]) -> bool:
    """Whether the next row's label, which goes on in lower case, would otherwise have no start."""
    count = next((at for at, later in enumerate(rest, 1) if later.entries), 0)
    if not count or not all(later.text[:1].islower() and not later.numbering for later in rest[:count]):
        return False
    if item.text[0].isupper():
        return True
    return count == 1 and bool(DANGLING.search(item.text)) and not DANGLING.search(above.text)
