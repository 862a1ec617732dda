"""The kinds of evidence that a figure is what it seems, and which of them suffice to accept it."""

from enum import Enum, auto

from actuarial.fields import FIELDS
from actuarial.wording import spans
from extractors.choose.proposals import Proposal
from extractors.choose.table_signs import TableSigns
from extractors.propose.candidate import Candidate
from extractors.propose.sensitivity import is_convex
from extractors.tables.footing import foots
from extractors.vocabulary.wordings import Fit


class Evidence(Enum):
    SUM = auto()  # it satisfies an identity with other chosen figures
    REPEATED = auto()  # it is printed on several pages
    SENTENCE = auto()  # running text states it
    LIKELY_WORDS = auto()
    EXACT_WORDS = auto()
    OWN_DATE = auto()  # its own table dates it
    # The signs: it is a term of a sum in its table, its table is borne out, it is in line with its other
    # years, it is of the usual size beside another figure.
    ONE_SIGN = auto()
    TWO_SIGNS = auto()
    THREE_SIGNS = auto()


# Any one line suffices, for a printing on whose plan, date and scale there is no doubt.
SUFFICIENT = (
    {Evidence.SUM},
    {Evidence.LIKELY_WORDS, Evidence.REPEATED},
    {Evidence.EXACT_WORDS, Evidence.SENTENCE},
    {Evidence.EXACT_WORDS, Evidence.OWN_DATE, Evidence.ONE_SIGN},
    {Evidence.EXACT_WORDS, Evidence.TWO_SIGNS},
    {Evidence.LIKELY_WORDS, Evidence.OWN_DATE, Evidence.TWO_SIGNS},
    {Evidence.LIKELY_WORDS, Evidence.THREE_SIGNS},
)


def checks_passed(proposal: Proposal, tables: TableSigns, usual_size: str) -> list[str]:
    """In an analyst's words. Empty unless the evidence for one of its printings suffices."""
    sums = [*proposal.identities, *(check for candidate in proposal.candidates for check in candidate.checks)]
    repeated = [f"it is printed on pages {spans(proposal.pages)}"] * (len(proposal.pages) > 1)
    shared = {Evidence.SUM: sums, Evidence.REPEATED: repeated}
    passed: list[str] = []
    for candidate in proposal.candidates:
        found = {kind: words for kind, words in shared.items() if words}
        found |= _of_printing(candidate, tables, usual_size)
        for enough in SUFFICIENT:
            if enough <= found.keys():
                passed += [words for kind, said in found.items() if kind in enough for words in said]
    return list(dict.fromkeys(passed))


def _of_printing(candidate: Candidate, tables: TableSigns, usual_size: str) -> dict[Evidence, list[str]]:
    found: dict[Evidence, list[str]] = {}
    if candidate.fit >= Fit.LIKELY:
        found[Evidence.LIKELY_WORDS] = []
    is_footed = candidate.cell is not None and foots(candidate.cell)
    if candidate.doubts or (any(word.from_ocr for word in candidate.words) and not is_footed):
        return found
    if candidate.fit >= Fit.EXACT:
        found[Evidence.EXACT_WORDS] = []
    if candidate.cell is None:
        return found | {Evidence.SENTENCE: ["a sentence states it plainly"]}
    if candidate.date_is_stated:
        found[Evidence.OWN_DATE] = []
    holds = {
        "it is a term of a sum in its table": is_footed,
        "other figures of its table are confirmed": tables.is_confirmed(candidate),
        "it is in line with the other years of its schedule": tables.runs_on(candidate),
        usual_size: bool(usual_size),
        "it moves with the discount rate as a present value does": candidate.is_in_sensitivity
        and is_convex(candidate.cell),
    }
    signs = [words for words, held in holds.items() if held]
    # No plan's size bounds a rate, so a bare history of rates could be any fund's.
    is_bare_history = candidate.by_column and FIELDS[candidate.field].qualified and not candidate.is_money
    if is_bare_history and not tables.is_confirmed(candidate):
        return found
    kinds = (Evidence.ONE_SIGN, Evidence.TWO_SIGNS, Evidence.THREE_SIGNS)
    return found | dict.fromkeys(kinds[: len(signs)], signs)
