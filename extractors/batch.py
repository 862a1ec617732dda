"""Reads many reports in worker processes, so that one bad file harms only itself."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from queue import SimpleQueue

import psutil

from actuarial.errors import InputError, UsageError
from extractors.advice import Advice
from extractors.extraction import Extraction
from extractors.pdf.options import LimitError, ReadOptions
from extractors.supervisor import Worker


@dataclass(frozen=True, slots=True)
class Outcome:
    path: Path
    extraction: Extraction | None = None
    error: str | None = None  # the cause, without the file's name
    past_limit: bool = False  # so higher limits may get it read


def extract_many(
    paths: Iterable[Path],
    *,
    jobs: int | None = None,
    options: ReadOptions | None = None,
    advice: Callable[[Path], Advice] | None = None,
    reader: str = "extractors.report:extract_report",
) -> Iterator[Outcome]:
    """One outcome for each path, as they finish. The largest go first, so that no core idles at the end.

    `advice` is asked about each report as its turn comes, from another thread.
    """
    if jobs is not None and jobs < 1:
        raise UsageError("jobs must be at least 1")
    waiting = deque(sorted(paths, key=_size, reverse=True))
    count = len(waiting)
    finished: SimpleQueue[Outcome | Exception] = SimpleQueue()
    cancelled = threading.Event()
    usual = options or ReadOptions()

    def options_for(path: Path) -> ReadOptions:
        return replace(usual, advice=advice(path)) if advice else usual

    def supervise() -> None:
        try:
            for outcome in _read_in_turn(waiting, reader, options_for, cancelled):
                finished.put(outcome)
        except Exception as error:
            finished.put(error)

    threads = [threading.Thread(target=supervise, daemon=True) for _ in range(min(jobs or _cores(), count))]
    for thread in threads:
        thread.start()
    try:
        for _ in range(count):
            outcome = finished.get()
            if isinstance(outcome, Exception):
                raise outcome
            yield outcome
    finally:
        cancelled.set()
        for thread in threads:
            thread.join()


def _read_in_turn(
    waiting: deque[Path], reader: str, options_for: Callable[[Path], ReadOptions], cancelled: threading.Event
) -> Iterator[Outcome]:
    worker = None
    try:
        while not cancelled.is_set():
            try:
                path = waiting.popleft()
            except IndexError:
                return
            if worker and not worker.alive:
                worker.stop()
                worker = None
            worker = worker or Worker()
            options = options_for(path)
            try:
                yield Outcome(path, worker.read((reader, path.absolute(), options), cancelled))
            except InputError as error:
                yield Outcome(path, error=str(error), past_limit=isinstance(error, LimitError))
    finally:
        if worker:
            worker.stop()


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0


def _cores() -> int:
    process = psutil.Process()
    usable = len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else psutil.cpu_count()
    return max(1, min(usable or 1, psutil.virtual_memory().total // 10**9))
