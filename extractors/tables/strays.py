"""Figures that are no cell of a table: page numbers, footnote marks, and numbers in headings and labels."""

import re
from collections.abc import Container
from itertools import takewhile

from extractors.pdf.words import Word
from extractors.tables.lines import phrases_of
from extractors.tables.model import Entry, Line
from extractors.tables.wrapping import DANGLING

_MARK = re.compile(r"[*#†‡]+|\(?(?:\d|[a-z])(?:,(?:\d|[a-z]))*[),/]?|\[\d\]")
_DIRECTION = re.compile(r"\b(?:decrease|lower)\b.*\b(?:increase|higher)\b", re.IGNORECASE)
_NOTE_NUMBER = re.compile(r"\(\d\)")


def without_strays(lines: list[Line], size: tuple[float, float], rows: Container[Line]) -> list[Line]:
    """`rows` are the lines already known to be rows."""
    kept: list[Line] = []
    notes = {line.numbering for line in lines if len(line.words) > 6 and not line.entries}
    for at, line in enumerate(lines):
        above, below = kept[-1] if kept else None, lines[at + 1 : at + 5]
        if line in rows:
            pass
        elif above and _is_wrapped_mark(line, above, below):
            _give_marks(line, above)
            continue
        elif above and _is_mark_in_label(line, above, below):
            below[0].marks.append(line.words[0].text.strip("()"))
            continue
        elif line.entries and (is_page_number(line, size) or _is_lone_number(line, lines, size)):
            line.entries = []
        elif line.entries and _is_heading(line, above, below):
            line.phrases, line.entries = phrases_of(line.words), []
        elif len(line.entries) > 1:
            near = [entry for other in (*kept[-7:], *below) for entry in other.entries]
            _drop_marks(line, near, notes)
            _mend_label(line, near)
        if above and line not in rows and _is_one_row(above, line, [*kept[-4:], *below]):
            into, other = (above, line) if _is_nil(line) else (line, above)
            into.entries, other.entries = sorted(above.entries + line.entries, key=lambda one: one.left), []
        if line.phrases or line.entries:
            kept.append(line)
    return [line for line in kept if line.phrases or line.entries]


def is_page_number(line: Line, size: tuple[float, float]) -> bool:
    figures = [entry.word for entry in line.entries if not entry.figure.dash]
    return len(figures) == 1 and figures[0].text.isdigit() and _is_in_margin(figures[0], size)


def _is_lone_number(line: Line, lines: list[Line], size: tuple[float, float]) -> bool:
    """Where margins are wide, a page's number is the first or last thing on it, well away from the rest."""
    word = line.entries[0].word
    if len(line.entries) > 1 or len(lines) < 3 or not word.text.isdigit() or len(word.text) > 3:
        return False
    if line is lines[0]:
        return word.bottom < 0.1 * size[1] and lines[1].bottom - line.bottom > 2 * line.size
    is_apart = line.bottom - lines[-2].bottom > 3 * line.size or word.x0 > 0.9 * size[0]
    return line is lines[-1] and not line.phrases and word.bottom > 0.85 * size[1] and is_apart


def _is_one_row(above: Line, line: Line, near: list[Line]) -> bool:
    """Beside a label of two lines, some figures may stand level with its first and some with its second."""
    if not (above.entries and line.entries and 0 < line.bottom - above.bottom < 1.45 * line.size):
        return False
    runs_on = line.text[:1].islower() or DANGLING.search(above.text) or not line.phrases
    if line.numbering or not runs_on or not (_is_nil(above) or _is_nil(line)):
        return False
    fills = len(above.entries) + len(line.entries) == max(len(other.entries) for other in near)
    return fills and not any(_overlap(one, other) for one in above.entries for other in line.entries)


def _is_nil(line: Line) -> bool:
    return all(entry.figure.dash for entry in line.entries)


def _is_in_margin(word: Word, size: tuple[float, float]) -> bool:
    return not (40 < word.x0 < size[0] - 36 and 50 < word.bottom < size[1] - 62)


def _is_wrapped_mark(line: Line, above: Line, below: list[Line]) -> bool:
    """A mark that did not fit its cell stands on a line of its own between two rows."""
    if not (above.entries and below and below[0].entries and len(line.words) <= len(above.entries)):
        return False
    is_figure = line.entries and (len(above.entries) < 3 or len(line.words) > 1)
    is_close = 0 < line.bottom - above.bottom < 1.6 * above.size
    return is_close and not is_figure and all(_MARK.fullmatch(word.text) for word in line.words)


def _is_mark_in_label(line: Line, above: Line, below: list[Line]) -> bool:
    """It wrapped under its row's label, and the row's figures are level with it or lower."""
    if len(line.words) > 1 or above.entries or not (below and below[0].entries) or below[0].phrases:
        return False
    is_small = line.size < 0.9 * above.size and abs(line.words[0].x0 - above.indent) < 3
    return (
        is_small
        and below[0].bottom - above.bottom < 2 * above.size
        and bool(_MARK.fullmatch(line.words[0].text))
    )


def _give_marks(line: Line, row: Line) -> None:
    for word in line.words:
        over = [
            one for one in row.entries if one.left - word.size < word.middle < one.word.x1 + 2 * word.size
        ]
        (over[0].marks if over else row.marks).extend(re.findall(r"\w|[*#†‡]+", word.text))


def _is_heading(line: Line, above: Line | None, below: list[Line]) -> bool:
    """Such as the rates in "1% Decrease / (6.5%)"."""
    rates = all(entry.figure.percent for entry in line.entries)
    if rates and not line.phrases and above and not above.entries and len(above.phrases) > 1:
        return True
    is_one_point = rates and all(abs(entry.figure.number) == 1 for entry in line.entries)
    if is_one_point and any(not later.entries and _DIRECTION.search(later.text) for later in below[:2]):
        return True
    under = below[:2] if below and below[0].indent > line.entries[0].left else below[:1]
    is_over_headings = any(
        len(later.phrases) >= len(line.entries) > 1 for later in takewhile(lambda one: not one.entries, under)
    )
    if rates and not line.phrases and not (above and above.entries) and is_over_headings:
        return True
    in_brackets = rates and all(entry.word.text[0] == "(" for entry in line.entries)
    is_under_headings = (
        above and not above.entries and (len(above.phrases) > 1 or not line.phrases) and len(line.entries) > 1
    )
    if (
        in_brackets
        and is_under_headings
        and any("," in one.word.text for row in below for one in row.entries)
    ):
        return True
    if in_brackets and sum("%" in word.text for word in line.words) > len(line.entries):
        return True
    if (above and above.entries) or not (rates or all(len(entry.word.text) == 1 for entry in line.entries)):
        return False
    row = next((later for later in below if any("," in one.word.text for one in later.entries)), None)
    if row is None or len(row.entries) <= len(line.entries):
        return False
    words = [word for word in line.words if word.text.isalpha() and len(word.text) > 4]
    is_apart = any(phrase.x0 > row.entries[0].left - 40 for phrase in line.phrases)
    return (is_apart or not line.phrases) and any(word.x0 > row.entries[0].left for word in words)


def _drop_marks(line: Line, near: list[Entry], notes: set[str]) -> None:
    """A "(2)" is a footnote mark if it is in line with no figure, or fills a row that a note explains."""
    texts = [entry.word.text for entry in line.entries]
    for entry in [entry for entry in line.entries if _NOTE_NUMBER.fullmatch(entry.word.text)]:
        others = [other for other in near if not _NOTE_NUMBER.fullmatch(other.word.text)]
        is_withheld = entry.word.text in notes and texts.count(entry.word.text) > 2
        is_astray = others and not any(_overlap(entry, other) for other in others)
        if len(line.entries) > 1 and (is_withheld or is_astray):
            at = line.entries.index(entry)
            del line.entries[at]
            (line.entries[at - 1].marks if at else line.marks).append(entry.word.text[1])


def _mend_label(line: Line, near: list[Entry]) -> None:
    """A label may end in a figure, as in "net of depreciation of $34,515"."""
    first = line.entries[0]
    if not line.phrases or len(line.entries) < 2 or first.left - line.phrases[-1].x1 > 0.75 * first.word.size:
        return
    if near and not any(_overlap(first, other) for other in near):
        words = [word for word in line.words if line.phrases[0].x0 <= word.x0 <= first.word.x0]
        line.phrases, line.entries = phrases_of([word for word in words if not word.raised]), line.entries[1:]


def _overlap(one: Entry, other: Entry) -> bool:
    return one.left < other.word.x1 and other.left < one.word.x1
