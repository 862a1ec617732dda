"""Whether a figure is of health benefits or another fund, or adds those to pensions."""

from functools import lru_cache

from extractors.propose.candidate import Candidate
from extractors.tables.footing import terms_of
from extractors.tables.model import Cell, Column, Table
from extractors.text.dates import DATE
from extractors.vocabulary.contexts import is_health, is_only, says
from extractors.vocabulary.loading import compiled

HEALTH = "it is of a health plan"
WITH_HEALTH = "it adds health benefits or other funds to pensions"
_HEALTH_NOTE = compiled(r"\bopeb\b|(?:health ?care|medical)(?: cost)? trend|other post-? ?employment")
_HEALTH_WORD = compiled(r"\bopeb\b|health(?!y)|medical|post-? ?(?:employment|retirement)")
_NOTE_BEGINS = compiled(r"\bnote (?:\d+|[a-z])\W+(?:other )?$")
_PENSION_ASIDE = compiled(r"(?i:\((?:retirement|pension)(?: benefits?| only)?\))")
_MEASURE = compiled(r"(?:total(?= \w+ liab)|net(?= \w+ oblig)|annual(?= \w+ cost)) (pension|opeb)")


def precedes_health(candidate: Candidate, flat: str) -> bool:
    """The note on pensions may end on the page where the one on health begins."""
    health = _HEALTH_WORD.search(flat)
    before = flat[: health.start()] if health else ""
    said = " ".join(word.text.lower() for word in candidate.stated_in[-8:])
    is_other_note = "pension" in before or bool(_NOTE_BEGINS.search(before))
    return bool(said) and said in before and is_other_note


@lru_cache(8)
def is_health_page(flat: str) -> bool:
    """A note on retiree health states its assumptions in the same words as one on pensions."""
    health = len(_HEALTH_NOTE.findall(flat))
    return health >= 2 and health > 2 * flat.count("pension")


def _is_of_all_members(cell: Cell) -> bool:
    """Under a heading of its own, of the same rank as those of the funds above it."""
    return any(text.isupper() and says("member_data", text) for text in cell.row.parents[-1:])


def _side_funds(table: Table) -> list[Column]:
    """Those that are shown beside the defined benefit plan, and whose names say nothing of pensions."""
    if not any(says("defined_benefit", column.heading) for column in table.columns):
        return []
    return [column for column in table.columns if says("side_fund", column.heading)]


def other_benefits(candidate: Candidate, cell: Cell) -> str:
    """The nearest text that names pensions, health or another fund decides."""
    table = cell.table
    siblings = (
        (text for other in table.columns for text in (other.heading, *other.above[:1]))
        if not candidate.by_column
        else (row.label for row in table.rows)
    )
    head = cell.column.heading if DATE.fullmatch(cell.column.core) else cell.column.core
    is_total = says("whole", cell.row.label if candidate.by_column else head or cell.column.heading)
    if not candidate.by_column and is_only("generic_row", cell.column.core):
        is_total |= any(says("whole", text) for text in cell.column.above[:1])
    is_total = is_total and not says("pension", cell.row.label if candidate.by_column else cell.column.core)
    if is_total and any(is_health(text) or says("other_fund", text) for text in siblings):
        return WITH_HEALTH
    side_funds = [] if candidate.by_column else _side_funds(table)
    if side_funds and (is_total or cell.column in side_funds):
        return WITH_HEALTH if is_total else "it is of another fund"
    measures = {found[1] for row in table.rows if (found := _MEASURE.search(row.label.lower()))}
    if measures == {"opeb"}:
        return HEALTH
    if candidate.field != "market_assets" and says("pension_and_health", cell.row.label):
        return WITH_HEALTH
    if _PENSION_ASIDE.search(cell.row.label) and not is_health(cell.column.heading):
        return ""
    in_total = False
    own = () if candidate.field.startswith("normal_cost_") else (cell.row.label, cell.column.heading)
    is_said = table.is_led_in and says("pension", table.intro) and not is_health(table.intro)
    for text in (*own, *candidate.scopes):
        if is_said and text in table.titles and not says("other_fund", table.intro):
            return ""  # its own sentence stands between it and this heading
        if measures and text in (*table.titles, *table.page_titles) and is_health(text):
            continue  # its own rows say that it is of pensions
        if (text == table.intro and text not in table.titles) or (
            text in table.page_titles
            and text not in table.page_titles[-4:]
            and text not in table.page_titles[:2]
        ):
            continue
        is_block = text not in cell.row.sections or text in cell.row.parents or len(text.split()) <= 5
        if text in cell.row.sections[1:] and text.isupper() and _is_of_all_members(cell):
            continue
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
