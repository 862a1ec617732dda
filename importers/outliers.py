"""Figures of a series that are far from the years beside them, in this file or in earlier imports."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from importers.records import Imported, SeriesFigure
from review.jumps import compared

Known = tuple[str, str, date, float]  # measure, area, date and number

_SLIP = 100  # no state's figure moves this much: a unit was lost or added
_ODD = 4  # for the measures that move slowly
_SLOW = ("active_members", "beneficiaries", "assets", "benefits", "personal_income", "population", "wages")
_SWINGING = ("investment_earnings", "withdrawals", "inactive_members")  # they do come close to nil
_WILD = 500  # for those
_NEAR_YEARS = 5
_MOST_NAMED = 10


def screen_series(imported: Imported, known: Iterable[Known]) -> None:
    """Warns of each. One that is a hundred times off two years that agree is left out as well."""
    series: dict[tuple[str, str], dict[date, float]] = defaultdict(dict)
    for measure, area, day, number in (*known, *(figure[1:5] for figure in imported.series)):
        if number > 0:
            series[measure, area][day] = number
    beside = {name: dict(_neighbours(numbers)) for name, numbers in series.items()}
    found = {
        figure: beside[figure.measure, figure.area][figure.date]
        for figure in imported.series
        if figure.number > 0
    }
    spikes = {figure for figure, others in found.items() if _stands_out(figure.number, others, _SLIP)}
    slips = {figure for figure in spikes if figure.measure not in _SWINGING}
    slipped = {(figure.measure, figure.area, figure.date) for figure in slips}
    warnings = [f"{_described(figure, found[figure][0])} It was left out." for figure in sorted(slips)]
    for figure, others in found.items():
        others = [other for other in others if (figure.measure, figure.area, other[0]) not in slipped]
        if figure not in slips and others and _is_odd(figure, others):
            warnings.append(f"{_described(figure, others[0])} It was imported; check it.")
    if len(warnings) > _MOST_NAMED:
        more = len(warnings) - _MOST_NAMED
        warnings[_MOST_NAMED:] = [
            f"And {more:,} more; {len(slips):,} were left out. Is the file in another unit?"
        ]
    imported.warnings += warnings
    imported.series = [figure for figure in imported.series if figure not in slips]


def _is_odd(figure: SeriesFigure, others: list[tuple[date, float]]) -> bool:
    if figure.measure in _SWINGING:
        return _stands_out(figure.number, others, _WILD)
    is_spike = figure.measure in _SLOW and _stands_out(figure.number, others, _ODD)
    return is_spike or _ratio(figure.number, others[0][1]) >= _SLIP


def _neighbours(numbers: dict[date, float]) -> Iterator[tuple[date, list[tuple[date, float]]]]:
    """One on each side, or at an end the nearest two."""
    points = sorted(numbers.items())
    for at, (day, _) in enumerate(points):
        first = max(min(at - 1, len(points) - 3), 0)
        near = (point for point in points[first : first + 3] if abs(point[0].year - day.year) <= _NEAR_YEARS)
        yield day, sorted((point for point in near if point[0] != day), key=lambda point: abs(point[0] - day))


def _ratio(one: float, other: float) -> float:
    return max(one / other, other / one)


def _stands_out(number: float, others: list[tuple[date, float]], limit: float) -> bool:
    return (
        len(others) == 2
        and _ratio(others[0][1], others[1][1]) < _ODD
        and all(_ratio(number, other) >= limit for _, other in others)
    )


def _described(figure: SeriesFigure, other: tuple[date, float]) -> str:
    return (
        f"Row {figure.file_row}, column {figure.file_column}: {figure.measure} of {figure.area} in"
        f" {figure.date.year} is {compared(figure.number, other[1])} that of {other[0].year}."
    )
