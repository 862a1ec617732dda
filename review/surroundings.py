"""What helps to judge a figure: other sources of it, the years around it, and the rest of its page."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from db.precedence import Reading, Readings, plan_readings
from db.standing import Subject, standing_decisions
from db.tables.decisions import Decision
from db.tables.observations import MemberGrid, Observation
from review.cases import Case
from review.subjects import subject_for, subject_of_value

_YEARS_AROUND = 2


@dataclass(frozen=True, slots=True)
class Surroundings:
    rivals: list[Reading]  # the same field and year in other reports and in imported files
    years: dict[int, Reading]  # the best reading of each of the nearest other years
    same_year: dict[str, Reading]  # the best reading of each field


def subject_of_reading(field: str, reading: Reading) -> Subject:
    return subject_of_value(field, reading.value)


def readings_of(session: Session, plan_id: str | None, *only: ColumnElement[bool]) -> Readings:
    return dict(plan_readings(session, [plan_id], *only)).get(plan_id, {}) if plan_id else {}


def surroundings(session: Session, case: Case) -> Surroundings:
    field, year = case.about.field, case.about.closing.year
    in_year = col(Observation.date).between(date(year, 1, 1), date(year + 1, 1, 1))
    readings = readings_of(session, case.section.plan_id, (col(Observation.field) == field) | in_year)
    best = {cell: rivals[0] for cell, rivals in readings.items() if rivals[0].state != "rejected"}
    held = sorted(other for other, name in best if name == field)
    nearest = [y for y in held if y < year][-_YEARS_AROUND:] + [y for y in held if y > year][:_YEARS_AROUND]
    return Surroundings(
        [r for r in readings.get((year, field), ()) if subject_of_reading(field, r) != case.about],
        {other: best[other, field] for other in nearest},
        {name: reading for (other, name), reading in best.items() if other == year},
    )


def figures_of(
    session: Session, section_ids: list[int]
) -> list[tuple[Observation | MemberGrid | Decision, str]]:
    """Each figure and grid as it stands, with its state."""
    standing: dict[Subject, tuple[Observation | MemberGrid | Decision, str]] = {}
    for observation in session.exec(select(Observation).where(col(Observation.section_id).in_(section_ids))):
        standing[subject_for(observation)] = observation, observation.status
    for grid in session.exec(select(MemberGrid).where(col(MemberGrid.section_id).in_(section_ids))):
        standing[subject_for(grid)] = grid, grid.status
    for about, decision in standing_decisions(session, section_ids).items():
        standing[about] = decision, "rejected" if decision.action == "reject" else "reviewed"
    return [standing[about] for about in sorted(standing)]
