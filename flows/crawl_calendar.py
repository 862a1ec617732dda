"""When a plan's valuations and annual reports come, going by those that it has published."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

USUAL_MONTHS = 9.0  # from the close of the year, where nothing tells
GRACE = timedelta(days=30)
YEARS_WATCHED = 3  # an older hole is a matter for a backfill, and `status` shows it as coverage

_MONTH = timedelta(days=365.25 / 12)
_LONGEST_MONTHS = 30  # a later date is that of a move to a new site
_DELAYS_WEIGHED = 5


@dataclass(frozen=True, slots=True)
class Calendar:
    """Of one plan and one kind of report."""

    closes: date  # any of its closing dates
    held: frozenset[int]
    months: float
    every_years: int  # 0 if it publishes none

    def due_on(self, year: int) -> date:
        return _closing(self.closes, year) + self.months * _MONTH + GRACE

    def latest_due(self, today: date) -> int | None:
        if not self.every_years:
            return None
        year = today.year
        while self.due_on(year) >= today or (year - max(self.held, default=year)) % self.every_years:
            year -= 1
        return year

    def overdue(self, today: date) -> list[int]:
        """Years before the first report held were never asked for."""
        latest = self.latest_due(today)
        if latest is None:
            return []
        first = max(min(self.held, default=latest), latest - YEARS_WATCHED + 1)
        years = range(latest, first - 1, -self.every_years)
        return sorted(year for year in years if year not in self.held)


def usual_months(closes: date, published: Mapping[int, date]) -> float:
    """The median delay of the latest reports. Reports of several years that share a date were copied then."""
    shared = Counter(published.values())
    delays = [
        (day - _closing(closes, year)) / _MONTH for year, day in sorted(published.items()) if shared[day] == 1
    ]
    delays = [delay for delay in delays if 0 < delay <= _LONGEST_MONTHS]
    return median(delays[-_DELAYS_WEIGHED:]) if delays else USUAL_MONTHS


def usual_interval(held: frozenset[int]) -> int:
    """Some small plans are valued every second year."""
    steps = [later - earlier for earlier, later in pairwise(sorted(held)[-3:])]
    return 2 if steps == [2, 2] else 1


def _closing(closes: date, year: int) -> date:
    return date(year, closes.month, min(closes.day, 28) if closes.month == 2 else closes.day)
