"""Reports of fictional plans put straight into a workspace, with no PDF behind them."""

from datetime import date

from sqlmodel import select

from db.documents import Arrival, record_arrival
from db.extractions import ReadPlan, replace_observations
from db.histories import reported_histories
from db.standing import subject
from db.tables.observations import Section
from extractors.version import VERSION
from identity import ensure_registry, link_pending
from review.deciding import Verdict, decide

PLAN = "Exampleton Teachers' Retirement System"
JUNE_2023 = date(2023, 6, 30)


def figure(field, value, day=JUNE_2023, **more):
    number, choice = (None, value) if isinstance(value, str) else (value, None)
    return {
        "field": field, "date": day, "number": number, "choice": choice, "status": "accepted",
        "text": str(value), "label": "", "scale": 1.0, "page": 1, "bbox": [10, 20, 30, 40],
        "admin": None, "timing": None, "includes_drop": None, "flags": [], "checks": [], "alternatives": [],
    } | more  # fmt: skip


def store_report(
    workspace,
    name,
    figures,
    *,
    kind="valuation",
    plan=PLAN,
    state="OH",
    content=None,
    pages=1,
    grids=(),
    unread_pages=(),
    likely_pages=None,
):
    """Stores the report and matches its plan. The same name again is a new reading of the same document."""
    content = content or f"%PDF-{name}".encode()
    arrival = Arrival(workspace.store.put(content), name, len(content), name)
    with workspace.database.write() as session:
        document = record_arrival(session, arrival)
        document.status, document.kind, document.pages = "read", kind, pages
        document.extractor_version, document.unread_pages = VERSION, list(unread_pages)
        replace_observations(session, document, [ReadPlan(plan, state, None, figures, grids, likely_pages)])
        ensure_registry(session)
        link_pending(session)
    return arrival.sha256


def rule_on(workspace, sha256, field, action, value=None, *, day=JUNE_2023, author="analyst"):
    """An analyst's decision on a figure of a one-plan report."""
    with workspace.database.write() as session:
        section = session.exec(select(Section).where(Section.document == sha256)).one()
        verdict = Verdict(subject(section.id, field, day), action, value)
        return decide(session, [verdict], author=author, reason="seen on the page")[0]


def reported(workspace, field, year=2023):
    """The value that the one plan of the workspace brings to the rules."""
    with workspace.database.read() as session:
        histories = list(reported_histories(session))
    assert len(histories) <= 1
    found = histories[0].years.get(year) if histories else None
    return found.values.get(field) if found else None
