"""Whether the report dates a figure as an answer does."""

from collections import Counter
from datetime import date, timedelta

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.propose.candidate import Candidate
from extractors.propose.surroundings import TableText
from extractors.second_reader.judge.claims import CONFIRMED, OPEN, Claim, Finding, Standing
from extractors.second_reader.judge.report_pages import ReportPages
from extractors.survey.calendar import valuation_dates_in
from extractors.text.dates import find_dates
from extractors.vocabulary.contexts import says

_DAYS_IN_MONTH = 30.44
_OF_A_VALUATION = ("accrued_liability", "discount_rate", "cost_method", "active_members")


def months_between(earlier: date, later: date) -> int:
    return round((later - earlier).days / _DAYS_IN_MONTH)


def months_later(day: date, months: int) -> date:
    """The end of a month, as dates of measurement are."""
    year, month = divmod(closing_date(day).year * 12 + closing_date(day).month + months, 12)
    return date(year, month + 1, 1) - timedelta(days=1)


def judge_date(claim: Claim, pages: ReportPages) -> Finding:
    own = claim.candidate
    if pages.overview.calendar is None:
        return OPEN
    twins = [twin for twin in claim.twins if twin.field == own.field and not twin.rejected]
    if any(not months_between(twin.date, own.date) for twin in twins):
        return CONFIRMED
    if own.cell and (claim.is_headed or FIELDS[own.field].unit in ("dollars", "count")):
        return _by_table(claim, twins, pages)
    finding = _by_outline(own, pages)
    return OPEN if twins else finding


def _by_table(claim: Claim, twins: list[Candidate], pages: ReportPages) -> Finding:
    own, calendar = claim.candidate, pages.calendar
    if claim.headed and pages.shifts.get((own.table, own.plan)) == months_between(claim.headed, own.date):
        return CONFIRMED
    if twins:
        is_sure = claim.is_headed and not any(doubt.startswith("date_") for doubt in twins[0].doubts)
        return _objection(twins[0].date, is_sure=is_sure)
    if claim.headed is None:
        return OPEN
    shift = _shift_of_table(claim, pages)
    gap = months_between(claim.headed, own.date)
    may_lag = shift is None and _may_be_the_governments_year(claim, pages)
    if may_lag:
        plan = pages.outline.plans.get(own.plan)
        lag = months_between(calendar.year_end, plan.measured) if plan and plan.measured else None
        # Its latest column is of the year that was measured, whichever year heads it.
        ahead = 12 * (_latest_year(own) - calendar.year_end.year) if claim.is_headed else 0
        if lag is not None and gap == lag - ahead:
            return CONFIRMED
        if lag is None and claim.is_headed and not gap and pages.measurement_dates <= {calendar.year_end}:
            return CONFIRMED  # the report knows of no lag
        return OPEN if -24 <= gap <= 0 else _objection(claim.headed)
    if gap == (shift or 0):
        return CONFIRMED if claim.is_headed or _is_of_one_date(own) else OPEN
    return _objection(claim.headed) if claim.is_headed and abs(gap - (shift or 0)) > 9 else OPEN


def _objection(day: date, *, is_sure: bool = True) -> Finding:
    if is_sure:
        return Finding(Standing.DENIED, f"its table dates it {day}")
    return Finding(Standing.DISPUTED, f"the built-in reader dates it {day}")


def _shift_of_table(claim: Claim, pages: ReportPages) -> int | None:
    """The months by which the outline has moved the table's other figures from their headings."""
    shifts: Counter[int] = Counter()
    for mate in [one for one in claim.mates if not one.rejected and one.is_money][:12]:
        if mate.cell and (headed := pages.as_headed(mate.cell, mate.field, mate.by_column)):
            shifts[months_between(headed.date, mate.date)] += 1
    return shifts.most_common(1)[0][0] if shifts else None


def _may_be_the_governments_year(claim: Claim, pages: ReportPages) -> bool:
    table, end = claim.candidate.table, pages.calendar.year_end
    assert table
    is_measured = pages.overview.sponsor and TableText(table).has("pension liability|service cost")
    return is_measured and closing_date(claim.headed or end).month == end.month


def _latest_year(own: Candidate) -> int:
    table = own.table
    assert table
    heads = [text for column in table.columns for text in (column.heading, *column.above)]
    for texts in ((*heads, *(row.label for row in table.rows)), (*table.titles, table.intro)):
        if years := [when.year for text in texts for when in find_dates(text) if when.year]:
            return max(years)
    return 0


def _is_of_one_date(own: Candidate) -> bool:
    """An undated column may be last year's, unless it is alone or those beside it are of other funds."""
    assert own.cell
    headings = [cell.column.heading for cell in own.cell.row.cells if cell.percent == own.cell.percent]
    are_funds = FIELDS[own.field].source == "statements" and all(
        heading and not find_dates(heading) and not says("last_time", heading) for heading in headings
    )
    return len(headings) == 1 or own.by_column or are_funds


def _by_outline(own: Candidate, pages: ReportPages) -> Finding:
    """A rate or a method is that of the latest valuation or measurement, unless its sentence says another."""
    plan, stretch = pages.outline.plans[own.plan], pages.outline.at(own.page, own.line)
    is_of_accounts = FIELDS[own.field].source == "statements"
    sentence = " ".join(word.text for word in own.stated_in).lower()
    dated = [when.date for when in find_dates(sentence) if when.date]
    said = set(dated if is_of_accounts or own.is_money else valuation_dates_in(sentence))
    expected: set[date | None]
    if said:
        expected = {*said} if len(said) == 1 else set()
    elif not pages.overview.sponsor:
        expected = {pages.calendar.year_end if is_of_accounts else pages.calendar.valuation}
    elif is_of_accounts:
        expected = {plan.measured or _latest_read(own, ("total_pension_liability",), pages)}
    else:
        expected = {stretch.valued or plan.valued, _latest_read(own, _OF_A_VALUATION, pages)}
    return CONFIRMED if any(day and not months_between(day, own.date) for day in expected) else OPEN


def _latest_read(own: Candidate, fields: tuple[str, ...], pages: ReportPages) -> date | None:
    verdicts = pages.analysis.verdicts.get(own.plan, {})
    return max(
        (day for (name, day), one in verdicts.items() if name in fields and not one.flags), default=None
    )
