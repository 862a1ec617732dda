"""A real Dask cluster of two workers on loopback."""

import pytest

LOOPBACK = "127.0.0.1:0"


@pytest.fixture(scope="session")
def dask_cluster(tmp_path_factory):
    distributed = pytest.importorskip("distributed", reason="needs the `dask` extra")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DO_NOT_TRACK", "1")
        patch.setenv("PREFECT_HOME", str(tmp_path_factory.mktemp("workers")))
        cluster = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=LOOPBACK,
            worker_dashboard_address=LOOPBACK,
        )
    with cluster:
        yield cluster
