"""The standard discount rate of each year: a constant, a schedule, or a series of bond yields."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from statistics import fmean

from actuarial.errors import UsageError
from actuarial.typed import parse_rate
from actuarial.years import closing_date

HIGHEST_RATE = 0.25


def percent(rate: float) -> str:
    return f"{round(rate * 100, 4):g}%"


def check_rate(rate: float, what: str = "discount rate") -> None:
    if not 0 <= rate <= HIGHEST_RATE:
        raise UsageError(f"The {what} is {percent(rate)}, but must be from 0% to {percent(HIGHEST_RATE)}.")


@dataclass(frozen=True)
class Constant:
    rate: float

    def __post_init__(self) -> None:
        check_rate(self.rate)

    def rate_for(self, year: int, day: date | None = None) -> float | None:
        return self.rate

    def __str__(self) -> str:
        return f"a constant {percent(self.rate)}"


@dataclass(frozen=True)
class Schedule:
    """Each rate holds from its year until the next one's. Years before the first have no rate."""

    rates: tuple[tuple[int, float], ...]
    name: str = ""

    def __post_init__(self) -> None:
        years = [year for year, _ in self.rates]
        if not years or years != sorted(set(years)):
            raise UsageError("A schedule of discount rates needs at least one year, each once and in order.")
        for year, rate in self.rates:
            check_rate(rate, f"discount rate for {year}")

    def rate_for(self, year: int, day: date | None = None) -> float | None:
        index = bisect_right(self.rates, year, key=lambda entry: entry[0])
        return self.rates[index - 1][1] if index else None

    def __str__(self) -> str:
        return self.name or "the schedule " + ", ".join(f"{percent(r)} from {year}" for year, r in self.rates)


@dataclass(frozen=True)
class Yields:
    """The average yield in the month of the valuation or, smoothed, one rate for each calendar year."""

    name: str
    observations: tuple[tuple[date, float], ...]
    smooth: bool = False

    @cached_property
    def _monthly(self) -> dict[tuple[int, int], float]:
        months = defaultdict(list)
        for day, rate in self.observations:
            months[day.year, day.month].append(rate)
        return {month: round(fmean(rates), 4) for month, rates in months.items()}

    @cached_property
    def _yearly(self) -> dict[int, float]:
        years = defaultdict(list)
        for (year, _), rate in self._monthly.items():
            years[year].append(rate)
        averages = {year: round(fmean(rates), 4) for year, rates in years.items()}
        return smoothed(averages) if self.smooth else averages

    def rate_for(self, year: int, day: date | None = None) -> float | None:
        """A series with no yield in the month, such as a yearly one, gives the year's average."""
        if self.smooth or day is None:
            return self._yearly.get(year)
        closed = closing_date(day)
        return self._monthly.get((closed.year, closed.month), self._yearly.get(year))

    def __str__(self) -> str:
        return f"the {'smoothed ' if self.smooth else ''}{self.name} yield"


Discount = Constant | Schedule | Yields

# Rassier (2014), Table B1. From 2000 these are the rates of Lenze (2013).
_TABLE_B1 = {
    1929: 0.045, 1935: 0.035, 1938: 0.03, 1959: 0.035, 1962: 0.045, 1967: 0.05, 1970: 0.055, 1973: 0.065,
    1976: 0.075, 1980: 0.095, 1983: 0.09, 1986: 0.08, 1989: 0.07, 1992: 0.06, 2004: 0.055, 2010: 0.05,
}  # fmt: skip
BEA_SCHEDULE = Schedule(tuple(_TABLE_B1.items()), "BEA's 2013 schedule")
SCHEDULES = {
    "bea": BEA_SCHEDULE,
    "bea-2013": BEA_SCHEDULE,
    "bea-2018": Schedule((*BEA_SCHEDULE.rates, (2013, 0.04)), "BEA's 2018 schedule"),
    # The rates that the interest and entitlements of BEA's 2023 release imply: see benchmarks/validation.py.
    "bea-2023": Schedule((*BEA_SCHEDULE.rates, (2013, 0.04), (2022, 0.05)), "BEA's 2023 schedule"),
}


def smoothed(yields: Mapping[int, float]) -> dict[int, float]:
    """Yearly rates from yearly yields, by the four criteria of Rassier (2014), Appendix B.

    The rate follows the yield in steps of half a point, and
    1. goes half way where the yield is outside the long-run range of 5% to 7%,
    2. changes at most once in three years,
    3. never exceeds 9.5%,
    4. changes by at most one point at a time.
    The paper applies these by judgement; the half-point steps and going half way are this reading of them.
    """
    rates: dict[int, float] = {}
    halves = changed = 0
    for year, observed in sorted(yields.items()):
        drawn_in = (observed + min(max(observed, 0.05), 0.07)) / 2
        wanted = min(round(drawn_in * 200), 19)
        if not rates:
            halves, changed = wanted, year
        elif wanted != halves and year - changed >= 3:
            halves, changed = min(max(wanted, halves - 2), halves + 2), year
        rates[year] = halves / 200
    return rates


def _rate(typed: object) -> float:
    return parse_rate(typed if isinstance(typed, str) else repr(typed))


def _schedule(entries: list[tuple[str, object]]) -> Schedule:
    for year, _ in entries:
        if not re.fullmatch(r"[12][0-9]{3}", str(year).strip()):
            raise UsageError(f"'{year}' in the schedule of discount rates is not a year.")
    return Schedule(tuple(sorted((int(year), _rate(rate)) for year, rate in entries)))


def parse_discount(
    setting: float | str | Mapping[str, object], yields: Callable[[str], Mapping[date, float]]
) -> Discount:
    """0.06, "6%", "bea", {"2000": "6%", "2010": "5%"}, "2000=6%,2010=5%", "AAA" or "AAA:smoothed".

    `yields` gives an imported series by name.
    """
    if isinstance(setting, Mapping):
        return _schedule(list(setting.items()))
    text = str(setting).strip()
    if text.lower() in SCHEDULES:
        return SCHEDULES[text.lower()]
    if "=" in text:
        return _schedule([entry.partition("=")[::2] for entry in text.split(",")])
    if not text[:1].isalpha():
        return Constant(_rate(text))
    name, _, option = text.partition(":")
    if option.lower() not in ("", "smoothed"):
        raise UsageError(f"'{text}' is not a discount rate. Write {name} or {name}:smoothed.")
    series = yields(name)
    if not series:
        raise UsageError(
            f"'{name}' is not a rate (6%), a schedule ({', '.join(SCHEDULES)}) or an imported yield series. "
            "Load a series with `pensionpanel import yields FILE`."
        )
    return Yields(name, tuple(sorted(series.items())), smooth=bool(option))
