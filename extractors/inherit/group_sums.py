"""In a plan's own report, sums show which blocks and columns are parts of the plan, whatever their names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from extractors.propose.candidate import Candidate
from extractors.propose.other_benefits import WITH_HEALTH
from extractors.propose.screening import PART
from extractors.survey.names import tokens
from extractors.tables.footing import terms_among
from extractors.text.dates import find_dates
from extractors.vocabulary.contexts import is_group, is_only, says
from extractors.vocabulary.wordings import Fit

_SUMMED = ("accrued_liability", "actuarial_assets", "market_assets", "total_pension_liability")
_TELLING = 1000  # units of its last digit

Names = set[frozenset[str]]


def settle_parts(candidates: Sequence[Candidate]) -> None:
    """For a report of one plan."""
    cells = [one for one in candidates if one.cell and one.rejected in ("", PART)]
    for total, parts in list(_totals(cells)):
        named = [_own_names(part, total) for part in parts]
        for one in cells:
            is_whole = any(says("whole", text) for text in _near(one))
            if not is_whole and any(tokens(text) in names for text in _near(one) for names in named):
                one.rejected = PART
            elif _names_all(one, named):
                one.rejected = ""
    _admit_joint_groups(cells)
    _rule_out_parts_printed_apart(cells)
    _rule_out_wider_totals(cells)
    _rule_out_other_groups(cells)


def _near(one: Candidate) -> tuple[str, ...]:
    assert one.cell
    row, column = one.cell.row, one.cell.column
    return (*row.parents[:1], row.label if one.by_column else column.core)


def _own_names(part: Candidate, total: Candidate) -> Names:
    own = (text.split("(")[0] for text in _near(part) if text not in _near(total))
    return set(map(tokens, own)) - {frozenset(), *map(tokens, _near(total))}


def _totals(cells: Sequence[Candidate]) -> Iterator[tuple[Candidate, list[Candidate]]]:
    """Each with the figures before it that add up to it, if one of those is known to be a group's."""
    slots: dict[tuple[object, ...], list[Candidate]] = defaultdict(list)
    for one in cells:
        if one.field in _SUMMED:
            slots[one.table, one.field, one.date].append(one)
    for same in slots.values():
        for at, total in enumerate(same):
            parts = same[:at]
            adds_up = abs(sum(one.amount for one in parts) - total.amount) <= len(parts) * total.rounding
            is_total = not total.rejected and any(says("whole", text) for text in _near(total))
            is_telling = at > 1 and total.amount > _TELLING * total.rounding
            if is_total and is_telling and adds_up and any(one.rejected for one in parts):
                yield total, parts


def _names_all(one: Candidate, parts: Sequence[Names]) -> bool:
    """As "Tier 1 and Hybrid Program" does over the history of their total."""
    said = (tokens(text) for text in one.scopes if " and " in text)
    return any(all(any(name <= words for name in names) for names in parts) for words in said)


def _admit_joint_groups(cells: Sequence[Candidate]) -> None:
    """ "Tier 1 and Tier 2" is the whole plan, unless the report has a larger one at some date."""
    blocks: dict[str, list[Candidate]] = defaultdict(list)
    for one in cells:
        joint = next((text for text in one.scopes if says("joint_groups", text)), "")
        if (
            joint
            and one.rejected == PART
            and not any(map(_names_a_group, one.scopes[: one.scopes.index(joint)]))
        ):
            blocks[joint].append(one)
    largest: dict[tuple[str, date], float] = defaultdict(float)
    for one in cells:
        largest[one.field, one.date] = max(largest[one.field, one.date], one.amount)
    for block in blocks.values():
        sized = [one for one in block if one.field in _SUMMED]
        if sized and all(one.amount > 0.999 * largest[one.field, one.date] for one in _liabilities(sized)):
            for one in block:
                one.rejected = ""


def _rule_out_parts_printed_apart(cells: Sequence[Candidate]) -> None:
    """Each group may have a table of its own, in the same form as the whole plan's."""
    valued = [one for one in cells if one.field == "accrued_liability" and one.fit >= Fit.EXACT]
    valued = [one for one in valued if not one.by_column]
    last_day = max((one.date for one in valued), default=None)
    latest = [one for one in valued if one.date == last_day]
    largest = max(latest, key=lambda one: one.amount, default=None)
    same = (one for one in latest if largest and one.agrees_with(largest))
    whole = min(same, key=lambda one: one.rounding, default=None)
    if whole is None or not any(one.agrees_with(whole) and not one.rejected for one in latest):
        return
    amounts = terms_among(whole.amount, [one.amount for one in latest if one.rounding == whole.rounding])
    of_whole = {text for one in latest if one.agrees_with(whole) for text in one.scopes}
    for part in (one for one in latest if one.amount in amounts):
        assert part.cell
        beside = {one.amount for one in latest if one.table is part.table}
        titles = (part.cell.table.stub, *part.cell.table.titles)
        if len(beside) == 1 and any(says("group", text) and text not in of_whole for text in titles):
            own = [one for one in cells if one.table is part.table]
        else:
            heading = part.cell.column.heading
            is_name = heading and heading not in of_whole and not find_dates(heading) and len(beside) > 1
            is_name = is_name and not is_only("generic_row", heading)
            own = [one for one in cells if is_name and one.cell and one.cell.column.heading == heading]
        for one in own:
            one.rejected = PART


def _liabilities(sized: list[Candidate]) -> list[Candidate]:
    """Assets may be counted in several ways, so they tell only where there is nothing else."""
    return [one for one in sized if one.field.endswith("liability")] or sized


def _names_a_group(text: str) -> bool:
    return says("tier", text) or is_group(text)


def _rule_out_wider_totals(cells: Sequence[Candidate]) -> None:
    """A "System total" beside a "Total pension" takes in something else."""
    for one in cells:
        assert one.cell
        own = one.cell.column
        if one.is_money and not one.by_column and says("whole", own.core) and not says("pension", own.core):
            others = (column for column in one.cell.table.columns if column.above == own.above)
            if any(says("whole", other.core) and says("pension", other.core) for other in others):
                one.rejected = one.rejected or WITH_HEALTH


def _rule_out_other_groups(cells: Sequence[Candidate]) -> None:
    """Beside one group's figure, a column that is headed by no total is another group's."""
    rows = {(id(one.cell.row), one.field, one.date) for one in cells if one.cell and one.rejected == PART}
    for one in cells:
        assert one.cell
        heading = one.cell.column.heading
        is_beside = not one.by_column and (id(one.cell.row), one.field, one.date) in rows
        if is_beside and says("group", heading) and not says("summed", heading):
            one.rejected = PART
