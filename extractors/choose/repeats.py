"""No balance is the same to the dollar at two dates. Where one seems to be, a date was misread."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations

from extractors.choose.proposals import Proposal, Slot
from extractors.propose.dating import BALANCES

_TELLING = 100_000  # units of its last digit
_DAYS_APART = 150


def note_repeated_balances(winners: Mapping[Slot, Proposal]) -> None:
    """The one with fewer printings is in doubt, or both if nothing tells."""
    alike: dict[tuple[str, float], list[Proposal]] = defaultdict(list)
    for (field, _), one in winners.items():
        if field in BALANCES and abs(one.amount) > _TELLING * one.best.step * one.best.scale:
            alike[field, one.amount].append(one)
    for pair in (pair for same in alike.values() for pair in combinations(same, 2)):
        is_in_one_table = any(
            a.table and a.table is b.table for a in pair[0].candidates for b in pair[1].candidates
        )
        if abs((pair[0].best.date - pair[1].best.date).days) < _DAYS_APART or is_in_one_table:
            continue
        for one, other in (pair, pair[::-1]):
            if len(one.pages) <= len(other.pages):
                one.failures.append(
                    f"date_unsure: page {other.best.page} prints the same figure for {other.best.date}."
                )
