from tests.flows.dask_cluster import dask_cluster  # noqa: F401
