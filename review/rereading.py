"""A document that reads differently now than when an analyst decided on it."""

import math

from sqlmodel import Session

from actuarial.fields import FIELDS, display
from actuarial.years import fiscal_year
from db.overruled import moved_figures
from db.tables.decisions import Decision
from db.tables.observations import Observation, Section
from review.subjects import value_of

Read = float | str | None


def same(one: Read, other: Read) -> bool:
    if isinstance(one, float | int) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-12)
    return one == other


def reread_flag(session: Session, decision: Decision, read_now: Read) -> str | None:
    """None also where the reader has come round to what the analyst decided."""
    decided = None if decision.action == "reject" else value_of(decision)
    if same(read_now, decision.read_as) or same(read_now, decided):
        return None
    if decision.field not in FIELDS:
        change = "The grid now reads differently than it did"
    else:
        now, then = (
            "nothing" if read is None else display(decision.field, read)
            for read in (read_now, decision.read_as)
        )
        change = f"The report now reads as {now} here. It read as {then}"
    moved = "".join(_where_now(session, decision, one) for one in moved_figures(session, decision)[:1])
    return f"reads_differently: {change} when {decision.author} decided.{moved} That decision still stands."


def _where_now(session: Session, decision: Decision, figure: Observation) -> str:
    is_own = figure.section_id == decision.section_id
    whose = "" if is_own else f" for {session.get_one(Section, figure.section_id).name}"
    return f" The reader now takes that figure to be of {fiscal_year(figure.date)}{whose}."
