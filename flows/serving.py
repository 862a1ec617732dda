"""Serves the scheduled flows from this process, each run in a process of its own."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from prefect.deployments import run_deployment
from prefect.deployments.runner import RunnerDeployment
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.settings import PREFECT_API_URL, temporary_settings
from prefect.types.entrypoint import EntrypointType

from actuarial.errors import InputError
from flows import deployments
from flows.prefect_engine import server_fault
from flows.schedules import Schedule

_RUNS_AT_ONCE = 2  # so that a long refresh does not hold up rebuilds


def serve_deployments(
    server: str,
    schedules: Mapping[str, Schedule | None],
    *,
    name: str,
    home: Path,
    out: Path,
    refresh_now: bool,
    on_ready: Callable[[], None],
) -> None:
    """Until Ctrl-C or SIGTERM, which pause the schedules."""
    with temporary_settings({PREFECT_API_URL: server}):
        _check(server)
        runner = Runner(name=name, limit=_RUNS_AT_ONCE, pause_on_shutdown=True)
        for flow, schedule in schedules.items():
            runner.add_deployment(_deployment(flow, schedule, name, {"home": str(home), "out": str(out)}))
        if refresh_now:
            run_deployment(f"{deployments.refresh.name}/{name}", timeout=0)
        on_ready()
        try:
            with suppress(KeyboardInterrupt):
                asyncio.run(runner.start())
        except Exception:
            _check(server)
            raise


def _check(server: str) -> None:
    if fault := server_fault():
        raise InputError(f"The Prefect server at {server} does not answer: {fault}") from None


def _deployment(
    flow: str, schedule: Schedule | None, name: str, parameters: dict[str, str]
) -> RunnerDeployment:
    # No concurrency limit: a killed run can keep Prefect's slot, while the workspace's locks die with it.
    deployment = RunnerDeployment.from_flow(
        getattr(deployments, flow),
        name=name,
        schedules=[Cron(schedule.cron, timezone=schedule.timezone)] if schedule else [],
        parameters=parameters,
        entrypoint_type=EntrypointType.MODULE_PATH,
        paused=False,
    )
    deployment.entrypoint = f"pensionpanel.deployments.{flow}"
    return deployment
