"""A Prefect server on loopback, for teams that have none."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from actuarial.errors import InputError, UsageError

_HOST = "127.0.0.1"
_START_SECONDS = 300
_STOP_SECONDS = 20


@contextmanager
def local_server(home: Path, port: int) -> Iterator[str]:
    """Yields the API's address, to which this process's environment then points.

    The server keeps its history and its log in `home`.
    """
    try:
        lock = FileLock(home / "server.lock", timeout=0).acquire()
    except Timeout:
        raise UsageError(f"{home.parent}: `pensionpanel serve` is already running here.") from None
    with lock:
        _check_free(port)
        url, log = f"http://{_HOST}:{port}/api", home / "server.log"
        direct = ",".join(filter(None, (os.environ.get("no_proxy") or os.environ.get("NO_PROXY"), _HOST)))
        os.environ.update(PREFECT_HOME=str(home), PREFECT_API_URL=url, no_proxy=direct, NO_PROXY=direct)
        server = _start(home, port, log)
        try:
            _wait_until_healthy(server, url, log)
            yield url
        finally:
            server.terminate()
            with suppress(subprocess.TimeoutExpired):
                server.wait(_STOP_SECONDS)
            server.kill()
            server.communicate()


def _start(home: Path, port: int, log: Path) -> subprocess.Popen[bytes]:
    defaults = {
        # Prefect's default lets any page in the user's browser change deployments, and so run code.
        "PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS": f"http://{_HOST}:{port},http://localhost:{port}",
        "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(home / "ui"),  # its own is in site-packages
    }
    with log.open("wb") as output:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, "server", "start", "--host", _HOST, "--port", str(port)],
            env=defaults | dict(os.environ),
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,  # Ctrl-C must reach it last, after the schedules are paused
        )


def _check_free(port: int) -> None:
    try:
        socket.create_server((_HOST, port)).close()
    except OSError as error:
        raise UsageError(
            f"Port {port} cannot be used ({os.strerror(error.errno or 0)}). Choose another with --port,"
            " or set PREFECT_API_URL to use a Prefect server that is already running."
        ) from None


def _wait_until_healthy(server: subprocess.Popen[bytes], url: str, log: Path) -> None:
    deadline = time.monotonic() + _START_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), urllib.request.urlopen(f"{url}/health", timeout=5):
            return
        time.sleep(0.25)
    raise InputError(f"The Prefect server did not start. Its log is {log}.")


def _stop_with_parent() -> None:
    os.read(0, 1)  # returns when the parent's end of the pipe closes, even by SIGKILL
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_STOP_SECONDS)
    os._exit(1)


if __name__ == "__main__":
    import runpy

    threading.Thread(target=_stop_with_parent, daemon=True).start()
    runpy.run_module("prefect", run_name="__main__")
