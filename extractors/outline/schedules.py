"""A sponsor's tables cut into schedules of one plan each."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal

from actuarial.years import closing_date
from extractors.outline.passages import Passage
from extractors.outline.plan_names import PLURAL, WEAK, PlanNames, is_employer
from extractors.propose.candidate import Candidate
from extractors.propose.screening import PART
from extractors.tables.model import Cell, Row, Table
from extractors.text.dates import DATE
from extractors.text.labels import plain
from extractors.vocabulary.contexts import is_group, is_only, says
from extractors.vocabulary.loading import patterns

Kind = Literal["liability", "funding", "contributions", "sensitivity", "statement", "other"]
_TOPIC = patterns("outline.toml", "topic")
# The first field that a schedule has tells its kind.
_KINDS: dict[str, Kind] = {
    "total_pension_liability": "liability",
    "accrued_liability": "funding",
    "net_pension_liability_rate_plus_1": "sensitivity",
    "required_contribution": "contributions",
    "covered_payroll": "contributions",
    "service_cost": "other",
    "market_assets": "statement",
    "benefit_payments": "statement",
}
BALANCES = ("total_pension_liability", "accrued_liability", "market_assets", "net_pension_liability")
_BESIDE_LIABILITY = ("market_assets", "actuarial_assets", "net_pension_liability", "unfunded_liability")
_REST_OF_STAFF = re.compile(r"(?:city|town|village|county|employee)(?: employee)?(?: pension)?")
_UNIFORMED = re.compile(r"(?i)police|fire")
_OWN_STAFF = "Employees' Pension Plan"
_MEASURE = re.compile(r"(?i)liability|position")


@dataclass(eq=False)
class Schedule:
    table: Table
    heads: str  # the headings that set it apart from the rest of its table
    name: str  # the plan's, as its headings or its caption print it
    candidates: list[Candidate] = field(default_factory=list)
    is_total: bool = False  # over several plans
    is_beside_others: bool = False  # in a table with a column for each plan, fund or group
    other_names: Sequence[str] = ()  # in further headings over it
    plan: str | None = None
    doubt: str = ""  # of whose it is
    rejected: str = ""

    @property
    def line(self) -> int:
        return min(candidate.line for candidate in self.candidates)

    @property
    def has_changes(self) -> bool:
        """It rolls a liability forward."""
        return "service_cost" in self.fields and not self.is_of_expense

    @cached_property
    def is_of_expense(self) -> bool:
        """The parts of a year's pension expense begin with the service cost too."""
        is_rolled = not self.fields.isdisjoint(("benefit_payments", "total_pension_liability"))
        return not is_rolled and any("expense" in row.label.lower() for row in self.table.rows[-2:])

    @property
    def is_full(self) -> bool:
        """It sets a liability against assets, or rolls it forward."""
        return self.has_changes or not self.fields.isdisjoint(_BESIDE_LIABILITY)

    @property
    def years(self) -> int:
        return len({candidate.date for candidate in self.candidates})

    @cached_property
    def fields(self) -> set[str]:
        return {candidate.field for candidate in self.candidates}

    @cached_property
    def kind(self) -> Kind:
        if self.has_changes and "benefit_payments" in self.fields:
            return "liability"
        return next((kind for name, kind in _KINDS.items() if name in self.fields), "other")

    @property
    def latest(self) -> date:
        """By its liability if it has one, for an undated row of sensitivity may be joined to it."""
        kinds = (
            [one for one in self.candidates if one.field in fields] for fields in (BALANCES[:2], BALANCES)
        )
        dated = next(filter(None, kinds), self.candidates)
        return max(closing_date(candidate.date) for candidate in dated)

    @property
    def size(self) -> float:
        """Its latest liability, or else its latest assets."""
        for name in BALANCES[:3]:
            if sized := [one for one in self.candidates if one.field == name and one.amount]:
                return max(sized, key=lambda candidate: candidate.date).amount
        return 0.0


def are_by_employer(candidates: Iterable[Candidate]) -> bool:
    """An agent plan has an account for each employer, and one report may hold those of several."""
    cells = (one.cell for one in candidates if one.cell and one.field == "service_cost" and not one.rejected)
    heads = {
        text for cell in cells for text in (*cell.table.titles[:3], *cell.column.above) if is_employer(text)
    }
    return len({bool(_TOPIC["own_employer"].fullmatch(text.lower())) for text in heads}) > 1


def find_schedules(
    candidates: Iterable[Candidate], passages: Sequence[Passage], names: PlanNames
) -> list[Schedule]:
    by_table: dict[Table, list[Candidate]] = defaultdict(list)
    for candidate in candidates:
        if candidate.table and not candidate.rejected:
            by_table[candidate.table].append(candidate)
    by_page: dict[int, list[Passage]] = defaultdict(list)
    for passage in passages:
        by_page[passage.page].append(passage)
    schedules: list[Schedule] = []
    for table, own in by_table.items():
        caption, *others = _captions(table, by_page, names)
        for schedule in _cut(table, own, caption, names):
            schedule.other_names = others if schedule.name == caption else ()
            _date_net_liability(schedule)
            schedules.append(schedule)
    return schedules


def _date_net_liability(schedule: Schedule) -> None:
    """Under a total liability that carries its date, the net liability may have none."""
    totals = [one for one in schedule.candidates if one.field == "total_pension_liability"]
    latest = max((one.date for one in totals if one.date_is_stated), default=date.max)
    for one in schedule.candidates:
        if one.field == "net_pension_liability" and not one.date_is_stated:
            one.date = min(one.date, latest)


def _cut(table: Table, candidates: list[Candidate], caption: str, names: PlanNames) -> Iterator[Schedule]:
    for one in candidates:
        if one.needs_owner and one.cell and not (names.name_in(one.cell.row.label) or _own_staff(one)):
            one.rejected = "its row is not that of a plan"
        elif one.needs_owner and one.cell and _is_among_groups(one.cell.row, table, names):
            one.rejected = PART
    are_summed = bool(caption) and _rule_out_summed_blocks(candidates)
    if are_summed:  # the first block's name stands right under the plan's
        caption = ", ".join(part for part in caption.split(", ") if not is_group(part)) or caption
    across = {one: _across(one, names) for one in candidates if not one.rejected}
    are_measures = all(one.cell and _MEASURE.search(one.cell.column.heading) for one in across)
    if are_measures and len({names.words(heads) for heads in across.values()} - {frozenset()}) == 1:
        # One plan's liability and assets: its name may stand over any of the columns.
        across = dict.fromkeys(across, min(filter(names.words, across.values()), key=len))
    slots: dict[tuple[object, ...], set[str]] = defaultdict(set)
    for one, heads in across.items():
        assert one.cell
        slots[one.field, one.date, one.cell.column if one.by_column else one.cell.row].add(heads)
    side_by_side = any(len(heads) > 1 for heads in slots.values())
    groups: dict[tuple[str, str], list[Candidate]] = defaultdict(list)
    if not side_by_side:
        across = {one: names.name_in(heads) for one, heads in across.items()}
    if not side_by_side and "" in across.values() and len(said := set(across.values()) - {""}) == 1:
        # It is the table's title, though it stands over some columns only.
        is_of_rows = any(one.by_column or one.is_in_sensitivity for one in across)
        across, caption = (
            (across, caption) if is_of_rows else (dict.fromkeys(across, ""), caption or said.pop())
        )
    for one, heads in across.items():
        assert one.cell
        groups[heads, "" if are_summed else _section(one.cell, names)].append(one)
    for (heads, section), group in groups.items():
        is_total = side_by_side and not section and (not heads or says("whole", heads))
        name = heads or section or names.name_in(table.stub) or caption
        yield Schedule(table, heads or section, name, group, is_total, side_by_side)


def _rule_out_summed_blocks(candidates: Sequence[Candidate]) -> bool:
    """Under one plan's name, blocks such as "State" and "Local" may be followed by their total."""
    blocks = {
        one: one.cell.row.parents[0]
        for one in candidates
        if one.cell and one.by_column and one.cell.row.parents
    }
    sized = [one for one in blocks if one.field == "accrued_liability"]
    for total in (one for one in sized if is_only("generic_row", blocks[one])):
        parts = [one for one in sized if one.date == total.date and one.line < total.line]
        are_groups = len(parts) > 1 and all(is_group(blocks[one]) for one in parts)
        if are_groups and abs(sum(one.amount for one in parts) - total.amount) <= 4 * total.rounding:
            for one in blocks:
                one.rejected = PART if blocks[one] in map(blocks.get, parts) else one.rejected
            return True
    return False


def _is_among_groups(row: Row, table: Table, names: PlanNames) -> bool:
    """Under one plan's name, "Teachers" is no plan where "State Employees" beside it cannot be one."""
    if not (row.parents and names.name_in(row.parents[0]) and is_group(row.label)):
        return False
    beside = (other.label for other in table.rows if other.parents == row.parents)
    return any(is_group(label) and not names.name_in(label) for label in beside)


def _across(candidate: Candidate, names: PlanNames) -> str:
    """What its column says of a plan; or its row, where the columns name the fields."""
    cell = candidate.cell
    assert cell
    in_rows = candidate.by_column or candidate.is_in_sensitivity
    own = cell.row.label if in_rows else cell.column.heading
    if _own_staff(candidate):
        return _OWN_STAFF
    if says("whole", own) and not names.words(own):
        return "Total" if not any(map(names.name_in, cell.column.above[:1])) else cell.column.above[0]
    # "Pension Trust Funds" over several columns names none of them.
    above = [text for text in cell.column.above[:2] if names.words(text)]
    above = [
        text for text in above if not PLURAL.search(text) or (DATE.fullmatch(own) and names.name_in(text))
    ]
    if names.words(own) and not (any(map(names.name_in, above)) if in_rows else above):
        return own
    named = [text for text in above if names.name_in(text)] or above[:1]
    return " ".join((*named[::-1], *([own] if names.words(own) else [])))


def _own_staff(candidate: Candidate) -> bool:
    """Beside "Police" and "Fire", "Town" or "Employees" is the plan of the rest, and no total."""
    cell = candidate.cell
    assert cell
    if candidate.by_column or candidate.is_in_sensitivity:
        own, beside = cell.row.label, (row.label for row in cell.table.rows)
    else:
        own, beside = cell.column.heading, (column.heading for column in cell.table.columns)
    return bool(_REST_OF_STAFF.fullmatch(plain(own))) and any(map(_UNIFORMED.search, beside))


def _section(cell: Cell, names: PlanNames) -> str:
    texts = (*cell.row.parents, *cell.row.sections)
    if texts and DATE.fullmatch(cell.row.label) and not names.name_in(texts[0]) and names.words(texts[0]):
        # A block of years under an unknown name is not that of the block above.
        is_after_plan = any(
            row.parents[:1] == (text,) for text in texts[1:] if names.name_in(text) for row in cell.table.rows
        )
        if is_after_plan:
            return texts[0]
    return next(filter(None, (text if names.other_in(text) else names.name_in(text) for text in texts)), "")


def _captions(table: Table, by_page: dict[int, list[Passage]], names: PlanNames) -> list[str]:
    """The name in the headings over a table, or else in the sentence that leads to it; then its variants."""
    if subtitle := next(filter(None, map(names.name_in, table.subtitles)), ""):
        return [subtitle]
    first_row = next(line for line in (row.line for row in table.rows) if line.entries)
    page = by_page[table.page]
    at = next((at for at, one in enumerate(page) if _has_row(one, first_row.entries[0].word)), 0)
    rolls_forward = any(row.label.lower().startswith("service cost") for row in table.rows)
    found: list[str] = []
    variants: list[str] = []
    for passage in reversed(page[:at]):
        if passage.kind == "paragraph":
            named = [name for name in map(names.name_in, names.runs_in(passage.sentences[-1])) if name]
            is_intro = len({names.words(name) for name in named}) == 1 and "follow" in passage.lower[-200:]
            return [", ".join(found or named[:is_intro]), *variants]
        if any(line.entries for line in passage.lines):
            break
        name = names.name_in(passage.text) if passage.kind == "heading" else ""
        if rolls_forward and not found and is_employer(passage.text) and names.words(passage.text):
            name = passage.text.rstrip(":")
        if name and names.words(name).isdisjoint(names.words(" ".join(found))):
            found.insert(0, name)
        elif name and not passage.is_running and len(names.words(name) & names.words(found[0]) - WEAK) > 1:
            variants.append(name)
    if not found and table.continues and table.continues.page < table.page:
        return _captions(table.continues, by_page, names)
    return [", ".join(found), *variants]


def _has_row(passage: Passage, word: object) -> bool:
    return any(entry.word is word for line in passage.lines for entry in line.entries[:1])
