import os

import pytest

from db.workspace import Workspace
from tests.postgres import postgres_server, postgres_url  # noqa: F401


@pytest.fixture(autouse=True)
def isolated_environment(monkeypatch, tmp_path):
    """No test sees the developer's workspace, settings or Prefect server."""
    for name in list(os.environ):
        if name.startswith(("PENSIONPANEL_", "PREFECT_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("PENSIONPANEL_HOME", str(tmp_path / "workspace"))
    monkeypatch.setenv("PREFECT_HOME", str(tmp_path / "prefect"))


@pytest.fixture
def workspace(tmp_path):
    with Workspace(tmp_path / "workspace") as opened:
        yield opened


@pytest.fixture(params=["sqlite", "postgresql"])
def each_database(request, tmp_path, monkeypatch):
    """The workspace on SQLite, then on PostgreSQL. Commands started by the test use it too."""
    url = None
    if request.param == "postgresql":
        url = request.getfixturevalue("postgres_url")
        monkeypatch.setenv("PENSIONPANEL_DATABASE_URL", url)
    with Workspace(tmp_path / "workspace", url) as opened:
        yield opened
