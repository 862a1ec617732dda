"""What the answers from one table say of each other."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

from extractors.second_reader.judge.claims import CONFIRMED, OPEN, Aspect, Claim, Standing
from extractors.second_reader.judge.dates import months_between
from extractors.text.dates import find_dates

# How a claim reads its table. Those that share a column, or the table, should read it alike.
READINGS: dict[Aspect, Callable[[Claim], Hashable]] = {
    "date": lambda claim: claim.headed and months_between(claim.headed, claim.candidate.date),
    "plan": lambda claim: claim.candidate.plan,
    "scale": lambda claim: claim.candidate.scale,
}


def compare_within_tables(claims: Sequence[Claim], agreed: set[Claim]) -> None:
    """`agreed` are those that the built-in reader has too."""
    for aspect, reading in READINGS.items():
        groups: dict[Hashable, list[Claim]] = defaultdict(list)
        for claim in claims:
            if _counts(claim, aspect):
                groups[_group(claim, aspect)].append(claim)
        for group in groups.values():
            votes = Counter(map(reading, group))
            most = max(votes.values())
            anchors = {reading(claim) for claim in group if claim in agreed and votes[reading(claim)] == most}
            # A reader that also reads the table as the built-in one does has slipped, however often.
            shared = {reading(claim) for claim in group if claim in agreed}
            for claim in group:
                count, is_disputed = (
                    votes[reading(claim)],
                    claim.findings[aspect].standing <= Standing.DISPUTED,
                )
                is_at_odds = is_disputed and bool(shared) and reading(claim) not in shared
                if is_at_odds or count * 2 <= most or (count == 1 and len(votes) > 1):
                    _outvote(claim, aspect)
                elif reading(claim) in anchors and claim.findings[aspect].standing == Standing.OPEN:
                    claim.findings[aspect] = CONFIRMED if aspect != "date" or claim.is_headed else OPEN


def _counts(claim: Claim, aspect: Aspect) -> bool:
    own = claim.candidate
    if aspect == "scale":
        return bool(own.cell and own.is_money and own.amount)
    return bool(own.cell) and claim.findings["field"].standing > Standing.DENIED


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


def _outvote(claim: Claim, aspect: Aspect) -> None:
    """Unless its own headings settle it, as where a table has two plans or two scales."""
    finding, own = claim.findings[aspect], claim.candidate
    is_printed = {
        "date": claim.is_headed and claim.headed == own.date and finding.standing == Standing.CONFIRMED,
        "plan": claim.named == claim.answer.plan,
        "scale": claim.stated_scale == own.scale,
    }
    is_sure = any(
        one.plan == own.plan and not (one.rejected or one.doubts or one.is_money) for one in claim.twins
    )
    if not (is_printed[aspect] or is_sure):
        claim.is_outvoted = True
        if finding.standing == Standing.DISPUTED:
            claim.findings[aspect] = finding._replace(standing=Standing.DENIED)
        elif finding.standing == Standing.CONFIRMED:
            claim.findings[aspect] = OPEN
