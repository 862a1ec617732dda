"""A plan's own report may hold a valuation and accounts of different years. Each page takes its part's."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from extractors.propose.candidate import Candidate
from extractors.survey.calendar import Calendar, date_of_issue
from extractors.survey.overview import Overview
from extractors.text.dates import find_dates

_REACH = 8  # pages from one that prints the valuation's liability


def page_calendars(overview: Overview, found: Sequence[Candidate]) -> dict[int, Calendar]:
    """Those that differ from the report's own."""
    if overview.sponsor or overview.calendar is None:
        return {}
    if overview.kind == "valuation":
        return _of_later_accounts(overview, overview.calendar)
    return (
        _of_printed_valuation(overview, overview.calendar, found) if overview.kind == "annual_report" else {}
    )


def _of_later_accounts(overview: Overview, calendar: Calendar) -> dict[int, Calendar]:
    """GASB schedules may be rolled forward. They are no estimate if their year ended before the report."""
    issued = date_of_issue([page.flat for page in overview.pages], calendar.valuation)
    pages = [page for page in overview.pages if "pension liability" in page.flat]
    days = (when.date for page in pages if "service cost" in page.flat for when in find_dates(page.flat))
    ends = {day for day in days if day and day.day >= 28 and 80 < (day - calendar.year_end).days < 370}
    if len(ends) != 1 or issued is None or issued <= (end := ends.pop()):
        return {}
    later = replace(calendar, year_end=end, fiscal_day=(end.month, end.day))
    return {page.number: later for page in pages}


def _of_printed_valuation(
    overview: Overview, calendar: Calendar, found: Sequence[Candidate]
) -> dict[int, Calendar]:
    """The valuation that is printed may be older or newer than the one that the notes speak of most."""
    valued = [
        one for one in found if one.field == "accrued_liability" and one.date_is_stated and not one.rejected
    ]
    if not valued:
        return {}
    latest = max(one.date for one in valued)
    shown = {one.page for one in valued if one.date == latest}
    if 300 < (latest - calendar.valuation).days < 800 and _is_funded(latest, found):
        return {page.number: replace(calendar, valuation=latest) for page in overview.pages}
    if len(shown) < 2 or not 300 < (calendar.valuation - latest).days < 800:
        return {}
    near = (page for page in overview.pages if any(abs(page.number - other) <= _REACH for other in shown))
    own = (page.number for page in near if "pension liability" not in page.flat)
    return dict.fromkeys(own, replace(calendar, valuation=latest))


def _is_funded(day: date, found: Sequence[Candidate]) -> bool:
    """The schedule of funding progress has a row for it. Elsewhere a liability may be only rolled forward."""
    return any(
        one.field == "actuarial_assets" and one.date == day and one.by_column and one.date_is_stated
        for one in found
    )
