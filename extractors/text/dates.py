"""Dates in headings, labels and sentences. Any part may be missing: "June 30", "2021", "FY22"."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

Day = tuple[int, int]  # month and day

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_YEAR = r"(?:19[5-9]\d|20\d\d)"
DATE = re.compile(
    rf"""(?<![\w$.,/])(?:
      (?P<m1>{MONTH})\.?\ ?(?P<d1>[0-3]?\d)(?:st|nd|rd|th)?(?:\ ?[,.]?\ ?(?P<y1>{_YEAR})\d?)?
    | (?P<d2>[0-3]?\d)[-\ ](?P<m2>{MONTH})(?:[-\ ](?P<y2>{_YEAR})|-(?P<s2>\d\d))
    | (?P<y3>{_YEAR})-(?P<m3>[01]\d)-(?P<d3>[0-3]\d)
    | (?P<m4>[01]?\d)(?P<cut>[/.-])(?P<d4>[0-3]?\d)(?P=cut)\ ?(?:(?P<y4>{_YEAR})\d?|(?P<s4>\d\d))
    | (?P<m5>0?[1-9]|1[0-2])/(?P<d5>3[01]|0?1)(?!/)
    | (?:fye?\ ?)?(?P<from6>{_YEAR})\ ?[-–/]\ ?(?P<to6>{_YEAR}|\d\d(?!/))
    | ['’](?P<s9>\d\d)
    | fye?\ ?['’]?(?:(?P<y7>{_YEAR})|(?P<s7>\d\d))
    | (?<!rp-)(?<!mp-)(?<!pub-)(?P<y8>{_YEAR})  # RP-2000 is a mortality table
    )(?![\d%]|[,.]\d|[a-z]{{2}})""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_DAY_OF_HIRE = re.compile(
    r"(?i)\b(?:hired|enrolled|joined|joining) (?:on or )?(?:before|after|prior to) "
    r"(?:\w+\.? \d\d?, |\d\d?/\d\d?/)\d+"
)


@dataclass(frozen=True, slots=True)
class When:
    year: int | None
    day: Day | None
    fiscal: bool = False  # "FY22" or "2021-22": the year in which it ends

    @property
    def date(self) -> date | None:
        return on(self.year, self.day) if self.year and self.day else None


def on(year: int, day: Day) -> date:
    return date(year, day[0], min(day[1], 28) if day[0] == 2 else day[1])


def years_later(day: date, years: int) -> date:
    return on(day.year + years, (day.month, day.day))


@lru_cache(8192)
def find_dates(text: str) -> tuple[When, ...]:
    return tuple(when for found in DATE.finditer(text) if (when := _when(found)))


def without_dates(text: str) -> str:
    return DATE.sub(" ", text)


def _when(found: re.Match[str]) -> When | None:
    parts = {name[:-1]: text for name, text in found.groupdict().items() if text}
    if "from" in parts:
        first = int(parts["from"])
        return When(first + 1, None, True) if int(parts["to"]) % 100 == (first + 1) % 100 else None
    year = int(parts["y"]) if "y" in parts else _century(int(parts["s"])) if "s" in parts else None
    if "m" not in parts:
        return When(year, None, found[0][0] in "fF")
    month = int(parts["m"]) if parts["m"].isdigit() else _MONTHS.index(parts["m"][:3].lower()) + 1
    with suppress(ValueError):
        return When(year, (month, date(2000, month, int(parts["d"])).day))
    return None


def _century(year: int) -> int:
    return year + (1900 if year >= 65 else 2000)


def own_dates(text: str) -> Sequence[When]:
    """Without a day that only parts one tier of members from the next."""
    return find_dates(_DAY_OF_HIRE.sub(" ", text))
