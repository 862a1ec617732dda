"""Candidates that agree are one proposal for a field at a date. Rivals are ranked by their merits."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from actuarial.fields import FIELDS
from extractors.propose.candidate import Candidate
from extractors.vocabulary.loading import read
from extractors.vocabulary.wordings import Fit

Slot = tuple[str, date]

_VARIANTS: dict[str, float] = read("schedules.toml")["variants_within"]
_SAME = 0.001  # figures this close differ only by rounding or a trifling restatement


@dataclass(slots=True, eq=False)
class Proposal:
    candidates: list[Candidate]  # the most exact first
    identities: list[str] = field(default_factory=list)  # those that it satisfies
    failures: list[str] = field(default_factory=list)  # each a flag
    discredited: str = ""  # the report prints the same figure as something else

    @property
    def best(self) -> Candidate:
        return self.candidates[0]

    @property
    def amount(self) -> float:
        return self.best.amount

    @property
    def fit(self) -> Fit:
        return max(candidate.fit for candidate in self.candidates)

    @property
    def pages(self) -> list[int]:
        return sorted({candidate.page for candidate in self.candidates})

    @property
    def is_doubted(self) -> bool:
        return all(candidate.doubts for candidate in self.candidates)

    @property
    def merits(self) -> list[str]:
        """What speaks for it against a rival. The one with more of these wins; a draw is a conflict."""
        holds = {
            "a likely label": self.fit >= Fit.LIKELY,
            "an exact label": self.fit >= Fit.EXACT,
            "a decisive label": self.fit >= Fit.DECISIVE,
            "a sum that bears it out": bool(self.identities),
            "three printings": len(self.pages) >= 3,
            "five printings": len(self.pages) >= 5,
            "a mark as the total or the final result": any(c.preferred for c in self.candidates),
            "no doubt on its plan, date or scale": not self.is_doubted,
            "no other meaning elsewhere": not self.discredited,
        }
        return [merit for merit, held in holds.items() if held]


def ranked(proposals: Iterable[Proposal]) -> list[Proposal]:
    """The winner first. Smaller signs order a draw, so that the analyst is shown the likelier one.

    What stands where an analyst picked it before leads, though a rival of as much merit is then a conflict.
    """

    def order(proposal: Proposal) -> tuple[float, ...]:
        candidates = proposal.candidates
        signs = (
            len(proposal.pages) > 1,
            any(candidate.date_is_stated for candidate in candidates),
            any(candidate.plan_is_stated for candidate in candidates),
            bool(proposal.identities),
        )
        standing = len(proposal.merits) - bool(proposal.discredited)
        is_picked = any(candidate.taught and candidate.taught.is_exact for candidate in candidates)
        merit = (is_picked, standing, sum(signs))
        return *merit, len(proposal.identities), len(proposal.pages), abs(proposal.amount)

    listed = list(proposals)
    return sorted(listed, key=order, reverse=True) if len(listed) > 1 else listed


def contradicts(one: Proposal, other: Proposal) -> bool:
    """As against two right figures, such as a normal cost with expenses and without."""
    a, b = one.best, other.best
    if isinstance(a.printed, str) or (FIELDS[a.field].unit == "fraction" and not FIELDS[a.field].qualified):
        return True
    gap = abs(a.amount - b.amount) / max(abs(a.amount), abs(b.amount), 1e-9)
    if (
        FIELDS[a.field].qualified
        and gap < 0.2
        and (a.admin, a.timing) != (b.admin, b.timing)
        and (a.admin or a.timing)
    ):
        return False
    return gap > _VARIANTS.get(a.field, _SAME)


def gather(candidates: Iterable[Candidate]) -> dict[Slot, list[Proposal]]:
    slots: dict[Slot, list[Proposal]] = defaultdict(list)
    for candidate in sorted(
        candidates, key=lambda c: (c.rounding, c.amount % 1000 == 0, -c.fit, len(c.doubts), c.page)
    ):
        proposals = slots[candidate.field, candidate.date]
        same = next((proposal for proposal in proposals if proposal.best.agrees_with(candidate)), None)
        if same:
            same.candidates.append(candidate)
        else:
            proposals.append(Proposal([candidate]))
    return dict(slots)
