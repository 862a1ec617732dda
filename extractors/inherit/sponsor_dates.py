"""A government heads its plans' schedules with its own fiscal year. This finds the date of measurement."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import combinations

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.outline.model import Outline, Plan
from extractors.outline.schedules import Schedule
from extractors.outline.ties import Tie, years_between
from extractors.propose.candidate import Candidate
from extractors.tables.model import Column
from extractors.text.dates import find_dates, years_later

_UNSURE = "date_unsure: its table is headed by the government's year, and no measurement date was found."
_EITHER = "date_unsure: its table is headed by fiscal years, but repeats the figures of measurement years."
_TWICE = "date_unsure: its table prints the same year's figures under two headings."
_OF_GASB = ("liability", "sensitivity", "statement", "other")

Offsets = dict[Schedule, int]  # the years by which each one's latest column is later than the first's


def date_schedules(outline: Outline, year_end: date) -> None:
    by_plan: dict[str, list[Schedule]] = defaultdict(list)
    for schedule in outline.schedules:
        if schedule.plan is not None and not all(one.rejected for one in schedule.candidates):
            by_plan[schedule.plan].append(schedule)
    for key, own in by_plan.items():
        plan = outline.plans[key]
        occupied: set[date] = set()
        for group in sorted(_tied_groups(own, outline.ties), key=len, reverse=True):
            occupied |= _date_group(group, plan, year_end, occupied)
        for schedule in own:
            _doubt_repeated_columns(schedule)
        _date_by_history([one for one in own if one.kind == "funding"])


def _date_by_history(funding: Sequence[Schedule]) -> None:
    """A table of several plans has one date over it, though one of them may have been valued earlier."""
    history = [
        c for one in funding if one.years > 1 for c in one.candidates if c.field == "accrued_liability"
    ]
    for schedule in (one for one in funding if one.years == 1):
        own = [one for one in schedule.candidates if one.field == "accrued_liability"]
        if len(days := {other.date for other in history for one in own if one.agrees_with(other)}) == 1:
            for one in schedule.candidates:
                one.date = min(days)


def _tied_groups(own: Sequence[Schedule], ties: Sequence[Tie]) -> Iterator[Offsets]:
    left = [one for one in own if one.kind != "funding" and any(map(_is_measured, one.candidates))]
    # One payroll is often printed both for the fiscal year and for the year of measurement.
    ties = [tie for tie in ties if not tie.is_by_payroll]
    firm_first = [*sorted(ties, key=lambda tie: not tie.is_firm), *_run_on(left)]
    while left:
        group = {left.pop(0): 0}
        while step := next(_steps(group, left, firm_first), None):
            group[step[0]] = step[1]
            left.remove(step[0])
        yield group


def _run_on(own: Sequence[Schedule]) -> Iterator[Tie]:
    """The pages of one long schedule share no year, but are headed alike."""
    for one, other in combinations((one for one in own if one.has_changes or one.table.continues), 2):
        years = [{c.date.year for c in each.candidates if c.field == "service_cost"} for each in (one, other)]
        is_one_run = years[0].isdisjoint(years[1]) and max(map(len, years)) > 1
        if is_one_run and abs(one.table.page - other.table.page) <= 2 and _is_on(one.latest, other.latest):
            yield Tie(one, other, years_between(one.latest, other.latest), is_firm=False)


def _steps(group: Offsets, left: list[Schedule], ties: Sequence[Tie]) -> Iterator[tuple[Schedule, int]]:
    for tie in ties:
        if tie.one in group and tie.other in left:
            yield tie.other, group[tie.one] + tie.years
        elif tie.other in group and tie.one in left:
            yield tie.one, group[tie.other] - tie.years


def _is_measured(candidate: Candidate) -> bool:
    return FIELDS[candidate.field].source == "statements" or candidate.field in (
        "market_assets",
        "covered_payroll",
    )


def _date_group(group: Offsets, plan: Plan, year_end: date, occupied: set[date]) -> set[date]:
    """Moves the group's schedules to their true dates, and returns those of its liabilities."""
    anchor = next(_anchors(group, plan, year_end, occupied), None)
    latest = {schedule: schedule.latest for schedule in group}
    for schedule, offset in group.items():
        measured = [one for one in schedule.candidates if _is_measured(one)]
        if anchor:
            true = years_later(anchor[1], offset - group[anchor[0]])
            for one in measured:
                day = years_later(true, years_between(latest[schedule], closing_date(one.date)))
                if schedule.kind == "contributions" and day != one.date and abs((day - one.date).days) > 200:
                    one.doubts.append(_EITHER)
                one.date, one.date_is_stated = day, one.date_is_stated or len(group) > 1
        elif _is_of_measurement(schedule) and _is_on(latest[schedule], year_end):
            for one in measured:
                one.doubts.append(_UNSURE)
    return {one.date for each in group for one in each.candidates if one.field == "total_pension_liability"}


def _anchors(
    group: Offsets, plan: Plan, year_end: date, occupied: set[date]
) -> Iterator[tuple[Schedule, date]]:
    """A schedule with the true date of its latest column, the surest first."""
    of_gasb = [one for one in group if one.kind in _OF_GASB]
    statements = [one for one in of_gasb if one.kind == "statement"]
    yield from (
        (one, one.latest)
        for one in statements
        if one.latest == plan.measured or not _is_on(one.latest, year_end)
    )
    yield from ((one, one.latest) for one in of_gasb if _is_headed_by_measurement(one))
    of_plan = [
        one for one in of_gasb if one.kind in ("liability", "sensitivity") or "service_cost" in one.fields
    ]
    # A day other than the government's year end can only be the plan's own.
    yield from ((one, one.latest) for one in of_plan if _is_dated(one) and not _is_on(one.latest, year_end))
    # A statement may carry the government's date over trusts whose year ends on another day.
    if plan.measured is None or _is_on(plan.measured, year_end):
        yield from ((one, one.latest) for one in statements)
    if plan.measured is None:
        # Headed by fiscal years, it would run to the report's own.
        ends_early = all(0 < (year_end - one.latest).days < 370 for one in of_plan if one.has_changes)
        yield from ((one, one.latest) for one in of_plan if one.has_changes and ends_early and _is_dated(one))
        return
    # The notes show the year that was measured; the ten-year schedule may run a year further.
    for one in sorted(of_plan, key=lambda one: (one.years > 2, one.kind != "liability", -group[one])):
        lag = (one.latest - plan.measured).days
        is_taken = plan.measured in occupied and not one.has_changes and one.kind == "liability" and lag
        if _is_dated(one) and (lag < -370 or is_taken):
            yield one, one.latest
        else:
            yield one, plan.measured


def _is_of_measurement(schedule: Schedule) -> bool:
    """The lower half of a schedule of changes, with its assets and payroll, may stand overleaf."""
    is_lower_half = schedule.kind in ("contributions", "other") and "market_assets" in schedule.fields
    return schedule.kind in ("liability", "sensitivity") or is_lower_half


def _is_on(day: date, year_end: date) -> bool:
    return (day.month, day.day) == (year_end.month, year_end.day)


def _is_dated(schedule: Schedule) -> bool:
    return any(one.date_is_stated for one in schedule.candidates) or schedule.kind == "statement"


def _is_headed_by_measurement(schedule: Schedule) -> bool:
    """Its own columns or rows say that their dates are those of measurement."""
    for one in schedule.candidates:
        if one.cell and closing_date(one.date) == schedule.latest and one.date_is_stated:
            column, row = one.cell.column, one.cell.row
            captions = [f"{caption} {text}" for caption, text in column.captioned]
            heads = " ".join((one.cell.table.stub, *column.above, column.heading))
            for text in (*captions, heads, row.label):
                years = {when.year for when in find_dates(text) if when.year}
                is_of_both = "fiscal" in text.lower() or "reporting" in text.lower()
                if "measure" in text.lower() and years == {schedule.latest.year} and not is_of_both:
                    return True
    return False


def _doubt_repeated_columns(schedule: Schedule) -> None:
    """No two years have the same service cost and the same assets."""
    seen: dict[tuple[str, float], Candidate] = {}
    twice: dict[str, set[Column]] = defaultdict(set)
    for one in schedule.candidates:
        if one.field in ("service_cost", "benefit_payments") and one.amount and one.cell:
            first = seen.setdefault((one.field, one.amount), one)
            if first.date != one.date and first.cell:
                twice[one.field] |= {first.cell.column, one.cell.column}
    for one in schedule.candidates:
        if one.cell and one.cell.column in twice["service_cost"] & twice["benefit_payments"]:
            one.doubts.append(_TWICE)
