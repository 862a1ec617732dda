"""Which lines down the left of a table are one label."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise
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
_MODIFIER = re.compile(r"(?:al|ed|ive|\bpension|\bemploye[er])$", re.IGNORECASE)
_QUALIFIER = re.compile(r"\b(?:actual|pension|fiduciary)$", re.IGNORECASE)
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


@dataclass(frozen=True, slots=True)
class _Stub:
    margin: float  # where the longest label ends, if labels are seen to wrap
    pitch: float  # the least distance between two rows of figures
    end: float  # of the longest label
    figures: float  # where they begin


def series_of(line: Line) -> str:
    return re.sub(r"\d+", "1", re.sub("[A-Z]", "A", re.sub("[a-z]", "a", line.numbering)))


def join_wrapped(lines: list[Line]) -> list[Label]:
    labelled = [line for line in lines if line.phrases]
    ends = [line.phrases[-1].x1 for line in labelled]
    flush_right = len(ends) > 3 and sum(abs(end - median(ends)) < 1.5 for end in ends) > 0.7 * len(ends)
    wrapped = sum(line.text[0].islower() for line in labelled) > 1
    margin = max(ends) if wrapped and not flush_right else math.inf
    rows = [b.bottom - a.bottom for a, b in pairwise(lines) if a.entries and b.entries]
    figures = min((line.entries[0].left for line in lines if line.entries), default=math.inf)
    stub = _Stub(margin, min(rows, default=0.0), max(ends, default=0.0), figures)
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
        elif items and _wraps(items[-1], item, lines[at + 1 : at + 7], stub):
            joined = items[-1]
            joined.text, joined.last = f"{joined.text} {item.text}".strip(), line
            joined.marks += item.marks
            if line.is_row:
                line.numbering = line.numbering or joined.line.numbering
                joined.line = line
        else:
            items.append(item)
    return items


def _shares_label(above: Label, item: Label) -> bool:
    """A label of two lines may have rates beside its first and amounts beside its second."""
    if not (above.line.entries and item.line.entries and item.text[:1].islower()) or item.numbered:
        return False
    return bool(DANGLING.search(above.text)) and all(
        entry.figure.percent or entry.figure.dash for entry in above.line.entries
    )


def _wraps(above: Label, item: Label, rest: list[Line], stub: _Stub) -> bool:
    line, following, margin = item.line, rest[:1], stub.margin
    drop = (line.bottom - above.last.bottom) / line.size
    if (above.line.is_row and line.is_row) or drop > 1.9:
        return False
    if above.text.count("(") > above.text.count(")") and item.text.count(")") > item.text.count("("):
        return True
    if drop < 0.85 or not item.text:  # the figures are centred on a label of two lines
        return not (item.numbered and above.text)
    if (
        item.numbered
        or above.text.endswith(":")
        or (DATE.fullmatch(item.text) and not DANGLING.search(above.text))
    ):
        return False
    if above.text.endswith((" +", " -", " /", " –")) and not line.entries:
        return True
    if item.text.isupper() != above.text.isupper() and min(len(item.text), len(above.text)) > 20:
        return False
    if above.line.entries and _starts_next_label(above, item, rest):
        return False
    if _CONTINUING.match(item.text) or DANGLING.search(above.text):
        return True
    if (
        item.text[0] == "%"
        and SHARE.fullmatch(item.text)
        and item.indent > above.indent + SAME_INDENT
        and not above.numbered
    ):
        return False
    is_full = above.last.bold == line.bold and _is_full(above.last, line, stub)
    if is_full and _is_closer_than_rows(above, item, following, stub):
        return True
    if above.line.is_row:
        hangs = above.numbered and item.indent > above.indent + SAME_INDENT and drop < 1.35
        return hangs and all(later.numbering for later in following)
    is_unfinished = len(above.text.split()) > 3 and _QUALIFIER.search(above.text) and not above.numbered
    if is_unfinished and line.entries and above.last.bold == line.bold and len(item.text.split()) < 4:
        return True
    if above.last.bold != line.bold or drop > 1.45:
        return False
    hangs = above.numbered and all(
        series_of(later) == series_of(above.line) or SHARE.fullmatch(later.text) for later in following
    )
    if hangs and line.entries and following and (is_full or len(above.text) > 25):
        return True
    is_cramped = above.last.words[-1].x1 + _first_word(line) > stub.figures - 2.5 * line.size
    shift = item.indent - above.indent
    is_no_child = abs(shift) < SAME_INDENT or (shift > 0 and (not line.entries or _is_alone(line, following)))
    if is_full and is_cramped and is_no_child and len(above.text.split()) > 3 and _may_run_on(above, item):
        return True
    is_narrow = margin - above.indent < _NARROW * line.size and abs(item.indent - above.indent) < SAME_INDENT
    if is_narrow and above.last.words[-1].x1 + line.words[0].x1 - line.words[0].x0 > margin:
        return True
    if item.indent <= above.indent + SAME_INDENT:
        if line.entries and _changes_case(above.text, item.text):
            return False
        if line.entries and len(above.last.text.split()) >= 6 and len(item.text) < 0.6 * len(above.text):
            return not any(later.phrases and later.indent < line.indent - SAME_INDENT for later in following)
        if item.text.split()[0] == above.text.split(" ")[0] or _is_sentence_case(above.text):
            return False  # two rows that have no figures this year
        both_headings = not line.is_row and above.last.phrases and len(above.text) > 12
        return (
            bool(both_headings)
            and item.indent > above.indent - 45
            and not above.numbered
            and len(item.text) > 12
        )
    return _is_alone(line, following) and len(above.text) > 18


def _is_closer_than_rows(above: Label, item: Label, following: list[Line], stub: _Stub) -> bool:
    """The lines of one cell are set closer than rows are."""
    line = item.line
    gap = line.bottom - above.last.bottom + 0.12 * line.size
    if gap >= stub.pitch or DATE.fullmatch(above.text) or len(above.text.split()) < 3:
        return False
    if above.line.entries or line.entries:
        ends_cell = all(later.bottom - line.bottom > gap for later in following)
        return ends_cell and not (above.line.entries and DANGLING.search(item.text))
    return True


def _is_sentence_case(text: str) -> bool:
    last = text.split(" ")[-1]
    return len(last) > 3 and last.islower()


def _changes_case(above: str, text: str) -> bool:
    """In sentence case, a capital starts a new label."""
    is_lower = [sum(len(word) > 4 and word.islower() for word in one.split()) for one in (above, text)]
    return is_lower[0] > 1 and is_lower[1] > 0 and text.split()[0].istitle()


def _may_run_on(above: Label, item: Label) -> bool:
    """A full line may as well be a heading, or a row without figures."""
    if item.indent > above.indent + SAME_INDENT:
        return True
    is_short = len(item.text) < 0.6 * len(above.last.text)
    return not _is_sentence_case(above.text) and (is_short or bool(_MODIFIER.search(above.text)))


def _is_alone(line: Line, following: list[Line]) -> bool:
    return all(later.indent < line.indent - SAME_INDENT for later in following if later.phrases)


def _first_word(line: Line) -> float:
    """The room that it takes, with the space before it."""
    return line.words[0].x1 - line.words[0].x0 + 0.3 * line.size


def _is_full(above: Line, line: Line, stub: _Stub) -> bool:
    """Whether the line's first word would have made the one above it the longest in the stub."""
    return bool(above.phrases) and above.phrases[-1].x1 + _first_word(line) > stub.end - 1


def _starts_next_label(above: Label, item: Label, rest: list[Line]) -> bool:
    """Whether the next row's label, which goes on in lower case, would otherwise have no start."""
    count = next((at for at, later in enumerate(rest, 1) if later.entries), 0)
    if not count or not all(later.text[:1].islower() and not later.numbering for later in rest[:count]):
        return False
    if item.text[0].isupper():
        return True
    return count == 1 and bool(DANGLING.search(item.text)) and not DANGLING.search(above.text)
