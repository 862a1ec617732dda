"""Several figures of one table for the same plan, field and date."""

from collections import defaultdict
from collections.abc import Iterable

from actuarial.fields import FIELDS
from extractors.propose.candidate import Candidate
from extractors.propose.screening import is_average_rate
from extractors.text.dates import find_dates
from extractors.vocabulary.contexts import is_only, says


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
        is_only("pension_column", cell.column.core) if is_amount else is_average_rate(candidate)
    )


def _is_in_date_order(candidate: Candidate) -> bool:
    assert candidate.table
    years = [when.year for row in candidate.table.rows for when in find_dates(row.label)[:1] if when.year]
    return years[:1] < years[-1:]
