"""The state of a workspace as plain data, which `status` prints for people or as JSON."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from sqlmodel import Session

from crawlers.settings import CrawlSettings
from db import overview
from db.crawls import open_problems
from db.results import latest_build, load_results
from db.tables.documents import Document
from exporters.panel import HEADLINE_RESULTS
from flows.crawl_overdue import ExpectedReport, expected_reports, overdue_reports
from identity import find_plan
from review.queue import counts_by_plan_year, counts_by_reason, open_item_count


def workspace_status(session: Session, crawl: CrawlSettings) -> dict[str, Any]:
    documents = overview.document_counts(session)
    flags: Counter[str | None] = Counter()
    for (plan_id, _), count in counts_by_plan_year(session).items():
        flags[plan_id] += count
    return {
        "documents": {state: documents[state] for state in ("read", "pending", "failed", "imported")},
        "panel": _panel(session),
        "plans": [
            {
                "plan_id": plan.plan_id,
                "plan": plan.name,
                "state": plan.state,
                "reports": plan.reports,
                "years": sorted(plan.years),
                "standardized_years": sorted(plan.standardized),
                "open_flags": flags[plan.plan_id],
            }
            for plan in overview.coverage(session)
        ],
        "open_flags": open_item_count(session),
        "flags_by_reason": counts_by_reason(session),
        "failed": [_file(found, error=found.error) for found in overview.failed_documents(session)],
        "partly_read": [
            _file(found, unread_pages=found.unread_pages) for found in overview.partly_read_documents(session)
        ],
        "doubtful_plans": [
            _file(found, plan=section.name, note=section.match_note, candidates=section.match_candidates)
            for section, found in overview.doubtful_matches(session)
        ],
        "without_figures": [
            _file(found, notices=found.notices) for found in overview.reports_without_figures(session)
        ],
        "crawl_problems": [
            problem.model_dump(include={"address", "plan_id", "kind", "cause", "advice", "is_failure"})
            for problem in open_problems(session)
        ],
        "overdue": list(map(_expected, overdue_reports(session, crawl))),
    }


def plan_status(session: Session, plan_text: str, crawl: CrawlSettings) -> dict[str, Any]:
    """One plan year by year, with what each empty result lacks."""
    plan = find_plan(session, plan_text)
    years = next((history.years for history in load_results(session, [plan.id])), {})
    flags = {year: n for (plan_id, year), n in counts_by_plan_year(session).items() if plan_id == plan.id}
    rows = []
    for number in sorted({*years, *filter(None, flags)}):
        values, missing = (years[number].values, years[number].missing) if number in years else ({}, {})
        rows.append(
            {
                "year": number,
                "figures": sum(value.source is not None for value in values.values()),
                "open_flags": flags.get(number, 0),
                "results": [name for name in HEADLINE_RESULTS if name in values],
                "missing_inputs": {name: missing[name] for name in HEADLINE_RESULTS if name in missing},
            }
        )
    expected = list(map(_expected, expected_reports(session, crawl, plan.id)))
    return {"plan_id": plan.id, "plan": plan.name, "state": plan.state, "years": rows, "expected": expected}


def _expected(report: ExpectedReport) -> dict[str, Any]:
    days = {"due_on": str(report.due_on), "searched_on": report.searched_on and str(report.searched_on)}
    return asdict(report) | days | {"title": report.title, "summary": str(report)}


def _panel(session: Session) -> dict[str, Any] | None:
    build = latest_build(session)
    if build is None:
        return None
    plans, years, standardized = overview.panel_size(session)
    return {
        "plans": plans,
        "plan_years": years,
        "standardized": standardized,
        "method": build.settings["method"],
        "built_at": f"{build.built_at:%Y-%m-%dT%H:%M:%SZ}",
        "current": overview.panel_is_current(session),
        "failures": build.failures,
    }


def _file(document: Document, **more: Any) -> dict[str, Any]:
    return {"file": document.name, "sha256": document.sha256, **more}
