"""Runs a spider in a child process: Scrapy's reactor needs the main thread, and cannot be started twice."""

import json
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Generator
from contextlib import suppress
from typing import IO

from crawlers.messages import Ending, Order, Visit
from crawlers.problems import Problem

# Not multiprocessing, which would run the user's script again.
_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]);"
    " import pensionpanel;"  # so that no file of the user's is taken for one of our packages
    " import crawlers.child as c; c.main()"
)
# Scrapy checks cookies against the public suffix list. These make it use the copy that ships with tldextract.
OFFLINE = {"TLDEXTRACT_PUBLIC_SUFFIX_LIST_URLS": "", "TLDEXTRACT_CACHE": ""}


def run_spider(order: Order, stop: threading.Event | None = None) -> Generator[Visit | Ending, None, None]:
    """Each visit as it happens, then an `Ending`, also if the process dies. Setting `stop` kills it."""
    command = [sys.executable, "-P", "-c", _START, json.dumps(list(map(str, sys.path)))]
    with tempfile.TemporaryFile() as log:
        child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=os.environ | OFFLINE
        )
        assert child.stdin and child.stdout
        try:
            if stop:
                threading.Thread(target=_kill_on, args=(stop, child), daemon=True).start()
            with suppress(OSError):  # if it has died, there is nothing to read either
                pickle.dump(order, child.stdin)
                child.stdin.flush()
            while event := _receive(child.stdout):
                yield event
                if isinstance(event, Ending):
                    return
        finally:
            child.kill()
            child.wait()
            child.stdout.close()
            with suppress(OSError):
                child.stdin.close()
        log.seek(0)
        last_words = log.read().decode(errors="replace").strip().rpartition("\n")[2]
        cause = f"the crawler's process ended early: {last_words or 'it was killed'}"
        yield Ending((Problem(order.site.url, "crashed", cause),), complete=False)


def _receive(pipe: IO[bytes]) -> Visit | Ending | None:
    try:
        event: Visit | Ending = pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):
        return None
    return event


def _kill_on(stop: threading.Event, child: subprocess.Popen[bytes]) -> None:
    while child.poll() is None:
        if stop.wait(0.2):
            child.kill()
            child.wait()
