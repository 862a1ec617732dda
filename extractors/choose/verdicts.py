"""Picks one proposal for each field and date, checks the chosen set afresh, and accepts only on evidence."""

from dataclasses import dataclass, field

from actuarial.fields import display
from extractors.choose.evidence import checks_passed
from extractors.choose.failed_sums import note_failed_sums
from extractors.choose.identities import cross_check
from extractors.choose.proposals import Proposal, Slot, contradicts, ranked
from extractors.choose.repeats import note_repeated_balances
from extractors.choose.sizes import check_sizes
from extractors.choose.table_signs import TableSigns
from extractors.vocabulary.equations import SOLVENCY

_OF_DIGITS = ("several_in_table", "fragment")  # all that a sum can lift: it proves no plan, date or scale


@dataclass(slots=True)
class Verdict:
    winner: Proposal
    others: list[Proposal]
    checks: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    evidence: str = ""  # from outside the report


def decide(slots: dict[Slot, list[Proposal]]) -> dict[Slot, Verdict]:
    rankings = {slot: ranked(proposals) for slot, proposals in slots.items()}
    verdicts = {slot: Verdict(winner, others) for slot, (winner, *others) in rankings.items()}
    conflicts = {slot: _conflicts(verdict) for slot, verdict in verdicts.items()}
    held_with_rivals = {verdict.winner: verdict.winner.identities for verdict in verdicts.values()}
    # A sum that held with a proposal that has since lost is no evidence.
    cross_check({slot: _standing(verdict) for slot, verdict in verdicts.items()})
    winners = {slot: verdict.winner for slot, verdict in verdicts.items()}
    note_failed_sums(winners, held_with_rivals)
    note_repeated_balances(winners)
    usual_sizes = check_sizes(winners)
    tables = TableSigns(rankings.values())
    for slot, verdict in verdicts.items():
        verdict.checks = checks_passed(verdict.winner, tables, usual_sizes.get(verdict.winner, ""))
        verdict.flags = _flags(verdict, conflicts[slot], tables)
    solvency = {id(c.cell) for one in winners.values() for c in one.candidates if c.field in SOLVENCY.parts}
    return {slot: verdict for slot, verdict in verdicts.items() if not _holds_more(verdict, solvency, tables)}


def _standing(verdict: Verdict) -> list[Proposal]:
    return [verdict.winner, *(other for other in verdict.others if not contradicts(verdict.winner, other))]


def _holds_more(verdict: Verdict, solvency_cells: set[int], tables: TableSigns) -> bool:
    """A solvency test's retiree column that differs from the retired liability takes in inactive members."""
    return verdict.winner.best.field == "retired_liability" and all(
        id(candidate.cell) in solvency_cells and tables.beaten_beside(candidate)
        for candidate in verdict.winner.candidates
    )


def _conflicts(verdict: Verdict) -> list[str]:
    winner = verdict.winner
    return [
        f"conflict: page {other.best.page} prints {display(other.best.field, other.best.value)} "
        f"({other.best.label}). Pick the right one."
        for other in verdict.others
        if contradicts(winner, other) and not _is_beaten(other, winner)
    ]


def _is_beaten(other: Proposal, winner: Proposal) -> bool:
    lead = len(winner.merits) - len(other.merits) + bool(other.discredited)
    # Nothing bears a rate out, so one sentence cannot overrule what more pages say.
    is_outvoted = winner.best.field == "gasb_discount_rate" and len(other.pages) > len(winner.pages)
    return lead > (_are_side_by_side(winner, other) or is_outvoted)


def _are_side_by_side(one: Proposal, other: Proposal) -> bool:
    """In one row with nothing to tell them apart, as the rates of two groups of members are."""
    rows = {id(c.cell.row) for c in one.candidates if c.cell and c.doubts}
    return any(c.cell and c.doubts and id(c.cell.row) in rows for c in other.candidates)


def _doubts(winner: Proposal) -> list[str]:
    """Those of its best printing, unless another printing is free of them."""
    is_borne_out = bool(winner.identities) and len(winner.pages) > 1
    standing = [
        [doubt for doubt in candidate.doubts if not (is_borne_out and doubt.startswith(_OF_DIGITS))]
        for candidate in winner.candidates
    ]
    return standing[0] if all(standing) else []


def _flags(verdict: Verdict, conflicts: list[str], tables: TableSigns) -> list[str]:
    winner = verdict.winner
    flags = [*winner.failures, *_doubts(winner)]
    if winner.discredited:
        flags.append(f"look_alike: {winner.discredited}")
    flags += conflicts
    beaten = [tables.beaten_beside(candidate) for candidate in winner.candidates]
    if all(beaten) and beaten[0]:
        flags.append(
            f"schedule_disagrees: its table's figure for {beaten[0].date.year} is not the one that "
            "the rest of the report gives, so the table may cover something else."
        )
    if not flags and not verdict.checks:
        source = "it was read by OCR" if winner.best.words[0].from_ocr else "it is printed once"
        flags.append(
            f"unconfirmed: {source}, and no cross-check bears it out. Check its label, date and scale."
        )
    return list(dict.fromkeys(flags))
