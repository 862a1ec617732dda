"""All the open figures of one page, settled at one stroke."""

from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response

from actuarial.errors import UsageError
from actuarial.fields import FIELDS
from actuarial.wording import counted
from db.tables.plans import Plan
from pensionpanel.web.forms import Filtered, Number, Page, Signed, Text
from pensionpanel.web.links import view
from pensionpanel.web.queue_position import onward, position, walk
from pensionpanel.web.request_context import Visitor
from review.cases import existing_case
from review.deciding import Verdict, decide, latest_decision
from review.listing import items_on_page

router = APIRouter()
_MOST_COLUMNS = 4


class TableForm(Signed):
    action: Literal["accept", "reject"]
    figure: list[Text] = []  # each KEY:STAMP  # noqa: RUF012


@router.get("/tables/{section_id}/{page}")
def table(visit: Visitor, filters: Filtered, section_id: Number, page: Page) -> Response:
    with visit.database.read() as session:
        items = items_on_page(session, section_id, page)
        if not items:
            return visit.go(onward(session, filters, None), "Nothing is open on that page.")
        cases = [existing_case(session, item.key) for item in items]
        cells = {(case.about.closing, case.about.field): case for case in cases if case.shown}
        fields = [name for name in FIELDS if any(field == name for _, field in cells)]
        marks = [(page, case.shown.bbox, "flagged") for case in cases if case.shown]
        flags = [flag for item in items for flag in item.flags]
        return visit.page(
            session,
            "table.html",
            walk=walk(session, filters, items[0].key),
            plan=session.get(Plan, items[0].plan_id),
            page=page,
            section_id=section_id,
            cells=cells,
            days=sorted({day for day, _ in cells}),
            fields=fields,
            fields_across=len(fields) <= _MOST_COLUMNS,
            flags=list(dict.fromkeys(flags)),
            seen=latest_decision(session),
            source=view(cases[0].document, page, marks) | {"centred": True},
        )


@router.post("/tables/{section_id}/{page}")
def settle(
    visit: Visitor, filters: Filtered, section_id: Number, page: Page, form: Annotated[TableForm, Form()]
) -> Response:
    if not form.figure:
        raise UsageError("Tick at least one figure.")
    stamps = {key: stamp for key, _, stamp in (ticked.partition(":") for ticked in form.figure)}
    with visit.database.write() as session:
        open_here = items_on_page(session, section_id, page)
        here = position(session, open_here[0].key) if open_here else None
        verdicts = [
            Verdict(existing_case(session, key).about, form.action, stamp=stamps[key]) for key in stamps
        ]
        made = decide(session, verdicts, author=visit.analyst, reason=form.reason, seen=form.seen)
        location = onward(session, filters, here)
    return visit.go(location, f"{form.action}ed {counted(len(made), 'figure')}.", undoable=True)
