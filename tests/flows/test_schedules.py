import socket

import pytest

from flows.schedules import schedules
from flows.settings import ServeSettings
from tests.crawlers.fixtures import serve  # noqa: F401

pytestmark = pytest.mark.usefixtures("serve")


def test_schedules_are_read_in_their_time_zone_and_may_be_off():
    given = ServeSettings(
        refresh_schedule="30  4 * * SUN", rebuild_schedule="Off", timezone="America/Chicago"
    )
    planned = schedules(given)
    assert (
        f"{planned['refresh'].next_run:%a %H:%M} {planned['refresh'].next_run.tzinfo}"
        == "Sun 04:30 America/Chicago"
    )
    assert planned["rebuild"] is None


@pytest.mark.parametrize(
    ("setting", "text", "cause"),
    [
        ("refresh_schedule", "weekly", "is not a schedule"),
        ("refresh_schedule", "0 0 3 * * 1", "is not a schedule"),
        ("rebuild_schedule", "0 25 * * *", "bad hour"),
        ("rebuild_schedule", "0 0 31 2 *", "bad day-of-month"),
        ("timezone", "Eastern", "is not a time zone"),
        ("timezone", "America", "is not a time zone"),
    ],
)
def test_a_wrong_schedule_is_told_before_anything_starts(cli, monkeypatch, tmp_path, setting, text, cause):
    monkeypatch.setenv(f"PENSIONPANEL_SERVE_{setting.upper()}", text)
    done = cli("serve")
    assert done.status == 2
    assert f"serve.{setting}: {text!r}" in done.err and cause in done.err
    assert not (tmp_path / "workspace" / "prefect").exists()


def test_a_port_in_use_is_told(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = cli("serve", "--port", taken.getsockname()[1])
    assert done.status == 2
    assert "Choose another with --port" in done.err
