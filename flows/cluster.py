"""Extraction on an existing Dask cluster. Workers need pensionpanel, but no database and no shared disk."""

import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from actuarial.errors import InputError, UsageError
from extractors.advice import Advice
from extractors.batch import Outcome, extract_many
from extractors.pdf.options import Limits, ReadOptions
from extractors.version import VERSION
from flows.engine import configured_server
from flows.job import Job

CONNECT_SECONDS = 30
WORKER_SECONDS = 900  # a cluster that scales on demand may have to start machines


def require_extra() -> None:
    if not find_spec("prefect_dask"):
        raise UsageError("dask_address needs the `dask` extra: pip install '.[dask]'")


def extract_on_cluster(job: Job, paths: list[Path], advice: Callable[[Path], Advice]) -> Iterator[Outcome]:
    """Outcomes as they finish. If the cluster fails, unfinished reports stay due for the next run."""
    require_extra()
    from prefect_dask.client import PrefectDaskClient

    address = job.settings.dask_address
    try:
        client = PrefectDaskClient(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: the Dask scheduler cannot be reached: {error}") from error
    with client:
        try:
            yield from _outcomes(client, job, paths, advice)
        except Exception as error:
            cause = error if isinstance(error, InputError | TimeoutError) else repr(error)
            raise InputError(
                f"{address}: the Dask cluster failed: {cause}. Finished reports are kept."
            ) from error


def _outcomes(
    client: Any, job: Job, paths: list[Path], advice: Callable[[Path], Advice]
) -> Iterator[Outcome]:
    from distributed import as_completed

    work, waiting = _work(job), iter(paths)
    sent: dict[Any, Path] = {}
    running = as_completed(loop=client.loop)

    def top_up() -> None:
        """Only enough to keep the workers busy, as each carries a whole PDF."""
        wanted = 2 * max(1, sum(client.nthreads().values()))
        for path in islice(waiting, max(0, wanted - len(sent))):
            arguments = (path.read_bytes(), job.settings.ocr, job.settings.limits, VERSION, advice(path))
            future = client.submit(work, *arguments, pure=False)
            sent[future] = path
            running.add(future)

    top_up()
    client.wait_for_workers(1, timeout=WORKER_SECONDS)
    for future in running:
        outcome = replace(future.result(), path=sent.pop(future))
        top_up()
        yield outcome


def _work(job: Job) -> Callable[..., Outcome]:
    """A Prefect task reports to the server from its worker, which cannot reach this machine's loopback."""
    if _is_loopback(configured_server()) and not _is_loopback(job.settings.dask_address):
        return read_on_worker
    return job.engine.remote_task("extract-report", read_on_worker)


def _is_loopback(address: str | None) -> bool:
    host = urlsplit(address if address and "//" in address else f"//{address}").hostname
    return host in ("127.0.0.1", "localhost", "::1")


def read_on_worker(content: bytes, ocr: bool, limits: Limits, version: str, advice: Advice) -> Outcome:
    if version != VERSION:
        raise InputError("a worker has another version of pensionpanel; install the same one everywhere")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.pdf"
        path.write_bytes(content)
        (outcome,) = extract_many([path], jobs=1, options=ReadOptions(ocr=ocr, limits=limits, advice=advice))
    return outcome
