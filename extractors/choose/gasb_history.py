"""Earlier years' GASB rates. A new rate is dated by the change of assumptions that it must have caused."""

from collections.abc import Iterator
from datetime import date

from actuarial.years import closing_date
from extractors.choose.history import Chosen, dated
from extractors.propose.assumption_notes import Note
from extractors.propose.candidate import Candidate
from extractors.text.dates import on

_RATE = "gasb_discount_rate"
_DURATION = 11  # years; of a typical liability
_OTHER_CHANGES = 0.06  # of the liability: what new mortality tables may add in the same year


def gasb_history(notes: list[Note], chosen: Chosen, year_end: date) -> Iterator[Candidate]:
    measured = chosen.dates("total_pension_liability")
    if not measured:
        return
    rates = {day: candidate.amount for day, candidate in chosen.accepted(_RATE).items()}
    own = [
        note
        for note in notes
        if note.old and note.is_accounting and not note.is_of_method and note.kind != "rolled_at"
    ]
    lags = measured[-1].year < year_end.year
    changes = [(day, note) for note in own if (day := _day_of(note, chosen, measured, rates, lags))]
    known = set(rates.values())
    for day, note in sorted(changes, key=lambda change: change[0], reverse=True):
        assert note.old
        if not _names_single_rate(note):
            # The return on assets is the discount rate only where it is not blended with a bond yield.
            is_told_apart = any(
                other_day == day and _names_single_rate(other) for other_day, other in changes
            )
            if is_told_apart or not note.new or note.new.value not in known:
                continue
        if note.new and rates.get(day, note.new.value) != note.new.value:
            continue
        known.add(float(note.old.value))
        if note.new:
            yield dated(note, note.new, _RATE, day)
        yield dated(note, note.old, _RATE, on(day.year - 1, (day.month, day.day)))


def _names_single_rate(note: Note) -> bool:
    return "discount rate" in note.sentence or "seir" in note.sentence or "single" in note.sentence


def _day_of(
    note: Note, chosen: Chosen, measured: list[date], rates: dict[date, float], lags: bool
) -> date | None:
    """The measurement date at which the new rate was first used."""
    assert note.old
    latest = measured[-1]
    if note.new and note.old.day and note.new.day:
        day = closing_date(note.new.day)
        return day if day in measured and closing_date(note.old.day).year == day.year - 1 else None
    new = float(note.new.value) if note.new else rates.get(latest)
    if new is None:
        return None
    years = {closing_date(when.date).year if when.date else when.year for when in note.when}
    is_latest = new == rates.get(latest) and all((year or 0) >= latest.year for year in years)
    fall = float(note.old.value) - new
    if is_latest and (note.is_this_time or note.has_own_date or not note.new):
        return latest if _shows_change(chosen, latest, fall) is not False else None
    if not years:
        return latest if is_latest and _shows_change(chosen, latest, fall) else None
    if len(years) > 1 or not note.new:
        return None
    year = years.pop() or 0
    fitting = [day for day in measured if abs(day.year - year) <= 1 and _shows_change(chosen, day, fall)]
    is_plain = "measurement" in note.dating or not (lags or "valuation" in note.dating)
    if is_plain:
        return next((day for day in fitting if day.year == year), None)
    return fitting[0] if len(fitting) == 1 else None


def _shows_change(chosen: Chosen, day: date, fall: float) -> bool | None:
    """Whether the year's change of assumptions has that fall's sign and size. None if it was not read."""
    change, liability = (
        chosen.accepted(name).get(day) for name in ("assumption_changes", "total_pension_liability")
    )
    if change is None or liability is None or not liability.amount:
        return None
    share, expected = change.amount / liability.amount, _DURATION * fall
    if fall == 0:
        return abs(share) <= _OTHER_CHANGES
    return 0.3 <= share / expected <= 2 + _OTHER_CHANGES / abs(expected)
