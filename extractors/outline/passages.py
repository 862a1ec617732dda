"""Laid-out pages as a run of headings, paragraphs and tables."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from extractors.outline.run_in import run_in_title
from extractors.propose.sentences import is_unfinished
from extractors.tables.layout import Layout
from extractors.tables.model import Line
from extractors.tables.notes import is_prose, is_title

Kind = Literal["heading", "paragraph", "table"]

_HEAD_OF_PAGE = 5  # lines
_PAGE_NUMBER = re.compile(r"(?i)\W*(?:page )?\d{0,3}\W*")
_LOWER_WORD = re.compile(r"[a-z]{4,}|is|are|was|a|an|and|the")
_SENTENCE_END = re.compile(r"(?:(?<=[a-z\d)%”][.;])|(?<=[A-Z]{3}\.))\s+(?=[A-Z“(])")


@dataclass(slots=True, eq=False)
class Passage:
    page: int
    line: int  # its first, in the page's layout
    kind: Kind
    lines: list[Line] = field(default_factory=list)
    text: str = ""
    lower: str = ""
    carried: str = ""  # the start of its first sentence, from the column or page before
    is_running: bool = False  # a header that many pages repeat
    follows: Kind | None = None  # the last passage of its page that is no heading
    precedes: Kind | None = None  # and the next

    @property
    def is_run_in(self) -> bool:
        """A heading whose line is the first of the paragraph after it."""
        return not self.lines

    @property
    def sentences(self) -> list[str]:
        return _SENTENCE_END.split(f"{self.carried} {self.text}".lstrip())


def read_passages(layouts: Iterable[Layout]) -> list[Passage]:
    passages = [passage for layout in layouts for passage in _with_neighbours(list(_of_page(layout)))]
    for passage in passages:
        passage.text = " ".join(map(line_text, passage.lines))
        passage.lower = passage.text.lower()
    heads = {passage: re.sub(r"[\W\d]", "", passage.lower) for passage in passages if _may_run(passage)}
    uses = Counter(heads.values())
    for passage, letters in heads.items():
        passage.is_running = uses[letters] >= 3
    _carry_sentences_on(passages)
    return [one for passage in passages for one in _with_run_in_heading(passage)]


def _with_run_in_heading(passage: Passage) -> Iterator[Passage]:
    if passage.kind == "paragraph" and not passage.carried and (title := run_in_title(passage.text)):
        yield Passage(
            passage.page,
            passage.line,
            "heading",
            text=title,
            lower=title.lower(),
            follows=passage.follows,
            precedes="paragraph",
        )
    yield passage


def _carry_sentences_on(passages: list[Passage]) -> None:
    body = (
        one for one in passages if not one.is_running and (one.kind != "heading" or one.line >= _HEAD_OF_PAGE)
    )
    for before, passage in pairwise(body):
        is_prose = before.kind == passage.kind == "paragraph" and passage.page - before.page < 2
        if is_prose and passage.text and before.text[-1:] not in ".:;" and not passage.text[0].isupper():
            passage.carried = before.sentences[-1]


def line_text(line: Line) -> str:
    """With its figures, and without footnote marks."""
    return " ".join([word.text for word in line.words if not word.raised])


def _with_neighbours(page: list[Passage]) -> list[Passage]:
    for before, passage in pairwise(page):
        passage.follows = before.follows if before.kind == "heading" else before.kind
    for after, passage in pairwise(reversed(page)):
        passage.precedes = after.precedes if after.kind == "heading" else after.kind
    return page


def _may_run(passage: Passage) -> bool:
    return passage.line < _HEAD_OF_PAGE and len(passage.lines) <= 2 and passage.kind != "paragraph"


def _of_page(layout: Layout) -> Iterator[Passage]:
    over_columns = {
        at
        for table in layout.tables
        for at in range(table.top, table.bottom)
        if layout.lines[at].indent > table.columns[0].x0 - 70 and len(table.columns) > 1
    }
    prose = [line.indent for line in layout.lines if is_prose(line)]
    margin = min(prose, default=0.0)
    passage: Passage | None = None
    running_on = _running_on(layout.lines)
    for at, line in enumerate(layout.lines):
        if _PAGE_NUMBER.fullmatch(line.text) and at == len(layout.lines) - 1:
            break
        kind = (
            "table"
            if at in over_columns
            else "paragraph"
            if at in running_on
            else _kind(line, passage, margin)
        )
        if passage is None or kind != passage.kind or kind == "heading" or _is_set_apart(line, passage):
            if passage:
                yield passage
            passage = Passage(layout.page, at, kind)
        passage.lines.append(line)
    if passage:
        yield passage


def _running_on(lines: list[Line]) -> set[int]:
    """Lines that are full, and go on in the next: running text, however narrow or widely spaced."""
    found: set[int] = set()
    for at in reversed(range(len(lines) - 1)):
        line, below = lines[at : at + 2]
        is_stacked = (
            0 < below.bottom - line.bottom < _leading(line, below) and -4 < line.indent - below.indent < 40
        )
        is_full = line.words[-1].x1 > below.words[-1].x1 - 45 and len(line.words) > 4
        is_worded = any(_LOWER_WORD.fullmatch(word.text) for word in (*line.words, *below.words[:3]))
        goes_on = at + 1 in found or is_prose(below) or _ends_sentence(below)
        if is_stacked and is_full and is_worded and goes_on and not (line.entries or _is_spread(line)):
            found |= {at, at + 1} if not below.entries else {at}
    return found


def _leading(above: Line, line: Line) -> float:
    """The most that may part two lines of a paragraph."""
    return (3.2 if is_unfinished(above, line) else 1.6) * line.size


def _ends_sentence(line: Line) -> bool:
    return line.words[-1].text[-1] in ".:" and not _is_spread(line) and not line.entries


def _is_spread(line: Line) -> bool:
    """One gap is far wider than the rest, and follows no heading at the start of a paragraph."""
    gaps = sorted(b.x0 - a.x1 for a, b in pairwise(line.words) if a.text[-1] not in ".-–")
    return len(gaps) > 0 and gaps[-1] > 2 * gaps[0] + 1.5 * line.size


def _kind(line: Line, before: Passage | None, margin: float) -> Kind:
    above = before.lines[-1] if before else line
    is_close = 0 < line.bottom - above.bottom < 1.7 * line.size
    is_value = before and before.kind == "table" and before.line > 0 and line.indent > margin + 110
    if is_value and (is_close or is_prose(line)):
        return "table"  # the wrapped value of a listed assumption
    if before and is_close and _ends_label(line, before):
        return "table"
    if is_prose(line) and len(line.entries) < 2 and not (len(line.phrases) > 1 and _is_listed(line)):
        return "paragraph"
    if before and before.kind == "paragraph" and is_close and not _ends_paragraph(above, line):
        return "paragraph"
    if line.entries or (len(line.phrases) > 1 and not re.match(r"(?i)note\b", line.text)):
        return "table"
    return "heading" if is_title(line) and len(line.words) < 22 else "paragraph"


def _ends_label(line: Line, before: Passage) -> bool:
    """The second line of a label in a list, as in "Investment rate of / return"."""
    above = before.lines[-1]
    is_label = before.kind == "table" or (before.kind == "heading" and len(above.words) < 4)
    is_short = len(line.words) < 4 and line.words[0].text[0].islower()
    return is_label and is_short and not is_prose(above) and -2 < line.indent - above.indent < 15


def _is_listed(line: Line) -> bool:
    """As in "Mortality      Rates from the ... table", where a wide gap follows a short label."""
    label, value = line.phrases[:2]
    return len(label.words) < 7 and value.x0 - label.x1 > 2.5 * line.size


def _ends_paragraph(above: Line, line: Line) -> bool:
    return above.words[-1].text[-1] in ".:" or len(line.entries) > 1 or (line.bold and not above.bold)


def _is_set_apart(line: Line, passage: Passage) -> bool:
    above = passage.lines[-1]
    if passage.kind == "table":
        return False
    gap = abs(line.bottom - above.bottom) > _leading(above, line)
    stops_short = above.words[-1].text[-1] == "." and above.words[-1].x1 < line.words[-1].x1 - 60
    return gap or stops_short
