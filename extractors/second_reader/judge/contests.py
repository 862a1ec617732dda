"""For one field and date of a plan: the built-in reader's figure and the answers, and which is shown."""

from dataclasses import dataclass, field

from actuarial.fields import FIELDS
from extractors.choose.proposals import Proposal, contradicts
from extractors.choose.verdicts import Verdict
from extractors.second_reader.judge.claims import Claim, Standing
from extractors.tables.footing import foots

_TRIFLING = 0.001


@dataclass(slots=True, eq=False)
class Side:
    """One value. Its proposal is a copy, so that trying sums leaves the built-in verdict as it was."""

    proposal: Proposal
    claims: list[Claim] = field(default_factory=list)  # the soundest first
    read: Proposal | None = None  # the built-in reader's proposal of this value, whether it won or not

    @property
    def standing(self) -> Standing:
        return self.claims[0].standing if self.claims else Standing.DENIED

    @property
    def is_confirmed(self) -> bool:
        return self.standing == Standing.CONFIRMED

    @property
    def adds_up(self) -> bool:
        """With other chosen figures, or in its own column."""
        cells = (claim.candidate.cell for claim in self.claims)
        return bool(self.proposal.identities) or any(cell and foots(cell) for cell in cells)


@dataclass(slots=True, eq=False)
class Contest:
    verdict: Verdict | None  # the built-in reader's
    sides: list[Side]  # its winner first
    dispute: Claim | None = None  # an answer that gives its winner's cell another plan, date or scale
    is_repeated: bool = False  # `dispute` is the same amount in a place that confirms another date or plan
    is_passed_over: bool = False  # the reader takes such figures from another table, and none from its

    @classmethod
    def of(cls, verdict: Verdict | None, claims: list[Claim]) -> "Contest":
        sides = [Side(Proposal([*verdict.winner.candidates]), read=verdict.winner)] if verdict else []
        for claim in sorted(claims, key=lambda claim: claim.rank, reverse=True):
            own = claim.candidate
            side = next((side for side in sides if side.proposal.best.agrees_with(own)), None)
            if side is None:
                lost = (one for one in (verdict.others if verdict else ()) if one.best.agrees_with(own))
                side = Side(Proposal([own]), read=next(lost, None))
                sides.append(side)
            side.claims.append(claim)
        return cls(verdict, sides)

    @property
    def built_in(self) -> Side | None:
        return self.sides[0] if self.verdict else None

    @property
    def is_borne_out(self) -> bool:
        """By the report's sums, and not in a table that a reader takes to be something else."""
        if self.is_passed_over or self.is_repeated or (self.dispute and self.dispute.is_one_of_many):
            return False
        return bool(self.verdict and self.verdict.winner.identities)

    @property
    def is_accepted(self) -> bool:
        return self.verdict is not None and not self.verdict.flags

    def rivals(self, side: Side) -> list[Side]:
        """The answers with another value that the page does not refute, the soundest first."""
        live = [one for one in self.sides if one is not side and one.standing > Standing.DENIED]
        return sorted(live, key=lambda one: (bool(one.proposal.identities), one.claims[0].rank), reverse=True)

    def winner(self) -> Side:
        own = self.built_in
        if own is None:
            return max(self.sides, key=lambda side: (side.standing, bool(side.proposal.identities)))
        rival = next(iter(self.rivals(own)), None)
        if rival is None or own.standing > Standing.DISPUTED:
            return own
        if self.is_borne_out:
            is_as_sound = rival.is_confirmed and (rival.adds_up or not self.is_accepted)
            return rival if is_as_sound and self.really_differ(own, rival) else own
        return own if self.is_accepted and not _is_worth_showing(own, rival) else rival

    @staticmethod
    def really_differ(one: Side, other: Side) -> bool:
        """As against two right figures, such as a cost with expenses and without."""
        return contradicts(one.proposal, other.proposal) and contradicts(other.proposal, one.proposal)


def _is_worth_showing(own: Side, rival: Side) -> bool:
    """Of two figures that may both be right, the answer is taken: it was picked with the other in view."""
    a, b = own.proposal.best, rival.proposal.best
    if Contest.really_differ(own, rival):
        return True
    is_trifling = abs(a.amount - b.amount) <= _TRIFLING * abs(a.amount)
    return not is_trifling and (rival.is_confirmed or not FIELDS[a.field].qualified)
