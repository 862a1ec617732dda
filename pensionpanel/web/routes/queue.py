"""The queue, and its way out to a spreadsheet and back."""

from dataclasses import replace
from typing import Literal

from fastapi import APIRouter, Response, UploadFile
from sqlmodel import col, select

from db.overview import document_counts
from db.tables.plans import Plan
from db.tables.queue import QueueItem
from pensionpanel.web.files import download, received
from pensionpanel.web.forms import Filtered, Page
from pensionpanel.web.paging import Paging
from pensionpanel.web.queue_position import onward
from pensionpanel.web.request_context import Visitor
from review.listing import count_by_priority, distinct, list_items, report_names
from review.progress import progress
from review.queue import counts_by_reason
from review.sheet_in import import_decisions
from review.sheet_out import write_queue

router = APIRouter()


@router.get("/")
@router.get("/queue")
def queue(visit: Visitor, filters: Filtered, page: Page = 1) -> Response:
    with visit.database.read() as session:
        counts = count_by_priority(session, filters)
        paging = Paging.of(counts[filters.priority or "all"], page)
        items = list_items(session, filters, offset=paging.first, limit=paging.size)
        plans = select(Plan.id, Plan.name).where(
            col(Plan.id).in_([*distinct(session, QueueItem.plan_id), filters.plan])
        )
        return visit.page(
            session,
            "queue.html",
            items=items,
            filters=filters,
            paging=paging,
            plans=dict(session.exec(plans.order_by(Plan.name)).all()),
            documents=report_names(session, items),
            years=distinct(session, QueueItem.year),
            fields=distinct(session, QueueItem.field),
            reasons=counts_by_reason(session, *replace(filters, reason=None).conditions()),
            counts=counts,
            progress=progress(session, filters.first_year),
            is_new=not items and not document_counts(session),
        )


@router.get("/queue/next")
def first(visit: Visitor, filters: Filtered) -> Response:
    with visit.database.read() as session:
        return visit.go(onward(session, filters, None))


@router.get("/queue/items.{extension}")
def spreadsheet(
    visit: Visitor, filters: Filtered, extension: Literal["xlsx", "csv"], gaps: bool = False
) -> Response:
    if "priority" not in visit.request.query_params:
        filters = replace(filters, priority=None)
    with visit.database.read() as session:
        return download(f"queue.{extension}", lambda path: write_queue(session, path, filters, gaps=gaps))


@router.get("/queue/decisions")
def spreadsheet_page(visit: Visitor, filters: Filtered) -> Response:
    with visit.database.read() as session:
        return visit.page(session, "spreadsheet.html", filters=filters, outcome=None)


@router.post("/queue/decisions")
def take_decisions(visit: Visitor, filters: Filtered, file: UploadFile) -> Response:
    with received(file) as path:
        outcome = import_decisions(visit.database, path, author=visit.analyst)
    with visit.database.read() as session:
        return visit.page(session, "spreadsheet.html", filters=filters, outcome=outcome)
