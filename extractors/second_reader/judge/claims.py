"""An answer at its place on the page, with what the report says for and against each part of it."""

from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum
from typing import Literal, NamedTuple

from actuarial.years import closing_date
from extractors.advice import Answer
from extractors.propose.candidate import Candidate

Aspect = Literal["field", "date", "plan", "scale", "kind"]  # kind: a pension plan's own, actual result


class Standing(IntEnum):
    DENIED = 0  # the page says otherwise
    DISPUTED = 1  # the built-in reader says otherwise, and the page does not settle it
    OPEN = 2
    CONFIRMED = 3


class Finding(NamedTuple):
    standing: Standing
    objection: str = ""  # such as "its heading dates it 2021-06-30"


_SURELY_DOLLARS = 1e7  # few amounts in thousands are printed so large
OPEN, CONFIRMED = Finding(Standing.OPEN), Finding(Standing.CONFIRMED)


@dataclass(slots=True, eq=False)
class Claim:
    answer: Answer
    candidate: Candidate  # as the answer has it
    twins: list[Candidate]  # the built-in reader's at the same place, whatever it took them for
    mates: list[Candidate]  # and its others in the same table
    headed: date | None = None  # the date that its table gives it, before the outline has a say
    is_headed: bool = False  # as against dated by the report as a whole
    stated_scale: float | None = None  # by its own table or sentence
    named: str | None = None  # the reader's plan that its nearest heading names
    findings: dict[Aspect, Finding] = field(default_factory=dict)
    is_of_a_firm_plan: bool = True  # the reader's name for its plan does not speak against the match
    is_outvoted: bool = False  # the reader's other answers give its table another date, plan or scale
    is_one_of_many: bool = False  # that differ from the built-in reader alike, with support in the report

    @property
    def standing(self) -> Standing:
        return min(finding.standing for finding in self.findings.values())

    @property
    def rank(self) -> tuple[int, int, bool]:
        return self.standing, sum(one.standing for one in self.findings.values()), bool(self.candidate.cell)

    @property
    def leans_on_a_guess(self) -> bool:
        """Its date is not the one printed, its place is in doubt, or no scale is stated for it."""
        if self.headed and not self.twins and closing_date(self.headed) != closing_date(self.candidate.date):
            return True
        read = [one for one in self.twins or self.mates if not one.rejected]
        is_scaled = self.stated_scale or any(one.scale_is_stated or one.usual_scale for one in read)
        is_small = self.candidate.is_money and abs(self.candidate.amount) < _SURELY_DOLLARS
        return (bool(read) and all(one.doubts for one in read)) or (is_small and not is_scaled)

    @property
    def unconfirmed(self) -> list[Aspect]:
        return [aspect for aspect, finding in self.findings.items() if finding.standing < Standing.CONFIRMED]

    @property
    def objections(self) -> list[str]:
        return [finding.objection for finding in self.findings.values() if finding.objection]
