"""The state of the workspace: coverage, failures, rebuilding and the panel itself."""

from dataclasses import asdict
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, Response
from sqlmodel import col

from db import overview as holdings
from db.results import latest_build
from db.tables.queue import QueueItem
from exporters.writing import export_file
from flows.crawl_overdue import overdue_reports
from flows.job import Job
from flows.pipeline import current_results
from pensionpanel.web.files import download
from pensionpanel.web.forms import Page, Text
from pensionpanel.web.paging import Paging
from pensionpanel.web.request_context import Visitor
from review.progress import progress
from review.queue import counts_by_plan_year

router = APIRouter()
Extension = Literal["csv", "xlsx", "dta", "parquet", "zip"]


@router.get("/overview")
def overview(visit: Visitor, page: Page = 1, all_overdue: bool = False) -> Response:
    with visit.database.read() as session:
        held = holdings.held_plans(session)
        paging = Paging.of(len(held), page)
        plans = holdings.add_coverage(session, paging.cut(held))
        shown = col(QueueItem.plan_id).in_([plan.plan_id for plan in plans])
        lists_overdue = all_overdue or paging.last == 1  # among many plans it is slow to work out
        years = {year for plan in plans for year in plan.years | plan.standardized}
        return visit.page(
            session,
            "overview.html",
            plans=plans,
            paging=paging,
            years=range(min(years), max(years) + 1) if years else (),
            open=counts_by_plan_year(session, shown, *visit.due.conditions()),
            progress=progress(session, visit.due.first_year),
            documents=holdings.document_counts(session),
            failed=holdings.failed_documents(session),
            overdue=overdue_reports(session, visit.site.settings.crawl) if lists_overdue else None,
            all_overdue=all_overdue,
            size=holdings.panel_size(session),
            build=latest_build(session),
            current=holdings.panel_is_current(session),
        )


@router.post("/rebuild")
def rebuild(visit: Visitor, back: Annotated[Text, Form()] = "/overview") -> Response:
    visit.site.background.start("match")
    return visit.go(back)


@router.get("/jobs")
def jobs(visit: Visitor) -> dict[str, Any]:
    return asdict(visit.site.background.status)


@router.get("/downloads/{shape}.{extension}")
def panel(visit: Visitor, shape: Literal["panel", "provenance"], extension: Extension) -> Response:
    """Built again first if anything changed, so a download never lacks a decision."""
    with current_results(Job(visit.site.workspace, visit.site.settings)) as session:
        return download(
            f"{shape}.{extension}", lambda path: export_file(session, path, as_long=shape != "panel")
        )
