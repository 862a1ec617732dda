"""From one plan's candidates to a verdict on each field and date."""

from collections import defaultdict

from actuarial.years import closing_date
from extractors.choose.identities import cross_check
from extractors.choose.proposals import Proposal, Slot, gather
from extractors.choose.qualifiers import qualify
from extractors.choose.scaling import settle_scales
from extractors.choose.verdicts import Verdict, decide
from extractors.propose.candidate import Candidate
from extractors.propose.screening import BEFORE_CHANGE, HEALTH, PART, WITH_HEALTH

_SHARED_WITH_HEALTH = (
    "covered_payroll",
    "valuation_payroll",
    "active_members",
)  # both plans cover the same staff


def choose(candidates: list[Candidate], others: list[Candidate], qualifiers: set[str]) -> dict[Slot, Verdict]:
    """`others` are the rest of the report's candidates: those ruled out, and those of other plans."""
    settle_scales(candidates)
    slots = gather(candidate for candidate in candidates if not candidate.rejected)
    _discredit(slots, others)
    cross_check(slots)
    qualify(slots, qualifiers)
    return decide(slots)


def _discredit(slots: dict[Slot, list[Proposal]], others: list[Candidate]) -> None:
    """An unlabelled figure is suspect if the same one is labelled elsewhere as something else."""
    known = defaultdict(list)
    for other in others:
        if other.cell and (
            other.rejected in (BEFORE_CHANGE, HEALTH, WITH_HEALTH, PART)
            or (other.plan_is_stated and not other.rejected)
        ):
            known[other.field, closing_date(other.date)].append(other)
    for (field, day), proposals in slots.items():
        for proposal in proposals:
            twin = next(
                (other for other in known[field, closing_date(day)] if other.agrees_with(proposal.best)), None
            )
            if twin is None or not proposal.amount or _is_vouched_for(proposal, twin, proposals):
                continue
            reason = twin.rejected or "it is not this plan's"
            proposal.discredited = f"page {twin.page} prints the same figure, and there {reason}."


def _is_vouched_for(proposal: Proposal, twin: Candidate, rivals: list[Proposal]) -> bool:
    """Many figures are the same before and after a change, or with and without health benefits."""
    if any(candidate.table is twin.table or candidate.preferred for candidate in proposal.candidates):
        return True
    if twin.rejected == HEALTH and twin.field in _SHARED_WITH_HEALTH:
        return True
    if not twin.rejected:
        return not twin.is_money or any(candidate.plan_is_stated for candidate in proposal.candidates)
    return len(rivals) == 1 and (twin.rejected == BEFORE_CHANGE or not twin.is_money)
