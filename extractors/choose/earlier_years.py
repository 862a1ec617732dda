"""Adds earlier years' discount rates and cost methods to a plan's verdicts, and overturns none of them."""

from extractors.choose.gasb_history import gasb_history
from extractors.choose.history import Chosen, funding_history
from extractors.choose.proposals import Slot, gather
from extractors.choose.verdicts import Verdict, decide
from extractors.propose.assumption_notes import Note
from extractors.survey.overview import Overview

_ASSUMPTIONS = ("discount_rate", "gasb_discount_rate", "cost_method")


def add_earlier_years(by_plan: dict[str, dict[Slot, Verdict]], notes: list[Note], overview: Overview) -> None:
    assert overview.calendar
    for plan, verdicts in by_plan.items():
        _confirm_by_row(verdicts)
        own, chosen = [note for note in notes if note.plan == plan], Chosen(verdicts)
        found = (
            *funding_history(own, chosen, is_valuation=overview.kind == "valuation"),
            *gasb_history(own, chosen, overview.calendar.year_end),
        )
        for slot, verdict in decide(gather(found)).items():
            standing = verdicts.setdefault(slot, verdict)
            if _bears_out(verdict, standing):
                standing.flags = []
                standing.checks.append(f"a note on page {verdict.winner.best.page} gives the same")


def _confirm_by_row(verdicts: dict[Slot, Verdict]) -> None:
    """A row that gives the accepted rate of one date gives those of its other dated columns too."""
    assumed = [(name, verdict) for (name, _), verdict in verdicts.items() if name in _ASSUMPTIONS]
    rows = {
        (name, id(one.cell.row)): one.date
        for name, verdict in assumed
        if not verdict.flags and len(verdict.winner.pages) > 1
        for one in verdict.winner.candidates
        if one.cell
    }
    for name, verdict in assumed:
        best = verdict.winner.best
        day = rows.get((name, id(best.cell.row))) if best.cell and best.date_is_stated else None
        if day and day > best.date and _lacks_only_a_second(verdict):
            verdict.flags = []
            verdict.checks.append(f"its row's figure for {day.year} is borne out on another page")


def _lacks_only_a_second(verdict: Verdict) -> bool:
    return [flag.partition(":")[0] for flag in verdict.flags] == ["unconfirmed"]


def _bears_out(noted: Verdict, standing: Verdict) -> bool:
    """The standing figure lacked only a second statement. Its own date settles a vague note's."""
    if not _lacks_only_a_second(standing) or noted is standing:
        return False
    note, figure = noted.winner.best, standing.winner.best
    is_second = not noted.flags or note.page != figure.page
    return is_second and note.agrees_with(figure) and all(f.startswith("date_unsure") for f in noted.flags)
