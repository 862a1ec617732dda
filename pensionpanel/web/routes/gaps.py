"""A figure that a row needs and that was not found, beside the pages likeliest to print it."""

from typing import Annotated

from fastapi import APIRouter, Form, Response
from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import PRINTED_FIELDS
from actuarial.needs import need_of
from db.tables.plans import Plan
from extractors.likely_pages import all_cues
from pensionpanel.web.entering import EntryForm, entry_verdicts, told_of
from pensionpanel.web.forms import Filtered, Text
from pensionpanel.web.lacking import inputs_lacking
from pensionpanel.web.links import link, view
from pensionpanel.web.queue_position import onward, position, walk
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.settling import settle
from review.bulk import RANGE_FIELDS
from review.cases import Case, NotFoundError, case_at
from review.deciding import Verdict, latest_decision
from review.progress import row_states
from review.surroundings import surroundings

router = APIRouter()


class GapForm(EntryForm):
    action: Text  # correct, not_printed, or choice:VALUE for a category
    stamp: Text


@router.get("/gaps/{key}")
def gap(visit: Visitor, filters: Filtered, key: Text, years: Text = "", typed: Text = "") -> Response:
    with visit.database.read() as session:
        case = _gap_case(session, key)
        steps, field, year = walk(session, filters, case.key), case.about.field, case.about.closing.year
        details = (steps.item.details if steps.item else None) or {}
        if "pages" not in details and case.state not in (None, "rejected"):
            return visit.go(link(f"/figures/{case.key}", filters))
        pages = details.get("pages") or (case.section.likely_pages or {}).get(field) or []
        cues = [name for cues in all_cues() if field in cues.fields for name in cues.names]
        states = row_states(session, case.section.plan_id).values()
        return visit.page(
            session,
            "gap.html",
            case=case,
            plan=session.get(Plan, case.section.plan_id) if case.section.plan_id else None,
            walk=steps,
            details=details,
            fields=[PRINTED_FIELDS[name] for name in details.get("fields") or _alike(field)],
            pages=pages,
            lacking=inputs_lacking(session, case.section.plan_id, year, filters),
            also_lacking=[one.year for one in states if one.lacks == [field] and one.year != year],
            takes_years=field in RANGE_FIELDS,
            years=years,
            typed=typed,
            around=surroundings(session, case).years,
            seen=latest_decision(session),
            source=view(case.document, pages[0] if pages else 1) | {"cues": cues},
        )


@router.post("/gaps/{key}")
def fill(visit: Visitor, filters: Filtered, key: Text, form: Annotated[GapForm, Form()]) -> Response:
    with visit.database.write() as session:
        case = _gap_case(session, key)
        here = position(session, case.key)
        action, _, choice = form.action.partition(":")
        if action == "not_printed":
            verdicts = [Verdict(case.about, "not_printed", stamp=form.stamp)]
        elif form.section == case.about.section_id:
            verdicts = entry_verdicts(visit, session, form.model_copy(update={"value": choice or form.value}))
        else:
            raise UsageError("That form belongs to another report. Reload the page.")
        made, news = settle(visit, session, verdicts, form)
        plan = case.section.plan_id
        location = onward(session, filters, here) if here or not plan else link(f"/plans/{plan}")
    return visit.go(location, told_of(made) + news, undoable=True)


def _gap_case(session: Session, key: str) -> Case:
    case = case_at(session, key)
    if case.about.field not in PRINTED_FIELDS or case.document.media != "pdf":
        raise NotFoundError("There is no such figure to look for.")
    return case


def _alike(field: str) -> tuple[str, ...]:
    """The fields that would serve as well, the one asked for first."""
    need = need_of(field)
    others = () if not need else need.funding if field in need.funding else need.gasb
    return tuple(dict.fromkeys((field, *others)))
