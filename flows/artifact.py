"""The artifact that each run on a Prefect server leaves: new reports, flags, overdue reports and failures."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from actuarial.errors import InputError
from db.errors import StorageError
from db.tables.queue import QueueItem
from flows.crawl_overdue import overdue_reports
from flows.job import Job, RunReport
from flows.pipeline import StageName, run_stages
from flows.summary import attention_lines, summary_lines
from review.listing import Filters, list_items
from review.queue import open_item_count

_MOST_LISTED = 200  # of each kind: a backfill has thousands


def run_and_publish(job: Job, first: StageName, key: str = "pensionpanel-run") -> RunReport:
    """A run that stops leaves its artifact too. Prefect keeps the artifacts of one key as its history."""
    stopped = None
    try:
        return run_stages(job, first)
    except Exception as error:
        stopped = str(error) if isinstance(error, InputError) else repr(error)
        raise
    finally:
        job.engine.publish(key, _markdown(job, stopped))


def _markdown(job: Job, stopped: str | None) -> str:
    report, first_year = job.report, job.settings.review.first_year
    head, flags = f"The run stopped: {_literal(stopped or '')}", []
    with suppress(StorageError), job.workspace.database.read() as session:
        if not stopped:
            lines = summary_lines(session, report, job.settings.method, first_year)
            head = "\n".join(f"    {line}" for line in lines)
        items = list_items(session, Filters(first_year=first_year), limit=_MOST_LISTED)
        flags = [_section("Flags", map(_flag, items), open_item_count(session))]
        if attention := attention_lines(session):
            flags.append(_section("Reports left out, wholly or in part", attention, len(attention)))
        overdue = overdue_reports(session, job.settings.crawl)
        flags.append(_section("Overdue reports", map(str, overdue), len(overdue)))
    failures = [f"{subject}: {cause}" for subject, cause in report.failures]
    parts = [head, _section("New reports", report.read, len(report.read))]
    if report.downloaded:
        parts.append(_section("Downloaded", report.downloaded, len(report.downloaded)))
    return "\n\n".join([*parts, *flags, _section("Failures", failures, len(failures))])


def _flag(item: QueueItem) -> str:
    subject = " ".join(str(part) for part in (item.plan_id, item.year, item.field or item.kind) if part)
    return f"{subject}: {' '.join(item.flags)}"


def _section(heading: str, entries: Iterable[str], count: int) -> str:
    lines = [f"- {_literal(entry)}" for entry in islice(entries, _MOST_LISTED)]
    if count > len(lines):
        lines.append(f"- and {count - len(lines):,} more")
    return f"## {heading} ({count:,})\n\n" + ("\n".join(lines) or "None.")


def _literal(text: str) -> str:
    """A code span, so that text from sites and reports stays text."""
    return f"`{' '.join(text.replace('`', ' ').split())}`"
