"""A run in a few lines: what was read, flagged and failed, and what to do next."""

from collections.abc import Iterator

from sqlmodel import Session

from actuarial.wording import counted, spans
from db import overview
from flows.job import RunReport
from review.listing import FIRST_YEAR, Filters, count_items
from review.progress import Progress, progress

_NAMES_SHOWN = 3
_SINCE_READ_AGAIN = {
    "reads_differently": ("figure", "Decisions stand, but their reports now read differently"),
    "plan_renamed": ("plan", "Ids are kept, but their reports now point to other plans"),
}


def summary_lines(
    session: Session, report: RunReport, method: str, first_year: int = FIRST_YEAR
) -> list[str]:
    plans, years, standardized = overview.panel_size(session)
    state = progress(session, first_year)
    flagged = state.now + state.later
    read = counted(len(report.read), "report")
    size = f"{counted(plans, 'plan')}, {counted(years, 'plan-year')}"
    lines = {
        "Read": read + (f"; {report.unchanged:,} more had been read before" if report.unchanged else ""),
        "Skipped": report.passed_over
        and f"{counted(len(report.passed_over), 'other file')}: {_some(report.passed_over)}",
        "Failed": counted(len(report.failures), "input") + ", named above" if report.failures else "nothing",
        "Flagged": f"{counted(flagged, 'item')} for review" if flagged else "nothing",
        "Panel": f"{size}, {standardized:,} of them standardized by {method}",
        "Rows": state.rows and _rows(state, first_year),
        "Open": flagged and _questions(state),
        "Wrote": ", ".join(str(path) for path in report.written if path not in report.same_as_before),
        "Same": ", ".join(map(str, report.same_as_before)),
        "Next": _next_step(years, state.now),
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
    empty = (
        f"{document.name} gave no pension figure. {' '.join(document.notices[-1:])}".strip()
        for document in overview.reports_without_figures(session)
    )
    return [*partly_read, *doubtful, *empty, *_read_differently(session)]


def _read_differently(session: Session) -> Iterator[str]:
    for reason, (thing, news) in _SINCE_READ_AGAIN.items():
        if count := count_items(session, Filters(reason=reason)):
            yield f"{news}: {counted(count, thing)}. See `pensionpanel queue list --reason {reason}`."


def _rows(state: Progress, first_year: int) -> str:
    own = f", among them {state.own_complete:,} of the {state.own_rows:,} that a report is about"
    return (
        f"{state.complete:,} of {state.rows:,} complete from {first_year} on{own if state.own_rows else ''}"
    )


def _questions(state: Progress) -> str:
    if not state.now:
        return "no question would complete or change a row"
    follow = f", and up to {state.to_follow:,} more once they are settled" if state.to_follow else ""
    return f"{counted(state.now, 'question')} would complete or change a row{follow}"


def _some(names: list[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN]) + (", ..." if len(names) > _NAMES_SHOWN else "")


def _next_step(years: int, questions: int) -> str:
    if questions:
        return "`pensionpanel review` asks them; `pensionpanel explain PLAN YEAR` traces a value."
    if years:
        return "`pensionpanel status` lists the plans; `pensionpanel explain PLAN YEAR` traces a value."
    return "Give `pensionpanel run` a folder of reports, or fetch some with `pensionpanel crawl`."
