"""A plan's values set out by field and year, with the flagged ones that the panel still lacks."""

from typing import NamedTuple

from actuarial.fields import FIELDS
from pensionpanel.web.links import link
from pensionpanel.web.results import PlanResults
from pensionpanel.web.wording import SOURCES, brief, figure
from review.subjects import key_of
from review.surroundings import subject_of_reading


class Cell(NamedTuple):
    """Ready to show, as a plan has a few thousand and a template is slow to work them out."""

    text: str = ""
    in_full: str = ""
    style: str = ""  # the value's origin, or flagged; and whether it is doubted
    href: str = ""


class ValueTable(NamedTuple):
    years: list[int]  # the latest first
    groups: dict[str, dict[str, list[Cell]]]  # by heading and field, a cell for each year


def value_table(results: PlanResults) -> ValueTable:
    """Empty rows and groups are left out."""
    rows: dict[str, dict[int, Cell]] = {name: {} for name in FIELDS}
    for (year, field), (best, *_) in results.readings.items():
        if best.state == "flagged":
            href = f"/figures/{key_of(subject_of_reading(field, best))}"
            rows[field][year] = _cell(best.value.value, field, "flagged", href)
    plan = link(f"/plans/{results.history.plan_id}")
    for year, figures in results.history.years.items():
        for field, value in figures.values.items():
            style = value.origin + " doubted" * ((year, field) in results.flags)
            rows[field][year] = _cell(value.value, field, style, f"{plan}/{year}/{field}")
    years = sorted({year for cells in rows.values() for year in cells}, reverse=True)
    groups: dict[str, dict[str, list[Cell]]] = {title: {} for title in SOURCES.values()}
    for field, cells in rows.items():
        if cells:
            source = "standard" if field.startswith("standard_") else FIELDS[field].source
            groups[SOURCES[source]][field] = [cells.get(year) or Cell() for year in years]
    return ValueTable(years, {title: group for title, group in groups.items() if group})


def _cell(value: float | str, field: str, style: str, href: str) -> Cell:
    return Cell(brief(value, field), figure(value, field), style, href)
