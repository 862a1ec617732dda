"""A page's running text in order, for statements that take their meaning from what comes before them."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from extractors.pdf.words import Word
from extractors.tables.model import Line
from extractors.tables.notes import is_prose, is_title

_FULL_STOP = re.compile(r"(?:[a-z]{3}|[\d%)”])[.;]$")


@dataclass(frozen=True, slots=True)
class Sentence:
    """A sentence, a heading, or a row of a table."""

    words: list[Word]
    text: str  # in lower case
    headings: tuple[str, ...]  # as printed, the nearest first
    is_heading: bool

    def words_at(self, start: int, end: int) -> list[Word]:
        starts = [0, *accumulate(len(word.text.lower()) + 1 for word in self.words)]
        return self.words[bisect_right(starts, start) - 1 : bisect_right(starts, end - 1)]

    @property
    def printed(self) -> str:
        return " ".join(word.text for word in self.words)


def running_text(lines: list[Line]) -> Iterator[Sentence]:
    words: list[Word] = []
    headings: tuple[str, ...] = ()
    above: Line | None = None

    def taken(is_heading: bool = False) -> list[Sentence]:
        done = (
            [Sentence(words[:], " ".join(w.text.lower() for w in words), headings, is_heading)]
            if words
            else []
        )
        words.clear()
        return done

    for line in lines:
        if above and _starts_anew(above, line):
            yield from taken()
        is_heading = not words and _is_heading(line)
        for word in line.words[bool(line.numbering and line.words[0].text == line.numbering) :]:
            if not word.raised:
                words.append(word)
            if _FULL_STOP.search(word.text) and len(words) > 3 and not is_heading:
                yield from taken()
        if is_heading:
            yield from taken(True)
            headings = (line.text, *headings[:11])
        above = line
    yield from taken()


def _is_heading(line: Line) -> bool:
    if len(line.words) == 1 or (line.numbering and len(line.words) == 2):
        return line.words[-1].text.rstrip(":").isdigit() or is_title(line)
    is_short = len(line.words) < 12 and not line.entries and "%" not in line.text
    return is_short and (line.text.endswith(":") or (is_title(line) and not line.text[0].islower()))


def _starts_anew(above: Line, line: Line) -> bool:
    if line.words[0].text[0].islower() and not line.numbering:
        return False
    gap = abs(line.bottom - above.bottom) > 2.3 * line.size
    return (
        gap or (bool(above.entries) and not is_prose(above)) or (bool(line.numbering) and not is_prose(above))
    )
