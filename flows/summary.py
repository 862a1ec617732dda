"""A run in a few lines: what was read, flagged and failed, and what to do next."""

from sqlmodel import Session

from actuarial.wording import counted, spans
from db import overview
from flows.job import RunReport
from review.queue import open_item_count

_NAMES_SHOWN = 3


def summary_lines(session: Session, report: RunReport, method: str) -> list[str]:
    plans, years, standardized = overview.panel_size(session)
    flagged = open_item_count(session)
    read = counted(len(report.read), "report")
    size = f"{counted(plans, 'plan')}, {counted(years, 'plan-year')}"
    lines = {
        "Read": read + (f"; {report.unchanged:,} more had been read before" if report.unchanged else ""),
        "Skipped": report.passed_over
        and f"{counted(len(report.passed_over), 'other file')}: {_some(report.passed_over)}",
        "Failed": counted(len(report.failures), "input") + ", named above" if report.failures else "nothing",
        "Flagged": f"{counted(flagged, 'item')} for review" if flagged else "nothing",
        "Panel": f"{size}, {standardized:,} of them standardized by {method}",
        "Wrote": ", ".join(str(path) for path in report.written if path not in report.same_as_before),
        "Same": ", ".join(map(str, report.same_as_before)),
        "Next": _next_step(years, flagged),
    }
    return [f"{heading:<8} {text}" for heading, text in lines.items() if text]


def attention_lines(session: Session) -> list[str]:
    """Reports whose figures are missing from the panel, wholly or in part."""
    partly_read = (
        f"{document.name}: scanned pages {spans(document.unread_pages)} were not read (no OCR)"
        for document in overview.partly_read_documents(session)
    )
    doubtful = (
        f"{document.name}: '{section.name}' is left out until review settles its plan. {section.match_note}"
        for section, document in overview.doubtful_matches(session)
    )
    return [*partly_read, *doubtful]


def _some(names: list[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN]) + (", ..." if len(names) > _NAMES_SHOWN else "")


def _next_step(years: int, flagged: int) -> str:
    if flagged:
        return "`pensionpanel review` settles the flags; `pensionpanel explain PLAN YEAR` traces a value."
    if years:
        return "`pensionpanel status` lists the plans; `pensionpanel explain PLAN YEAR` traces a value."
    return "Give `pensionpanel run` a folder of reports, or fetch some with `pensionpanel crawl`."
