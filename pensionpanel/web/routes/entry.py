"""Showing how a typed figure will be understood, and adding a figure that was missed."""

from typing import Annotated, Any

from fastapi import APIRouter, Form, Query, Response
from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import FIELDS, PRINTED_FIELDS
from db.standing import subject
from pensionpanel.web.forms import Number, Page, Signed, Typed
from pensionpanel.web.links import link
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.verdicts import entered, typed_changes
from pensionpanel.web.wording import figure, rounded
from review.cases import Case, load_case
from review.deciding import Verdict, decide, summary
from review.entry import UnclearScaleError, scale_name
from review.jumps import compared
from review.subjects import value_of
from review.surroundings import surroundings

router = APIRouter()
_SURPRISING = 3  # times the nearest year's value


class EntryForm(Typed):
    section: Number


class AdditionForm(Signed, EntryForm):
    page_in_view: Page


@router.get("/understood")
def understood(visit: Visitor, form: Annotated[EntryForm, Query()]) -> dict[str, Any]:
    """`likelier` is set where the analyst must still choose the scale."""
    scalable = form.field in FIELDS and FIELDS[form.field].unit == "dollars"
    with visit.database.read() as session:
        try:
            case = _case(session, form)
            entry = entered(form.field, form, value_of(case.shown))
        except UnclearScaleError as error:
            likelier = error.choices[0]
            words = (
                f"As printed in {scale_name(likelier.scale)}, this is {rounded(likelier.value, form.field)}."
                " Press Enter to take it so, or choose a scale."
            )
            return {"words": words, "tone": "doubtful", "scalable": True, "likelier": round(likelier.scale)}
        except UsageError as error:
            return {"words": str(error), "tone": "wrong", "scalable": scalable and form.scale is not None}
        warning = _surprise(session, case, entry.value)
    exact, about = figure(entry.value, form.field), rounded(entry.value, form.field)
    words = f"Understood as {exact}" + (f" ({about})." if about != exact else ".")
    if case.shown and case.state != "rejected":
        words += f" It replaces {figure(value_of(case.shown), form.field)}."
    return {
        "words": f"{words} {warning}".strip(),
        "tone": "doubtful" if warning else "",
        "scalable": scalable,
    }


@router.post("/figures")
def add(visit: Visitor, form: Annotated[AdditionForm, Form()]) -> Response:
    with visit.database.write() as session:
        case = _case(session, form)
        entry = entered(form.field, form, value_of(case.shown))
        place = {"date": form.date, "page": form.page_in_view, "bbox": None, "label": ""}
        changes = place | typed_changes(form, entry) | _qualifiers(form)
        verdict = Verdict(case.about, "correct", entry.value, changes)
        (made,) = decide(session, [verdict], author=visit.analyst, reason=form.reason, seen=form.seen)
    location = link(f"/reports/{case.document.sha256}", page=made.page, section=form.section, date=form.date)
    return visit.go(location, f"{summary(made)}.", undoable=True)


def _case(session: Session, form: EntryForm) -> Case:
    if form.field not in PRINTED_FIELDS:
        raise UsageError("Choose the field that this figure is.")
    if form.date is None:
        raise UsageError("Give the date that the report gives the figure.")
    return load_case(session, subject(form.section, form.field, form.date))


def _qualifiers(form: Typed) -> dict[str, Any]:
    """The form offers every qualifier, but each belongs to a few fields."""
    held = {"admin", "timing"} if FIELDS[form.field].qualified else set()
    if form.field.endswith("_payroll"):
        held.add("includes_drop")
    return {name: value for name, value in form.qualifiers().items() if name in held and value is not None}


def _surprise(session: Session, case: Case, value: float | str) -> str:
    years = {year: r.value.value for year, r in surroundings(session, case).years.items() if r.usable}
    if not years:
        return ""
    year = min(years, key=lambda other: abs(other - case.about.closing.year))
    other = years[year]
    if isinstance(value, str) or isinstance(other, str) or min(value, other) <= 0:
        return ""
    surprising = max(value / other, other / value) >= _SURPRISING
    return f"That is {compared(value, other)} the {year} value." if surprising else ""
