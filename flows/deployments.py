"""The two scheduled flows."""

from typing import Any

from prefect import flow, get_run_logger, serve
from prefect.deployments.runner import RunnerDeployment
from prefect.schedules import Cron
from prefect.states import Completed, State
from prefect.types.entrypoint import EntrypointType

from actuarial.wording import counted
from flows.job import Job
from flows.launch import run_and_publish
from flows.pipeline import StageName
from flows.prefect_engine import PrefectEngine
from flows.settings import Settings, load_settings


@flow(name="pensionpanel-refresh")
def refresh(home: str | None = None, out: str | None = None) -> State[Any]:
    """Crawl, extract, adjust, standardize and export."""
    return _run("crawl", home, out)


@flow(name="pensionpanel-rebuild")
def rebuild(home: str | None = None, out: str | None = None) -> State[Any]:
    """Adjust, standardize and export, with the latest decisions and imports."""
    return _run("match", home, out)


def _run(first: StageName, home: str | None, out: str | None) -> State[Any]:
    settings = load_settings(home, serve={"out": out})
    with settings.open_workspace() as workspace:
        job = Job(workspace, settings, out=settings.serve.out, engine=PrefectEngine(settings.serve))
        report = run_and_publish(job, first)
    for subject, cause in report.failures:
        get_run_logger().warning("%s: %s", subject, cause)
    if report.failures:
        return Completed(
            name="CompletedWithFailures", message=f"{counted(len(report.failures), 'input')} failed"
        )
    return Completed(message=f"{counted(len(report.read), 'report')} read")


def serve_deployments(settings: Settings) -> None:
    """Runs until interrupted. Two at a time, so that a long refresh does not hold up rebuilds."""
    plan = settings.serve
    deployments = [
        RunnerDeployment.from_flow(
            scheduled,
            name="scheduled",
            schedules=[Cron(cron, timezone=plan.timezone)] if cron else [],
            parameters={"home": str(settings.home), "out": str(plan.out.absolute())},
            entrypoint_type=EntrypointType.MODULE_PATH,
            paused=False,
        )
        for scheduled, cron in ((refresh, plan.refresh_schedule), (rebuild, plan.rebuild_schedule))
    ]
    serve(*deployments, limit=2, print_starting_message=False)
