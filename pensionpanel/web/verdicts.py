"""From what an analyst pressed and typed to verdicts."""

import re
from typing import Any

from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import FIELDS, PRINTED_FIELDS
from db.standing import subject
from db.tables.observations import Observation
from pensionpanel.web.forms import Signed, Text, Typed
from review.cases import Case, existing_case
from review.deciding import Verdict
from review.entry import Entry, understand
from review.expected import expected_value
from review.rereading import same
from review.subjects import value_of

_PLACE = {"text", "label", "scale", "page", "bbox", "file_row", "file_column"}
_QUALIFIERS = {"admin", "timing", "includes_drop"}


class FigureForm(Signed, Typed):
    action: Text  # accept, correct, reject, details, reader, alternative:N or source:KEY:STAMP
    stamp: Text
    audit: bool = False


def verdicts_for(session: Session, case: Case, form: FigureForm) -> list[Verdict]:
    """The verdict that gives the figure its value comes last."""
    action, _, argument = form.action.partition(":")
    if action == "reject":
        return [Verdict(case.about, "reject", stamp=form.stamp)]
    if action == "source":
        return _from_other_source(session, case, form, argument)
    value, changes = _chosen(case, form, action, argument, expected_value(session, case))
    changes |= form.qualifiers()
    field, day = form.field or case.about.field, form.date or case.about.closing
    target = subject(case.about.section_id, field, day)
    if target == case.about:
        return [Verdict(case.about, "correct", value, changes, form.stamp)]
    if field not in PRINTED_FIELDS or FIELDS[field].unit != FIELDS[case.about.field].unit:
        raise UsageError("A figure can move only to a field in the same unit.")
    if FIELDS[field].choices != FIELDS[case.about.field].choices:
        raise UsageError(f"'{value}' is not a value of {FIELDS[field].label.lower()}.")
    kept = case.shown.model_dump(include=_PLACE | _QUALIFIERS) if case.shown else {}
    moved = Verdict(target, "correct", value, kept | changes | {"date": day})
    return [Verdict(case.about, "reject", stamp=form.stamp), moved]


def entered(field: str, form: Typed, near: float | str | None) -> Entry:
    text = form.value.strip()
    if not text:
        raise UsageError("Type the figure first, or click it on the page.")
    if form.bbox and not FIELDS[field].signed:
        text = re.sub(
            r"[()]|^[-−–]", "", text
        )  # statements print payments as negatives, and the panel does not
    return understand(field, text, scale=form.scale, printed_scale=form.printed_scale, near=near)


def typed_changes(form: Typed, entry: Entry) -> dict[str, Any]:
    place = {"page": form.page, "bbox": form.box(), "label": ""} if form.bbox else {}
    return {"text": form.value.strip(), "scale": entry.scale, **place}


def _chosen(
    case: Case, form: FigureForm, action: str, argument: str, near: float | str | None
) -> tuple[Any, dict[str, Any]]:
    shown = value_of(case.shown)
    if action == "correct" or (action == "details" and form.value.strip()):
        entry = entered(case.about.field, form, near)
        return entry.value, {} if same(entry.value, shown) and not form.bbox else typed_changes(form, entry)
    if action in ("accept", "details"):
        if form.value.strip():
            raise UsageError("You typed a correction and pressed Accept. Save the correction, or clear it.")
        return shown, {}
    if isinstance(case.read, Observation):
        if action == "reader":
            return value_of(case.read), case.read.model_dump(include=_PLACE)
        for index, other in enumerate(case.read.alternatives):
            if (action, argument) == ("alternative", str(index)):
                place = {name: other[name] for name in _PLACE if name in other}
                return other["value"], {"scale": _scale_of(case.about.field, other), **place}
    raise UsageError("That candidate is no longer on offer. Reload the page.")


def _scale_of(field: str, alternative: dict[str, Any]) -> float:
    """A candidate is stored with its text and its value, and the scale is what lies between them."""
    try:
        printed = understand(field, alternative["text"].strip("()")).value
    except UsageError:
        return 1.0
    if FIELDS[field].unit != "dollars" or not printed:
        return 1.0
    return float(round(abs(alternative["value"] / printed))) or 1.0


def _from_other_source(session: Session, case: Case, form: FigureForm, argument: str) -> list[Verdict]:
    """The value keeps the provenance of its source. A flagged reading that loses is rejected."""
    key, _, stamp = argument.partition(":")
    other = existing_case(session, key)
    chosen = Verdict(other.about, "accept", stamp=stamp)
    if case.state == "accepted" and not form.audit:
        return [chosen]  # a figure that was restated was still read rightly
    agrees = same(value_of(case.shown), value_of(other.shown))
    return [Verdict(case.about, "accept" if agrees else "reject", stamp=form.stamp), chosen]
