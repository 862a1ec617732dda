"""The engine that shows a run on a Prefect server."""

import logging
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

from prefect import Flow, Task, get_client
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.logging.handlers import PrefectConsoleHandler
from prefect.settings import PREFECT_CLIENT_MAX_RETRIES, temporary_settings

from db.errors import StorageError
from flows.engine import Engine
from flows.settings import ServeSettings

T = TypeVar("T")

# Work goes in and results come out beside Prefect, which would otherwise walk and hash them, and would
# pickle a flow's closure, database connections and all, into every task that it sends to Dask.
_work: ContextVar[Callable[[], None]] = ContextVar("work")


def _do_work() -> None:
    _work.get()()


def _through(runner: Callable[[], object], work: Callable[[], T]) -> T:
    results: list[T] = []
    token = _work.set(lambda: results.append(work()))
    try:
        runner()
    finally:
        _work.reset(token)
    return results[-1]


class PrefectEngine(Engine):
    def __init__(self, settings: ServeSettings) -> None:
        self._settings = settings
        _quiet_console()

    def flow(self, name: str, work: Callable[[], T]) -> T:
        return _through(Flow(_do_work, name=name, persist_result=False), work)

    def task(self, name: str, subject: str, work: Callable[[], T]) -> T:
        run_name = f"{name} {subject}".strip().replace("{", "{{").replace("}", "}}")  # it is a template
        return _through(self._as_task(name, _do_work, run_name), work)

    def remote_task(self, name: str, work: Callable[..., T]) -> Callable[..., T]:
        return self._as_task(name, work)

    def _as_task(self, name: str, work: Callable[..., T], run_name: str | None = None) -> Callable[..., T]:
        return Task(
            work,
            name=name,
            task_run_name=run_name,
            cache_policy=NO_CACHE,
            persist_result=False,
            retries=self._settings.retries,
            retry_delay_seconds=self._settings.retry_seconds,
            retry_condition_fn=_may_pass_next_time,
        )

    def publish(self, key: str, markdown: str) -> None:
        create_markdown_artifact(markdown, key=key, description="New reports, flags and failures")


def _may_pass_next_time(_task: Any, _run: Any, state: Any) -> bool:
    """A database or a disk may come back. Bad input stays bad, and arithmetic gives the same answer twice."""
    return isinstance(state.result(raise_on_failure=False), StorageError | OSError | MemoryError)


def _quiet_console() -> None:
    """The server keeps each flow's and task's log. A terminal has no use for a line from every one."""
    for logger in (logging.getLogger(), logging.getLogger("prefect")):
        for handler in logger.handlers:
            if isinstance(handler, PrefectConsoleHandler):
                handler.addFilter(_is_not_from_a_run)


def _is_not_from_a_run(record: logging.LogRecord) -> bool:
    return not record.name.startswith(("prefect.flow_runs", "prefect.task_runs"))


def server_fault() -> str | None:
    """Why the configured server cannot be used, if it cannot."""
    try:
        with (
            temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 0}),
            get_client(sync_client=True, httpx_settings={"timeout": 20}) as client,
        ):
            client.hello()  # the health check would pass without credentials
    except Exception as error:
        return str(error).partition("\n")[0] or type(error).__name__
    return None
