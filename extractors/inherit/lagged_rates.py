"""The rate behind this year's required contribution is that of a valuation a year or two old."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from extractors.propose.candidate import Candidate
from extractors.survey.overview import Overview
from extractors.text.dates import find_dates, on

_NUMBERS = {"one": 1, "two": 2, "three": 3, "six": 6, "twelve": 12, "eighteen": 18}
_LAG = re.compile(
    r"calculated as of (?:the )?(\w+ \d\d?)(?:st)?\b[^.]{0,30}?"
    rf"\b(\d\d?|{'|'.join(_NUMBERS)}) (year|month)s? (?:prior to|before) the (end|beginning)"
)


def date_lagged_rates(candidates: Sequence[Candidate], overview: Overview) -> None:
    """Where the report has another rate for the same date, the one under such a note moves back."""
    assert overview.calendar
    rates = [one for one in candidates if one.field == "discount_rate" and not one.rejected]
    lagged = {
        one: day
        for one in rates
        if (day := _valued_on(overview.pages[one.page - 1].flat, overview.calendar.year_end))
    }
    current = [one for one in rates if one not in lagged]
    for one, day in lagged.items():
        rivals = [other for other in current if (other.plan, other.date) == (one.plan, one.date)]
        if day < one.date and rivals and not any(map(one.agrees_with, rivals)):
            one.date, one.preferred = day, False


def _valued_on(flat: str, year_end: date) -> date | None:
    lags = set(_LAG.findall(flat))
    if len(lags) != 1:
        return None
    day, count, unit, moment = lags.pop()
    months = (_NUMBERS.get(count) or int(count)) * (12 if unit == "year" else 1) + 12 * (
        moment == "beginning"
    )
    about = year_end - timedelta(days=round(months * 30.44))
    days = (on(about.year + shift, when.day) for when in find_dates(day) if when.day for shift in (-1, 0, 1))
    return next((one for one in days if abs((one - about).days) < 45), None)
