"""Decided figures that a new reading has put under another year or plan."""

from collections.abc import Collection

from sqlmodel import Session, select

from actuarial.years import closing_date
from db.standing import standing_decisions, subject
from db.tables.decisions import Decision
from db.tables.observations import Figure, Observation, Section

_OVERRULING = {"reject": "rejected", "correct": "corrected"}


def flag_overruled(session: Session, section_ids: Collection[int]) -> None:
    """A decision stays with its plan and date, so what it overruled would otherwise come back as accepted."""
    for made in standing_decisions(session, section_ids).values():
        for figure in moved_figures(session, made) if made.action in _OVERRULING else ():
            is_own = figure.section_id == made.section_id
            was = f"that of {closing_date(made.date).year}" if is_own else "another plan's"
            flag = f"overruled: {made.author} {_OVERRULING[made.action]} it when it was read as {was}."
            figure.status, figure.flags = "flagged", [*figure.flags, flag]


def moved_figures(session: Session, made: Decision) -> list[Observation]:
    """Where the report now has the figure that was decided on.

    Nowhere, if its own place reads as it did then, or as the analyst said that it should.
    """
    if made.read_as is None:
        return []
    document = session.get_one(Section, made.section_id).document
    query = select(Observation).join(Section).where(Section.document == document)
    figures = session.exec(query.where(Observation.field == made.field)).all()
    about = subject(made.section_id, made.field, made.date)
    expected = {made.read_as, made.read_as if made.action == "reject" else _value(made)}
    if any(
        subject(one.section_id, one.field, one.date) == about and _value(one) in expected for one in figures
    ):
        return []
    alike = [one for one in figures if _value(one) == made.read_as]
    # Only an amount is known by its value. The same rate is printed for many years and plans.
    is_amount = not isinstance(made.read_as, str) and abs(made.read_as) > 1
    return [one for one in alike if is_amount or (one.page == made.page and _overlap(one.bbox, made.bbox))]


def _value(figure: Figure) -> float | str | None:
    return figure.choice if figure.number is None else figure.number


def _overlap(one: list[float] | None, other: list[float] | None) -> bool:
    return bool(one and other and all(one[at] < other[at + 2] and other[at] < one[at + 2] for at in (0, 1)))
