"""Candidates from where analysts found a figure in the plan's other reports. They face the usual checks."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from actuarial.fields import FIELDS
from actuarial.years import fiscal_year
from extractors.advice import Lesson, Spot
from extractors.outline.model import Outline
from extractors.propose.candidate import Candidate, Taught
from extractors.propose.cells import make_candidate
from extractors.propose.dating import settle
from extractors.propose.spots import Printing, printings
from extractors.propose.surroundings import Subject
from extractors.survey.calendar import Calendar
from extractors.tables.layout import Layout
from extractors.text.dates import years_later
from extractors.vocabulary.contexts import is_only, says
from extractors.vocabulary.wordings import Fit, Wording

_OF_DATE = re.compile(r"^(?:(?:as|of|at|fye?|fiscal|plan|year|ended|ending|valuation|date)\b ?)+$")
_STEM = 4  # letters that a word shares with its plural
_TELLING = 3  # words
_WORDS_SHOWN = 14


def may_hold_lessons(flat: str, lessons: Iterable[Lesson]) -> bool:
    """From a page's bare text: whether to read its words."""
    named = (f"{lesson.spot.label or lesson.spot.heading} {lesson.spot.parent}" for lesson in lessons)
    return any(all(word[:_STEM] in flat for word in words.split()) for words in named)


def from_lessons(lessons: Sequence[Lesson], layouts: Iterable[Layout], calendar: Calendar) -> list[Candidate]:
    """Under the very words of the pick, and in tables like its own."""
    printed = [one for layout in layouts for one in printings(layout)] if lessons else []
    found = []
    for lesson in lessons:
        fitting = [one for one in printed if _is_of_its_unit(one, lesson.field)]
        exact = [one for one in fitting if one.spot == lesson.spot]
        is_alone = len({id(one.cell.table if one.cell else one.word) for one in exact}) == 1
        for printing in fitting:
            is_exact = printing.spot == lesson.spot
            if not (is_exact or _is_like(printing, lesson.spot)):
                continue
            if candidate := _candidate(
                printing, lesson.field, Fit.DECISIVE if is_exact else Fit.LIKELY, calendar
            ):
                candidate.line = printing.line
                candidate.taught = Taught(lesson, printing.year, is_exact, is_exact and is_alone)
                found.append(candidate)
    return found


def _is_of_its_unit(printing: Printing, field: str) -> bool:
    is_rate = printing.cell is None or printing.cell.percent
    return is_rate == (FIELDS[field].unit == "fraction")


def _is_like(printing: Printing, taught: Spot) -> bool:
    """Its title may have been reworded, or the heading of a lone figure. A bare "Total" needs more."""
    spot, cell = printing.spot, printing.cell
    if cell is None or taught.in_text or (spot.label, spot.parent) != (taught.label, taught.parent):
        return False
    heading = _OF_DATE.sub("", spot.heading)
    if heading != _OF_DATE.sub("", taught.heading):
        return bool(spot.label) and len(cell.row.cells) == 1 and spot.title == taught.title
    return len(f"{spot.label} {spot.parent} {heading}".split()) >= _TELLING


def _candidate(printing: Printing, field: str, fit: Fit, calendar: Calendar) -> Candidate | None:
    if cell := printing.cell:
        row, column = cell.row, cell.column
        is_neutral = not printing.spot.label or says("whole", row.label) or is_only("generic_row", row.label)
        by_column = is_neutral and bool(printing.spot.heading) and not printing.spot.parent
        subject = Subject(cell, column.heading if by_column else row.label, (), by_column)
        return make_candidate(subject, field, Wording(field, fit=fit), calendar)
    day = calendar.year_end if FIELDS[field].source == "statements" else calendar.valuation
    said = [word.text for word in (*printing.sentence, printing.word)]
    return Candidate(
        field,
        settle(day, field, calendar),
        round(printing.figure.number / 100, 8),
        printing.page,
        [printing.word],
        " ".join(said[-_WORDS_SHOWN:]),
        fit,
        step=10.0**-printing.figure.decimals / 100,
        scopes=(" ".join(said),),
        stated_in=[*printing.sentence, printing.word],
    )


def hold_to_lessons(candidates: list[Candidate], outline: Outline) -> list[Candidate]:
    """Once each has a plan and date. Where the report and the analyst differ on either, it is doubted."""
    kept = [candidate for candidate in candidates if not candidate.taught]
    plans = {candidate.plan for candidate in kept if not candidate.rejected}
    taught = _of_their_plans([one for one in candidates if one.taught and not one.rejected], plans, outline)
    known = {_identity(one): one for one in kept if not one.rejected} if taught else {}
    for candidate in taught:
        _date_as_taught(candidate)
        same = known.setdefault(_identity(candidate), candidate)
        if same is candidate:
            kept.append(candidate)
        elif not same.taught or candidate.fit > same.fit:
            same.fit, same.taught = max(same.fit, candidate.fit), candidate.taught
    return kept + [one for one in candidates if one.taught and one.rejected]


def _identity(candidate: Candidate) -> tuple[object, ...]:
    return id(candidate.words[0]), candidate.field, candidate.plan, candidate.date


def _of_their_plans(taught: list[Candidate], plans: Collection[str], outline: Outline) -> list[Candidate]:
    """A lesson is for its own plan, and its exact place if it is there."""
    keys = {plan.name: key for key, plan in outline.plans.items()}
    by_lesson: dict[Lesson, list[Candidate]] = defaultdict(list)
    for candidate in taught:
        assert candidate.taught
        by_lesson[candidate.taught.lesson].append(candidate)
    found = []
    for lesson, offered in by_lesson.items():
        key = keys.get(lesson.plan, next(iter(plans)) if len(plans) == 1 else None)
        own = [candidate for candidate in offered if candidate.plan == key]
        if not own and key is not None:
            doubt = (
                f"plan_not_named: it stands where {lesson.credit}, but here it seems to be another plan's."
            )
            own = [
                replace(one, plan=key, plan_is_stated=False, doubts=[doubt, *one.doubts])
                for one in offered
                if one.taught and one.taught.is_alone
            ]
        found += [one for one in own if one.taught and one.taught.is_exact] or own
    return found


def _date_as_taught(candidate: Candidate) -> None:
    assert candidate.taught
    lesson, printed = candidate.taught.lesson, candidate.taught.year
    if printed is None or (lesson.years_ahead is None and candidate.cell):
        return
    own, as_taught = fiscal_year(candidate.date), printed - (lesson.years_ahead or 0)
    if own != as_taught:
        doubt = (
            f"date_unsure: by this report alone it is for {own}, "
            f"and by the figure that {lesson.credit}, for {as_taught}."
        )
        candidate.doubts = [doubt, *candidate.doubts]
        if candidate.taught.is_exact:  # another heading may mean another kind of year
            candidate.date = years_later(candidate.date, as_taught - own)


def credit_for(candidates: Iterable[Candidate]) -> str | None:
    """For the provenance of a figure that these candidates print."""
    taught = next((candidate.taught for candidate in candidates if candidate.taught), None)
    return f"It stands in the same place as the figure that {taught.lesson.credit}." if taught else None
