"""The stored reports: the list, uploads, and one report to page through."""

from collections import Counter
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, Response, UploadFile

from actuarial.errors import UsageError
from actuarial.wording import counted, spans
from actuarial.years import closing_date
from db.documents import Arrival, addresses, record_arrival
from db.tables.observations import Section
from db.tables.plans import Plan
from pensionpanel.web.files import received
from pensionpanel.web.forms import Day, Filtered, Number, Page, Text
from pensionpanel.web.links import view
from pensionpanel.web.paging import Paging
from pensionpanel.web.queue_position import onward, position, walk
from pensionpanel.web.request_context import Visitor
from review import reports as stored
from review.deciding import latest_decision
from review.report_items import unchecked_pages
from review.surroundings import figures_of

router = APIRouter()
_HEADER_WITHIN = 1 << 20


@router.get("/reports")
def reports(visit: Visitor, search: Text = "", page: Page = 1) -> Response:
    with visit.database.read() as session:
        paging = Paging.of(stored.count_reports(session, search), page)
        documents = stored.list_reports(session, search, offset=paging.first, limit=paging.size)
        sections = stored.sections_by_report(session, [document.sha256 for document in documents])
        return visit.page(
            session, "reports.html", documents=documents, sections=sections, paging=paging, search=search
        )


@router.post("/reports")
def upload(visit: Visitor, files: list[UploadFile]) -> Response:
    """All the files are taken, or none."""
    for file in files:
        if b"%PDF-" not in file.file.read(_HEADER_WITHIN):
            raise UsageError(f"{file.filename or 'The file'} is not a PDF, so nothing was uploaded.")
        file.file.seek(0)
    arrivals = []
    for file in files:
        with received(file) as path:
            sha256 = visit.site.workspace.store.put(path)
            arrivals.append(Arrival(sha256, path.name, path.stat().st_size, f"uploaded by {visit.analyst}"))
    with visit.database.write(changes_inputs=False) as session:
        documents = [record_arrival(session, arrival) for arrival in arrivals]
        unread = {document.sha256: document for document in documents if document.status != "read"}
        for document in unread.values():
            document.extractor_version = None
    if not unread:
        return visit.go(f"/reports/{documents[0].sha256}", f"Already here, as {documents[0].name}.")
    visit.site.background.start("extract")
    known = f" {len(files) - len(unread)} had been here before." if len(unread) < len(files) else ""
    return visit.go("/reports", f"Uploaded {counted(len(unread), 'report')}.{known}")


@router.get("/reports/{sha256}")
def report(
    visit: Visitor,
    filters: Filtered,
    sha256: Text,
    page: Page | None = None,
    section: Number | None = None,
    date: Day | None = None,
) -> Response:
    with visit.database.read() as session:
        document = stored.existing_report(session, sha256)
        sections = stored.sections_by_report(session, [sha256])[sha256]
        figures = figures_of(session, [found.id for found, _ in sections if found.id])
        marks = [(row.page, row.bbox, state) for row, state in figures]
        pages = Counter(row.page for row, _ in figures if row.page)
        shown = min(page or min(pages, default=1), document.pages or page or 1)
        years = {found.id: found.year for found, _ in sections}
        days = Counter(
            closing_date(row.date) for row, _ in figures if _in_year(row.date, years[row.section_id])
        )
        steps = walk(session, filters, f"pages-{sha256}")
        return visit.page(
            session,
            "report.html",
            document=document,
            sections=sections,
            chosen=section,
            names=_plan_names(sections),
            day=date or max(days, key=days.__getitem__, default=""),
            figures=figures,
            pages=sorted(pages.items()),
            unchecked=unchecked_pages(session).get(sha256, []),
            addresses=addresses(session, sha256),
            seen=latest_decision(session),
            source=view(document, shown, marks),
            **({"walk": steps} if steps.item else {}),
        )


@router.post("/reports/{sha256}/read")
def read_again(visit: Visitor, sha256: Text, back: Annotated[Text, Form()] = "/overview") -> Response:
    with visit.database.write(changes_inputs=False) as session:
        stored.existing_report(session, sha256).extractor_version = None
    visit.site.background.start("extract")
    return visit.go(back)


@router.post("/reports/{sha256}/checked")
def looked_through(
    visit: Visitor, filters: Filtered, sha256: Text, reason: Annotated[Text, Form()] = ""
) -> Response:
    with visit.database.write(changes_inputs=False) as session:
        here = position(session, f"pages-{sha256}")
        document = stored.existing_report(session, sha256)
        pages = stored.check_pages(session, document, author=visit.analyst, reason=reason)
        location = onward(session, filters, here)
    notice = f"Marked as looked through: {spans(pages) if pages else document.name}."
    return visit.go(location, notice if pages or here else "", undoable=True)


def _plan_names(sections: list[tuple[Section, Plan | None]]) -> dict[int | None, str]:
    """A plan goes by one name on every page. The report's own is added only to tell two sections apart."""
    shared = Counter(section.plan_id for section, _ in sections)
    return {
        section.id: section.name if not plan else plan.name + f" (“{section.name}”)" * (shared[plan.id] > 1)
        for section, plan in sections
    }


def _in_year(day: date, year: int | None) -> bool:
    return year in (None, closing_date(day).year)
