"""The figures that two schedules both print, which show them to be of one plan and how their years align."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import combinations

from extractors.outline.schedules import BALANCES, Schedule
from extractors.propose.candidate import Candidate

_TELLING = (*BALANCES, "service_cost", "employer_contributions", "covered_payroll")
_FEWEST_DIGITS = 1000


@dataclass(frozen=True, slots=True)
class Tie:
    """Two schedules print the same figures."""

    one: Schedule
    other: Schedule
    years: int  # by which the latest column of `other` is later than that of `one`
    is_firm: bool  # by balances or service costs, as against payrolls, which plans may share
    is_by_payroll: bool = False  # alone


def years_between(earlier: date, later: date) -> int:
    return round((later - earlier).days / 365.25)


def find_ties(schedules: Sequence[Schedule]) -> list[Tie]:
    printed: dict[tuple[str, float], list[tuple[Schedule, Candidate]]] = defaultdict(list)
    for schedule in schedules:
        for figure in schedule.candidates:
            if figure.field in _TELLING and abs(figure.amount) >= _FEWEST_DIGITS * figure.step * figure.scale:
                for digits in _roundings(figure):
                    printed[figure.field, digits].append((schedule, figure))
    votes: dict[tuple[Schedule, Schedule], Counter[int]] = defaultdict(Counter)
    strength: Counter[tuple[Schedule, Schedule]] = Counter()
    counted, fields = set(), defaultdict(set)
    latest = {schedule: schedule.latest for schedule in schedules}
    for same in printed.values():
        for (one, a), (other, b) in combinations(same, 2):
            if one.table is not other.table and (a, b) not in counted and _are_same(a, b):
                counted.add((a, b))
                fields[one, other].add(a.field)
                gap = years_between(b.date, latest[other]) - years_between(a.date, latest[one])
                votes[one, other][gap] += 2 if a.field in BALANCES else 1
                if a.field not in ("covered_payroll", "employer_contributions"):
                    # One short figure may meet its like by chance.
                    strength[one, other] += 2 if a.field in BALANCES and abs(a.amount / a.scale) > 1e4 else 1
    firm = {pair for pair, count in strength.items() if count > 1}
    return [
        Tie(*pair, gaps.most_common(1)[0][0], pair in firm, fields[pair] == {"covered_payroll"})
        for pair, gaps in votes.items()
        if pair in firm or gaps.total() > 1
    ]


def _roundings(candidate: Candidate) -> set[float]:
    """Keys under which the same figure meets itself, printed in thousands or a dollar apart."""
    leading = abs(candidate.amount) / 10 ** (len(str(int(abs(candidate.amount)))) - 3)
    return {round(leading - 0.1), round(leading + 0.1)}


def _are_same(a: Candidate, b: Candidate) -> bool:
    """Whatever their scales, which are not settled yet."""
    small, large = sorted((abs(a.amount / a.scale), abs(b.amount / b.scale)))
    return abs(small - large) <= 2 * (small > 1e5) or (small >= 5000 and abs(small - large / 1000) <= 0.51)
