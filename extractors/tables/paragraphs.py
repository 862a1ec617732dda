"""Which lines of a page are running text, and so neither a title, a heading nor a label."""

from itertools import pairwise

from extractors.pdf.words import Word
from extractors.tables.model import Line

_FULL_LINE = 190.0  # points; no paragraph is set narrower


def mark_prose(lines: list[Line]) -> None:
    for line in lines:
        line.prose = line.prose or _reads_as_prose(line)
    text = [line for line in lines if line.prose and not line.entries]
    if not text:
        return

    def is_full(line: Line) -> bool:
        margin = max(
            (other.words[-1].x1 for other in text if abs(other.indent - line.indent) < 90), default=0
        )
        return line.words[-1].x1 > max(margin - 75, line.indent + _FULL_LINE)

    # A line full of names and amounts is known by its neighbours.
    for line, above in pairwise(reversed(lines)):
        if line.prose and not above.prose and line.text[0].islower():
            above.prose = _runs_on(above, line) and is_full(above)
    for above, line in pairwise(lines):
        if above.prose and not line.prose and _runs_on(above, line) and is_full(above):
            line.prose = line.text[-1] in ".:" or line.text[0].islower() or is_full(line)


def _reads_as_prose(line: Line) -> bool:
    """Also where two columns of text stand side by side."""
    if len(line.words) < 9:
        return False
    clauses = [phrase.words for phrase in line.phrases if _is_clause(phrase.words)]
    return sum(map(len, clauses)) >= (9 if len(clauses) == 1 else 12)


def _is_clause(words: list[Word]) -> bool:
    lower = [word.text for word in words if word.text[0].islower()]
    if len(words) >= 15 and len(lower) >= 0.35 * len(words) and any(len(text) > 7 for text in lower):
        return True
    return len(words) >= 6 and len(lower) >= 0.55 * len(words)


def _runs_on(above: Line, line: Line) -> bool:
    return (
        len(line.phrases) == 1
        and len(above.phrases) <= 2
        and not (line.entries or above.entries)
        and len(above.words) >= (5 if above.prose or line.prose else 7)
        and above.text[-1] not in ".:"
        and 0 < line.bottom - above.bottom < 1.75 * line.size
        and abs(line.size - above.size) < 0.6
        and -40 < line.indent - above.indent < 25
    )
