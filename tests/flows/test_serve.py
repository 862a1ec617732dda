"""One real `serve`, with the Prefect server that it starts. The tests go in order, and the last stops it."""

import shutil
import signal
import subprocess
import sys

import httpx
import pytest

from tests.commands import FIXTURES, read_csv, spawn
from tests.crawlers.server import Reply, Site, page, pdf
from tests.flows.dask_cluster import dask_cluster  # noqa: F401
from tests.flows.served import Served, wait_for
from tests.second_reader import ModelServer, answering, refusing
from tests.shared import ROOT

REPORT = FIXTURES / "exampleton-valuation-2023.pdf"
SETTINGS = """
[crawl]
registry_sites = false
ppd_library = false
ppd_site = "{site}"
delay_seconds = 0
sites = [{{url = "{shut}"}}, {{url = "{site}"}}]

[serve]
refresh_schedule = "* * * * *"
rebuild_schedule = "0 0 29 2 *"
timezone = "America/Chicago"
retry_seconds = 0

[second_reader]
url = "{model}"
model = "a-model"
retries = 0
"""
ONE_PLAN_FAILS = """
import flows.building as building, pensionpanel.cli as cli
adjust = building.adjust
building.adjust = lambda plan, *rest: 1 / 0 if "Fictitious" in plan.name else adjust(plan, *rest)
cli.main()
"""


@pytest.fixture(scope="module")
def proxy():
    with Site() as site:
        yield site


@pytest.fixture(scope="module")
def served(tmp_path_factory, proxy):
    routes = {"/": page(("/av.pdf", "Valuation")), "/av.pdf": pdf(REPORT.read_bytes())}
    with Site(routes) as site, Site({"*": Reply(status=403)}) as shut, ModelServer() as model:
        model.reply = lambda _: answering() if model.bodies[1:] else refusing(503, "still loading")
        served = Served(tmp_path_factory.mktemp("served"), proxy.url)
        served.home.mkdir()
        (served.home.parent / "flows.py").write_text("raise SystemExit('a file of the user')")
        settings = SETTINGS.format(site=site.url, shut=shut.url, model=model.url)
        (served.home / "pensionpanel.toml").write_text(settings)
        try:
            served.start()
            yield served
        finally:
            served.stop(signal.SIGKILL)


def test_a_scheduled_refresh_crawls_reads_and_exports_though_one_site_fails(served):
    refresh = served.deployment("refresh/scheduled")
    run = served.ended(deployment_id={"any_": [refresh["id"]]})
    served.ask("POST", f"/deployments/{refresh['id']}/pause_deployment")
    assert (run["auto_scheduled"], run["state_name"]) == (True, "CompletedWithFailures")
    assert any(row["standard_liability"] for row in read_csv(served.home / "out" / "panel.csv"))
    artifact = served.artifact(run)
    for expected in ("## New reports (1)\n\n- `av.pdf`", "## Flags", "## Failures (1)", "blocks us"):
        assert expected in artifact
    assert "## Overdue reports" in artifact
    assert served.task("ask-second-reader")["run_count"] == 2
    said = served.said("pensionpanel-refresh finished: ")
    assert said.startswith("1 file downloaded, 1 report read, ") and said.endswith(
        " overdue, 1 input failed."
    )
    (schedule,) = served.deployment("rebuild/scheduled")["schedules"]
    assert (schedule["schedule"]["cron"], schedule["schedule"]["timezone"]) == (
        "0 0 29 2 *",
        "America/Chicago",
    )


def test_a_task_is_retried_and_a_run_that_stops_says_why(served, tmp_path):
    (tmp_path / "a file").touch()
    run = served.ended(
        id={"any_": [served.trigger("rebuild/scheduled", out=str(tmp_path / "a file" / "out"))]}
    )
    assert run["state_type"] == "FAILED"
    assert "cannot be written" in run["state"]["message"]
    assert "cannot be written" in served.artifact(run)
    assert "cannot be written" in served.said("pensionpanel-rebuild stopped: ")
    assert served.task("export", "FAILED")["run_count"] == 3


def test_a_run_shows_as_flows_and_tasks_on_dask_too_and_survives_a_plan(served, dask_cluster, tmp_path):  # noqa: F811
    own = {"PENSIONPANEL_HOME": str(tmp_path), "PENSIONPANEL_DASK_ADDRESS": dask_cluster.scheduler_address}
    reports = (REPORT, FIXTURES / "fictitious-county-valuation-2023.pdf")
    command = [sys.executable, "-c", ONE_PLAN_FAILS, "run", *reports, "--out", tmp_path / "out"]
    done = subprocess.run(command, env=served.client_environment | own, capture_output=True, text=True)
    assert done.returncode == 1
    assert "left out of the panel" in done.stderr and "Traceback" not in done.stderr
    assert {row["plan"].count("Exampleton") for row in read_csv(tmp_path / "out" / "panel.csv")} == {1}

    (run,) = served.find("flow_runs", flows={"name": {"any_": ["pensionpanel-run"]}})
    stages = served.find("flows", flow_runs={"parent_flow_run_id": {"any_": [run["id"]]}})
    assert {stage["name"] for stage in stages} >= {"extract", "build"}
    assert "ZeroDivisionError" in served.artifact(run)
    assert served.task("extract-report")["run_count"] == served.task("adjust", "FAILED")["run_count"] == 1


def test_prefect_yaml_deploys_to_a_process_work_pool(served, tmp_path):
    def prefect(*arguments):
        command = [sys.executable, "-m", "prefect", "--no-prompt", *arguments]
        environment = served.client_environment | {"DO_NOT_TRACK": "1"}
        subprocess.run(command, env=environment, cwd=tmp_path, check=True)

    shutil.copy(ROOT / "prefect.yaml", tmp_path)
    served.ask("POST", "/work_pools/", json={"name": "pensionpanel", "type": "process"})
    prefect("deploy", "--all")
    for name in ("refresh/pool", "rebuild/pool"):
        served.ask("POST", f"/deployments/{served.deployment(name)['id']}/pause_deployment")
    started = served.trigger("rebuild/pool", out="from the pool")
    prefect("worker", "start", "--pool", "pensionpanel", "--run-once")
    assert served.ended(id={"any_": [started]})["state_name"] == "Completed"
    assert read_csv(served.home / "from the pool" / "panel.csv") == read_csv(
        served.home / "out" / "panel.csv"
    )


def test_nothing_leaves_the_machine_and_no_other_site_s_page_may_use_the_server(served, proxy):
    assert proxy.paths() == []
    answer = httpx.get(f"{served.api}/hello", headers={"Origin": "http://other.example"}, trust_env=False)
    assert "access-control-allow-origin" not in answer.headers


def test_a_second_serve_of_the_workspace_is_refused(served):
    done = spawn("serve", "--port", served.port, env=served.environment)
    assert (done.status, "already running" in done.err) == (2, True)


def test_ctrl_c_stops_it_and_its_server_cleanly(served):
    busy = {"state": {"type": {"any_": ["PENDING", "RUNNING"]}}}
    wait_for(lambda: not served.find("flow_runs", flow_runs=busy), "the runs to end")
    assert served.stop(signal.SIGINT) == 0
    assert "Traceback" not in served.log.read_text()
    with pytest.raises(httpx.ConnectError):
        served.ask("GET", "/health")
