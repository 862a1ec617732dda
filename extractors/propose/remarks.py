"""What a page remarks on beside its figures: changes of assumptions, and other bases."""

from extractors.propose.assumption_notes import may_hold_notes, notes_on
from extractors.propose.bases import defined_benefit_payrolls, from_statements, may_state_bases
from extractors.propose.candidate import Candidate
from extractors.propose.member_payments import settle_member_payments
from extractors.survey.calendar import Calendar
from extractors.tables.layout import Layout
from extractors.vocabulary.wordings import Fit


def may_hold_remarks(flat: str) -> bool:
    """From a page's bare text: whether to read its words."""
    return may_hold_notes(flat) or may_state_bases(flat)


def from_remarks(layout: Layout, flat: str, calendar: Calendar) -> list[Candidate]:
    return [*from_statements(layout, flat, calendar), *notes_on(layout, flat, calendar.valuation)]


def apply_remarks(candidates: list[Candidate]) -> None:
    """What the remarks mean for the report's other candidates."""
    candidates += defined_benefit_payrolls(candidates)
    settle_member_payments(candidates)
    others = [one for one in candidates if one.field in ("accrued_benefits_rate", "low_risk_rate")]
    for other in others:
        for one in candidates:
            if (one.field, one.page) != ("discount_rate", other.page) or one.words[0] not in other.words:
                continue
            if other.field == "low_risk_rate":
                one.rejected = "it is the rate of a low-default-risk liability"
            # Accrued benefits are mostly valued at the funding rate, but need not be.
            one.fit = min(one.fit, Fit.LIKELY)
