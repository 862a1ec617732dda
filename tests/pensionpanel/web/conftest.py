from contextlib import ExitStack

import pytest
from fastapi.testclient import TestClient

from flows.settings import load_settings
from pensionpanel.web.app import create_app
from tests.pensionpanel.web.scene import set_scene


@pytest.fixture
def open_app():
    """`open_app(workspace, users={...})` gives a client of the app, which needs no port."""
    with ExitStack() as stack:

        def opened(workspace, **review):
            app = create_app(workspace, load_settings(review=review))
            stack.callback(app.state.site.background.wait)
            return stack.enter_context(TestClient(app, base_url="http://localhost:8000"))

        yield opened


@pytest.fixture
def client(open_app, workspace):
    return open_app(workspace)


@pytest.fixture
def items(workspace):
    return set_scene(workspace)
