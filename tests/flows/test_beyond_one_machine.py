"""Dask and a store at an fsspec address change where the work is done, and never the panel."""

import shutil
import sys

import fsspec
import pytest

from flows import cluster
from tests.commands import FIXTURES
from tests.crawlers.fixtures import serve  # noqa: F401
from tests.crawlers.styles import report_shelf
from tests.postgres import free_port

REPORT = FIXTURES / "exampleton-valuation-2023.pdf"


def _panel(folder):
    return (folder / "panel.csv").read_bytes()


def test_two_dask_workers_give_the_panel_of_a_plain_run(
    dask_cluster, demo_master, cli, tmp_path, monkeypatch
):
    monkeypatch.setenv("PENSIONPANEL_DASK_ADDRESS", dask_cluster.scheduler_address)
    monkeypatch.setattr("flows.extracting.extract_many", None)  # nothing may be read here
    (tmp_path / "broken.pdf").write_bytes(b"%PDF-1.7 and no more")
    done = cli("run", FIXTURES, tmp_path / "broken.pdf", "--out", tmp_path / "out")
    assert done.status == 1
    assert done.err.count("error:") == 1 and "broken.pdf" in done.err
    assert _panel(tmp_path / "out") == _panel(demo_master / "out")
    with dask_cluster.get_client() as client:
        assert all(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_a_cluster_that_fails_leaves_the_reports_for_the_next_run(dask_cluster, cli, tmp_path, monkeypatch):
    def run(address):
        monkeypatch.setenv("PENSIONPANEL_DASK_ADDRESS", address)
        return cli("run", REPORT, "--out", tmp_path / "out")

    with monkeypatch.context() as patch:
        patch.setattr(cluster, "CONNECT_SECONDS", 1)
        assert "scheduler cannot be reached" in run(f"tcp://127.0.0.1:{free_port()}").err
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "VERSION", "another")
        assert "a worker has another version" in run(dask_cluster.scheduler_address).err
    assert "1 report" in run(dask_cluster.scheduler_address).out


@pytest.mark.parametrize(
    ("variable", "address", "module", "advice"),
    [
        ("DASK_ADDRESS", "tcp://127.0.0.1:1", "prefect_dask", "the `dask` extra"),
        ("DATABASE_URL", "postgresql://127.0.0.1:1/none", "psycopg", "the `postgres` extra"),
        ("STORE_URL", "s3://none/reports", "s3fs", "s3fs"),
    ],
)
def test_a_missing_extra_is_named(cli, tmp_path, monkeypatch, variable, address, module, advice):
    monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.setenv(f"PENSIONPANEL_{variable}", address)
    done = cli("run", REPORT, "--out", tmp_path / "out")
    assert done.status != 0
    assert advice in done.err


def test_one_machine_crawls_and_another_reads(serve, postgres_url, demo_master, cli, tmp_path, monkeypatch):  # noqa: F811
    store = f"memory://{tmp_path.name}"
    monkeypatch.setenv("PENSIONPANEL_DATABASE_URL", postgres_url)
    monkeypatch.setenv("PENSIONPANEL_STORE_URL", store)
    site, reports = serve(), sorted(FIXTURES.glob("*.pdf"))
    report_shelf(site, serve(), reports)
    assert cli("crawl", "--url", site.url).status == 0
    assert len(fsspec.filesystem("memory").find(store)) == len(reports)

    shutil.rmtree(tmp_path / "workspace")
    monkeypatch.setenv("PENSIONPANEL_HOME", str(tmp_path / "another machine"))
    assert cli("run", "--out", tmp_path / "out").status == 0
    assert _panel(tmp_path / "out") == _panel(demo_master / "out")
    assert cli("verify").status == 0
    site.hits.clear()
    assert cli("crawl", "--url", site.url).status == 0
    assert site.files_sent() == []
