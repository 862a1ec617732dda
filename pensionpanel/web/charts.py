"""Line charts over fiscal years, laid out here and drawn as SVG by a template."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from actuarial.fields import FIELDS
from actuarial.records import PlanHistory
from pensionpanel.web.wording import rounded

WIDTH, HEIGHT = 520, 220
LEFT, RIGHT, TOP, BOTTOM = 56, 500, 12, 194
_INSET = 14

# Each line is a legend, a style and the fields that it is drawn from: one, or a numerator and denominator.
_CHARTS: dict[str, tuple[tuple[str, str, tuple[str, ...]], ...]] = {
    "Liability": (
        ("Reported", "reported", ("accrued_liability",)),
        ("GASB", "other", ("total_pension_liability",)),
        ("Standardized", "standard", ("standard_liability",)),
    ),
    "Assets": (("Actuarial", "reported", ("actuarial_assets",)), ("Market", "other", ("market_assets",))),
    "Funded ratio": (
        ("Reported", "reported", ("actuarial_assets", "accrued_liability")),
        ("Standardized, at market", "standard", ("market_assets", "standard_liability")),
    ),
    "Employer normal cost": (
        ("Reported", "reported", ("employer_normal_cost",)),
        ("Adjusted", "other", ("adjusted_employer_normal_cost",)),
        ("Standardized", "standard", ("standard_employer_normal_cost",)),
    ),
}


@dataclass(frozen=True, slots=True)
class Point:
    year: int
    number: float
    x: float
    y: float
    filled_in: bool


@dataclass(frozen=True, slots=True)
class Line:
    legend: str
    style: str
    field: str  # whose trail a point opens
    points: list[Point]

    @property
    def segments(self) -> list[tuple[Point, Point]]:
        """A missing year is a gap, not a straight line."""
        return [(one, two) for one, two in pairwise(self.points) if two.year == one.year + 1]


@dataclass(frozen=True, slots=True)
class Chart:
    title: str
    unit_field: str  # a field in the chart's unit
    lines: list[Line]
    levels: list[tuple[float, str]]
    years: list[tuple[float, int]]


def plan_charts(history: PlanHistory) -> list[Chart]:
    return [_chart(title, history) for title in _CHARTS]


def _chart(title: str, history: PlanHistory) -> Chart:
    specs = _CHARTS[title]
    unit_field = "funded_ratio" if len(specs[0][2]) == 2 else specs[0][2][0]
    series = [_series(history, fields) for _, _, fields in specs]
    numbers = [number for points in series for number, _ in points.values()]
    if not numbers:
        return Chart(title, unit_field, [], [], [])
    levels = _levels(min(0, *numbers), max(0, *numbers))
    first, last = min(history.years), max(history.years)

    def x(year: int) -> float:
        along = (year - first) / (last - first) if last > first else 0.5
        return round(LEFT + _INSET + along * (RIGHT - LEFT - 2 * _INSET), 1)

    def y(number: float) -> float:
        return round(BOTTOM - (number - levels[0]) / (levels[-1] - levels[0]) * (BOTTOM - TOP), 1)

    def name(level: float) -> str:
        return (
            f"{level:.0%}"
            if FIELDS[unit_field].unit == "fraction"
            else rounded(level, unit_field, short=True)
        )

    lines = [
        Line(
            legend,
            style,
            fields[-1],
            [Point(at, n, x(at), y(n), filled) for at, (n, filled) in points.items()],
        )
        for (legend, style, fields), points in zip(specs, series, strict=True)
        if points
    ]
    years = range(last, first - 1, -math.ceil((last - first + 1) / 8))
    return Chart(
        title, unit_field, lines, [(y(at), name(at)) for at in levels], [(x(at), at) for at in years]
    )


def _series(history: PlanHistory, fields: Sequence[str]) -> dict[int, tuple[float, bool]]:
    points = {}
    for at, year in sorted(history.years.items()):
        top, bottom = year.number(fields[0]), year.number(fields[1]) if len(fields) == 2 else 1.0
        if top is not None and bottom:
            points[at] = top / bottom, any(year.values[name].origin == "filled" for name in fields)
    return points


def _levels(low: float, high: float) -> list[float]:
    """About five round values that span a range."""
    rough = (high - low or 4.0) / 4
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= rough * 0.8)
    first = math.floor(low / step)
    return [index * step for index in range(first, max(math.ceil(high / step), first + 1) + 1)]
