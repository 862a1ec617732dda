"""What a plan's rows lack, each with the place where an analyst can supply it."""

from itertools import groupby
from typing import NamedTuple

from sqlmodel import Session

from actuarial.fields import FIELDS, SIZE_FIELDS
from actuarial.needs import need_of
from actuarial.wording import spans
from actuarial.years import closing_date
from db.precedence import Readings
from db.standing import Subject
from db.tables.queue import QueueItem
from pensionpanel.web.links import item_link, link
from review.bulk import RANGE_FIELDS
from review.listing import Filters, list_items
from review.progress import row_states
from review.subjects import in_words, key_of, label_of


class Input(NamedTuple):
    label: str
    href: str | None  # None where no report has figures of that year
    key: str = ""  # of its item, if it has one
    is_flagged: bool = False


class Incomplete(NamedTuple):
    """Years in a run that lack the same inputs."""

    years: list[int]
    own: bool
    inputs: list[Input]


def incomplete_rows(session: Session, plan_id: str, readings: Readings, first_year: int) -> list[Incomplete]:
    """The latest first. A year that a report is about stands by itself."""
    states = [s for s in row_states(session, plan_id).values() if s.year >= first_year and not s.complete]
    items = list_items(session, Filters(plan=plan_id, first_year=first_year)) if states else []
    found = []
    for (own, lacks), run in groupby(reversed(states), lambda state: (state.own and state.year, state.lacks)):
        years = sorted(state.year for state in run)
        inputs = [_input(plan_id, field, years, items, readings) for field in lacks]
        found.append(Incomplete(years, bool(own), inputs))
    return found


def inputs_lacking(session: Session, plan_id: str | None, year: int, filters: Filters) -> list[Input]:
    """Of one row. Only those that are items have an address."""
    state = row_states(session, plan_id).get(year)
    if not state or not state.lacks:
        return []
    items = list_items(session, Filters(plan=plan_id, year=year, first_year=filters.first_year))
    return [_item_for(field, year, items, filters) or Input(label_of(field), None) for field in state.lacks]


def _item_for(field: str, year: int, items: list[QueueItem], filters: Filters) -> Input | None:
    need = need_of(field)
    alike = (
        next((fields for fields in (need.funding, need.gasb) if field in fields), ()) if need else (field,)
    )
    for item in items:
        if item.year == year and item.field in alike and item.effect == "missing":
            return Input(label_of(item.field), item_link(item, filters), item.key, item.kind == "figure")
    return None


def _input(plan_id: str, field: str, years: list[int], items: list[QueueItem], readings: Readings) -> Input:
    if field not in FIELDS:
        return Input(f"The fact “{in_words(field)}”", "#facts")
    if found := _item_for(field, years[-1], items, Filters(plan=plan_id)):
        return found
    cells = sorted((cell for cell in readings if cell[0] == years[-1]), key=lambda c: c[1] not in SIZE_FIELDS)
    for value in (reading.value for cell in cells for reading in readings[cell]):
        if value.source and value.source.page and value.date:
            key = key_of(Subject(value.source.section, field, closing_date(value.date)))
            is_a_range = field in RANGE_FIELDS and len(years) > 1
            run = spans(range(years[0], years[-1] + 1)) if is_a_range else ""
            return Input(label_of(field), link(f"/gaps/{key}", plan=plan_id, years=run))
    return Input(label_of(field), None)
