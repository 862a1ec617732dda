"""The Census Bureau's summary workbooks, one survey year to a file."""

import re
from collections import defaultdict
from pathlib import Path

from actuarial.errors import InputError
from actuarial.estimates.population import NATION
from actuarial.states import STATES
from importers.census_layouts import Spot, item_list, states_across, states_down
from importers.census_measures import COUNTS, GAINS, MEASURES, census_figure
from importers.records import Imported, SeriesFigure
from tabular.grids import Grid, grids_of
from tabular.sheet import Row, Sheet

_YEAR = re.compile(r"(?<!\d)(?:19[5-9]|20[0-9])\d(?!\d)")
_SAMPLING_ERRORS = re.compile(r"^\W*(?:table \w+\W+)?coefficients? of variation", re.IGNORECASE)
_STATE_PLANS_ONLY = re.compile(r"\bof state public|state-administered", re.IGNORECASE)
_TOLERANCE = 0.01  # of the states' sum against the nation


def read_summary(path: Path, content: bytes) -> Imported | None:
    """None if no sheet has one of the layouts."""
    figures: dict[tuple[object, ...], SeriesFigure] = {}
    for grid in grids_of(content, str(path)):
        try:
            layouts = (list(layout(grid.rows)) for layout in (item_list, states_across, states_down))
            spots = next(filter(None, layouts), None)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        for figure in _figures(path, grid, spots) if spots else ():
            figures.setdefault(figure[:4], figure)
        if figures and not grid.title:
            break
    if not figures:
        return None
    series = list(figures.values())
    _check_sums(path, series)
    lacking = [name for name in MEASURES if all(figure.measure != name for figure in series)]
    notes = [f"No line was found for: {', '.join(lacking)}."] if lacking else []
    return Imported("census", series=series, notes=notes)


def _figures(path: Path, grid: Grid, spots: list[Spot]) -> list[SeriesFigure]:
    above = grid.rows[: min(spot.row for spot in spots)]
    titles = [cells[0] for _, cells in above if cells[0] and not any(cells[1:])]
    if any(map(_SAMPLING_ERRORS.match, (*titles[:2], grid.title))):
        if grid.title:
            return []
        raise InputError(f"{path}: it holds coefficients of variation, not figures")
    if titles and _STATE_PLANS_ONLY.search(titles[0]) and "local" not in titles[0].lower():
        raise InputError(f"{path}: it is of state plans only. Import the table of state and local plans")
    year = _survey_year(path, [*titles[:1], grid.title, path.name, *titles[1:]])
    letters = [_letter(column) for column in range(max(len(cells) for _, cells in grid.rows))]
    sheet = Sheet(str(path), Grid([(0, letters), *grid.rows]), 0)
    rows = [Row(sheet, *row) for row in grid.rows]
    found: dict[tuple[str, str], SeriesFigure] = {}
    for measure, area, row, column in spots:
        if figure := census_figure(rows[row], letters[column], measure, area, year):
            with rows[row].naming(letters[column]):
                if measure in COUNTS and not figure.number.is_integer():
                    raise InputError(f"{figure.number} is not a count of {measure}")
            found.setdefault((measure, area), figure)
    return [
        _with_gains(figure, found.get((GAINS, area)))
        for (name, area), figure in found.items()
        if name != GAINS
    ]


def _with_gains(figure: SeriesFigure, gains: SeriesFigure | None) -> SeriesFigure:
    if gains is None or figure.measure != "investment_earnings":
        return figure
    column = f"{figure.file_column}, plus the gains in row {gains.file_row}"
    return figure._replace(number=figure.number + gains.number, file_column=column)


def _survey_year(path: Path, texts: list[str]) -> int:
    for text in texts:
        if len(years := set(_YEAR.findall(text))) == 1:
            return int(years.pop())
        if span := re.search(r"(?:19|20)\d\d ?[-–] ?((?:19|20)\d\d)", text):  # a fiscal year, 2002-2003
            return int(span[1])
    raise InputError(f"{path}: nothing says which survey year it is of. Put the year in the file's name")


def _letter(column: int) -> str:
    return (_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _check_sums(path: Path, series: list[SeriesFigure]) -> None:
    """The proof that the right columns were taken, where a file has every state and the nation."""
    tables: dict[tuple[str, int], dict[str, float]] = defaultdict(dict)
    for figure in series:
        tables[figure.measure, figure.date.year][figure.area] = figure.number
    for (measure, _), numbers in tables.items():
        if len(numbers) > len(STATES):
            nation, states = numbers.pop(NATION), sum(numbers.values())
            if abs(states - nation) > _TOLERANCE * sum(map(abs, numbers.values())):
                raise InputError(
                    f"{path}: the states' {measure} add up to {states:,.0f}, and the nation's is"
                    f" {nation:,.0f}. A column may have slipped"
                )
