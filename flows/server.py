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

from actuarial.errors import InputError, UsageError

_START_SECONDS = 180
_STOP_SECONDS = 20


@contextmanager
def local_server(home: Path, port: int) -> Iterator[str]:
    """Yields the API's address. The server keeps its history and its log in `home`."""
    _check_free(port)
    home.mkdir(parents=True, exist_ok=True)
    url = f"http://127.0.0.1:{port}/api"
    log = home / "server.log"
    with log.open("wb") as output:
        server = subprocess.Popen(
            [
                sys.executable,
                "-P",
                "-m",
                __name__,
                "server",
                "start",
                "--host",
                "127.0.0.1",
                "--port",
                str(port),
            ],
            env=os.environ | {"PREFECT_HOME": str(home), "PREFECT_API_URL": url},
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,  # Ctrl-C must reach it last, after the schedules are paused
        )
    try:
        _wait_until_healthy(server, url, log)
        yield url
    finally:
        server.terminate()
        with suppress(subprocess.TimeoutExpired):
            server.wait(_STOP_SECONDS)
        server.kill()


def _check_free(port: int) -> None:
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        raise UsageError(
            f"Port {port} cannot be used ({os.strerror(error.errno or 0)}). Choose another with --port,"
            " or set PREFECT_API_URL to use a Prefect server that is already running."
        ) from None


def _wait_until_healthy(server: subprocess.Popen[bytes], url: str, log: Path) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + _START_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), direct.open(f"{url}/health", timeout=5):
            return
        time.sleep(0.25)
    raise InputError(f"The Prefect server did not start. Its log is {log}.")


def _stop_with_parent() -> None:
    os.read(0, 1)  # returns when the parent's end of the pipe closes, even by SIGKILL
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    import runpy

    threading.Thread(target=_stop_with_parent, daemon=True).start()
    runpy.run_module("prefect", run_name="__main__")
