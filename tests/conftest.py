import gc
import os
import shutil
from functools import partial

import pytest

from db.workspace import Workspace
from tests.commands import FIXTURES, call, spawn
from tests.postgres import postgres_server, postgres_url  # noqa: F401

OWN_VARIABLES = ("PENSIONPANEL_", "PREFECT_")
SLOWEST_FILES = ("test_corpus.py", "test_serve.py", "test_browser.py", "test_building.py", "test_estimate.py")


def pytest_collection_modifyitems(items):
    """The slowest files start first, so that no core waits for one at the end."""
    items.sort(key=lambda item: item.path.name not in SLOWEST_FILES)


def pytest_collection_finish():
    """The libraries that are loaded by now would be searched for garbage again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def isolated_environment(monkeypatch, tmp_path):
    """No test sees the developer's workspace, settings or Prefect server."""
    for name in list(os.environ):
        if name.startswith(OWN_VARIABLES):
            monkeypatch.delenv(name)
    monkeypatch.setenv("PENSIONPANEL_HOME", str(tmp_path / "workspace"))
    monkeypatch.setenv("PENSIONPANEL_CACHE", str(tmp_path / "cache"))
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


@pytest.fixture
def cli(capsys):
    """`cli("status", "--json")` gives the exit status, standard output and standard error."""
    return partial(call, capsys)


@pytest.fixture(scope="session")
def demo_master(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    environment = {name: text for name, text in os.environ.items() if not name.startswith(OWN_VARIABLES)}
    environment |= {"PENSIONPANEL_HOME": str(folder / "workspace"), "PREFECT_HOME": str(folder / "prefect")}
    done = spawn("run", FIXTURES, "--out", folder / "out", env=environment)
    assert done.status == 0, done.err
    return folder


@pytest.fixture
def demo(demo_master, tmp_path):
    """The workspace after `run` on the fixtures. Gives the folder of that run's exports."""
    shutil.copytree(demo_master, tmp_path, dirs_exist_ok=True)
    return tmp_path / "out"
