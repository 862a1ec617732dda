"""The engine that shows a run on a Prefect server."""

from collections.abc import Callable
from typing import Any, TypeVar

from prefect import Task, flow, get_client
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE

from actuarial.errors import InputError
from db.errors import StorageError
from flows.engine import Engine
from flows.settings import ServeSettings

T = TypeVar("T")


class PrefectEngine(Engine):
    """Work is passed as closures, so that Prefect neither walks, hashes nor stores the data."""

    def __init__(self, settings: ServeSettings) -> None:
        self._settings = settings

    def flow(self, name: str, work: Callable[[], T]) -> T:
        @flow(name=name, persist_result=False, validate_parameters=False)
        def stage() -> tuple[Callable[[], T]]:
            result = work()
            return (lambda: result,)

        return stage()[0]()

    def task(self, name: str, subject: str, work: Callable[[], T]) -> T:
        def step() -> Callable[[], T]:
            result = work()
            return lambda: result

        run_name = f"{name} {subject}".strip().replace("{", "{{").replace("}", "}}")
        return self._as_task(name, step, run_name)()()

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
    """A database or a disk may come back; bad input stays bad."""
    error = state.result(raise_on_failure=False)
    return isinstance(error, StorageError) or not isinstance(error, InputError)


def server_fault() -> str | None:
    """Why the configured server does not answer, if it does not."""
    with get_client(sync_client=True, httpx_settings={"timeout": 10}) as client:
        error = client.api_healthcheck()
    return None if error is None else str(error) or type(error).__name__
