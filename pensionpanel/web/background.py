"""Long jobs run one at a time beside the app, which stays usable meanwhile."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from actuarial.errors import InputError
from db.workspace import Workspace
from flows.job import Job
from flows.pipeline import StageName, run_stages
from flows.settings import Settings

_DOING: dict[StageName, str] = {"extract": "Reading reports", "match": "Rebuilding the panel"}


@dataclass(frozen=True, slots=True)
class Status:
    doing: str | None = None
    failures: list[str] = field(default_factory=list)  # of the last job that ended


class Background:
    def __init__(self, workspace: Workspace, settings: Settings) -> None:
        self.status = Status()
        self._workspace, self._settings = workspace, settings
        self._waiting: list[StageName] = []
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    def start(self, first: StageName) -> None:
        """Run the stages from `first` on. Stopping the app halfway loses nothing, as with any run."""
        with self._lock:
            if first not in self._waiting:
                self._waiting.append(first)
            if self.status.doing is None:
                self.status = Status(_DOING[first])
                self._thread = threading.Thread(target=self._work, daemon=True)
                self._thread.start()

    def wait(self) -> None:
        if self._thread:
            self._thread.join()

    def _work(self) -> None:
        failures: list[str] = []
        while True:
            with self._lock:
                if not self._waiting:
                    self.status = Status(None, list(dict.fromkeys(failures)))
                    return
                first = self._waiting.pop(0)
                self.status = Status(_DOING[first])
            failures += self._run(first)

    def _run(self, first: StageName) -> list[str]:
        try:
            report = run_stages(Job(self._workspace, self._settings, progress=self._progress), first)
        except InputError as error:
            return [str(error)]
        except Exception as error:
            logging.getLogger(__name__).exception("A job of the review app failed")
            return [f"The job stopped on an unexpected error: {error!r}"]
        return [f"{subject}: {cause}" for subject, cause in report.failures]

    @contextmanager
    def _progress(self, description: str) -> Iterator[Callable[[int, int], None]]:
        def update(done: int, total: int) -> None:
            self.status = Status(f"{description}: {done} of {total} done")

        yield update
        self.status = Status(_DOING["match"])
