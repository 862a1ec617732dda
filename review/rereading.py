"""A document that reads differently now than when an analyst decided on it."""

import math

from actuarial.fields import FIELDS, display
from db.tables.decisions import Decision
from review.subjects import value_of

Read = float | str | None


def same(one: Read, other: Read) -> bool:
    if isinstance(one, float | int) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-12)
    return one == other


def reread_flag(decision: Decision, read_now: Read) -> str | None:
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
    return f"reads_differently: {change} when {decision.author} decided. That decision still stands."
