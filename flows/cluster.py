"""Extraction on an existing Dask cluster. Workers need pensionpanel, but no database and no shared disk."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from actuarial.errors import InputError, UsageError
from extractors.batch import Outcome, extract_many
from extractors.pdf.options import Limits, ReadOptions
from extractors.version import VERSION
from flows.job import Job

_CONNECT_SECONDS = 30


def extract_on_cluster(job: Job, paths: list[Path]) -> Iterator[Outcome]:
    """Outcomes as they finish. If the cluster fails, unfinished reports stay due for the next run."""
    try:
        from distributed import as_completed
        from prefect_dask.client import PrefectDaskClient
    except ImportError:
        raise UsageError("dask_address needs the `dask` extra: pip install '.[dask]'") from None

    address = job.settings.dask_address
    try:
        client = PrefectDaskClient(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: the Dask scheduler cannot be reached: {error}") from error
    with client:
        work = job.engine.remote_task("extract-report", read_on_worker)
        waiting = iter(paths)
        sent: dict[Any, Path] = {}
        running = as_completed(loop=client.loop)

        def send(count: int) -> None:
            for path in islice(waiting, count):
                arguments = (path.read_bytes(), job.settings.ocr, job.settings.limits, VERSION)
                future = client.submit(work, *arguments, pure=False)
                sent[future] = path
                running.add(future)

        # Only enough to keep the workers busy, as each carries a whole PDF.
        send(2 * max(1, sum(client.nthreads().values())))
        for future in running:
            path = sent.pop(future)
            try:
                outcome = replace(future.result(), path=path)
            except Exception as error:
                raise InputError(
                    f"{address}: the Dask cluster failed: {error}. Finished reports are kept."
                ) from error
            yield outcome
            send(1)


def read_on_worker(content: bytes, ocr: bool, limits: Limits, version: str) -> Outcome:
    if version != VERSION:
        raise InputError("a worker has another version of pensionpanel; install the same one everywhere")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.pdf"
        path.write_bytes(content)
        (outcome,) = extract_many([path], jobs=1, options=ReadOptions(ocr=ocr, limits=limits))
    return outcome
