"""Serving the app on a port."""

import gc
import socket
from collections.abc import Callable

import uvicorn

from actuarial.errors import InputError, UsageError
from db.overview import document_counts
from flows.lessons import reports_to_teach
from flows.settings import FILE_NAME, Settings
from flows.standard import standard_for
from pensionpanel.web.app import create_app
from pensionpanel.web.guard import is_loopback
from pensionpanel.web.request_context import Site
from review.queue import queue_is_current
from review.reports import has_unread_reports


def serve(settings: Settings, announce: Callable[[str], None]) -> None:
    """Runs until interrupted. `announce` is given the app's address once it can be opened."""
    host, port = settings.review.host, settings.review.port
    if not is_loopback(host) and not settings.review.users:
        raise UsageError(
            f"Listening on {host or 'every address'} would let other machines in, so it needs a login."
            f" Add analysts under [review.users] in {settings.home / FILE_NAME}."
        )
    with settings.open_workspace() as workspace:
        app = create_app(workspace, settings)
        with _listen(host, port) as listener:
            prepare(app.state.site)
            gc.freeze()  # or each full collection walks all that was imported, and stalls a page
            shown = {"": "localhost", "0.0.0.0": "localhost", "::": "localhost"}.get(host, host)
            announce(f"http://{f'[{shown}]' if ':' in shown else shown}:{listener.getsockname()[1]}/")
            config = uvicorn.Config(
                app, log_level="warning", server_header=False, timeout_graceful_shutdown=5
            )
            uvicorn.Server(config).run([listener])


def prepare(site: Site) -> None:
    site.drawer.warm_up()
    with site.workspace.database.read() as session:
        standard_for(session, site.settings)  # wrong settings should show now, not on a plan's page
        if has_unread_reports(session):
            site.background.start("extract")  # the app was stopped before it came to them
        elif reports_to_teach(session) or (document_counts(session) and not queue_is_current(session)):
            site.background.start("match")  # an import may have raised flags that the queue lacks


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise InputError(
            f"Cannot listen on {host} port {port}: {cause}. Choose another with --port."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
