"""An unlabelled figure is suspect if the report prints it elsewhere as something else."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from actuarial.years import closing_date
from extractors.choose.proposals import Proposal, Slot
from extractors.propose.candidate import Candidate
from extractors.propose.other_benefits import HEALTH, WITH_HEALTH
from extractors.propose.screening import BEFORE_CHANGE, PART
from extractors.propose.surroundings import TableText
from extractors.tables.model import Table
from extractors.vocabulary.contexts import is_health, says
from extractors.vocabulary.wordings import Fit

_SHARED_WITH_HEALTH = ("covered_payroll", "valuation_payroll", "active_members")  # both cover the same staff
_TELLING = 10_000  # units of its last digit; a smaller figure may be a sum of two others by chance

Known = dict[Slot, list[Candidate]]


def discredit(slots: dict[Slot, list[Proposal]], others: list[Candidate]) -> None:
    known: Known = defaultdict(list)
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
    _discredit_with_health(slots, known)
    _discredit_valued_pay(slots)
    _discredit_solvency_retirees(slots)


def _discredit_solvency_retirees(slots: dict[Slot, list[Proposal]]) -> None:
    """A solvency test's column that is larger than the retirees' own line takes in inactive members."""
    for (field, day), proposals in slots.items():
        if field == "retired_liability":
            in_test = {c.cell for one in slots.get(("solvency_retirees", day), ()) for c in one.candidates}
            own = [one.amount for one in proposals if one.fit >= Fit.EXACT and not one.is_doubted]
            for one in proposals:
                if all(c.cell in in_test for c in one.candidates) and any(
                    0.8 * one.amount < less < one.amount for less in own
                ):
                    one.discredited = (
                        one.discredited or "its solvency test counts inactive members with retirees."
                    )


def _discredit_valued_pay(slots: dict[Slot, list[Proposal]]) -> None:
    """The valuation's payroll stands for the covered payroll only where the report gives no other."""
    for (field, day), proposals in slots.items():
        if field == "covered_payroll" and len(proposals) > 1:
            valued = {c.cell for one in slots.get(("valuation_payroll", day), ()) for c in one.candidates}
            only = [
                one
                for one in proposals
                if all(c.cell in valued and c.fit < Fit.EXACT for c in one.candidates)
            ]
            if any(one not in only and one.fit >= Fit.LIKELY and not one.is_doubted for one in proposals):
                for one in only:
                    one.discredited = one.discredited or "it is the payroll that the valuation projects."


def _is_vouched_for(proposal: Proposal, twin: Candidate, rivals: list[Proposal]) -> bool:
    """Many figures are the same before and after a change, or with and without health benefits."""
    if any(candidate.table is twin.table or candidate.preferred for candidate in proposal.candidates):
        return True
    if twin.rejected == HEALTH and twin.field in _SHARED_WITH_HEALTH:
        return True
    if twin.rejected == WITH_HEALTH and any(map(_is_in_pension_schedule, proposal.candidates)):
        return True
    if not twin.rejected:
        return not twin.is_money or any(candidate.plan_is_stated for candidate in proposal.candidates)
    if not twin.is_money:
        return all(len(proposal.pages) > len(other.pages) + 1 for other in rivals if other is not proposal)
    return len(rivals) == 1 and twin.rejected == BEFORE_CHANGE


def _discredit_with_health(slots: dict[Slot, list[Proposal]], known: Known) -> None:
    """A table that adds health benefits to one figure without saying so adds them to its others too."""
    amounts = {
        slot: proposals
        for slot, proposals in slots.items()
        if proposals[0].best.is_money and not slot[0].endswith(("_payroll", "_salaries"))
    }
    mixed: dict[Table | None, Candidate] = {}
    health: dict[date, list[Candidate]] = defaultdict(list)
    for (_, day), others in known.items():
        health[day] += [one for one in others if one.rejected == HEALTH and one.is_money]
    for slot, whole, less in _with_smaller_rivals(amounts):
        others = known[slot[0], closing_date(slot[1])]
        is_said = any(one.rejected == HEALTH for one in others) and any(
            one.rejected == WITH_HEALTH and one.agrees_with(whole.best) for one in others
        )
        then = health[closing_date(slot[1])]
        is_said = is_said or any(_has_health_row(one, part.best) for one in whole.candidates for part in less)
        if is_said or any(_is_sum(whole.best, part.best, one) for part in less for one in then):
            mixed |= {one.table: one for one in whole.candidates if one.cell}
    for _, whole, _ in _with_smaller_rivals(amounts if mixed else {}):
        if any(_is_mixed(one, mixed) for one in whole.candidates):
            mixed = {one.table: one for one in whole.candidates if one.cell} | mixed
    for proposal in (one for proposals in amounts.values() for one in proposals):
        if not proposal.discredited and all(_is_mixed(one, mixed) for one in proposal.candidates):
            shown = mixed[proposal.best.table].text
            proposal.discredited = f"its table adds health benefits to pensions, as its {shown} shows."


def _with_smaller_rivals(
    slots: dict[Slot, list[Proposal]],
) -> Iterator[tuple[Slot, Proposal, list[Proposal]]]:
    for slot, proposals in slots.items():
        for whole in proposals:
            less = [one for one in proposals if whole.amount / 2 < one.amount < whole.amount]
            if less and whole.amount > _TELLING * whole.best.rounding:
                yield slot, whole, less


def _is_sum(whole: Candidate, part: Candidate, health: Candidate) -> bool:
    slack = 3 * max(whole.rounding, part.rounding, health.rounding)
    is_telling = health.amount > slack * (10 if health.field == whole.field else 1000)
    return is_telling and abs(whole.amount - part.amount - health.amount) <= slack


def _has_health_row(whole: Candidate, part: Candidate) -> bool:
    """The column of either has the difference, in a row about health benefits, and perhaps one of refunds."""
    slack = 3 * max(whole.rounding, part.rounding)
    for one in (whole, part):
        rows = (
            [(cell.row.label, abs(cell.number) * one.scale) for cell in one.cell.column.cells]
            if one.cell
            else []
        )
        health = [amount for label, amount in rows if is_health(label) and amount > 100 * slack]
        refunds = [0.0, *(amount for label, amount in rows if label.lower().startswith("refund"))]
        if any(abs(whole.amount - part.amount - a - b) <= slack for a in health for b in refunds):
            return True
    return False


def _is_in_pension_schedule(candidate: Candidate) -> bool:
    return candidate.table is not None and TableText(candidate.table).has("pension liability")


def _is_mixed(candidate: Candidate, mixed: dict[Table | None, Candidate]) -> bool:
    cell = candidate.cell
    if not cell or cell.table not in mixed or _is_in_pension_schedule(candidate):
        return False
    return not any(says("pension", text) for text in (cell.row.label, cell.column.heading, *cell.row.parents))
