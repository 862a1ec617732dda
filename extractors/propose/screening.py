"""Rules out the look-alikes: health plans, other funds, what-ifs, projections and results before a change."""

from itertools import takewhile

from actuarial.fields import FIELDS
from extractors.propose.bases import OTHER_BASES
from extractors.propose.candidate import Candidate
from extractors.propose.footnotes import heed_footnotes
from extractors.propose.other_benefits import HEALTH, is_health_page, other_benefits, precedes_health
from extractors.tables.footing import terms_of
from extractors.tables.model import Cell, Column, Table
from extractors.vocabulary.contexts import is_health, is_only, says
from extractors.vocabulary.loading import compiled, read
from extractors.vocabulary.wordings import Fit

BEFORE_CHANGE = "it is the result before a change"
PART = "it is of one group of members, not of the whole plan"
TOTAL = "it is a total over several plans"
SHARE = "it is one employer's share"
NO_PLAN = "nothing says which pension plan it is of"
UNNAMED = "plan_not_named: the report covers several plans, and nothing near this figure says whose it is."

_ASSUMED = compiled(r"assum|actuarial|valuation|discount|expected|long.term|compounded|inflation")
_BAND = compiled(
    r"(?i:\d\d? ?(?:[-–]|to) ?\d\d?|(?:under|over|less than|[<>≤≥]) ?\d\d?"
    r"|\d\d\d? ?(?:[+≥>]|(?:&|and|or) (?:up|over|more)))"
)
_MARK = compiled(r"[*#@†‡]+$")
_PAID_INTO_THE_FUND = ("member_contributions", "employer_contributions", "admin_expenses")
_RANGES: dict[str, list[float]] = read("schedules.toml")["range"]


def screen(candidate: Candidate, page_text: str) -> None:
    low, high = _RANGES.get(candidate.field, (-1e13, 1e13))
    if not low <= candidate.amount <= high:
        candidate.rejected = "it is outside the field's range"
    elif candidate.cell:
        candidate.rejected = _why_not(candidate, candidate.cell)
        if not candidate.rejected:
            heed_footnotes(candidate, _note_on(candidate.cell))
    elif any(map(is_health, candidate.scopes[1:2])) and not any(
        says("pension", text) for text in candidate.scopes[:2]
    ):
        candidate.rejected = HEALTH
    elif candidate.field == "cost_method" and _is_for_disclosure(candidate):
        candidate.fit = Fit.LOOSE
    elif candidate.field == "discount_rate" and _is_supposed(candidate):
        candidate.rejected = "it is a what-if"
    elif candidate.field == "discount_rate" and _looks_earned(candidate):
        candidate.fit = Fit.LOOSE
    elif candidate.field == "discount_rate" and any(
        says("accounting", text) for text in candidate.scopes[:2]
    ):
        candidate.fit = min(candidate.fit, Fit.LIKELY)
        candidate.doubts.append(
            "accounting_rate: it is stated for GASB purposes, and the funding rate may differ."
        )
    is_assumption = FIELDS[candidate.field].unit in ("fraction", "category")
    if is_assumption and is_health_page(page_text) and not precedes_health(candidate, page_text):
        candidate.rejected = candidate.rejected or HEALTH


def _is_for_disclosure(method: Candidate) -> bool:
    # A short sentence is read with the next, which may be about another method.
    is_ended = method.text.endswith(".") and method.words[-1] not in method.stated_in[-1:]
    said = "" if is_ended else " ".join(word.text for word in method.stated_in)
    return any(says("for_disclosure", text) for text in (said, *method.scopes[1:]))


def _looks_earned(rate: Candidate) -> bool:
    """It is told in the past tense, and nothing calls it an assumption."""
    said = " ".join(word.text for word in rate.stated_in).lower()
    return "return was" in said and not _ASSUMED.search(" ".join((said, *rate.scopes[1:3])).lower())


def _is_supposed(candidate: Candidate) -> bool:
    words = [word.text.lower() for word in candidate.stated_in]
    return words[:1] in (["if"], ["had"]) and "would" in words


def _why_not(candidate: Candidate, cell: Cell) -> str:
    row, column, table = cell.row, cell.column, cell.table
    headings = (column.heading, *column.above)
    near = (row.label, *row.parents, *headings)
    titles = (table.stub, *(table.titles[:5] or table.page_titles[:3]))
    if candidate.field in OTHER_BASES:
        return HEALTH if any(map(is_health, (*near, *titles))) else ""
    if reason := other_benefits(candidate, cell):
        return reason
    # The notes to schedules by employer give the whole plan's figures too, and call them collective.
    titles = tuple(takewhile(lambda text: not is_only("collective", text), titles))
    is_collective = says("collective_lead", table.intro)
    if any(says("employer_share", text) for text in (near if is_collective else (*near, *titles))):
        return SHARE
    if _BAND.fullmatch(row.label if candidate.by_column else column.core):
        return "it is of one band of ages or years of service"
    if FIELDS[candidate.field].unit == "count" and not candidate.by_column and _counts_movements(cell):
        return "its row counts the members who came and went"
    if (
        candidate.field == "active_members"
        and candidate.by_column
        and any(one.number < 0 for one in column.cells)
    ):
        candidate.fit = min(candidate.fit, Fit.LIKELY)  # a reconciliation may count those in a DROP apart
    if candidate.field == "active_members" and not candidate.by_column and _counts_all_members(cell):
        return "it is a total of members, with those who are not active"
    if candidate.field in _PAID_INTO_THE_FUND and _is_effect_on_liability(cell):
        return "it is the effect on the liability, beside what the fund received or paid"
    if candidate.field == "member_contribution_rate" and any(
        "with interest" in text.lower() for text in (row.label, *row.parents[:1])
    ):
        return "it carries interest, and so is more than members pay"
    is_sensitivity = candidate.is_in_sensitivity
    is_derived = says("derived_column", column.core or column.heading) and not is_average_rate(candidate)
    is_derived |= any(is_only("differences", text) for text in column.above[:2])
    if is_derived and not (candidate.by_column or is_sensitivity):
        return "its column is worked out from the others"
    supposing = near if FIELDS[candidate.field].unit == "count" else (*near, *titles)
    is_actual = is_sensitivity or _is_the_actual_case(column, table)
    if not is_actual and any(says("what_if", text) for text in supposing):
        return "it is a what-if"
    if any(says("projection", text) for text in (*row.parents, *column.above, *titles)):
        return "it is a projection"
    is_of_members = candidate.field.endswith(("_payroll", "_members"))
    if candidate.field.endswith("_assets") and says("at_cost", row.label):
        return "it is another measure of the liability or assets"
    if not is_of_members and any(says("other_measure", text) for text in (*row.parents, *headings, *titles)):
        if candidate.field not in ("retired_liability", "market_assets"):
            return "it is another measure of the liability or assets"
        candidate.fit = Fit.LOOSE if candidate.field == "market_assets" else min(candidate.fit, Fit.LIKELY)
    for text in (*headings, row.label, *row.parents, _note_on(cell)[:90], *titles):
        before, after = says("before_change", text), says("after_change", text)
        if before != after:
            candidate.preferred |= after
            return BEFORE_CHANGE if before else ""
    return ""


def _is_the_actual_case(column: Column, table: Table) -> bool:
    """A disclosure of what-ifs sets them beside the plan's own result."""
    headings = {one: " ".join((*one.above, one.heading)) for one in table.columns}
    is_actual = says("actual", headings[column]) and not says("hypothetical", headings[column])
    return is_actual and any(says("hypothetical", text) for text in headings.values())


def _note_on(cell: Cell) -> str:
    """A mark may be stuck to the year that labels the row."""
    mark = _MARK.search(cell.row.label)
    return cell.footnote or (cell.table.footnotes.get(mark[0], "") if mark else "")


def is_average_rate(candidate: Candidate) -> bool:
    """Beside the rates of several groups, it is the whole plan's."""
    cell = candidate.cell
    return bool(cell and FIELDS[candidate.field].unit == "fraction" and is_only("average", cell.column.core))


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
