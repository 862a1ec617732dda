"""Watches one worker process, and stops it when a file takes it past a limit."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from queue import Empty, SimpleQueue

import psutil

from actuarial.errors import InputError
from extractors.extraction import Extraction
from extractors.pdf.options import LimitError, Limits
from extractors.worker import Job, Message

# Not multiprocessing: it would run the user's script again, and a Dask worker may not use it at all.
_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]);"
    " import pensionpanel;"  # so that no file of the user's is taken for one of our packages
    " import extractors.worker as w; w.serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_POLL_SECONDS = 0.1


class Worker:
    """Start and stop it in one thread: on Linux the process dies with the thread that started it."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, json.dumps(list(map(str, sys.path)))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD,
        )
        self._usage = psutil.Process(self._process.pid)
        self._messages: SimpleQueue[Message | None] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    @property
    def cpu_seconds(self) -> float:
        return float(sum(self._usage.cpu_times()[:2]))

    def read(self, job: Job, cancelled: threading.Event) -> Extraction:
        assert self._process.stdin
        with suppress(OSError):  # if it has died, the listener says so
            self._process.stdin.write(pickle.dumps(job))
            self._process.stdin.flush()
        where, started = "", time.monotonic()
        checked, page_began, moved_on = started, 0.0, True
        while not cancelled.is_set():
            with suppress(Empty):
                message = self._messages.get(timeout=_POLL_SECONDS)
                if isinstance(message, Extraction):
                    return message
                if not isinstance(message, int):
                    raise message or InputError(f"crashed the PDF reader{where} ({self._cause_of_death()})")
                where, moved_on = f" at page {message}", True
            if time.monotonic() - checked >= _POLL_SECONDS:
                checked = time.monotonic()
                with suppress(psutil.Error):
                    busy = self.cpu_seconds
                    page_began, moved_on = busy if moved_on else page_began, False
                    if error := self._excess(job[2].limits, where, checked - started, busy - page_began):
                        self.stop()
                        raise error
        raise InputError("was not read: the batch was stopped")

    def stop(self) -> None:
        assert self._process.stdin
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()

    def _excess(self, limits: Limits, where: str, seconds: float, page_seconds: float) -> LimitError | None:
        if self._usage.memory_info().rss > limits.memory_megabytes * 1e6:
            return LimitError.past(
                f"took too much memory{where}", "memory_megabytes", limits.memory_megabytes
            )
        if page_seconds > limits.page_seconds:
            return LimitError.past(f"hung the PDF reader{where}", "page_seconds", limits.page_seconds)
        if seconds > limits.seconds:
            return LimitError.past(f"took too long and was stopped{where}", "seconds", limits.seconds)
        return None

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as replies, suppress(Exception):  # the pipe closed, perhaps mid-message
            while True:
                self._messages.put(pickle.load(replies))
        self._messages.put(None)

    def _cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        code = self._process.returncode or 0
        return (signal.strsignal(-code) or "killed").lower() if code < 0 else f"exit status {code}"
