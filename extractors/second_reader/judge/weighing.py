"""From one plan's contests to its verdicts."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from actuarial.fields import display
from actuarial.years import closing_date
from extractors.choose.failed_sums import note_failed_sums
from extractors.choose.identities import cross_check
from extractors.choose.proposals import Proposal, Slot
from extractors.choose.sizes import check_sizes
from extractors.choose.verdicts import Verdict
from extractors.second_reader.judge.claims import Claim, Standing
from extractors.second_reader.judge.contests import Contest, Side
from extractors.second_reader.judge.evidence import Trust, checks_passed, is_heard

_PASSED_OVER = (
    "readers_disagree: the second reader takes this plan's figures from another table. Check whose it is."
)
_ASPECTS = {"field": "label", "kind": "being the whole plan's"}


def weigh(contests: Mapping[Slot, Contest], *, trust: Trust) -> dict[Slot, Verdict]:
    cross_check({slot: _in_play(contest) for slot, contest in contests.items()})
    winners = {slot: contest.winner() for slot, contest in contests.items()}
    # The chosen set is checked afresh. What the page refutes has no say in that.
    chosen = {
        slot: side.proposal
        for slot, side in winners.items()
        if side is contests[slot].built_in or side.standing > Standing.DENIED
    }
    cross_check({slot: [proposal] for slot, proposal in chosen.items()})
    note_failed_sums(chosen, {})
    check_sizes(chosen)
    known = defaultdict(set)
    for (name, day), side in winners.items():
        contest = contests[name, day]
        if side is contest.built_in and not (
            side.proposal.is_doubted or contest.dispute or contest.is_passed_over
        ):
            known[closing_date(day)].update(side.proposal.identities)
    verdicts = {}
    for (name, day), side in winners.items():
        sums = [words for words in side.proposal.identities if words in known[closing_date(day)]]
        checks = _checks(contests[name, day], side, sums, trust)
        decide = _for_built_in if side is contests[name, day].built_in else _for_answer
        verdicts[name, day] = decide(contests[name, day], side, checks)
    return verdicts


def _in_play(contest: Contest) -> list[Proposal]:
    return [
        one.proposal for one in contest.sides if one is contest.built_in or one.standing > Standing.DENIED
    ]


def _checks(contest: Contest, side: Side, known_sums: list[str], trust: Trust) -> list[str]:
    if not (side.claims and is_heard(side.claims[0], trust)):
        return []
    is_agreed = side is contest.built_in or (side.read is not None and not side.read.discredited)
    return checks_passed(side.claims[0], side.proposal, is_agreed=is_agreed, known_sums=known_sums)


def _for_built_in(contest: Contest, side: Side, checks: list[str]) -> Verdict:
    verdict = contest.verdict
    assert verdict
    rivals = [rival for rival in contest.rivals(side) if contest.really_differ(side, rival)]
    flags = [*verdict.flags]
    if checks and flags:
        flags = [*side.proposal.failures]
    if not (contest.is_borne_out and not flags):
        flags += [_disagreement(rival) for rival in rivals if rival.is_confirmed or not checks]
        if contest.dispute and not checks:
            flags.append(_other_reading(contest.dispute))
        if contest.is_passed_over:
            flags.append(_PASSED_OVER)
    answered = [one.proposal for one in contest.sides if one is not side]
    return replace(
        verdict,
        others=_without_repeats([*answered, *verdict.others]),
        checks=list(dict.fromkeys((*verdict.checks, *checks))),
        flags=list(dict.fromkeys(flags)),
        evidence=f"read by the built-in reader and by {_readers(side)}" * (side.standing > Standing.DISPUTED),
    )


def _for_answer(contest: Contest, side: Side, checks: list[str]) -> Verdict:
    claim, own = side.claims[0], contest.built_in
    flags = [*side.proposal.failures]
    if own and not (checks and _overrules(contest, side, own)):
        flags.append(_disagreement(own))
    flags += [
        _disagreement(rival)
        for rival in contest.rivals(side)
        if rival is not own and rival.standing >= side.standing and contest.really_differ(side, rival)
    ]
    if claim.objections:
        flags.append(
            f"answer_contradicted: {_readers(side)} read it so, but {'; and '.join(claim.objections)}."
        )
    elif not (checks or flags):
        flags.append(f"second_reader_only: {_readers(side)} read it, and {_what_is_lacking(claim)}.")
    others = [one.proposal for one in contest.sides if one is not side]
    others += [one for one in (contest.verdict.others if contest.verdict else ()) if one is not side.read]
    who = f"the built-in reader and by {_readers(side)}" if side.read else f"{_readers(side)} alone"
    return Verdict(side.proposal, _without_repeats(others), checks, flags, evidence=f"read by {who}")


def _what_is_lacking(claim: Claim) -> str:
    if aspects := [_ASPECTS.get(aspect, aspect) for aspect in claim.unconfirmed]:
        return f"nothing confirms its {' or '.join(aspects)}"
    if any(word.from_ocr for word in claim.candidate.words):
        return "nothing confirms the digits that OCR gave"
    return "its answers about this report are not to be trusted alone"


def _overrules(contest: Contest, side: Side, own: Side) -> bool:
    """The built-in reader did not stand by its own figure, and the answer has more than its label for it."""
    if not contest.really_differ(own, side):
        return True
    is_given_up = not (contest.is_accepted or contest.is_borne_out)
    return is_given_up and bool(side.proposal.identities or (side.read and side.is_confirmed))


def _readers(side: Side) -> str:
    names = sorted({claim.answer.reader for claim in side.claims if claim.standing == side.standing})
    return f"the second reader ({', '.join(names)})"


def _disagreement(other: Side) -> str:
    best = other.proposal.best
    who = _readers(other) if other.standing > Standing.DENIED else "the built-in reader"
    return (
        f"readers_disagree: {who} takes {display(best.field, best.value)} from page {best.page} "
        f"({best.label}). Pick the right one."
    )


def _other_reading(claim: Claim) -> str:
    own, answer = claim.candidate, claim.answer
    return (
        f"readers_disagree: the second reader ({answer.reader}) reads {own.text} on page {own.page} as the "
        f"{answer.plan}'s, at {answer.date}, with the value {display(own.field, own.value)}."
    )


def _without_repeats(proposals: list[Proposal]) -> list[Proposal]:
    return [
        proposal
        for at, proposal in enumerate(proposals)
        if not any(earlier.best.agrees_with(proposal.best) for earlier in proposals[:at])
    ]
