"""A footnote may say that a figure takes in more than its label does."""

from extractors.propose.candidate import Candidate
from extractors.vocabulary.contexts import says

_WITH_HEALTH = "look_alike: a footnote says that it takes in health benefits."
_WITH_INACTIVES = "look_alike: a footnote says that it takes in members who are not being paid yet."
_MIXED_WITH_HEALTH = ("accrued_liability", "actuarial_assets", "unfunded_liability", "funded_ratio")
_OF_THOSE_PAID = ("retired_liability", "retired_members")


def heed_footnotes(candidate: Candidate, note: str) -> None:
    """`note` is that on its cell, row or column."""
    assert candidate.table
    notes = (note, candidate.table.title_note)
    if candidate.field == "admin_expenses" and says("includes_investment_expense", note):
        candidate.rejected = "a footnote says that it takes in investment expenses"
    elif candidate.field in _OF_THOSE_PAID and says("includes_inactives", note):
        candidate.doubts.append(_WITH_INACTIVES)
    elif candidate.field in _MIXED_WITH_HEALTH and any(map(_adds_health, notes)):
        candidate.doubts.append(_WITH_HEALTH)


def _adds_health(note: str) -> bool:
    is_said = says("pension_and_health", note) or says("includes_health", note)
    return is_said and not (says("health_left_out", note) or says("of_some_years", note))
