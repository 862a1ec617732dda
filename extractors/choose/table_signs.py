"""What the choices say of each table: whether its other figures were borne out or contradicted."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from extractors.choose.proposals import Proposal, contradicts
from extractors.propose.candidate import Candidate


class TableSigns:
    def __init__(self, rankings: Iterable[list[Proposal]]) -> None:
        """Each ranking is of one field and date, the winner first."""
        self._confirmed: dict[int, list[Candidate]] = defaultdict(list)
        self._beaten: dict[tuple[int, str], list[Candidate]] = defaultdict(list)
        self._series: dict[tuple[int, str], list[Candidate]] = defaultdict(list)
        self._repeated: Counter[tuple[int, str]] = Counter()
        for winner, *others in rankings:
            is_repeated = len(winner.pages) > 1
            for candidate in winner.candidates:
                self._series[id(candidate.table), candidate.field].append(candidate)
                self._repeated[id(candidate.table), candidate.field] += is_repeated
                if winner.identities or is_repeated:
                    self._confirmed[id(candidate.table)].append(candidate)
            for other in others:
                for candidate in other.candidates if contradicts(winner, other) else ():
                    if not any(won.table is candidate.table for won in winner.candidates):
                        self._beaten[id(candidate.table), candidate.field].append(candidate)

    def is_confirmed(self, candidate: Candidate) -> bool:
        return bool(candidate.cell) and any(
            other is not candidate for other in self._confirmed[id(candidate.table)]
        )

    def beaten_beside(self, candidate: Candidate) -> Candidate | None:
        """Another year of its row that lost, unless more of that row's years are printed elsewhere too."""
        key = id(candidate.table), candidate.field
        agreed = self._repeated[key]
        return self._beaten[key][0] if candidate.cell and len(self._beaten[key]) >= max(agreed, 1) else None

    def runs_on(self, candidate: Candidate) -> bool:
        series = self._series[id(candidate.table), candidate.field]
        near = [other for other in series if 0 < abs(other.date.year - candidate.date.year) <= 2]
        return (
            bool(candidate.cell)
            and len(series) >= 3
            and any(abs(other.amount - candidate.amount) <= 0.3 * abs(candidate.amount) for other in near)
        )
