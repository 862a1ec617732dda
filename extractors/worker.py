"""The process that reads files for `extractors.batch`: pickled jobs in, pickled messages out."""

import ctypes
import gc
import os
import pickle
import pkgutil
import signal
import sys
import threading
import traceback
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue

from actuarial.errors import InputError
from extractors.extraction import Extraction
from extractors.pdf.options import LimitError, ReadOptions

Job = tuple[str, Path, ReadOptions]  # the reading function as "module:name", and its arguments
Message = int | Extraction | InputError  # the page now being read, or how the job ended

_PR_SET_PDEATHSIG = 1
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # a report's words and cells all live until it has been read


def serve() -> None:
    if sys.platform == "linux":  # holds even if a hang keeps the listening thread from running
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library's prints must not land among the replies

    def send(message: Message) -> None:
        replies.write(pickle.dumps(message))
        replies.flush()

    jobs: SimpleQueue[Job] = SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    while True:
        reader, path, options = jobs.get()
        send(_read(reader, path, replace(options, on_page=send)))


def _listen(jobs: SimpleQueue[Job]) -> None:
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)  # the parent has gone


def _read(reader: str, path: Path, options: ReadOptions) -> Extraction | InputError:
    try:
        extraction: Extraction = pkgutil.resolve_name(reader)(path, options)
    except InputError as error:
        return error
    except MemoryError:
        return LimitError("needs more memory than the machine has free")
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(place.filename).name}:{place.lineno}"
        return InputError(f"the extractor failed on it: {type(error).__name__}: {error} ({where})")
    return extraction
