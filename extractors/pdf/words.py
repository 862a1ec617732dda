"""Words, and the seams of those that typography has glued together."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from extractors.extraction import Box


@dataclass(slots=True)
class Word:
    """In the reading frame: points from the top left of the page, turned so that its text is upright."""

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    size: float
    bold: bool = False
    from_ocr: bool = False  # by our OCR or the scanner's, or told by its shape, so a digit may be wrong
    line: int = 0  # words on one baseline share it; counts down the page
    raised: bool = False  # a superscript, usually a footnote mark
    doubtful: bool = False  # OCR was not sure of it

    @property
    def box(self) -> Box:
        return self.x0, self.top, self.x1, self.bottom

    @property
    def middle(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def baseline(self) -> float:
        return self.bottom - DESCENT * self.size


DESCENT = 0.21  # of the font size, as in Times and Helvetica

_LEADER = re.compile(r"[.·…]{3,}|…+|_{2,}|[-=]{4,}")
GROUPED = r"\d{1,3}(?:,\d{3})+(?:\.\d+)?"
# Where one column's figure ends and the next one's begins with no gap between them.
_SEAM = re.compile(
    rf"(?<=[\d)%])(?=\$)|(?<=\d[)%])(?=\(?\d[\d,.]{{2}})|(?<=\d,\d{{3}})(?=\({GROUPED}\))"
    # and where a label ends
    rf"|(?:(?<=[A-Za-z]{{3}})|(?<=[A-Za-z]{{2}}[:)])|(?<=[a-z]{{2}}\.\.))(?=(?:[$(]+-?|-(?=\d+,))?(?:{GROUPED}(?!\d)|\d+\.\d+%|\d{{3}}$))"
)
_FUSED = re.compile(r"(?:\d{1,3}(?:,\d{3})+){2,}")
_SUSPECT = re.compile(r"[.·_=-]{2}|…|[\d)%][$(]|[)%]\d|,\d{4}|[A-Za-z][:)]?[$(-]*\d")


def enclosing(words: Iterable[Word]) -> Box:
    x0, top, x1, bottom = zip(*(word.box for word in words), strict=True)
    return min(x0), min(top), max(x1), max(bottom)


def into_lines(words: Iterable[Word]) -> list[list[Word]]:
    """Regroups the words of a page, which come in reading order."""
    lines: dict[int, list[Word]] = {}
    for word in words:
        lines.setdefault(word.line, []).append(word)
    return list(lines.values())


def as_text(words: Iterable[Word]) -> str:
    return "\n".join(" ".join(word.text for word in line) for line in into_lines(words))


def seams(text: str) -> list[tuple[int, int]]:
    """The spans of `text` that are words in their own right, less any dot leaders and rules."""
    if not _SUSPECT.search(text):
        return [(0, len(text))]
    edges = [0, *(edge for leader in _LEADER.finditer(text) for edge in leader.span()), len(text)]
    spans: list[tuple[int, int]] = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        cuts = [start, *(start + seam.start() for seam in _SEAM.finditer(text[start:end])), end]
        for left, right in pairwise(cuts):
            if _FUSED.fullmatch(text, left, right):
                spans += [figure.span() for figure in re.compile(GROUPED).finditer(text, left, right)]
            elif right > left:
                spans.append((left, right))
    return spans
