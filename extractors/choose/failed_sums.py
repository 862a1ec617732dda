"""Identities that must hold among the chosen figures, and who is to blame where one does not."""

from collections.abc import Mapping

from actuarial.fields import FIELDS
from extractors.choose.identities import adds_up, by_closing_date
from extractors.choose.proposals import Proposal, Slot
from extractors.vocabulary.equations import NET_LIABILITY, SOLVENCY, UNFUNDED, Sum


def note_failed_sums(
    winners: Mapping[Slot, Proposal], held_with_rivals: Mapping[Proposal, list[str]]
) -> None:
    for year in by_closing_date({slot: [winner] for slot, winner in winners.items()}).values():
        for rule in (SOLVENCY, UNFUNDED, NET_LIABILITY):
            if all(year[name] for name in (rule.total, *rule.parts)):
                total, *parts = (year[name][0] for name in (rule.total, *rule.parts))
                whole = sum(part.amount for part in parts)
                suspects = _suspects(rule, total, parts, whole)
                # If the others add up with a rival of one of them, that one alone is in doubt.
                odd = [one for one in (total, *parts) if rule.words not in held_with_rivals.get(one, ())]
                for proposal in odd if suspects and len(odd) == 1 else suspects:
                    proposal.failures.append(_flag(rule, total, whole))


def _flag(rule: Sum, total: Proposal, whole: float) -> str:
    names = " + ".join(FIELDS[name].label.lower() for name in rule.parts).replace("solvency test: ", "")
    return (
        f"does_not_add_up: {names} come to {whole:,.0f}, but the {FIELDS[rule.total].label.lower()} "
        f"on page {total.best.page} is {total.amount:,.0f}."
    )


def _suspects(rule: Sum, total: Proposal, parts: list[Proposal], whole: float) -> list[Proposal]:
    leading = parts if rule is SOLVENCY else parts[:1]
    if all(rule.words in proposal.identities for proposal in (total, *leading)):
        return [] if rule is SOLVENCY or adds_up(total, [(1, part) for part in parts]) else parts[1:]
    if abs(whole - total.amount) <= 1e-4 * abs(total.amount):
        return []
    if rule is SOLVENCY:
        unchecked = [part for part in parts if not any(candidate.checks for candidate in part.candidates)]
        return unchecked or ([] if total.identities else [total])
    suspects = [proposal for proposal in (total, *parts) if not proposal.identities]
    if rule is UNFUNDED and abs(whole / (total.amount or 1) - 1) < 0.02:  # net of a receivable or a reserve
        return [proposal for proposal in suspects if len(proposal.pages) == 1 or proposal is parts[1]]
    return suspects
