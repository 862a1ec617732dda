"""A plan's values set out by field and year, with the flagged ones that the panel still lacks."""

from typing import NamedTuple

from actuarial.fields import FIELDS
from pensionpanel.web.links import link
from pensionpanel.web.results import PlanResults
from pensionpanel.web.wording import SOURCES
from review.subjects import key_of
from review.surroundings import subject_of_reading


class Cell(NamedTuple):
    value: float | str
    style: str  # the value's origin, or flagged
    doubted: bool
    href: str


Rows = dict[str, dict[int, Cell]]  # by field and year


def value_table(results: PlanResults) -> dict[str, Rows]:
    """By the heading of each group of fields. Empty rows and groups are left out."""
    rows: Rows = {name: {} for name in FIELDS}
    for (year, field), (best, *_) in results.readings.items():
        if best.state == "flagged":
            href = f"/figures/{key_of(subject_of_reading(field, best))}"
            rows[field][year] = Cell(best.value.value, "flagged", False, href)
    for year, figures in results.history.years.items():
        for field, value in figures.values.items():
            href = link(f"/plans/{results.history.plan_id}/{year}/{field}")
            rows[field][year] = Cell(value.value, value.origin, (year, field) in results.flags, href)
    groups: dict[str, Rows] = {title: {} for title in SOURCES.values()}
    for field, cells in rows.items():
        if cells:
            source = "standard" if field.startswith("standard_") else FIELDS[field].source
            groups[SOURCES[source]][field] = cells
    return {title: group for title, group in groups.items() if group}
