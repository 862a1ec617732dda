"""Plain tests of size, such as pay for each active member. They catch a wrong plan or scale; sums cannot."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.choose.proposals import Proposal, Slot
from extractors.vocabulary.loading import read

_DAYS_APART = 370  # a count of members is often a year older than the accounts
_FEWEST = 5  # below so many members, an average says little


@dataclass(frozen=True, slots=True)
class _Ratio:
    words: str
    of: list[str]
    to: list[str]
    usual: list[float]
    possible: list[float] | None = None


@cache
def _ratios() -> list[_Ratio]:
    return [_Ratio(**entry) for entry in read("sizes.toml")["ratio"]]


def check_sizes(winners: Mapping[Slot, Proposal]) -> dict[Proposal, str]:
    """Notes a failure on what is of an impossible size. Returns, for what is of a usual one, the test."""
    usual: dict[Proposal, str] = {}
    for ratio in _ratios():
        for upper, lower in _pairs(ratio, winners):
            size = upper.amount / lower.amount
            if ratio.usual[0] <= size <= ratio.usual[1]:
                for one, other in ((upper, lower), (lower, upper)):
                    if not other.is_doubted:
                        usual.setdefault(one, f"{ratio.words} is of a usual size")
            elif ratio.possible and not ratio.possible[0] <= size <= ratio.possible[1]:
                shown = f"{size:,.0f}" if size > 100 else f"{size:.3g}"
                for suspect in _suspects(upper, lower, size, ratio, winners):
                    suspect.failures.append(
                        f"implausible: {ratio.words} would be {shown}, from pages {upper.best.page} and "
                        f"{lower.best.page}. Check the scale, and whose figures these are."
                    )
    return usual


def _pairs(ratio: _Ratio, winners: Mapping[Slot, Proposal]) -> Iterator[tuple[Proposal, Proposal]]:
    """Each lower figure with the upper ones nearest in time."""
    uppers = [(closing_date(day), one) for (name, day), one in winners.items() if name in ratio.of]
    for (name, day), lower in winners.items():
        if name in ratio.to and lower.amount >= _FEWEST:
            gaps = [(abs((other - closing_date(day)).days), one) for other, one in uppers if one.amount > 0]
            nearest = min((gap for gap, _ in gaps), default=0)
            yield from ((one, lower) for gap, one in gaps if gap == nearest <= _DAYS_APART)


def _suspects(
    upper: Proposal, lower: Proposal, size: float, ratio: _Ratio, winners: Mapping[Slot, Proposal]
) -> list[Proposal]:
    """Where another scale would explain it, every amount at the same scale is in doubt."""
    per_member = FIELDS[lower.best.field].unit == "count"
    in_thousands = any(ratio.usual[0] <= size * scale <= ratio.usual[1] for scale in (1e3, 1e6))
    if per_member and in_thousands and not _has_scale(upper):
        return [one for one in winners.values() if one.best.is_money and not _has_scale(one)]
    if per_member and upper.best.scale > 1 and ratio.usual[0] <= size / 1e3 <= ratio.usual[1]:
        return [one for one in winners.values() if one.best.is_money and one.best.scale == upper.best.scale]
    return [one for one in (upper, lower) if not one.identities] or [upper, lower]


def _has_scale(proposal: Proposal) -> bool:
    return any(candidate.scale_is_stated or candidate.scale > 1 for candidate in proposal.candidates)
