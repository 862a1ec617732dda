"""The figures of one page, or a column or row of them, settled at one stroke."""

from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response
from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import FIELDS
from actuarial.wording import counted
from db.tables.observations import Figure
from db.tables.plans import Plan
from pensionpanel.web.forms import Filtered, Number, Page, Signed, Text, typed_plan
from pensionpanel.web.links import view
from pensionpanel.web.queue_position import onward, position, walk
from pensionpanel.web.request_context import Visit, Visitor
from pensionpanel.web.settling import settle
from review import bulk
from review.cases import Case, existing_case, load_case
from review.deciding import ConflictError, Verdict, latest_decision
from review.listing import items_on_page
from review.plan_decisions import section_for
from review.subjects import subject_for
from review.surroundings import figures_of

router = APIRouter()
_MOST_COLUMNS = 4
_DONE = {
    "accept": "accepted {}",
    "reject": "rejected {}",
    "earlier": "moved {} a year earlier",
    "later": "moved {} a year later",
    "larger": "multiplied the amounts among {} by 1,000",
    "smaller": "divided the amounts among {} by 1,000",
    "field": "gave {} to another field",
    "plan": "gave {} to another plan",
}


class TableForm(Signed):
    action: Literal["accept", "reject", "earlier", "later", "larger", "smaller", "field", "plan"]
    figure: list[Text] = []  # each KEY:STAMP  # noqa: RUF012
    to_field: Text = ""
    to_plan: Text = ""


@router.get("/tables/{section_id}/{page}")
def table(
    visit: Visitor, filters: Filtered, section_id: Number, page: Page, of_field: Text = "", of_date: Text = ""
) -> Response:
    """The open figures are ticked, or all those of one field or one date."""
    with visit.database.read() as session:
        items = items_on_page(session, section_id, page)
        abouts = [
            subject_for(row)
            for row, state in figures_of(session, [section_id])
            if row.page == page and state != "rejected" and isinstance(row, Figure) and row.field in FIELDS
        ]
        if not abouts:
            return visit.go(onward(session, filters, None), "Nothing is open on that page.")
        cells = {(about.closing, about.field): load_case(session, about) for about in abouts}
        ticked = {
            case.key for (day, field), case in cells.items() if field == of_field or str(day) == of_date
        }
        ticked = ticked or {item.key for item in items}
        fields = [name for name in FIELDS if any(field == name for _, field in cells)]
        marks = [(page, case.shown.bbox, case.state or "") for case in cells.values() if case.shown]
        section, document = (
            cells[abouts[0].closing, abouts[0].field].section,
            next(iter(cells.values())).document,
        )
        return visit.page(
            session,
            "table.html",
            walk=walk(session, filters, items[0].key if items else ""),
            plan=session.get(Plan, section.plan_id) if section.plan_id else None,
            page=page,
            section=section,
            cells=cells,
            ticked=ticked,
            open_here=len(items),
            days=sorted({day for day, _ in cells}),
            fields=fields,
            fields_across=len(fields) <= _MOST_COLUMNS,
            flags=list(dict.fromkeys(flag for item in items if item.key in ticked for flag in item.flags)),
            seen=latest_decision(session),
            source=view(document, page, marks) | {"centred": True},
        )


@router.post("/tables/{section_id}/{page}")
def settle_table(
    visit: Visitor, filters: Filtered, section_id: Number, page: Page, form: Annotated[TableForm, Form()]
) -> Response:
    if not form.figure:
        raise UsageError("Tick at least one figure.")
    stamps = {key: stamp for key, _, stamp in (ticked.partition(":") for ticked in form.figure)}
    with visit.database.write() as session:
        open_here = items_on_page(session, section_id, page)
        here = position(session, open_here[0].key) if open_here else None
        cases = [existing_case(session, key) for key in stamps]
        if any(case.stamp != stamps[case.key] for case in cases):
            raise ConflictError("The report was read again and a figure changed. Yours was not recorded.")
        _, news = settle(visit, session, _verdicts(visit, session, cases, form), form)
        location = onward(session, filters, here)
    done = _DONE[form.action].format(counted(len(cases), "figure"))
    return visit.go(location, f"{done}.{news}", undoable=True)


def _verdicts(visit: Visit, session: Session, cases: list[Case], form: TableForm) -> list[Verdict]:
    match form.action:
        case "accept" | "reject":
            return [Verdict(case.about, form.action) for case in cases]
        case "earlier" | "later":
            return bulk.moved_by_years(session, cases, 1 if form.action == "later" else -1)
        case "larger" | "smaller":
            return bulk.rescaled(cases, 1e3 if form.action == "larger" else 1e-3)
        case "field":
            return bulk.moved_to_field(session, cases, form.to_field)
        case "plan":
            if not form.to_plan.strip():
                raise UsageError("Type the name of the plan that these figures belong to.")
            plan = typed_plan(session, form.to_plan)
            section = section_for(session, cases[0].document, plan, author=visit.analyst)
            return bulk.moved_to_plan(session, cases, section)
