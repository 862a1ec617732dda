"""Candidates that agree are one reading of a field at a date."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from extractors.propose.candidate import Candidate

Slot = tuple[str, date]


@dataclass(slots=True, eq=False)
class Reading:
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
    def weight(self) -> int:
        return max(candidate.weight for candidate in self.candidates)

    @property
    def pages(self) -> list[int]:
        return sorted({candidate.page for candidate in self.candidates})

    @property
    def score(self) -> float:
        clean = [candidate for candidate in self.candidates if not candidate.doubts]
        return (
            2 * self.weight
            + min(len(self.pages) - 1, 4)
            + 0.1 * min(len(self.pages), 9)
            + (2 + 0.5 * min(len(self.identities), 3) if self.identities else 0)
            + any(candidate.date_is_stated for candidate in self.candidates)
            + any(candidate.plan_is_stated for candidate in self.candidates)
            + 1.5 * any(candidate.preferred for candidate in self.candidates)
            - 2 * (not clean)
            - 4 * bool(self.discredited)
        )


def gather(candidates: Iterable[Candidate]) -> dict[Slot, list[Reading]]:
    slots: dict[Slot, list[Reading]] = defaultdict(list)
    for candidate in sorted(
        candidates, key=lambda c: (c.rounding, c.amount % 1000 == 0, -c.weight, len(c.doubts), c.page)
    ):
        readings = slots[candidate.field, candidate.date]
        same = next((reading for reading in readings if reading.best.agrees_with(candidate)), None)
        if same:
            same.candidates.append(candidate)
        else:
            readings.append(Reading([candidate]))
    return dict(slots)
