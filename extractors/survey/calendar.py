"""The dates that a report is about."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

from actuarial.years import closing_date
from extractors.extraction import Kind
from extractors.text.dates import MONTH, Day, find_dates, years_later

_FULL = rf"(?:{MONTH}\.? ?\d\d?,? ?\d{{4}}|\d\d?/\d\d?/\d{{2,4}})"
_AS_OF = re.compile(
    rf"(?:valuations?|last valued|was valued)(?: report| results| and review| date| \(\w+\)| was| were| is"
    r"| performed| prepared| dated| of|[:,])*"
    rf"(?: as of| as at| at| on)? ({_FULL})"
)
_BEFORE_VALUATION = re.compile(
    rf"({_FULL}),? (?:\(?(?:the )?(?:date of the )?(?:latest |most recent ))?"
    r"(?:annual |funding )?(?:actuarial )?$"
)
_YEAR_END = re.compile(rf"years? (?:\(fy\) )?end(?:ed|ing)?:? ({_FULL})")
_PAID_IN = re.compile(rf"(?:applicable to|contributions? for)[a-z /]{{0,25}}years? end(?:ed|ing) {_FULL}")
_MEASURED = re.compile(rf"measure(?:ment date|d)(?: \(\w+\)| of| as of| is| was|[:,])* ({_FULL})")
_BEFORE_MEASUREMENT = re.compile(rf"({_FULL}),? measurement date")
_MEASUREMENTS = (
    re.compile(
        r"(?<!prior )(?<!previous )measure(?:ment (?:and reporting )?dates?|d)"
        rf"(?:[:,]| \(\w+\)| (?:of|as|at|on|is|was|the|ended))* ?({_FULL})"
    ),
    re.compile(
        r"measurement (?:period|year)"
        rf"(?:[:,]| (?:of|is|was|end(?:ed|ing)|from|{_FULL} (?:to|through|-|–)))* ({_FULL})"
    ),
    re.compile(rf"({_FULL}),? (?:\(?(?:as |which is )?(?:the|its) |\()?measurement date"),
)
_ROLLED_FORWARD = re.compile(rf"roll(?:ed|ing)?[ -]forward (?:[\w ]{{0,40}} )?to (?:the )?({_FULL})")
_COVER_AS_OF = re.compile(rf"(?:as of|as at|year beginning) ({_FULL})")
_DATE_LINE = re.compile(
    r"(?P<lead>\b(?:ending|ended|beginning|commencing|effective|of|through|until|to|by|on|at|and|the|in):? )?"
    rf"\b(?P<month>{MONTH}) (?:(?P<day>\d\d?), )?(?P<year>\d{{4}})"
)
_ANY = re.compile(f"({_FULL})")


@dataclass(frozen=True, slots=True)
class Calendar:
    valuation: date  # the latest valuation that the report holds or rests on
    year_end: date  # the latest date of its financial statements or GASB measurement
    fiscal_day: Day  # on which the fiscal years of its schedules end
    valuation_is_stated: bool = True
    previous: date | None = None  # the valuation of a year before, if a valuation report names one

    @property
    def valuation_day(self) -> Day:
        return self.valuation.month, self.valuation.day


def read_calendar(kind: Kind, flat: list[str]) -> Calendar | None:
    opening = [page for page in flat if page][:3]
    valuations = Counter(day for page in flat for day in set(valuation_dates_in(page)))
    year_ends = _votes([_PAID_IN.sub("", page) if "end" in page else page for page in flat], _YEAR_END)
    if kind == "valuation":
        found = _cover_valuation(opening, valuations) or _latest_common(valuations) or _commonest(flat)
        if found is None:
            return None
        closing = closing_date(found)
        return Calendar(
            found,
            closing,
            (closing.month, closing.day) if found.month != 1 else _usual_day(year_ends, closing),
            previous=next((day for day in valuations if day == years_later(found, -1)), None),
        )
    measured = _first(opening[:1], _MEASURED, _BEFORE_MEASUREMENT) if kind == "gasb" else None
    is_on_cover = measured is not None
    measured = measured or (_latest_common(_votes(flat, _MEASURED)) if kind == "gasb" else None)
    on_cover = _latest_on_first_page(opening)
    for day, votes in year_ends.most_common(1) if kind == "annual_report" and on_cover else ():
        # The cover may be a picture, and the first page with text an award for last year's report.
        if on_cover and votes >= 5 * max(year_ends[on_cover], 1):
            on_cover = day if (day.month, day.day) == (on_cover.month, on_cover.day) else on_cover
    if measured and on_cover and not is_on_cover and not timedelta(0) <= on_cover - measured < timedelta(550):
        measured = None
    end = measured or on_cover or _latest_common(year_ends) or _commonest(flat)
    if end is None:
        return None
    end = closing_date(end)
    past = Counter({day: votes for day, votes in valuations.items() if -1 <= (end - day).days < 1100})
    valuation = _latest_common(past, share=0.15)
    return Calendar(valuation or end, end, (end.month, end.day), valuation is not None)


def date_of_issue(flat: list[str], valuation: date) -> date | None:
    """The earliest date after the valuation that stands on the cover or over the letter."""
    opening = [page for page in flat if page][:4]
    said = (found for page in opening for found in _DATE_LINE.finditer(page) if not found["lead"])
    days = (
        when.date for one in said for when in find_dates(f"{one['month']} {one['day'] or 1}, {one['year']}")
    )
    return min((day for day in days if day and day > valuation), default=None)


def _dates(texts: list[str]) -> list[date]:
    days = (when.date for text in texts for when in find_dates(text))
    return [day for day in days if day and (day.day == 1 or day.day >= 28)]


def _votes(pages: list[str], pattern: re.Pattern[str]) -> Counter[date]:
    return Counter(day for page in pages for day in set(_dates(pattern.findall(page))))


def valuation_dates_in(text: str) -> list[date]:
    """As in "the valuation as of June 30, 2021" or "the June 30, 2021 actuarial valuation"."""
    leads = [part[-70:] for part in text.split("valuation")[:-1]]
    if not leads and "valued" not in text:
        return []
    return _dates(
        [
            *_AS_OF.findall(text),
            *(day for lead in leads if "," in lead or "/" in lead for day in _BEFORE_VALUATION.findall(lead)),
        ]
    )


def measurement_dates_in(text: str) -> list[date]:
    """As in "measured as of June 30, 2021", or "the measurement period ended June 30, 2021"."""
    found = [day for pattern in _MEASUREMENTS for day in pattern.findall(text)] if "measure" in text else []
    return _dates(found or _ROLLED_FORWARD.findall(text))


def _first(pages: list[str], *patterns: re.Pattern[str]) -> date | None:
    return next(
        (day for page in pages for pattern in patterns for day in _dates(pattern.findall(page))), None
    )


def _latest_on_first_page(opening: list[str]) -> date | None:
    """An award for last year's report often stands beside this year's date."""
    for page in opening:
        if (
            days := _dates(_YEAR_END.findall(_PAID_IN.sub("", page)))
            or _dates(_COVER_AS_OF.findall(page))[:1]
        ):
            return max(days)
    return None


def _cover_valuation(opening: list[str], votes: Counter[date]) -> date | None:
    for page in opening:
        stated = next(iter(valuation_dates_in(page)), None) or _first([page], _COVER_AS_OF)
        if found := stated or max(
            (day for day in _dates(_ANY.findall(page)) if votes[day]), key=votes.__getitem__, default=None
        ):
            return found
    return None


def _latest_common(votes: Counter[date], share: float = 0.4) -> date | None:
    enough = share * max(votes.values(), default=0)
    latest = max((day for day, count in votes.items() if count >= enough), default=None)
    twins = [day for day in votes if latest and closing_date(day) == closing_date(latest)]
    return max(twins, key=votes.__getitem__, default=None)


def _commonest(pages: list[str]) -> date | None:
    return _latest_common(_votes(pages, _ANY), share=0.8)


def _usual_day(votes: Counter[date], otherwise: date) -> Day:
    days = Counter((day.month, day.day) for day in votes.elements())
    return days.most_common(1)[0][0] if days else (otherwise.month, otherwise.day)
