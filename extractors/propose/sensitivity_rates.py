"""The GASB discount rate from a table of sensitivity: the middle of three rates a point apart."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from extractors.pdf.words import Word
from extractors.propose.candidate import Candidate
from extractors.survey.calendar import Calendar
from extractors.tables.model import Line, Table
from extractors.vocabulary.wordings import Fit

_RATE = re.compile(r"\(?(\d{1,2}(?:\.\d+)?)%")
_A_POINT = re.compile(r"(?<![\d.])1(?:\.0+)? ?%")
_LOWEST = 1.2  # percent; "1% decrease" is no rate
_LABEL = "The current discount rate, in a table of sensitivity"


def rates_of_sensitivity(table: Table, lines: Sequence[Line], calendar: Calendar) -> Iterator[Candidate]:
    """It is the plan's rate, whoever's share the amounts are."""
    about = " ".join((table.intro, *table.titles, *(row.label for row in table.rows))).lower()
    if len(table.columns) > 4 or "opeb" in about or not re.search("pension \\(?(?:liab|asset)", about):
        return
    middles = {
        at: found for at in range(max(table.top - 1, 0), table.bottom) if (found := _middle(lines[at]))
    }
    middles = middles or _only_rate(table, lines)
    for at, end in pairwise((*middles, table.bottom)):
        word, rate = middles[at]
        # Their own row, or else the rows under the rates, may name their plans.
        naming = lines[at : at + 1] if lines[at].entries and lines[at].phrases else lines[at:end]
        labels = [one for line in naming for one in line.words if not any(map(str.isdigit, one.text))]
        yield Candidate(
            "gasb_discount_rate",
            calendar.year_end,
            round(rate / 100, 8),
            table.page,
            [word],
            _LABEL,
            Fit.EXACT,
            step=0.0001,
            scopes=(" ".join(one.text for one in labels), *table.titles, *table.page_titles),
            stated_in=[*labels, word],
        )


def _rates(line: Line) -> list[tuple[Word, float]]:
    found = ((word, _RATE.match(word.text)) for word in line.words)
    return [(word, float(rate[1])) for word, rate in found if rate and float(rate[1]) > _LOWEST]


def _middle(line: Line) -> tuple[Word, float] | None:
    rates = _rates(line)
    is_run = len(rates) == 3 and all(abs(abs(b - a) - 1) < 0.011 for (_, a), (_, b) in pairwise(rates))
    return rates[1] if is_run and rates[0][1] != rates[2][1] else None


def _only_rate(table: Table, lines: Sequence[Line]) -> dict[int, tuple[Word, float]]:
    """As in "Minus 1% | 7.5% Discount Rate | Plus 1%"."""
    if len(table.columns) != 3 or not all(_A_POINT.search(one.heading) for one in table.columns[::2]):
        return {}
    rates = [(at, rate) for at in range(table.top, table.bottom) for rate in _rates(lines[at])]
    return dict(rates) if len(rates) == 1 and rates[0][1][0].text in table.columns[1].heading else {}
