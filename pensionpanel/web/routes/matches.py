"""Which plan a report belongs to, and merging two plans."""

from typing import Annotated

from fastapi import APIRouter, Form, Response
from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.states import state_code
from db.tables.documents import Document
from db.tables.plans import Plan
from identity import ensure_registry
from identity.registry import living_plans, successor
from pensionpanel.web.forms import Filtered, Inputs, Number, Signed, Text, typed_plan
from pensionpanel.web.links import link, view
from pensionpanel.web.queue_position import onward, position, walk
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.settling import update
from review import plan_decisions as deciding
from review import plans as known
from review.cases import existing_section
from review.deciding import ConflictError
from review.log import is_undone
from review.reports import existing_report, section_named, sections_by_report

router = APIRouter()


class Choice(Signed):
    action: Text  # typed, plan:ID, new or none
    plan: Text = ""
    name: Text = ""
    state: Text = ""


class Addition(Inputs):
    plan: Text
    create: bool = False


class Merger(Inputs):
    into: Text
    reason: Text


@router.get("/plan-names")
def plan_names(visit: Visitor) -> list[str]:
    with visit.database.read() as session:
        return [f"{plan.name} ({plan.id})" for plan in living_plans(session)]


@router.get("/matches/{section_id}")
def match(visit: Visitor, filters: Filtered, section_id: Number) -> Response:
    with visit.database.read() as session:
        section = existing_section(session, section_id)
        likely = (successor(session, session.get_one(Plan, plan_id)) for plan_id in section.match_candidates)
        decisions = known.plan_decisions(session, section_id)
        document = session.get_one(Document, section.document)
        size = known.latest_size(session, [section_id])
        # The cover names a report's only plan. One of several is told by the table that has its figures.
        page = 1 if document.media == "pdf" else None
        if page and size and len(sections_by_report(session, [document.sha256])[document.sha256]) > 1:
            page = size.page
        marks = [(size.page, size.bbox, "main")] if size and size.page == page else []
        return visit.page(
            session,
            "match.html",
            section=section,
            plan=session.get(Plan, section.plan_id) if section.plan_id else None,
            size=size,
            candidates=[
                (plan, known.latest_size(session, known.sections_of(session, plan.id))) for plan in likely
            ],
            decisions=decisions,
            undone=[made.id for made in decisions if is_undone(session, made)],
            seen=len(decisions),
            walk=walk(session, filters, f"plan-{section_id}"),
            source=view(document, page, marks, instead="An imported file has no pages."),
        )


@router.post("/matches/{section_id}")
def choose(
    visit: Visitor, filters: Filtered, section_id: Number, form: Annotated[Choice, Form()]
) -> Response:
    with visit.database.write() as session:
        section = existing_section(session, section_id)
        if later := known.plan_decisions(session, section_id)[form.seen :]:
            raise ConflictError(
                f"{later[-1].author} chose this report's plan while you had it open. Yours was not recorded."
            )
        here = position(session, f"plan-{section_id}")
        plan, before = _chosen(session, form), section.plan_id
        deciding.assign(session, section, plan, author=visit.analyst, reason=form.reason)
        update(visit, session, (before, section.plan_id))
        location = (
            onward(session, filters, here)
            if here
            else link(f"/reports/{section.document}", section=section_id)
        )
    return visit.go(
        location,
        f"Its figures now go to {plan.name}." if plan else "It is left out of the panel.",
        undoable=True,
    )


def _chosen(session: Session, form: Choice) -> Plan | None:
    if form.action == "none":
        return None
    if form.action != "new":
        return typed_plan(session, form.plan if form.action == "typed" else form.action.removeprefix("plan:"))
    if form.state and not state_code(form.state):
        raise UsageError(f"'{form.state}' is not a state's postal code.")
    return deciding.plan_named(session, form.name, state_code(form.state))


@router.post("/reports/{sha256}/plans")
def add_plan(visit: Visitor, sha256: Text, form: Annotated[Addition, Form()]) -> Response:
    with visit.database.write() as session:
        ensure_registry(session)
        plan = (
            deciding.plan_named(session, form.plan, None) if form.create else typed_plan(session, form.plan)
        )
        section = section_named(session, existing_report(session, sha256), plan.name)
        deciding.assign(session, section, plan, author=visit.analyst, reason="")
    return visit.go(link(f"/reports/{sha256}", section=section.id), f"Added {plan.name}.", undoable=True)


@router.get("/plans/{plan_id}/merge")
def compare(visit: Visitor, plan_id: Text, into: Text) -> Response:
    with visit.database.read() as session:
        pair = known.existing_plan(session, plan_id), typed_plan(session, into)
        if pair[0].id == pair[1].id:
            raise UsageError("That is the same plan. Choose the other one.")
        return visit.page(
            session, "merge.html", plan=pair[0], into=pair[1], **known.compare(session, pair)._asdict()
        )


@router.post("/plans/{plan_id}/merge")
def merge(visit: Visitor, plan_id: Text, form: Annotated[Merger, Form()]) -> Response:
    with visit.database.write() as session:
        absorbed, kept = known.existing_plan(session, plan_id), known.existing_plan(session, form.into)
        deciding.merge(session, absorbed, kept, author=visit.analyst, reason=form.reason)
        update(visit, session, (absorbed.id, kept.id))
    return visit.go(link(f"/plans/{kept.id}"), f"Merged {absorbed.name} into this plan.", undoable=True)
