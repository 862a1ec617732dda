"""What the answers from one table say of each other."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

from extractors.second_reader.judge.claims import CONFIRMED, OPEN, Aspect, Claim, Finding, Standing
from extractors.second_reader.judge.dates import months_between
from extractors.text.dates import find_dates

_FEWEST = 3  # answers that read a table alike, for that to be more than a slip

# How a claim reads its table: claims that share a column, or the table, should read it alike.
_READINGS: dict[Aspect, Callable[[Claim], Hashable]] = {
    "date": lambda claim: claim.headed and months_between(claim.headed, claim.candidate.date),
    "plan": lambda claim: claim.candidate.plan,
    "scale": lambda claim: claim.candidate.scale,
}


def compare_within_tables(claims: Sequence[Claim], agreed: set[Claim]) -> None:
    """`agreed` are those that the built-in reader has too."""
    for aspect, reading in _READINGS.items():
        groups: dict[Hashable, list[Claim]] = defaultdict(list)
        for claim in claims:
            if _counts(claim, aspect):
                groups[_group(claim, aspect)].append(claim)
        everywhere = [claim for group in groups.values() for claim in group]
        for group in groups.values():
            votes = Counter(map(reading, group))
            usual, count = votes.most_common(1)[0]
            anchors = {reading(claim) for claim in group if claim in agreed}
            for claim in group:
                _revise(claim, aspect, reading(claim) in anchors, votes[reading(claim)] * 2 <= count)
            alike = [claim for claim in group if reading(claim) == usual]
            if count >= max(_FEWEST, 0.8 * len(group)):
                _dispute_table(alike, aspect, [claim for claim in everywhere if claim not in group])


def _counts(claim: Claim, aspect: Aspect) -> bool:
    own = claim.candidate
    return bool(own.cell) and (own.is_money and own.amount != 0 if aspect == "scale" else True)


def _group(claim: Claim, aspect: Aspect) -> Hashable:
    """Plans may stand side by side, so for the plan it is the figure's own column, unless those are years."""
    own = claim.candidate
    assert own.cell
    if aspect != "plan":
        return own.table, own.plan if aspect == "date" else None
    years = {when.year for cell in own.cell.row.cells for when in find_dates(cell.column.heading)}
    is_dated_across = own.by_column or len(years) == len(own.cell.row.cells)
    line = own.cell.row if own.by_column else own.cell.column
    return own.table, own.cell.row.sections[-1:], None if is_dated_across and claim.named is None else line


def _revise(claim: Claim, aspect: Aspect, is_anchored: bool, is_outvoted: bool) -> None:
    standing = claim.findings[aspect].standing
    if standing == Standing.OPEN and is_anchored and (aspect != "date" or claim.is_headed):
        claim.findings[aspect] = CONFIRMED
    elif standing == Standing.CONFIRMED and is_outvoted and not is_anchored:
        claim.findings[aspect] = OPEN
    elif standing == Standing.DISPUTED and is_outvoted:
        claim.findings[aspect] = claim.findings[aspect]._replace(standing=Standing.DENIED)


def _dispute_table(alike: list[Claim], aspect: Aspect, elsewhere: list[Claim]) -> None:
    """A reader that is borne out elsewhere, and reads a whole table otherwise, may have seen something."""
    against = [claim for claim in alike if claim.findings[aspect].standing <= Standing.DISPUTED]
    borne_out = sum(claim.findings[aspect].standing == Standing.CONFIRMED for claim in elsewhere)
    denied = sum(claim.findings[aspect].standing == Standing.DENIED for claim in elsewhere)
    is_unsettled = all(claim.findings[aspect].standing == Standing.DISPUTED for claim in against)
    if len(against) >= max(_FEWEST, 0.8 * len(alike)) and (
        is_unsettled or borne_out >= max(_FEWEST, denied / 3)
    ):
        for claim in against:
            claim.findings[aspect] = Finding(Standing.DISPUTED, claim.findings[aspect].objection)
            claim.with_its_table = True
