"""The kinds of evidence for an answer, and which of them suffice to accept it."""

from collections.abc import Sequence
from enum import Enum, auto

from extractors.choose.proposals import Proposal
from extractors.second_reader.judge.claims import Claim, Standing
from extractors.tables.footing import foots


class Evidence(Enum):
    AGREEMENT = auto()  # the built-in reader has the same plan, field, date and value
    SUM = auto()  # it satisfies an identity with other chosen figures
    SUM_WITH_KNOWN = auto()  # and the built-in reader is sure of the plan, date and scale of one of them
    LABEL = auto()  # its own label is that of its field
    PLACE = auto()  # its headings and the outline confirm its plan, date and scale


# Any one line suffices, for an answer against which the report says nothing.
SUFFICIENT = (
    {Evidence.AGREEMENT},
    {Evidence.SUM_WITH_KNOWN},
    {Evidence.SUM, Evidence.PLACE},
    {Evidence.LABEL, Evidence.PLACE},
)


class Trust(Enum):
    """What a reader's answers about one report have earned."""

    NONE = auto()  # the report gives it orders
    LITTLE = auto()  # it makes many slips, so its agreeing with a guess may be one more
    USUAL = auto()


def is_heard(claim: Claim, trust: Trust) -> bool:
    if trust is Trust.NONE or claim.is_outvoted or not claim.is_of_a_firm_plan:
        return False
    return trust is Trust.USUAL or (claim.standing == Standing.CONFIRMED and not claim.leans_on_a_guess)


def checks_passed(
    claim: Claim, proposal: Proposal, *, is_agreed: bool, known_sums: Sequence[str]
) -> list[str]:
    """In an analyst's words. Empty unless the evidence suffices."""
    if claim.standing <= Standing.DISPUTED or not _has_sure_digits(proposal):
        return []
    unconfirmed = set(claim.unconfirmed)
    holds = {
        Evidence.AGREEMENT: ["both readers give it this plan, field, date and value"] * is_agreed,
        Evidence.SUM: proposal.identities,
        Evidence.SUM_WITH_KNOWN: known_sums,
        Evidence.LABEL: ["its own label names it"] * ("field" not in unconfirmed),
        Evidence.PLACE: ["its headings and the outline give it this plan, date and scale"]
        * (unconfirmed <= {"field"}),
    }
    enough = [kinds for kinds in SUFFICIENT if all(holds[kind] for kind in kinds)]
    return list(
        dict.fromkeys(words for kind in holds for words in holds[kind] if any(kind in one for one in enough))
    )


def _has_sure_digits(proposal: Proposal) -> bool:
    """Both readers are given the same text, so a digit that OCR got wrong misleads them both."""
    return (
        bool(proposal.identities)
        or len(proposal.pages) > 1
        or any(
            not any(word.from_ocr for word in one.words) or (one.cell is not None and foots(one.cell))
            for one in proposal.candidates
        )
    )
