"""Pages are drawn in child processes, so that a PDF that crashes or hangs PDFium cannot stop the app."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from functools import lru_cache
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from queue import LifoQueue
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

from actuarial.errors import InputError
from extractors.pdf import ReadOptions
from pensionpanel.web.pictures import Sheet, draw_sheet, find_text

T = TypeVar("T")
_PROCESSES = 2  # so that drawing the next item's page ahead does not hold up this one's
_SHEETS_KEPT = 48


class Drawer:
    def __init__(self, options: ReadOptions) -> None:
        self._options = options
        self._children = [_Child() for _ in range(_PROCESSES)]
        self._idle: LifoQueue[_Child] = LifoQueue()
        for child in self._children:
            self._idle.put(child)
        self._kept = lru_cache(_SHEETS_KEPT)(lambda path, page: self._call(draw_sheet, path, page))
        self._turns: WeakValueDictionary[tuple[Path, int], threading.Semaphore] = WeakValueDictionary()
        self._shown: WeakValueDictionary[tuple[Path, int], Sheet] = WeakValueDictionary()

    def sheet(self, path: Path, page: int) -> Sheet:
        with self._turns.setdefault((path, page), threading.Semaphore()):  # a page is drawn only once
            sheet = self._shown[path, page] = self._kept(path, page)
            return sheet

    def shown(self, path: Path, page: int) -> Sheet | None:
        """Only if it was drawn lately."""
        return self._shown.get((path, page))

    def find(self, path: Path, text: str) -> list[tuple[int, str]]:
        return self._call(find_text, path, text)

    def warm_up(self) -> None:
        """Start a process now, so that the first page does not wait for it."""
        self._children[-1].start()

    def close(self) -> None:
        for child in self._children:
            child.stop()

    def _call(self, function: Callable[[Path, ReadOptions, Any], T], path: Path, argument: object) -> T:
        child = self._idle.get()
        try:
            return child.call(function, (path, self._options, argument), self._options.limits.page_seconds)
        finally:
            self._idle.put(child)


class _Child:
    def __init__(self) -> None:
        self._running: tuple[BaseProcess, Connection] | None = None

    def start(self) -> Connection:
        if not self._running or not self._running[0].is_alive():
            context = multiprocessing.get_context("spawn")
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs,), daemon=True)
            process.start()
            theirs.close()
            self._running = process, ours
        return self._running[1]

    def call(self, function: Callable[..., T], arguments: tuple[object, ...], seconds: float) -> T:
        pipe = self.start()
        answer: T | InputError
        try:
            pipe.send((function, arguments))
            if not pipe.poll(seconds):
                self.stop()
                raise InputError(f"took more than {seconds:g} seconds to show (limits.page_seconds)")
            answer = pipe.recv()
        except (EOFError, OSError):
            self.stop()
            raise InputError("crashed the PDF reader") from None
        if isinstance(answer, InputError):
            raise answer
        return cast(T, answer)

    def stop(self) -> None:
        if self._running:
            (process, pipe), self._running = self._running, None
            process.kill()
            process.join()
            pipe.close()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_die_with_parent, daemon=True).start()
    while True:
        try:
            function, arguments = pipe.recv()
        except EOFError:
            return
        try:
            answer = function(*arguments)
        except InputError as error:
            answer = InputError(str(error))
        except Exception as error:
            answer = InputError(f"could not be drawn: {error!r}")
        pipe.send(answer)


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
