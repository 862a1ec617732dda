"""`serve`: the scheduled deployments."""

import re
import signal
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from actuarial.errors import UsageError
from pensionpanel.console import say

app = typer.Typer()


@app.command()
def serve(
    port: Annotated[
        int | None, typer.Option(help="The local Prefect server's port.", show_default="4200")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="The folder for the panel.", show_default="out, in the workspace")
    ] = None,
    name: Annotated[
        str, typer.Option(help="The deployments' name. Workspaces that share a server each need their own.")
    ] = "scheduled",
    refresh_now: Annotated[
        bool, typer.Option("--refresh-now", help="Also refresh at once, without waiting for the schedule.")
    ] = False,
) -> None:
    """Refresh and rebuild the panel on a schedule, until interrupted.

    Uses the Prefect server at PREFECT_API_URL, or starts one on loopback. Schedules are settings.
    """
    from flows.engine import configured_server
    from flows.schedules import schedules
    from flows.server import local_server
    from flows.settings import load_settings
    from flows.standard import standard_for

    # Whatever is wrong should show now, not in next week's run.
    if not re.fullmatch(r"[\w-]+", name):
        raise UsageError(f"--name: {name!r} may hold only letters, digits, - and _.")
    settings = load_settings(serve={"port": port, "out": out and out.absolute()})
    planned = schedules(settings.serve)
    with settings.open_workspace() as workspace, workspace.database.read() as session:
        standard_for(session, settings)
    if settings.dask_address:
        from flows.cluster import require_extra

        require_extra()
    folder = settings.home / settings.serve.out.expanduser()
    folder.mkdir(parents=True, exist_ok=True)

    def announce() -> None:
        for flow, schedule in planned.items():
            when = schedule and f"'{schedule.cron}', next on {schedule.next_run:%a %d %b at %H:%M %Z}"
            say(f"pensionpanel-{flow}/{name}: {when or 'no schedule'}")
        say(f"Runs show at {server.rstrip('/').removesuffix('/api')} and write to {folder}. Ctrl-C stops.")

    # A shell script starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if not (theirs := configured_server()):
        say("Starting a Prefect server...")
    with (
        nullcontext(theirs)
        if theirs
        else local_server(settings.home / "prefect", settings.serve.port) as server
    ):
        from flows.serving import serve_deployments  # Prefect reads the environment as it is imported

        serve_deployments(
            server,
            planned,
            name=name,
            home=settings.home,
            out=folder,
            refresh_now=refresh_now,
            on_ready=announce,
        )
