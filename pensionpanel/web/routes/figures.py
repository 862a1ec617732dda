"""One figure beside its page."""

from dataclasses import dataclass
from typing import Any

from fastapi import APIRouter, Response
from sqlmodel import Session

from actuarial.records import Source
from db.precedence import Reading
from db.tables.documents import Document
from db.tables.observations import Figure, Observation
from db.tables.plans import Plan
from pensionpanel.web.forms import Filtered, Text
from pensionpanel.web.grids import GridLayout
from pensionpanel.web.lacking import inputs_lacking
from pensionpanel.web.links import Mark, item_link, link, source_view, view
from pensionpanel.web.queue_position import walk
from pensionpanel.web.request_context import Visitor
from review.cases import Case, case_at, existing_case, load_case
from review.deciding import latest_decision
from review.listing import items_on_page
from review.rereading import reread_flag, same
from review.subjects import GRIDS, key_of, value_of
from review.surroundings import subject_of_reading, surroundings

router = APIRouter()


@dataclass(frozen=True, slots=True)
class Candidate:
    """Another value that the figure might take."""

    action: str  # what its button posts
    value: float | str
    place: str
    label: str
    view: dict[str, Any]
    state: str | None = None


@router.get("/figures/{key}")
def figure(visit: Visitor, filters: Filtered, key: Text, audit: bool = False, typed: Text = "") -> Response:
    with visit.database.read() as session:
        steps = walk(session, filters, key)
        if steps.item and steps.item.kind == "gap" and case_at(session, key).state is None:
            return visit.go(item_link(steps.item, filters))
        case = existing_case(session, key)
        shown = case.shown or case.decisions[-1]
        if value_of(shown) is None:  # marked as not printed
            return visit.go(link(f"/gaps/{case.key}", filters))
        changed = reread_flag(session, case.standing, value_of(case.read)) if case.standing else None
        context = {
            "case": case,
            "shown": shown,
            "plan": session.get(Plan, case.section.plan_id) if case.section.plan_id else None,
            "walk": steps,
            "flags": steps.item.flags if steps.item else _flags_outside_queue(case, changed),
            "seen": latest_decision(session),
            "audit": audit and case.state == "accepted",
        }
        if case.about.field in GRIDS:
            source = view(case.document, shown.page, [(shown.page, shown.bbox, "main other")])
            layout = GridLayout.of(getattr(shown, "cells", []))
            return visit.page(session, "grid.html", **context, source=source, layout=layout)
        assert isinstance(shown, Figure)
        around = surroundings(session, case)
        return visit.page(
            session,
            "figure.html",
            **context,
            source=_view(case, shown),
            typed=typed,
            lacking=inputs_lacking(session, case.section.plan_id, case.about.closing.year, filters),
            candidates=[*_in_report(case), *(_elsewhere(session, case, rival) for rival in around.rivals)],
            years={year: (reading, _key(case, reading)) for year, reading in around.years.items()},
            on_page=len(items_on_page(session, case.about.section_id, shown.page)) if shown.page else 0,
        )


def _flags_outside_queue(case: Case, changed: str | None) -> list[str]:
    if changed:
        return [changed]
    return case.read.flags if case.read and case.state == "flagged" else []


def _view(case: Case, shown: Figure) -> dict[str, Any]:
    others: list[Mark] = [(other["page"], other["bbox"], "other") for other in _alternatives(case)]
    box = tuple(shown.bbox) if shown.bbox else None
    source = Source(
        "", 0, shown.text, page=shown.page, bbox=box, row=shown.file_row, column=shown.file_column
    )
    return source_view(case.document, source, others)


def _alternatives(case: Case) -> list[dict[str, Any]]:
    return case.read.alternatives if isinstance(case.read, Observation) else []


def _in_report(case: Case) -> list[Candidate]:
    found = {f"alternative:{index}": other for index, other in enumerate(_alternatives(case))}
    if isinstance(case.read, Observation) and not same(value_of(case.read), value_of(case.shown)):
        found = {"reader": case.read.model_dump() | {"value": value_of(case.read)}, **found}
    return [
        Candidate(
            action,
            other["value"],
            f"page {other['page']}" if other["page"] else "as imported",
            other.get("label", ""),
            view(case.document, other["page"], [(other["page"], other["bbox"], "main")], "It has no page."),
        )
        for action, other in found.items()
    ]


def _elsewhere(session: Session, case: Case, rival: Reading) -> Candidate:
    source = rival.value.source
    assert source
    document = session.get_one(Document, source.document)
    other = load_case(session, subject_of_reading(case.about.field, rival))
    place = f"{document.name}, " + (
        f"row {source.row}" if source.row else f"page {source.page or 'not given'}"
    )
    label = source.label if other.about.closing == case.about.closing else f"dated {rival.value.date}"
    state = "imported" if rival.state == "accepted" and source.row else rival.state
    shown = source_view(document, source)
    return Candidate(f"source:{other.key}:{other.stamp}", rival.value.value, place, label, shown, state)


def _key(case: Case, reading: Reading) -> str:
    return key_of(subject_of_reading(case.about.field, reading))
