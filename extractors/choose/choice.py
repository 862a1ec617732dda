"""From one plan's candidates to a verdict on each field and date."""

from extractors.choose.identities import cross_check
from extractors.choose.look_alikes import discredit
from extractors.choose.proposals import Slot, gather
from extractors.choose.qualifiers import qualify
from extractors.choose.scaling import settle_scales
from extractors.choose.verdicts import Verdict, decide
from extractors.propose.candidate import Candidate


def choose(candidates: list[Candidate], others: list[Candidate], qualifiers: set[str]) -> dict[Slot, Verdict]:
    """`others` are the rest of the report's candidates: those ruled out, and those of other plans."""
    settle_scales(candidates)
    slots = gather(candidate for candidate in candidates if not candidate.rejected)
    discredit(slots, others)
    cross_check(slots)
    qualify(slots, qualifiers)
    return decide(slots)
