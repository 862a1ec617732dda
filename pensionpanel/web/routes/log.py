"""The record of all decisions, and taking one back."""

from typing import Annotated, NamedTuple

from fastapi import APIRouter, Form, Response
from sqlmodel import Session

from db.tables.decisions import Decision, PlanDecision, PlanFactDecision, Signed, Withdrawal
from db.tables.page_decisions import PageDecision
from pensionpanel.web.forms import Filtered, Page, Text
from pensionpanel.web.links import item_link, link
from pensionpanel.web.paging import Paging
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.settling import update
from review.listing import Filters, item_asking_for
from review.log import count_decisions, is_undone, list_decisions, told, withdrawn
from review.subjects import key_of, subject_for
from review.undoing import name_of, stroke_named, undo_stroke

router = APIRouter()


class Entry(NamedTuple):
    words: str
    about: str
    href: str
    decision: Signed
    undone: bool
    stroke: str | None  # to undo it by, with whatever was decided at the same stroke


@router.get("/decisions")
def decisions(visit: Visitor, page: Page = 1) -> Response:
    with visit.database.read() as session:
        paging = Paging.of(count_decisions(session), page)
        entries = []
        for made in list_decisions(session, offset=paging.first, limit=paging.size):
            undone = is_undone(session, made)
            is_an_undo = isinstance(made, Withdrawal) or (
                isinstance(made, Decision) and made.action == "undo"
            )
            stroke = None if undone or is_an_undo else name_of(made)
            entries.append(Entry(*told(session, made), _address(session, made), made, undone, stroke))
        return visit.page(session, "decisions.html", entries=entries, paging=paging)


@router.post("/undo")
def take_back(visit: Visitor, filters: Filtered, batch: Annotated[Text, Form()]) -> Response:
    with visit.database.write() as session:
        stroke = stroke_named(session, batch)
        update(visit, session, undo_stroke(session, stroke, author=visit.analyst))
        location = _reopened(session, stroke.last, filters)
    return visit.go(location, f"Undone: {stroke.words}.")


def _reopened(session: Session, made: Signed, filters: Filters) -> str:
    if isinstance(made, PlanDecision) and made.section_id is None:
        return link(f"/plans/{made.from_plan}")
    if not isinstance(made, Decision):
        return _address(session, made)
    if not made.audit and (item := item_asking_for(session, subject_for(made))):
        return item_link(item, filters)
    return link(_address(session, made), filters, audit=int(made.audit))


def _address(session: Session, made: Signed) -> str:
    if isinstance(made, Withdrawal):
        return _address(session, withdrawn(session, made))
    if isinstance(made, Decision):
        return f"/figures/{key_of(subject_for(made))}"
    if isinstance(made, PlanFactDecision):
        return link(f"/plans/{made.plan_id}") + "#facts"
    if isinstance(made, PageDecision):
        return f"/reports/{made.document}"
    assert isinstance(made, PlanDecision)
    return link(f"/plans/{made.to_plan}") if made.section_id is None else f"/matches/{made.section_id}"
