"""Showing how a typed figure will be understood, and adding a figure that was missed."""

from typing import Annotated, Any

from fastapi import APIRouter, Form, Query, Response
from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import FIELDS
from pensionpanel.web.entering import EntryForm, Located, case_for, entry_verdicts, told_of
from pensionpanel.web.links import link
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.settling import settle
from pensionpanel.web.verdicts import entered
from pensionpanel.web.wording import figure, rounded
from review.cases import Case
from review.entry import UnclearScaleError, fitting_scale, scale_name
from review.expected import expected_value
from review.jumps import compared
from review.subjects import value_of
from review.surroundings import surroundings

router = APIRouter()
_SURPRISING = 3  # times the nearest year's value


@router.get("/understood")
def understood(visit: Visitor, form: Annotated[Located, Query()]) -> dict[str, Any]:
    """`likelier` is set where the analyst must still choose the scale.

    `sure` is set where nothing speaks against it, so that a click may be taken without a second look.
    """
    scalable = form.field in FIELDS and FIELDS[form.field].unit == "dollars"
    with visit.database.read() as session:
        try:
            case = case_for(session, form)
            expected = expected_value(session, case)
            entry = entered(form.field, form, expected)
        except UnclearScaleError as error:
            likelier = error.choices[0]
            words = (
                f"As printed in {scale_name(likelier.scale)}, this is {rounded(likelier.value, form.field)}."
                " Press Enter to take it so, or choose a scale."
            )
            sure = likelier.scale == form.printed_scale and _fits(form.field, likelier.value, expected)
            asking = {"words": words, "tone": "doubtful", "scalable": True}
            return asking | {"likelier": round(likelier.scale), "sure": sure}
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
        "sure": not warning and (expected is None or _fits(form.field, entry.value, expected)),
    }


@router.post("/figures")
def add(visit: Visitor, form: Annotated[EntryForm, Form()]) -> Response:
    with visit.database.write() as session:
        report = case_for(session, form).document.sha256
        made, news = settle(visit, session, entry_verdicts(visit, session, form), form)
    location = link(f"/reports/{report}", page=made[-1].page, section=form.section, date=form.date)
    return visit.go(location, told_of(made) + news, undoable=True)


def _fits(field: str, value: float | str, expected: float | str | None) -> bool:
    if isinstance(value, str) or isinstance(expected, str) or not expected:
        return FIELDS[field].unit != "dollars"
    return fitting_scale(value, expected) == 1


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
