"""Reports of fictional plans put straight into a workspace, with no PDF behind them."""

from datetime import date

from db.documents import Arrival, record_arrival
from db.extractions import ReadPlan, replace_facts
from db.plans import ensure_registry, link_pending
from extractors.version import VERSION

PLAN = "Exampleton Teachers' Retirement System"
JUNE_2023 = date(2023, 6, 30)


def figure(field, value, day=JUNE_2023, **more):
    number, choice = (None, value) if isinstance(value, str) else (value, None)
    return {
        "field": field, "date": day, "number": number, "choice": choice, "status": "accepted",
        "text": str(value), "label": "", "scale": 1.0, "page": 1, "bbox": [10, 20, 30, 40],
        "admin": None, "timing": None, "includes_drop": None, "flags": [], "checks": [], "alternatives": [],
    } | more  # fmt: skip


def store_report(workspace, name, figures, *, kind="valuation", plan=PLAN, state="OH"):
    """Stores the report and matches its plan. The same name again is a new reading of the same document."""
    content = f"%PDF-{name}".encode()
    arrival = Arrival(workspace.store.put(content), name, len(content), name)
    with workspace.database.write() as session:
        document = record_arrival(session, arrival)
        document.status, document.kind, document.pages = "read", kind, 1
        document.extractor_version = VERSION
        replace_facts(session, document, [ReadPlan(plan, state, None, figures)])
        ensure_registry(session)
        link_pending(session)
    return arrival.sha256
