"""Which of the lines above a table's first row are its headings, which its subtitles, and which labels."""

import re
from dataclasses import dataclass, field

from extractors.tables.columns import Zone, is_over_figures
from extractors.tables.headings import split_phrases
from extractors.tables.model import Column, Line
from extractors.tables.notes import is_caption
from extractors.tables.terms import first_term, rows_of_dates, without_rows_of_words
from extractors.tables.wrapping import DANGLING
from extractors.text.dates import find_dates
from extractors.text.scales import find_scale

_MOST_LINES = 14
_DATING = re.compile(
    r"(?:\b(?:for|the|fiscal|plan|calendar|years?|period|end(?:ed|ing)?|beginning|actuarial|valuation"
    r"|measurement|reporting|date|as|of) ?)+",
    re.IGNORECASE,
)
_LETTER = re.compile(r"\([a-c]\)")
_BLANK = re.compile(r"n/?a\*?|n\.a\.|not|available|applicable|unavailable", re.IGNORECASE)


@dataclass(slots=True)
class Head:
    top: int  # where it starts, among the lines that lead to the table
    headings: list[Line] = field(default_factory=list)
    subtitles: list[Line] = field(default_factory=list)
    labels: list[Line] = field(default_factory=list)


def find_head(
    lead: list[Line], first_row: Line, columns: list[Column], zones: list[Zone], width: float
) -> Head:
    for line in reversed(lead):
        if not _is_blank_row(line, zones):
            break
        line.worded = True
    labels = _labels_start(lead, first_row, zones)
    if (terms := first_term(lead, first_row, zones)) and terms < labels:
        top = _headings_start(lead[:terms], first_row, zones)
        top = max((at + 1 for at in range(top, terms) if _is_title(lead[at], width)), default=top)
        if any(len(split_phrases(line, zones)) > 1 for line in lead[top:terms]):
            return Head(top, [*lead[top:terms], *rows_of_dates(lead[terms:labels])], [], lead[labels:])
    if labels < len(lead) and len(first_row.entries) > 1 and _is_centred(lead[labels], first_row, width):
        labels += _is_subtitle(lead, labels, columns, zones, width)
    end = labels
    while end and labels - end < 3 and len(first_row.entries) > 1:
        if not _is_subtitle(lead, end - 1, columns, zones, width):
            break
        end -= 1
    # The stub's own heading may stand a line lower than the others.
    last = _labels_start(lead[:end], lead[end], zones) if end < labels else end
    if not last or not _heads_columns(lead[last - 1], zones):
        if end < labels:
            return Head(end, [], lead[end:labels], lead[labels:])
        near = [at for at in range(labels, len(lead)) if len(lead) - at <= 2 and not lead[at].prose]
        top = near[0] if near else len(lead)
        while top > labels and (*lead, first_row)[top].text[:1].islower():
            top -= 1  # the start of a long label
        return Head(top, labels=lead[top:])
    top = _headings_start(lead[:last], first_row, zones)
    top = max((at + 1 for at in range(top, last - 1) if _is_title(lead[at], width)), default=top)
    top += top < last - 1 and _is_short_title(lead[top], lead[top + 1 : last], width)
    while 0 < top < last and _starts_stub(lead[top - 1], lead[top], zones):
        top -= 1
    headings = lead[top:end]
    if len(headings) == 1 and len(columns) > 3 and _names_block(headings[0]):
        return Head(top, [], lead[top:labels], lead[labels:])
    if end < labels and not any(len(split_phrases(line, zones)) > 1 for line in headings):
        top, headings = end, []
    return Head(top, without_rows_of_words(headings, first_row, zones), lead[end:labels], lead[labels:])


def _names_block(line: Line) -> bool:
    """One phrase, and no date: it says whose the rows under it are, wherever it stands."""
    return len(line.phrases) == 1 and not (find_dates(line.text) or _DATING.fullmatch(line.text))


def _is_centred(line: Line, first_row: Line, width: float) -> bool:
    """Beside wide labels, the middle of the page is still in the stub."""
    return line.indent > first_row.indent + 60 and abs((line.indent + line.words[-1].x1 - width) / 2) < 14


def _starts_stub(line: Line, below: Line, zones: list[Zone]) -> bool:
    """ "Fiscal Year / Ending / June 30" may be taller than the headings beside it."""
    is_close = 0 < below.bottom - line.bottom < 1.5 * line.size and below.indent < zones[0][0]
    return is_close and line.words[-1].x1 < zones[0][0] and bool(_DATING.fullmatch(line.text))


def _is_blank_row(line: Line, zones: list[Zone]) -> bool:
    """The first years of a schedule may be "N/A" throughout."""
    over = [phrase.text for phrase in line.phrases if is_over_figures(phrase, zones)]
    values = [word for text in over for word in text.split() if word not in "$%*"]
    return len(over) < len(line.phrases) and bool(values) and all(map(_BLANK.fullmatch, values))


def _heads_columns(line: Line, zones: list[Zone]) -> bool:
    return not line.prose and any(is_over_figures(phrase, zones) for phrase in line.phrases)


def _labels_start(lead: list[Line], first_row: Line, zones: list[Zone]) -> int:
    def is_label(line: Line, below: Line) -> bool:
        in_stub = line.words[-1].x1 < zones[0][1] or (not line.prose and line.indent <= first_row.indent + 2)
        if line.worded:
            return True
        ends_paragraph = line.prose and len(line.words) < 9
        return (
            in_stub
            and not (ends_paragraph or _heads_columns(line, zones) or is_caption(line.text))
            and 0 <= below.bottom - line.bottom < 5 * line.size
            and not line.text.endswith(".")
        )

    lines, end = [*lead, first_row], len(lead)
    while end and len(lead) - end < 7 and is_label(lines[end - 1], lines[end]):
        end -= 1
    return end


def _headings_start(lead: list[Line], first_row: Line, zones: list[Zone]) -> int:
    """`lead` ends with the last line of headings."""
    top = len(lead) - 1
    while top and len(lead) - top < _MOST_LINES:
        line, below = lead[top - 1], lead[top]
        several = len(line.phrases) > 1 and _heads_columns(line, zones)
        drop = (below.bottom - line.bottom) / line.size
        if not 0 <= drop < (3.2 if several else 2.3) or line.size > 1.15 * max(below.size, first_row.size):
            break
        in_stub = top > 1 and drop < 1.6 and line.words[-1].x1 < zones[0][0] + 15 and not line.prose
        in_stub = in_stub and _heads_columns(lead[top - 2], zones)
        centred_title = not several and _is_left_of_columns(line, zones)
        if is_caption(line.text) or not (in_stub or (_heads_columns(line, zones) and not centred_title)):
            break
        top -= 1
    is_lone_title = top == len(lead) - 1 and len(split_phrases(lead[top], zones)) == 1
    return top + (is_lone_title and (_is_left_of_columns(lead[top], zones) or is_caption(lead[top].text)))


def _is_left_of_columns(line: Line, zones: list[Zone]) -> bool:
    """A table's only column may have a heading much wider than its figures."""
    is_over_one = len(zones) == 1 and line.words[-1].x1 < zones[0][1] and line.indent > zones[0][1] - 150
    return line.indent < zones[0][0] - 10 and not is_over_one


def _is_title(line: Line, width: float) -> bool:
    """Centred on the page just above the headings, it looks like part of a middle column's."""
    if len(line.phrases) != 1 or abs(line.phrases[0].middle - width / 2) > 14:
        return False
    is_long = len(line.words) > 3 and line.words[-1].text.lower() not in ("for", "for:", "of", "by", "to")
    return is_long or find_scale(line.text) is not None


def _is_short_title(line: Line, headings: list[Line], width: float) -> bool:
    """Centred on the page over a row of dates, it would else be given to the one or two under it."""
    phrase = line.phrases[0]
    own, below = ({when.year for when in find_dates(one.text) if when.year} for one in (line, headings[-1]))
    if len(line.phrases) == len(headings) == 1 and len(below) > 2 and own == {max(below)}:
        return True  # the report's date
    if len(line.phrases) > 1 or len(line.words) < 3 or abs(phrase.middle - width / 2) > 4:
        return False
    if find_dates(line.text) or _DATING.search(line.text.split()[-1]) or DANGLING.search(line.text):
        return False
    return len(headings) == 1 and len(find_dates(headings[0].text)) > 2 and not _DATING.match(line.text)


def _is_subtitle(lead: list[Line], at: int, columns: list[Column], zones: list[Zone], width: float) -> bool:
    """A lone line under the headings, centred on the table, that is not the end of one column's heading."""
    line = lead[at]
    if line.prose or len(split_phrases(line, zones)) != 1 or len(line.text) < 4:
        return False
    phrase = line.phrases[0]
    if len(find_dates(phrase.text)) > 1 or phrase.text.endswith("."):
        return False
    is_set_off = (
        at > 0 and len(lead[at - 1].phrases) > 2 and line.bottom - lead[at - 1].bottom > 2 * line.size
    )
    # Letters such as "(a)" and "(b)" end the headings.
    is_lettered = at > 0 and sum(bool(_LETTER.fullmatch(one.text)) for one in lead[at - 1].phrases) > 1
    is_name = phrase.text[0].isupper() and _names_block(line)
    if is_name and (is_lettered or (is_set_off and len(line.words) > 1)):
        return True
    middles = (width / 2, (columns[0].x0 + columns[-1].x1) / 2, (lead[0].indent + columns[-1].x1) / 2)
    if min(abs(phrase.middle - middle) for middle in middles) > 30:
        return False
    left, right = next((zone for zone in zones if phrase.middle < zone[1]), zones[-1])
    ends_heading = (
        at > 0
        and line.bottom - lead[at - 1].bottom < 1.45 * line.size
        and phrase.x1 - phrase.x0 < 1.3 * (right - left)
        and any(len(above.phrases) > 1 for above in lead[max(at - 4, 0) : at])
        and any(
            abs(other.middle - phrase.middle) < 4 or abs(other.x1 - phrase.x1) < 2
            for above in lead[max(at - 3, 0) : at]
            for other in above.phrases
        )
    )
    return not ends_heading or find_scale(phrase.text) is not None
