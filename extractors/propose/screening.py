"""Rules out the look-alikes: health plans, other funds, what-ifs, projections and results before a change."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from actuarial.fields import FIELDS
from extractors.propose.bases import OTHER_BASES
from extractors.propose.candidate import Candidate
from extractors.tables.footing import terms_of
from extractors.tables.model import Cell
from extractors.text.dates import find_dates
from extractors.vocabulary.contexts import is_health, is_only, says
from extractors.vocabulary.loading import compiled, read
from extractors.vocabulary.wordings import Fit

BEFORE_CHANGE = "it is the result before a change"
HEALTH = "it is of a health plan"
PART = "it is of one group of members, not of the whole plan"
TOTAL = "it is a total over several plans"
SHARE = "it is one employer's share"
NO_PLAN = "nothing says which pension plan it is of"
UNNAMED = "plan_not_named: the report covers several plans, and nothing near this figure says whose it is."
WITH_HEALTH = "it adds health benefits or other funds to pensions"

_HEALTH_NOTE = compiled(r"\bopeb\b|(?:health ?care|medical)(?: cost)? trend|other post-? ?employment")
_PAID_INTO_THE_FUND = ("member_contributions", "employer_contributions", "admin_expenses")
_RANGES: dict[str, list[float]] = read("schedules.toml")["range"]


def screen(candidate: Candidate, page_text: str) -> None:
    low, high = _RANGES.get(candidate.field, (-1e13, 1e13))
    if not low <= candidate.amount <= high:
        candidate.rejected = "it is outside the field's range"
    elif candidate.cell:
        candidate.rejected = _why_not(candidate, candidate.cell)
    elif any(map(is_health, candidate.scopes[1:2])) and not any(
        says("pension", text) for text in candidate.scopes[:2]
    ):
        candidate.rejected = HEALTH
    elif candidate.field == "discount_rate" and any(
        says("accounting", text) for text in candidate.scopes[:2]
    ):
        candidate.fit = min(candidate.fit, Fit.LIKELY)
        candidate.doubts.append(
            "accounting_rate: it is stated for GASB purposes, and the funding rate may differ."
        )
    if FIELDS[candidate.field].unit in ("fraction", "category") and _is_health_page(page_text):
        candidate.rejected = candidate.rejected or HEALTH


@lru_cache(8)
def _is_health_page(flat: str) -> bool:
    """A note on retiree health states its assumptions in the same words as one on pensions."""
    health = len(_HEALTH_NOTE.findall(flat))
    return health >= 2 and health > 2 * flat.count("pension")


def _why_not(candidate: Candidate, cell: Cell) -> str:
    row, column, table = cell.row, cell.column, cell.table
    headings = (column.heading, *column.above)
    near = (row.label, *row.parents, *headings)
    titles = (table.stub, *(table.titles[:5] or table.page_titles[:3]))
    if candidate.field in OTHER_BASES:
        return HEALTH if any(map(is_health, (*near, *titles))) else ""
    if reason := _other_benefits(candidate, cell):
        return reason
    if any(says("employer_share", text) for text in (*near, *titles)):
        return SHARE
    if FIELDS[candidate.field].unit == "count" and not candidate.by_column and _counts_movements(cell):
        return "its row counts the members who came and went"
    if candidate.field == "active_members" and _counts_all_members(cell):
        return "it is a total of members, with those who are not active"
    if candidate.field in _PAID_INTO_THE_FUND and _is_effect_on_liability(cell):
        return "it is the effect on the liability, beside what the fund received or paid"
    is_sensitivity = candidate.is_in_sensitivity
    if not (candidate.by_column or is_sensitivity) and says("derived_column", column.core or column.heading):
        return "its column is worked out from the others"
    if not is_sensitivity and any(says("what_if", text) for text in (*near, *titles)):
        return "it is a what-if"
    if any(says("projection", text) for text in (*row.parents, *column.above, *titles)):
        return "it is a projection"
    is_of_members = candidate.field.endswith(("_payroll", "_members"))
    if not is_of_members and any(says("other_measure", text) for text in (*row.parents, *headings, *titles)):
        if candidate.field not in ("retired_liability", "market_assets"):
            return "it is another measure of the liability or assets"
        candidate.fit = Fit.LOOSE if candidate.field == "market_assets" else min(candidate.fit, Fit.LIKELY)
    for text in (*headings, row.label, *row.parents, cell.footnote[:90], *titles):
        before, after = says("before_change", text), says("after_change", text)
        if before != after:
            candidate.preferred |= after
            return BEFORE_CHANGE if before else ""
    return ""


def _counts_all_members(cell: Cell) -> bool:
    """A bare total is taken for one even where the counts are too small for a sum to prove it."""
    above = cell.column.cells[: cell.column.cells.index(cell)][-4:]
    runs = [above[at:] for at in range(len(above) - 1)] if is_only("generic_row", cell.row.label) else []
    terms = terms_of(cell) or next((run for run in runs if sum(one.number for one in run) == cell.number), [])
    return any(says("not_active", term.row.label) and term.number for term in terms)


def _is_effect_on_liability(cell: Cell) -> bool:
    in_fund = (abs(other.number) for other in cell.row.cells if says("fund_column", other.column.heading))
    return says("liability_column", cell.column.heading) and next(in_fund, 0) not in (0, abs(cell.number))


def _counts_movements(cell: Cell) -> bool:
    """In a reconciliation of members, "Vested terminations" are those of the year."""
    falls = (other for other in cell.row.cells if other.number < 0)
    return any(not says("derived_column", other.column.heading) for other in falls) and any(
        says("movement", row.label) for row in cell.table.rows
    )


def _other_benefits(candidate: Candidate, cell: Cell) -> str:
    """The nearest text that names pensions, health or another fund decides."""
    table = cell.table
    siblings = (
        (other.heading for other in table.columns)
        if not candidate.by_column
        else (row.label for row in table.rows)
    )
    is_total = says("whole", cell.row.label if candidate.by_column else cell.column.core)
    is_total = is_total and not says("pension", cell.row.label if candidate.by_column else cell.column.core)
    if is_total and any(is_health(text) or says("other_fund", text) for text in siblings):
        return WITH_HEALTH
    measures = {
        name
        for row in table.rows
        for name in ("total pension liab", "total opeb liab")
        if name in row.label.lower()
    }
    if measures == {"total opeb liab"}:
        return HEALTH
    in_total = False
    own = () if candidate.field.startswith("normal_cost_") else (cell.row.label, cell.column.heading)
    for text in (*own, *candidate.scopes):
        if measures and text in (*table.titles, *table.page_titles) and is_health(text):
            continue  # its own rows say that it is of pensions
        if text == table.intro or (
            text in table.page_titles
            and text not in table.page_titles[-4:]
            and text not in table.page_titles[:2]
        ):
            continue
        is_block = text not in cell.row.sections or text in cell.row.parents or len(text.split()) <= 5
        if is_block and (is_health(text) or says("other_fund", text)):
            if says("pension", text) and text not in (cell.column.heading, *cell.column.above):
                continue
            return WITH_HEALTH if in_total else HEALTH if is_health(text) else "it is of another fund"
        if says("pension", text) and (
            text in (cell.column.heading, cell.column.core, *cell.column.above)
            or len(text.split()) <= 3
            or text in table.titles
        ):
            return ""
        in_total |= says("whole", text)
    if (is_only("generic_row", cell.row.label) or cell.row.label.lower().startswith("total")) and any(
        is_health(term.row.label) and term.number for term in terms_of(cell)
    ):
        return WITH_HEALTH
    return ""


def settle_twins(candidates: Iterable[Candidate]) -> None:
    """Where one table gives a plan several figures for one field and date, at most one is the result."""
    twins: dict[tuple[object, ...], list[Candidate]] = defaultdict(list)
    for candidate in candidates:
        if candidate.cell and not candidate.rejected:
            line = candidate.cell.column if candidate.by_column else candidate.cell.row
            twins[id(line), candidate.plan, candidate.field, candidate.date].append(candidate)
    _drop_parts_of_net_position([one for group in twins.values() for one in group])
    for group in filter(None, ([one for one in group if not one.rejected] for group in twins.values())):
        if FIELDS[group[0].field].source == "statements" and any(other.amount for other in group):
            for nil in [other for other in group if not other.amount]:
                nil.rejected = "it is the nil effect on another balance"
                group.remove(nil)
        if all(other.agrees_with(group[0]) for other in group):
            continue
        whole = sum(other.amount for other in group) / 2
        marked = [other for other in group if other.preferred or _is_total(other)]
        summed = [
            other
            for other in group
            if len(group) > 2 and abs(other.amount - whole) <= len(group) * other.rounding
        ]
        totals = [other for other in marked if "total" in other.label.rpartition(" / ")[2].lower()]
        chosen = summed or (totals if not any(other.preferred for other in marked) else []) or marked
        for other in group:
            if chosen and other not in chosen:
                other.rejected = "its table has a total, or a later result, beside it"
            elif not chosen or not all(map(other.agrees_with, chosen)):
                other.preferred = other.by_column and other is group[-1] and _is_in_date_order(other)
                other.doubts.append(
                    f"several_in_table: its table has {len(group)} such figures for this date."
                )


def _drop_parts_of_net_position(candidates: list[Candidate]) -> None:
    """It may be restricted in part for a DROP, and in part for other benefits."""
    positions: dict[tuple[object, ...], list[Candidate]] = defaultdict(list)
    for one in candidates:
        if one.field == "market_assets" and one.cell and one.amount:
            positions[one.cell.column, one.plan, one.date].append(one)
    for *parts, total in positions.values():
        if len(parts) > 1 and abs(sum(part.amount for part in parts) - total.amount) <= 4 * total.rounding:
            for part in parts:
                part.rejected = "it is one part of the net position"


def _is_total(candidate: Candidate) -> bool:
    cell = candidate.cell
    assert cell
    if candidate.by_column:
        return says("whole", cell.row.label)
    is_amount = FIELDS[candidate.field].unit != "fraction"
    return any(says("whole", text) for text in (cell.column.core, *cell.column.above[:1])) or (
        is_amount and is_only("pension_column", cell.column.core)
    )


def _is_in_date_order(candidate: Candidate) -> bool:
    assert candidate.table
    years = [when.year for row in candidate.table.rows for when in find_dates(row.label)[:1] if when.year]
    return years[:1] < years[-1:]
