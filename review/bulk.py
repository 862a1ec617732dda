"""Verdicts on many figures at once: a table's column or row, and a rate or method for a range of years."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import FIELDS, PRINTED_FIELDS, SIZE_FIELDS, display
from actuarial.wording import spans
from actuarial.years import closing_date
from db.precedence import Readings
from db.standing import Subject
from db.tables.observations import Figure, Section
from review.cases import Case, load_case
from review.deciding import Verdict
from review.entry import SCALES
from review.own_years import is_usable
from review.rereading import same
from review.subjects import label_of, value_of
from review.surroundings import readings_of

# Assumptions, which hold from one valuation to the next until they are changed.
RANGE_FIELDS = ("discount_rate", "gasb_discount_rate", "cost_method", "member_contribution_rate")
_KEPT = {"text", "label", "scale", "page", "bbox", "admin", "timing", "includes_drop"}


def years_on(day: date, years: int) -> date:
    """The end of February stays the end of February."""
    after = day + timedelta(days=1)
    if after.day == 1:
        return after.replace(year=after.year + years) - timedelta(days=1)
    return day.replace(year=day.year + years)


def moved_by_years(session: Session, cases: Sequence[Case], years: int) -> list[Verdict]:
    return _moved(session, cases, lambda about: about._replace(closing=years_on(about.closing, years)))


def moved_to_plan(session: Session, cases: Sequence[Case], section: Section) -> list[Verdict]:
    return _moved(session, cases, lambda about: about._replace(section_id=section.id or 0))


def moved_to_field(session: Session, cases: Sequence[Case], field: str) -> list[Verdict]:
    if field not in PRINTED_FIELDS:
        raise UsageError("Choose the field that these figures are.")
    fields = {case.about.field for case in cases}
    if len(fields) > 1:
        raise UsageError(
            "Figures of several fields are ticked. Tick those of one field to give them to another."
        )
    old, new = FIELDS[fields.pop()], FIELDS[field]
    if (old.unit, old.choices) != (new.unit, new.choices):
        raise UsageError("A figure can move only to a field in the same unit.")
    return _moved(session, cases, lambda about: about._replace(field=field))


def rescaled(cases: Sequence[Case], factor: float) -> list[Verdict]:
    """Rates and counts among them have no scale, and are left as they are."""
    verdicts = []
    for case in cases:
        shown = _figure(case)
        if FIELDS[shown.field].unit == "dollars" and shown.number is not None:
            scale = round(shown.scale * factor, 6)
            if not 1 <= scale <= max(SCALES):
                raise UsageError(f"{_named(case.about)} would be in units of {scale:g} dollars.")
            verdicts.append(Verdict(case.about, "correct", round(shown.number * factor, 4), {"scale": scale}))
    if not verdicts:
        raise UsageError("Only amounts in dollars have a scale, and none is ticked.")
    return verdicts


def _moved(session: Session, cases: Sequence[Case], to: Callable[[Subject], Subject]) -> list[Verdict]:
    """A figure that leaves is rejected, unless another takes its place, as in a shifted schedule."""
    sources = {case.about for case in cases}
    arrivals = []
    for case in cases:
        target, shown = to(case.about), _figure(case)
        if target == case.about:
            raise UsageError("The figures are there already.")
        held = load_case(session, target)
        if (
            target not in sources
            and held.state in ("accepted", "reviewed")
            and not same(value_of(held.shown), value_of(shown))
        ):
            raise UsageError(
                f"The report already gives {_named(target)} as {display(target.field, value_of(held.shown))},"
                f" on page {_figure(held).page}. If that is wrong, tick it too or reject it first."
            )
        changes = shown.model_dump(include=_KEPT) | {"date": target.closing}
        arrivals.append(Verdict(target, "correct", value_of(shown), changes))
    left = sources - {verdict.about for verdict in arrivals}
    return [*(Verdict(about, "reject") for about in sorted(left)), *arrivals]


def for_years(
    session: Session, about: Subject, value: float | str, changes: Mapping[str, Any], first: int, last: int
) -> list[Verdict]:
    """For the plan's years in the range that have other figures and lack this one, besides `about`'s."""
    if about.field not in RANGE_FIELDS:
        raise UsageError(f"{label_of(about.field)} changes every year, so it cannot be given for several.")
    readings = readings_of(session, session.get_one(Section, about.section_id).plan_id)
    years = sorted({year for year, _ in readings if first <= year <= last} - {about.closing.year})
    held = {
        year: readings[year, about.field][0].value for year in years if is_usable(readings, year, about.field)
    }
    if differing := [year for year, other in held.items() if not same(other.value, value)]:
        raise UsageError(
            f"The plan has another {label_of(about.field).lower()} for {spans(differing)}:"
            f" {display(about.field, held[differing[0]].value)} in {differing[0]}."
            " Narrow the years, or correct that."
        )
    days = (_day_in(readings, year, about.closing) for year in years if year not in held)
    return [Verdict(about._replace(closing=day), "correct", value, {**changes, "date": day}) for day in days]


def _day_in(readings: Readings, year: int, like: date) -> date:
    dates = (readings[year, field][0].value.date for field in SIZE_FIELDS if (year, field) in readings)
    return closing_date(next(filter(None, dates), years_on(like, year - like.year)))


def _figure(case: Case) -> Figure:
    if not isinstance(case.shown, Figure) or value_of(case.shown) is None or case.about.field not in FIELDS:
        raise UsageError(f"{_named(case.about)} has no figure to change.")
    return case.shown


def _named(about: Subject) -> str:
    return f"{label_of(about.field)} {about.closing.year}"
