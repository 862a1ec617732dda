"""From a value of the panel back through its rules to the highlighted page."""

from collections.abc import Iterator

from fastapi import APIRouter, Response

from actuarial.fields import FIELDS
from actuarial.records import Ref
from actuarial.trail import Trail, trail
from db.citations import Citations
from db.tables.documents import Document
from pensionpanel.web.forms import Number, Text
from pensionpanel.web.links import no_view, source_view
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.results import plan_results
from review.cases import NotFoundError
from review.plans import existing_plan
from review.subjects import key_of, subject_of_value
from review.surroundings import subject_of_reading

router = APIRouter()


@router.get("/plans/{plan_id}/{year}/{field}")
def value_trail(visit: Visitor, plan_id: Text, year: Number, field: Text) -> Response:
    if field not in FIELDS:
        raise NotFoundError(f"'{field}' is not a field.")
    with visit.database.read() as session:
        plan = existing_plan(session, plan_id)
        results = plan_results(session, visit.site.settings, plan, [field])
        root = trail(results.history, Ref(year, field))
        printed = {node.ref: node.value for node in _downward(root) if node.value and node.value.source}
        views = {
            ref: source_view(session.get_one(Document, value.source.document), value.source)
            for ref, value in printed.items()
            if value.source
        }
        amounts = (views[ref] for ref in views if FIELDS[ref.field].unit == FIELDS[field].unit)
        rivals = [
            (reading, key_of(subject_of_reading(field, reading)))
            for reading in results.readings.get((year, field), ())
            if not root.value or reading.value.source != root.value.source
        ]
        return visit.page(
            session,
            "trail.html",
            plan=plan,
            results=results,
            root=root,
            views=views,
            keys={ref: key_of(subject_of_value(ref.field, value)) for ref, value in printed.items()},
            rivals=rivals,
            citations=Citations(session),
            source=next(amounts, None)
            or next(iter(views.values()), no_view("No page lies behind this value.")),
        )


def _downward(node: Trail) -> Iterator[Trail]:
    yield node
    for branch in node.inputs:
        yield from _downward(branch)
