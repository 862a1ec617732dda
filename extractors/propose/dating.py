"""The date of a cell, from the nearest text that gives one."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from actuarial.fields import FIELDS, Source
from actuarial.years import closing_date
from extractors.propose.column_years import (
    column_texts,
    latest_year,
    years_in,
    years_of_columns,
    years_of_rows,
)
from extractors.propose.surroundings import Subject
from extractors.survey.calendar import Calendar
from extractors.tables.model import Cell, Row
from extractors.text.dates import DATE, Day, When, find_dates, on, own_dates, years_later
from extractors.text.labels import read_label
from extractors.vocabulary.contexts import is_only, says

BALANCES = frozenset(
    {"accrued_liability", "actuarial_assets", "market_assets", "unfunded_liability"}
    | {"total_pension_liability", "net_pension_liability"}
)
# A valuation sets these for a year still to come, and may head them with that year.
LOOKING_AHEAD = frozenset(
    {f"{side}_normal_cost{unit}" for side in ("total", "employer") for unit in ("", "_rate")}
    | {"member_contribution_rate", "expected_member_contributions", "valuation_payroll"}
    | {"admin_expense_load", "admin_expense_rate"}
)
ON_EITHER_DAY = ("market_assets", "covered_payroll")  # printed by the valuation and by the statements
_UNDATED = "date_unsure: it is headed as the valuation before this one, whose date is not printed."


@dataclass(frozen=True, slots=True)
class Dated:
    date: date
    stated: bool = True
    shifted: bool = False  # printed under the later year in which it is paid
    doubt: str = ""


def is_flow(field: str) -> bool:
    in_statements = FIELDS[field].source == "statements" and field != "gasb_discount_rate"
    return (in_statements and field not in BALANCES and "_rate_" not in field) or field.startswith(
        "rollforward"
    )


def date_of(subject: Subject, field: str, source: Source, calendar: Calendar) -> Dated | None:
    """None for a date after the report's own, which is a projection."""
    cell = subject.cell
    if says("last_time", cell.column.heading) and not find_dates(cell.column.heading):
        return _last_time(field, calendar)
    opening = (field in BALANCES or FIELDS[field].unit == "count") and _is_opening(subject)
    for text, is_own_row, stated in _dating_texts(subject, field, source):
        days = [_complete(when, cell, source, calendar) for when in own_dates(text) if when.year]
        if days:
            day = _pick(days, field, source, calendar)
            if is_only("present_row", cell.row.label) and max(days) <= calendar.valuation:
                day = max(days)  # a reconciliation runs from one valuation to the next
            if _are_valuation_years(text, day, cell, field, calendar):
                day = on(day.year, calendar.valuation_day)
            elif not is_flow(field) and _are_years_beginning(text, cell, calendar):
                return Dated(date(day.year - 1, 12, 31), stated)
            if is_flow(field) and _starts_year(text, cell):
                day = years_later(day - timedelta(days=day.day == 1), 1)
            elif opening and not (is_own_row and _dates_the_opening(subject, day)):
                day = years_later(day, -1)
            dated = Dated(settle(day, field, calendar), stated, doubt=_doubt(text, day, field, calendar))
            return _within_report(dated, cell, field, source, calendar)
    day = calendar.year_end if source == "statements" else calendar.valuation
    return Dated(settle(years_later(day, -opening), field, calendar), stated=False)


def _last_time(field: str, calendar: Calendar) -> Dated | None:
    """Valuations may be a year apart or two. A flow under such a heading may be of either year."""
    if field not in (*BALANCES, "covered_payroll") or not calendar.valuation_is_stated:
        return None
    day = settle(calendar.previous or years_later(calendar.valuation, -1), field, calendar)
    return Dated(day, stated=False, doubt="" if calendar.previous else _UNDATED)


def settle(day: date, field: str, calendar: Calendar) -> date:
    """June 30 and July 1 are one moment, dated as the valuation or the statements date it."""
    closing = closing_date(day)
    valued_on_first = calendar.valuation.day == 1
    if FIELDS[field].source == "statements" or not valued_on_first:
        return closing
    if field in ON_EITHER_DAY:
        return day if day <= calendar.valuation else closing
    following = closing + timedelta(days=1)
    return following if following.month == calendar.valuation.month or day.day == 1 else day


def _doubt(text: str, day: date, field: str, calendar: Calendar) -> str:
    """A valuation's results are sometimes headed by the fiscal year whose contributions they set."""
    is_result = FIELDS[field].source == "valuation" and FIELDS[field].unit == "dollars"
    if not is_result or field in (*ON_EITHER_DAY, *LOOKING_AHEAD) or is_flow(field):
        return ""
    by_fiscal_year = calendar.valuation < closing_date(day) or (
        calendar.valuation < calendar.year_end and find_dates(text)[0].fiscal
    )
    if by_fiscal_year and not any(when.date for when in find_dates(text)):
        return "date_unsure: it is headed by a fiscal year, and may come from an earlier valuation."
    return ""


def _are_valuation_years(text: str, day: date, cell: Cell, field: str, calendar: Calendar) -> bool:
    """A title's "as of December 31" cannot date columns of which the latest would then lie in the future."""
    is_result = FIELDS[field].source != "statements" and field not in ON_EITHER_DAY
    is_dated = any(when.date or when.fiscal for when in find_dates(text))
    if not is_result or is_flow(field) or is_dated:
        return False
    if latest_year(cell) != calendar.valuation.year:
        return False
    latest = closing_date(on(calendar.valuation.year, (day.month, day.day)))
    return latest > max(calendar.year_end, closing_date(calendar.valuation))


def _are_years_beginning(text: str, cell: Cell, calendar: Calendar) -> bool:
    """Valued on December 31, 2019, a plan may head its results "2020", for the year that then begins."""
    if calendar.valuation_day != (12, 31) or any(when.day for when in find_dates(text) if when.year):
        return False
    around = (*cell.column.above, *(parent for row in cell.table.rows for parent in row.parents))
    begins = (one for one in around if says("year_beginning", one))
    return (
        bool(years_in(" ".join((cell.column.heading, *cell.column.above))))
        and latest_year(cell) == calendar.valuation.year + 1
        and any(when.day == (1, 1) for one in begins for when in find_dates(one))
    )


def _is_opening(subject: Subject) -> bool:
    texts = (
        subject.cell.row.label,
        subject.label,
        *([] if subject.by_column else [subject.cell.column.heading]),
    )
    moment = next((moment for text in texts if (moment := read_label(text).moment)), None)
    row = subject.cell.row
    return moment == "beginning" or any(label != row.label for label in _closing_twin(row, subject.cell))


def _closing_twin(row: Row, cell: Cell) -> list[str]:
    """Of two rows such as "Balance at July 1" and "Balance at June 30", the label of the second."""
    if not any(when.day and not when.year for when in find_dates(row.label)):
        return []
    name = read_label(row.label).forms[-1]
    twins = [one.label for one in cell.table.rows if read_label(one.label).forms[-1] == name]
    days = [when.day[1] for label in twins for when in find_dates(label) if when.day and not when.year]
    return twins[-1:] if len(days) == 2 and days[0] == 1 and days[1] >= 28 else []


def _dates_the_opening(subject: Subject, day: date) -> bool:
    """A row for a year that has ended may have a column for that year's beginning."""
    return not subject.by_column or day.day == 1 or read_label(subject.cell.row.label).moment == "beginning"


def _dating_texts(subject: Subject, field: str, source: Source) -> Iterator[tuple[str, bool, bool]]:
    """Each with whether it is the row's own label, and whether it is near enough to count as stated."""
    cell = subject.cell
    row, table = cell.row, cell.table
    has_full_date = any(when.date for when in find_dates(row.label))
    if subject.by_column or (has_full_date and field in BALANCES):
        yield row.label, True, True
    yield from ((text, False, True) for text in column_texts(cell, source))
    if has_full_date or field not in LOOKING_AHEAD:
        yield row.label, True, True
    if is_flow(field):
        yield from ((label, False, True) for label in _closing_label(table.rows[table.rows.index(row) + 1 :]))
    leads_in = (table.intro,) if table.intro.endswith(":") else ()
    titles = (*leads_in[: table.is_led_in], *table.titles[:1], *leads_in, *table.titles[1:5], table.intro)
    titles = tuple(sorted(titles, key=lambda text: says("with_comparatives", text)))
    # The year's flows may be listed under the balance that opens it.
    parents = (text for text in row.parents if not (is_flow(field) and _is_opening_balance(text)))
    yield from ((text, False, True) for text in (*parents, table.stub, *titles))
    if len(table.columns) <= 3:
        yield from ((text, False, False) for text in row.sections[:3])
    yield from (
        (text, False, False) for text in table.page_titles if any(when.date for when in find_dates(text))
    )


def _closing_label(below: list[Row]) -> Iterator[str]:
    """That of the first dated balance under a flow; but a statement ends with the opening and the closing."""
    labels = [row.label if find_dates(row.label) else _closing_parent(row) for row in below]
    days = [max((when.date for when in find_dates(text) if when.date), default=None) for text in labels]
    for at, (label, day) in enumerate(zip(labels, days, strict=True)):
        if day and "interest" not in label.lower():
            following = next(iter(days[at + 1 : at + 2]), None)
            yield labels[at + 1] if following and 360 < (following - day).days < 370 else label
            return


def _closing_parent(row: Row) -> str:
    return next((text for text in row.parents[:1] if read_label(text).moment == "end"), "")


def _is_opening_balance(text: str) -> bool:
    return says("opening_balance", text) and not says("fiscal_year", text) and "change" not in text.lower()


def _complete(when: When, cell: Cell, source: Source, calendar: Calendar) -> date:
    assert when.year
    if when.day:
        return on(when.year, when.day)
    around = (cell.column.heading, *cell.column.above, cell.table.stub, *cell.row.parents, *cell.table.titles)
    around = (*_closing_twin(cell.row, cell), *around)
    day = next(
        (other.day for text in around for other in find_dates(text) if other.day and not other.year), None
    )
    fiscal = when.fiscal or source == "statements" or any(says("fiscal_year", text) for text in around[:4])
    # Valued on January 1, 2017, a plan heads the course of its assets "2016".
    fiscal |= bool(read_label(cell.row.label).moment) and 0 < latest_year(cell) < calendar.valuation.year
    return on(
        when.year,
        day or _titled_day(cell, source) or (calendar.fiscal_day if fiscal else calendar.valuation_day),
    )


def _titled_day(cell: Cell, source: Source) -> Day | None:
    days = (
        when.day
        for text in (*cell.table.titles[:3], cell.table.intro)
        for when in find_dates(text)
        if when.day
    )
    return next((day for day in days if day[1] >= 28 or (day[1] == 1 and source != "statements")), None)


def _pick(days: list[date], field: str, source: Source, calendar: Calendar) -> date:
    """A valuation date comes before the year that it sets rates for, and a year's end after its start."""
    if is_flow(field) or source == "statements":
        return max((day for day in days if closing_date(day) <= calendar.year_end), default=days[0])
    past = [day for day in days if day <= calendar.valuation]
    return next((day for day in past if (day.month, day.day) == calendar.valuation_day), min(days))


def _starts_year(text: str, cell: Cell) -> bool:
    """A heading over bare years may say so for them, as "for the plan year beginning July 1" does."""
    is_bare = not any(when.day or when.fiscal for when in find_dates(text))
    above = (*cell.row.parents, *cell.column.above, *cell.table.titles[:1]) if is_bare else ()
    undated = (part for part in above if not any(when.year for when in find_dates(part)))
    return any(says("year_beginning", part) for part in (text, cell.table.stub, *undated))


def _years_of_payment(cell: Cell, field: str, calendar: Calendar) -> list[int]:
    """A history of rates that runs past the valuation lists them by the year paid, not the year set."""
    if FIELDS[field].unit != "fraction" or not find_dates(cell.row.label):
        return []
    years = years_of_rows(cell)
    return years if max(years, default=0) > calendar.valuation.year else []


def _within_report(dated: Dated, cell: Cell, field: str, source: Source, calendar: Calendar) -> Dated | None:
    if field not in LOOKING_AHEAD:
        return (
            dated
            if closing_date(dated.date) <= max(calendar.year_end, closing_date(calendar.valuation))
            else None
        )
    years = years_of_columns(cell)
    in_columns = any(
        when.year for text in (cell.column.heading, *cell.column.above) for when in find_dates(text)
    )
    days = [when.date for text in column_texts(cell, source) for when in find_dates(text) if when.year]
    is_year_end = len(days) == 1 and any(says("fiscal_year", text) for text in cell.row.parents)
    by_valuation = dated.date in days and not is_year_end
    latest = max(years) if in_columns else dated.date.year
    latest -= not in_columns and any("bienni" in text.lower() for text in cell.table.titles[:2])
    ahead = latest - calendar.valuation.year
    if not in_columns and (years_paid := _years_of_payment(cell, field, calendar)):
        is_set_now = dated.date.year == max(years_paid) <= calendar.valuation.year + 2
        return Dated(calendar.valuation, stated=False, shifted=True) if is_set_now else None
    if dated.date <= calendar.valuation and (ahead <= 0 or by_valuation):
        return dated
    is_alone = not DATE.fullmatch(cell.row.label) and len(set(years_of_rows(cell))) < 2
    is_next_years_pay = field == "valuation_payroll" and ahead <= 1
    is_next_years_pay &= is_alone or says("year_beginning", cell.row.label)
    is_in_series = not in_columns and find_dates(cell.row.label) and not is_next_years_pay
    if ahead > 3 or len(set(years)) > 2 or is_in_series:
        return None
    back = max(min(latest - dated.date.year, 2), 0)
    return Dated(years_later(calendar.valuation, -back), stated=False, shifted=True)
