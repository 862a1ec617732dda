"""Listed assumptions whose label and value do not start on one line, put in the order of reading."""

import re

from extractors.pdf.words import Word
from extractors.tables.lines import phrases_of
from extractors.tables.model import Line

LONGEST_LABEL = 7  # words
_LEADS_ON = ("of", "on", "and")
_RATE = re.compile(r"\d{1,2}(?:\.\d+)? ?(?:%|percent)")


def with_wrapped_label(above: Line, line: Line) -> list[Word]:
    """A label of two lines has its value beside the first, and its colon on the second."""
    if not (above.phrases and line.phrases and line.phrases[0].text.endswith(":") and _is_next(above, line)):
        return []
    (start, *value), (end, *rest) = (phrases_of(one.words) for one in (above, line))
    is_one_label = abs(start.x0 - end.x0) < 8 and len(start.words + end.words) <= LONGEST_LABEL
    if not (value and is_one_label) or start.text.endswith(":"):
        return []
    return [word for phrase in (start, end, *value, *rest) for word in phrase.words]


def label_tail(line: Line, below: Line) -> list[Word]:
    """The end of a label such as "Investment rate of / return", whose values stand beside its first line."""
    start, *values = phrases_of(line.words)
    end = phrases_of([word for word in below.words if not word.raised] or below.words)[0]
    goes_on = end.text[0].islower() or start.words[-1].text in _LEADS_ON
    is_tail = goes_on and -2 < end.x0 - start.x0 < 15 and _is_next(line, below)
    is_short = len(start.words + end.words) <= LONGEST_LABEL and not line.prose
    return end.words if values and is_tail and is_short and end.x1 < values[0].x0 else []


def label_head(above: Line, line: Line) -> list[Word]:
    """The start of a label such as "Investment Rate of / Return", whose values stand beside its last line."""
    end, *values = phrases_of(line.words)
    is_head = above.words[-1].text in _LEADS_ON and -2 < end.x0 - above.words[0].x0 < 15
    is_short = len(above.words + end.words) <= LONGEST_LABEL
    is_beside = bool(values) and above.words[-1].x1 < values[0].x0
    return above.words if is_head and is_short and is_beside and _is_next(above, line) else []


def around_label(above: Line, label: Line, below: Line) -> list[list[Word]]:
    """Values of two lines may stand half a line above their label and half a line below it."""
    is_between = all(0 < b.bottom - a.bottom < 0.9 * label.size for a, b in ((above, label), (label, below)))
    if not is_between or len(label.phrases) > 1 or label.entries or len(label.words) > LONGEST_LABEL:
        return []
    upper, lower = phrases_of(above.words), phrases_of(below.words)
    if len(upper) != len(lower) or label.words[-1].x1 > min(upper[0].x0, lower[0].x0):
        return []
    return [[*first.words, *second.words] for first, second in zip(upper, lower, strict=True)]


def with_late_label(above: Line, line: Line) -> list[Word]:
    """A label is level with the middle or the end of a value that runs over several lines."""
    if not (_RATE.match(above.words[0].text) and len(above.words) > 5 and _is_next(above, line)):
        return []
    label, *rest = phrases_of(line.words)
    is_beside = label.x1 < above.words[0].x0 and len(label.words) <= LONGEST_LABEL
    goes_on = (
        abs(rest[0].x0 - above.words[0].x0) < 3 and not _RATE.match(rest[0].text)
        if rest
        else line.bottom - above.bottom < line.size
    )
    is_unfinished = not above.words[-1].text.endswith(".")
    if not (is_beside and goes_on and is_unfinished):
        return []
    return [*label.words, *above.words, *(word for phrase in rest for word in phrase.words)]


def _is_next(above: Line, line: Line) -> bool:
    return 0 < line.bottom - above.bottom < 1.7 * line.size
