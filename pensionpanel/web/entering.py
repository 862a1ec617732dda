"""From a figure typed or clicked where none was read, to verdicts."""

from collections.abc import Sequence
from typing import Any

from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import FIELDS, PRINTED_FIELDS
from actuarial.plan_facts import parse_years
from actuarial.wording import spans
from actuarial.years import fiscal_year
from db.standing import subject
from db.tables.decisions import Decision
from pensionpanel.web.forms import Number, Page, Signed, Text, Typed
from pensionpanel.web.request_context import Visit
from pensionpanel.web.verdicts import entered, typed_changes
from review.bulk import for_years
from review.cases import Case, load_case
from review.deciding import Verdict, summary
from review.expected import expected_value
from review.items import ANY_YEAR


class Located(Typed):
    section: Number


class EntryForm(Signed, Located):
    page_in_view: Page
    years: Text = ""  # such as 2010-2018: other years in which a rate or method was the same


def case_for(session: Session, form: Located) -> Case:
    if form.field not in PRINTED_FIELDS:
        raise UsageError("Choose the field that this figure is.")
    if form.date is None:
        raise UsageError("Give the date that the report gives the figure.")
    return load_case(session, subject(form.section, form.field, form.date))


def entry_verdicts(visit: Visit, session: Session, form: EntryForm) -> list[Verdict]:
    """The one for the form's own date comes last."""
    case = case_for(session, form)
    entry = entered(form.field, form, expected_value(session, case))
    place = {"date": form.date, "page": form.page_in_view, "bbox": None, "label": ""}
    changes = place | typed_changes(form, entry) | _qualifiers(form)
    others = []
    if form.years.strip():
        first, last = parse_years(form.years)
        others = for_years(session, case.about, entry.value, changes, first or 1, last or ANY_YEAR)
    return [*others, Verdict(case.about, "correct", entry.value, changes)]


def told_of(made: Sequence[Decision]) -> str:
    others = [fiscal_year(decision.date) for decision in made[:-1]]
    return summary(made[-1]) + (f", and the same for {spans(others)}." if others else ".")


def _qualifiers(form: Typed) -> dict[str, Any]:
    """The form offers every qualifier, but each belongs to a few fields."""
    held = {"admin", "timing"} if FIELDS[form.field].qualified else set()
    if form.field.endswith("_payroll"):
        held.add("includes_drop")
    return {name: value for name, value in form.qualifiers().items() if name in held and value is not None}
