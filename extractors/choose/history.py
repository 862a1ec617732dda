"""Earlier years' discount rates and cost methods, from notes that the report's own figures bear out.

A note's year may be the sponsor's, the board's or the valuation's. So it is dated against what was accepted:
the plan's present rate, the dates of its liabilities, and the changes of assumptions in its schedule.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from actuarial.years import closing_date
from extractors.choose.proposals import Slot
from extractors.choose.verdicts import Verdict
from extractors.propose.assumption_notes import Note, Stated
from extractors.propose.candidate import Candidate
from extractors.text.figures import parse_figure

_VALUED = ("accrued_liability", "unfunded_liability", "solvency_retirees")
_SCALES = (1, 1e3, 1e6)
_LONGEST_GAP = 3  # years between valuations
_UNSURE = "date_unsure: the note gives the year of the change, but not the valuation that first used it."

_UNDATED = "date_unsure: the note does not say whether this valuation or the last made the change."


class Chosen:
    """What was chosen for one plan."""

    def __init__(self, verdicts: dict[Slot, Verdict]) -> None:
        self.verdicts = verdicts

    def dates(self, *fields: str) -> list[date]:
        return sorted({day for field, day in self.verdicts if field in fields})

    def accepted(self, field: str) -> dict[date, Candidate]:
        found = (
            (day, verdict.winner.best)
            for (name, day), verdict in self.verdicts.items()
            if name == field and not verdict.flags
        )
        return dict(sorted(found, key=lambda pair: pair[0]))


def dated(note: Note, stated: Stated, field: str, day: date, doubt: str = "") -> Candidate:
    step = 0.0 if isinstance(stated.value, str) else 0.00001
    doubts = [*note.doubts, *([doubt] if doubt else [])]
    return replace(
        note, field=field, date=day, printed=stated.value, words=stated.words, step=step, doubts=doubts
    )


def funding_history(notes: list[Note], chosen: Chosen, *, is_valuation: bool) -> Iterator[Candidate]:
    for field in ("discount_rate", "cost_method"):
        own = [
            note
            for note in notes
            if note.old and note.is_of_method == (field == "cost_method") and not note.is_accounting
        ]
        if not (accepted := chosen.accepted(field)):
            continue
        present = accepted[max(accepted)]
        if any(_says_unchanged(note, present) for note in notes):
            own = [note for note in own if note.when or note.is_this_time or not note.new]
        found = [one for note in own for one in _from_note(note, own, present, chosen, is_valuation)]
        yield from found
        if not any(note.new and note.new.value == present.printed and not note.when for note in own):
            yield from _unchanged(notes, present, chosen, found)


def _from_note(
    note: Note, notes: list[Note], present: Candidate, chosen: Chosen, is_valuation: bool
) -> Iterator[Candidate]:
    assert note.old
    valuations, doubt = chosen.dates(*_VALUED), ""
    if _is_latest_change(note, notes, present, chosen, is_valuation):
        day = present.date
        if note.new and not _is_of_this_year(note, present):
            doubt = _UNDATED
    else:
        named = [day for day in valuations if day < present.date and _names(note, day)]
        if not note.new or not named or len(named) != len(note.when) or len(named) > 2:
            return
        if not note.has_own_date and note.new.value == present.printed and "valuation" not in note.dating:
            return
        day, doubt = named[-1], "" if "valuation" in note.dating else _UNSURE
        yield dated(note, note.new, present.field, day, doubt)
    if before := _valuation_before(day, valuations):
        yield dated(note, note.old, present.field, before, doubt)


def _is_of_this_year(note: Note, present: Candidate) -> bool:
    """Reports retell last year's change, with no date but that of the study or vote behind it."""
    year = closing_date(present.date).year
    return note.has_own_date or note.is_this_time or (note.last_year_named or year) >= year


def _names(note: Note, valuation: date) -> bool:
    return any(
        closing_date(when.date) == closing_date(valuation) if when.date else when.year == valuation.year
        for when in note.when
    )


def _is_old(note: Note, present: Candidate) -> bool:
    """Its date is before the present valuation; or it has none, and tells of older events."""
    last = closing_date(present.date)
    if not (note.has_own_date or note.is_this_time) and (note.last_year_named or last.year) < last.year - 1:
        return True
    return bool(note.when) and all(
        (when.date - last).days < -180 if when.date else (when.year or 0) < last.year for when in note.when
    )


def _is_latest_change(
    note: Note, notes: list[Note], present: Candidate, chosen: Chosen, is_valuation: bool
) -> bool:
    if note.kind == "rolled_at":
        return _is_rolled_at(note, present, chosen)
    if not note.new:
        return is_valuation and not _is_old(note, present)
    if note.new.value != present.printed or _is_old(note, present):
        return False
    if note.when or note.is_this_time:
        return all((when.year or 0) <= present.date.year + 1 for when in note.when)
    # Undated, it is this valuation's own news, unless it is told with a date elsewhere or stands in a list.
    others = [other for other in notes if other.new and other is not note]
    return is_valuation and not any(
        _is_old(other, present)
        if other.new and other.new.value == note.new.value
        else other.page == note.page
        for other in others
    )


def _is_rolled_at(note: Note, present: Candidate, chosen: Chosen) -> bool:
    """Whether the line's amount is its rate on the opening liability, for some labels give the new rate."""
    assert note.old
    before = _valuation_before(present.date, chosen.dates(*_VALUED))
    costs = [
        cost for day, cost in chosen.accepted("rollforward_normal_cost").items() if before and day > before
    ]
    figures = [
        abs(figure.number)
        for figure in map(parse_figure, note.sentence.split())
        if figure and not figure.percent
    ]
    for name in ("accrued_liability", "unfunded_liability"):
        opening = chosen.accepted(name).get(before) if before else None
        for extra in (0, *(cost.amount for cost in costs)) if opening else ():
            assert opening
            interest = abs(opening.amount + extra) * float(note.old.value)
            if any(
                abs(figure * scale - interest) < 0.001 * interest for figure in figures for scale in _SCALES
            ):
                return True
    return False


def _valuation_before(day: date, valuations: list[date]) -> date | None:
    earlier = [other for other in valuations if 300 < (day - other).days < 366 * _LONGEST_GAP]
    return max(earlier, default=None)


def _says_unchanged(note: Note, present: Candidate) -> bool:
    speaks_of_it = present.field == "discount_rate" or "method" in note.sentence
    return not note.old and speaks_of_it and not note.is_accounting and not _is_old(note, present)


def _unchanged(
    notes: list[Note], present: Candidate, chosen: Chosen, found: list[Candidate]
) -> Iterator[Candidate]:
    """The present value holds for the valuation before, where the report says that nothing changed."""
    before = _valuation_before(present.date, chosen.dates(*_VALUED))
    if not before or any(candidate.date == before for candidate in found):
        return
    for note in notes:
        if _says_unchanged(note, present):
            label = f"{present.label} / page {note.page}: {note.label}"
            yield replace(present, date=before, label=label, cell=None, fit=note.fit, doubts=note.doubts[:])
            return
