"""`pensionpanel serve` in a process of its own, and a plain client of the server that it starts."""

import os
import subprocess
import time

import httpx
import psutil

from tests.commands import COMMAND
from tests.postgres import free_port

PATIENCE_SECONDS = 400  # reached only by a failure


def wait_for(found, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := found()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.5)
    return result


class Served:
    """Whatever it asks of a host beyond 127.0.0.1 goes to `proxy`, a server of the test's."""

    def __init__(self, folder, proxy):
        self.home, self.log, self.port = folder / "workspace", folder / "serve.log", free_port()
        self.api = f"http://127.0.0.1:{self.port}/api"
        ignored = ("PENSIONPANEL_", "PREFECT_", "DO_NOT_TRACK")
        self.environment = {
            name: text
            for name, text in os.environ.items()
            if not name.startswith(ignored) and not name.lower().endswith("_proxy")
        } | {
            "PENSIONPANEL_HOME": str(self.home),
            "PENSIONPANEL_CACHE": str(folder / "cache"),
            "PREFECT_HOME": str(folder / "prefect"),
            "PREFECT_RUNNER_POLL_FREQUENCY": "1",
            "http_proxy": proxy,
            "https_proxy": proxy,
        }
        self.client_environment = self.environment | {"PREFECT_API_URL": self.api, "no_proxy": "127.0.0.1"}

    def start(self):
        with self.log.open("w") as log:
            command = [*COMMAND, "serve", "--port", str(self.port)]
            self.process = subprocess.Popen(command, env=self.environment, cwd=self.home.parent, stderr=log)
        wait_for(
            lambda: "Ctrl-C" in self.log.read_text() or self.process.poll() is not None, "serve to start"
        )
        assert self.process.poll() is None, self.log.read_text()

    def stop(self, signal):
        """The exit status, once everything that it started has ended too."""
        if self.process.poll() is None:
            children = psutil.Process(self.process.pid).children(recursive=True)
            self.process.send_signal(signal)
            self.process.wait(PATIENCE_SECONDS)
            wait_for(lambda: not any(map(is_alive, children)), "its children to end")
        return self.process.returncode

    def said(self, beginning):
        """The rest of the line on its standard error."""
        return wait_for(lambda: self.log.read_text().partition(beginning)[2].partition("\n")[0], beginning)

    def ask(self, method, path, **options):
        """Prefect answers 503 while its SQLite file is locked, and expects a client to ask again."""

        def answered():
            response = httpx.request(method, self.api + path, trust_env=False, timeout=60, **options)
            return response if response.status_code != httpx.codes.SERVICE_UNAVAILABLE else None

        response = wait_for(answered, f"the server to take {method} {path}").raise_for_status()
        return response.json() if response.content else None

    def find(self, kind, **filters):
        return self.ask("POST", f"/{kind}/filter", json=filters)

    def deployment(self, name):
        return self.ask("GET", f"/deployments/name/pensionpanel-{name}")

    def trigger(self, name, **parameters):
        path = f"/deployments/{self.deployment(name)['id']}/create_flow_run"
        return self.ask("POST", path, json={"parameters": parameters, "state": {"type": "SCHEDULED"}})["id"]

    def ended(self, **filters):
        states = {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED", "CANCELLED"]}}
        return wait_for(lambda: self.find("flow_runs", flow_runs={"state": states, **filters}), "a run")[0]

    def artifact(self, run):
        (artifact,) = self.find("artifacts", artifacts={"flow_run_id": {"any_": [run["id"]]}})
        return artifact["data"]

    def task(self, name, state="COMPLETED"):
        """Tasks reach the server as events, a little after their flow has ended."""
        wanted = {"name": {"like_": name}, "state": {"type": {"any_": [state]}}}
        return wait_for(lambda: self.find("task_runs", task_runs=wanted), f"the task {name}")[0]


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
