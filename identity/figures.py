"""Telling a plan by its figures. Its own report and its sponsor's may name it apart, yet print the same."""

from collections import Counter
from collections.abc import Collection

from sqlalchemy import ColumnElement, and_, or_
from sqlmodel import Session, col, select

from actuarial.fields import SIZE_FIELDS
from actuarial.years import fiscal_year
from db.tables.observations import Observation, Section
from db.tables.plans import Plan

_FIELDS = (*SIZE_FIELDS, "covered_payroll", "service_cost", "benefit_payments", "employer_contributions")
_COLUMNS = col(Observation.field), col(Observation.date), col(Observation.number)
_LEAST_SHARED = 3
_MOST_COMPARED = 40  # the latest
_TELLING = 10_000  # in the units that it is printed in, so that it has five digits
_ROUNDING = 5e-5  # half the last of five digits, at most

Amounts = dict[tuple[str, int], float]  # by field and fiscal year


def plan_with_its_figures(session: Session, section: Section, but: Collection[str | None]) -> str | None:
    """The one plan of the state for which other sources give most of the amounts that both have."""
    own = dict(list(_amounts(session, col(Section.id) == section.id).items())[:_MOST_COMPARED])
    if len(own) < _LEAST_SHARED:
        return None
    alike = (
        and_(
            col(Observation.field) == field,
            col(Observation.number).between(number * (1 - _ROUNDING), number * (1 + _ROUNDING)),
        )
        for (field, _), number in own.items()
    )
    query = select(col(Section.plan_id), *_COLUMNS)
    query = query.join(Observation).join(Plan).where(Section.document != section.document, or_(*alike))
    shared = {
        (plan_id, field, fiscal_year(day))
        for plan_id, field, day, number in session.exec(
            query.where(Plan.state == section.state) if section.state else query
        )
        if plan_id not in but and _is_same(own.get((field, fiscal_year(day)), 0), number or 0)
    }
    found = [
        plan_id
        for plan_id, count in Counter(plan_id for plan_id, *_ in shared).items()
        if count >= _LEAST_SHARED
        and 2 * count > len(own.keys() & _amounts(session, col(Section.plan_id) == plan_id).keys())
    ]
    return found[0] if len(found) == 1 else None


def _amounts(session: Session, whose: ColumnElement[bool]) -> Amounts:
    query = select(*_COLUMNS).join(Section)
    query = query.where(
        whose, col(Observation.field).in_(_FIELDS), col(Observation.number) >= _TELLING * Observation.scale
    )
    rows = session.exec(query.order_by(col(Observation.date).desc(), Observation.field))
    return {(field, fiscal_year(day)): number for field, day, number in rows if number}


def _is_same(one: float, other: float) -> bool:
    return abs(one - other) <= _ROUNDING * one
