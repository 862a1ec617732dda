"""The two scheduled flows. `serve` and prefect.yaml name them, so their module and names must stay."""

import os
import sys
from datetime import datetime
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger
from prefect.client.schemas.objects import State
from prefect.runtime import flow_run
from prefect.states import Completed, Failed

from actuarial.errors import InputError, UsageError
from actuarial.wording import counted
from flows.artifact import run_and_publish
from flows.crawl_overdue import overdue_reports
from flows.job import Job, RunReport
from flows.pipeline import StageName
from flows.prefect_engine import PrefectEngine
from flows.settings import load_settings
from review.progress import progress

_FAILURES_SHOWN = 10  # the artifact has the rest


@flow(name="pensionpanel-refresh")
def refresh(home: str | None = None, out: str | None = None) -> State[Any]:
    """Crawl, extract, adjust, standardize and export."""
    return _conclude("crawl", home, out)


@flow(name="pensionpanel-rebuild")
def rebuild(home: str | None = None, out: str | None = None) -> State[Any]:
    """Adjust, standardize and export, with the latest decisions and imports."""
    return _conclude("match", home, out)


def _conclude(first: StageName, home: str | None, out: str | None) -> State[Any]:
    try:
        report, findings = _run(first, home, out)
    except InputError as error:
        get_run_logger().error("%s", error)
        _announce(f"stopped: {error}")
        return Failed(message=str(error))
    for subject, cause in report.failures:
        get_run_logger().warning("%s: %s", subject, cause)
    done = f"{counted(len(report.read), 'report')} read"
    failures = [f"  {subject}: {cause}" for subject, cause in report.failures[:_FAILURES_SHOWN]]
    _announce("\n".join([f"finished: {findings}.", *failures]))
    if report.failures:
        failed = counted(len(report.failures), "input")
        return Completed(name="CompletedWithFailures", message=f"{done}; {failed} failed")
    return Completed(message=done)


def _announce(outcome: str) -> None:
    """On the terminal of `serve` or of a worker, which pass on what their runs print."""
    moment = f"{datetime.now().astimezone():%Y-%m-%d %H:%M %Z}"
    print(f"{moment} {flow_run.flow_name} {outcome}", file=sys.stderr, flush=True)


def _findings(job: Job) -> str:
    report = job.report
    with job.workspace.database.read() as session:
        overdue = sum(len(late.overdue_years) for late in overdue_reports(session, job.settings.crawl))
        questions = progress(session, job.settings.review.first_year).now
    return (
        f"{counted(len(report.downloaded), 'file')} downloaded, {counted(len(report.read), 'report')} read,"
        f" {counted(questions, 'question')} for review, {counted(overdue, 'report')} overdue,"
        f" {counted(len(report.failures), 'input')} failed"
    )


def _run(first: StageName, home: str | None, out: str | None) -> tuple[RunReport, str]:
    # A worker starts each run in a folder that it deletes afterwards.
    if not Path(home or os.environ.get("PENSIONPANEL_HOME", "")).expanduser().is_absolute():
        raise UsageError("Set PENSIONPANEL_HOME, or the parameter `home`, to the workspace's absolute path.")
    settings = load_settings(home, serve={"out": out})
    folder = settings.home / settings.serve.out.expanduser()
    with settings.open_workspace() as workspace:
        job = Job(workspace, settings, out=folder, engine=PrefectEngine(settings.serve))
        job.say = get_run_logger().info
        return run_and_publish(job, first, key=flow_run.flow_name), _findings(job)
