"""`serve`: the scheduled deployments."""

import os
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from pensionpanel.console import say

app = typer.Typer()


@app.command()
def serve(
    port: Annotated[
        int | None, typer.Option(help="The local Prefect server's port.", show_default="4200")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="The folder for each run's panel.", show_default="out")
    ] = None,
) -> None:
    """Refresh and rebuild the panel on a schedule, until interrupted.

    Uses the Prefect server at PREFECT_API_URL, or starts one on loopback. Schedules are settings.
    """
    from actuarial.errors import InputError
    from flows.engine import configured_server
    from flows.server import local_server
    from flows.settings import load_settings
    from flows.standard import standard_for

    settings = load_settings(serve={"port": port, "out": out})
    with settings.open_workspace() as workspace, workspace.database.read() as session:
        standard_for(session, settings)  # wrong settings should show now, not in next week's run
    with ExitStack() as stack:
        server = configured_server()
        if server is None:
            say("Starting a Prefect server...")
            server = stack.enter_context(local_server(settings.home / "prefect", settings.serve.port))
        os.environ["PREFECT_API_URL"] = server

        from prefect.settings import PREFECT_API_URL, temporary_settings

        from flows.deployments import serve_deployments
        from flows.prefect_engine import server_fault

        stack.enter_context(temporary_settings({PREFECT_API_URL: server}))
        if fault := server_fault():
            raise InputError(f"The Prefect server at {server} does not answer: {fault}")
        plan = settings.serve
        for name, cron in (("refresh", plan.refresh_schedule), ("rebuild", plan.rebuild_schedule)):
            say(
                f"pensionpanel-{name}/scheduled: "
                + (f"'{cron}' ({plan.timezone})" if cron else "no schedule")
            )
        say(f"Runs show at {server.removesuffix('/api')} and write to {plan.out.absolute()}. Ctrl-C stops.")
        serve_deployments(settings)
