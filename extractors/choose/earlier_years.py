"""Adds earlier years' discount rates and cost methods to a plan's verdicts, and overturns none of them."""

from extractors.choose.gasb_history import gasb_history
from extractors.choose.history import Chosen, funding_history
from extractors.choose.proposals import Slot, gather
from extractors.choose.verdicts import Verdict, decide
from extractors.propose.assumption_notes import Note
from extractors.survey.overview import Overview


def add_earlier_years(by_plan: dict[str, dict[Slot, Verdict]], notes: list[Note], overview: Overview) -> None:
    assert overview.calendar
    for plan, verdicts in by_plan.items():
        own, chosen = [note for note in notes if note.plan == plan], Chosen(verdicts)
        found = (
            *funding_history(own, chosen, is_valuation=overview.kind == "valuation"),
            *gasb_history(own, chosen, overview.calendar.year_end),
        )
        for slot, verdict in decide(gather(found)).items():
            if _settles(verdict, verdicts.get(slot)):
                verdicts[slot] = verdict


def _settles(verdict: Verdict, standing: Verdict | None) -> bool:
    """It is new, or it bears out a figure that lacked only that."""
    if standing is None:
        return True
    unconfirmed = [flag.startswith("unconfirmed") for flag in standing.flags] == [True]
    return unconfirmed and not verdict.flags and verdict.winner.best.agrees_with(standing.winner.best)
