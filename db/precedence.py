"""Every reading of a plan's figures, with decisions applied, in the order of precedence."""

from collections import defaultdict, namedtuple
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import groupby, islice
from operator import attrgetter
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from actuarial.fields import FIELDS
from actuarial.records import Origin, Source, Value
from actuarial.years import fiscal_year
from db.confirmation import confirmations
from db.readings import Reading, Readings, State
from db.standing import standing_decisions, subject
from db.tables.decisions import Decision
from db.tables.documents import Document
from db.tables.observations import Figure, Observation, Section

__all__ = ["Place", "Reading", "Readings", "places", "plan_readings", "precedence"]

_FUNDING_KINDS = ("valuation", "annual_report", "gasb")
_ACCOUNTING_KINDS = ("annual_report", "gasb", "valuation")
_PLANS_PER_QUERY = 50
_COLUMNS = (*Figure.model_fields, "status", "evidence")
# SQLAlchemy's own rows are several times slower to read by name.
_Row = namedtuple("_Row", _COLUMNS)  # type: ignore[misc]


class Place(NamedTuple):
    """A section, with what precedence needs to know of its document."""

    id: int
    plan_id: str
    year: int | None
    sha256: str
    kind: str | None
    import_number: int | None
    in_passing: bool | None


def places(session: Session, plan_ids: Collection[str] | None = None) -> list[Place]:
    """The sections that belong to a plan, ordered by plan."""
    columns = [getattr(Section if hasattr(Section, name) else Document, name) for name in Place._fields]
    query = select(*columns).join(Document, col(Document.sha256) == Section.document)
    plan = col(Section.plan_id)
    query = query.where(plan.is_not(None) if plan_ids is None else plan.in_(plan_ids))
    return sorted(
        (Place(*row) for row in session.connection().execute(query)), key=attrgetter("plan_id", "id")
    )


def plan_readings(
    session: Session, plan_ids: Collection[str] | None = None, *only: ColumnElement[bool]
) -> Iterator[tuple[str, Readings]]:
    """Plan by plan, in the order of their ids, so that a large workspace is never in memory at once.

    `only` are conditions on the observations.
    """
    plans = (list(group) for _, group in groupby(places(session, plan_ids), attrgetter("plan_id")))
    while batch := list(islice(plans, _PLANS_PER_QUERY)):
        yield from _read(session, {place.id: place for plan in batch for place in plan}, *only).items()


def _read(session: Session, by_id: dict[int, Place], *only: ColumnElement[bool]) -> dict[str, Readings]:
    found: dict[str, Readings] = {place.plan_id: defaultdict(list) for place in by_id.values()}

    def add(figure: Any, state: State, decision: int | None = None, evidence: str | None = None) -> None:
        if figure.field in FIELDS:
            place = by_id[figure.section_id]
            year = fiscal_year(figure.date)
            reading = _reading(figure, place, year, state, decision, evidence or "")
            found[place.plan_id][year, figure.field].append(reading)

    decided = standing_decisions(session, by_id)
    columns = [getattr(Observation, name) for name in _COLUMNS]
    query = select(*columns).where(col(Observation.section_id).in_(by_id), *only)
    rows: Iterator[Any] = map(_Row._make, session.connection().execute(query).all())
    evidence = {}  # by decision, for the figures that analysts left as they were read
    for row in rows:
        standing = decided.get(subject(row.section_id, row.field, row.date)) if decided else None
        if standing is None:
            add(row, row.status, None, row.evidence)
        elif standing.is_not_printed:
            add(row, "rejected", standing.id)
        elif (standing.number, standing.choice) == (row.number, row.choice):
            evidence[standing.id] = row.evidence
    for decision in decided.values():
        if not decision.is_not_printed:
            add(decision, _state_after(decision), decision.id, evidence.get(decision.id))
    for readings in found.values():
        for rivals in readings.values():
            rivals.sort(key=attrgetter("rank"))
    plans = {plan_id: dict(readings) for plan_id, readings in found.items()}
    _confirm(session, by_id, plans.values())
    return plans


def _confirm(session: Session, by_id: dict[int, Place], plans: Iterable[Readings]) -> None:
    @cache
    def flags_of(section_id: int) -> dict[tuple[str, date | None], list[str]]:
        query = select(col(Observation.field), col(Observation.date), col(Observation.flags))
        rows = session.exec(
            query.where(Observation.section_id == section_id, Observation.status == "flagged")
        )
        return {(field, day): flags for field, day, flags in rows}

    def codes(field: str, value: Value) -> set[str]:
        assert value.source
        return {flag.partition(":")[0] for flag in flags_of(value.source.section)[field, value.date]}

    kinds = {place.sha256: place.kind for place in by_id.values()}
    for readings in plans:
        # Found first and applied after, so that nothing is borne out by what was only borne out itself.
        for year, field, how in list(confirmations(readings, codes, kinds)):
            rank, _, value = readings[year, field][0]
            source = value.source and value.source._replace(
                evidence="; ".join(filter(None, (value.source.evidence, how)))
            )
            readings[year, field][0] = Reading(rank, "accepted", replace(value, source=source))


def _state_after(decision: Decision) -> State:
    return "rejected" if decision.action == "reject" else "reviewed"


def _reading(
    figure: Any, place: Place, year: int, state: State, decision: int | None, evidence: str
) -> Reading:
    origin: Origin = "reviewed" if decision else "reported" if place.import_number is None else "imported"
    source = Source(
        place.sha256,
        place.id,
        figure.text,
        figure.label,
        figure.scale,
        figure.page,
        tuple(figure.bbox) if figure.bbox else None,
        figure.file_row,
        figure.file_column,
        decision,
        evidence,
    )
    value = Value(
        figure.choice if figure.number is None else figure.number,
        origin,
        figure.date,
        figure.admin,
        figure.timing,
        figure.includes_drop,
        source,
    )
    standing = ("reviewed", "accepted", "flagged", "rejected").index(state)
    rank = (standing, -(decision or 0), *precedence(place, figure.field, year, figure.date, figure.scale))
    return Reading(rank, state, value)


def precedence(place: Place, field: str, year: int, day: date, scale: float = 1.0) -> tuple[Any, ...]:
    """Among figures that no analyst has decided; the lower wins.

    Reports, then analysts' own files, then other imports, the latest import first. Among reports: the kind
    that is the field's home, the report nearest the year, the later date, the finer scale.
    """
    if place.import_number is not None:
        return (
            1 if place.kind == "values" else 2,
            -place.import_number,
            0,
            -day.toordinal(),
            scale,
            place.sha256,
        )
    accounting = field in FIELDS and FIELDS[field].source == "statements"
    kinds = _ACCOUNTING_KINDS if accounting else _FUNDING_KINDS
    kind = kinds.index(place.kind) if place.kind in kinds else len(kinds)
    # The pay of the year to June 30 comes before the rate of pay on July 1.
    lateness = day.toordinal() - 2 * (field == "covered_payroll" and day.day == 1)
    return (0, kind, abs((place.year or year) - year), -lateness, scale, place.sha256)
