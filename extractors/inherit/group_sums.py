"""In a plan's own report, sums show which blocks and columns are parts of the plan, whatever their names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from extractors.propose.candidate import Candidate
from extractors.propose.screening import PART, WITH_HEALTH
from extractors.survey.names import tokens
from extractors.vocabulary.contexts import says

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
    _rule_out_wider_totals(cells)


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


def _rule_out_wider_totals(cells: Sequence[Candidate]) -> None:
    """A "System total" beside a "Total pension" takes in something else."""
    for one in cells:
        assert one.cell
        own = one.cell.column
        if one.is_money and not one.by_column and says("whole", own.core) and not says("pension", own.core):
            others = (column for column in one.cell.table.columns if column.above == own.above)
            if any(says("whole", other.core) and says("pension", other.core) for other in others):
                one.rejected = one.rejected or WITH_HEALTH
