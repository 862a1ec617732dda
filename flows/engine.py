"""Runs stages as Prefect flows and tasks where a server is configured, and as plain calls where none is."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


class Engine:
    """Plain calls. Prefect's temporary server takes longer to start than most runs take."""

    def flow(self, name: str, work: Callable[[], T]) -> T:
        return work()

    def task(self, name: str, subject: str, work: Callable[[], T]) -> T:
        return work()

    def remote_task(self, name: str, work: Callable[..., T]) -> Callable[..., T]:
        """`work` in the form to submit to a Dask cluster."""
        return work

    def publish(self, key: str, markdown: str) -> None:
        """Leave a report with the run, where there is a server to keep it."""


def configured_server() -> str | None:
    """The Prefect API that the user has set, found without importing Prefect where there can be none."""
    if "PREFECT_API_URL" in os.environ:
        return os.environ["PREFECT_API_URL"] or None
    home = Path(os.environ.get("PREFECT_HOME", "~/.prefect")).expanduser()
    profiles = Path(os.environ.get("PREFECT_PROFILES_PATH", home / "profiles.toml"))
    marks = {profiles: b"api_url", Path(".env"): b"prefect_api_url", Path("prefect.toml"): b"url"}
    marks[Path("pyproject.toml")] = b"[tool.prefect"
    if not any(path.is_file() and mark in path.read_bytes().lower() for path, mark in marks.items()):
        return None
    from prefect.settings import get_current_settings

    return get_current_settings().api.url
