"""Files on their way to and from the browser."""

import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import UploadFile
from fastapi.responses import FileResponse
from starlette.background import BackgroundTask

from actuarial.errors import InputError, UsageError

_LONGEST_NAME = 200  # bytes


def download(name: str, write: Callable[[Path], object]) -> FileResponse:
    folder = TemporaryDirectory(prefix="pensionpanel-")
    path = Path(folder.name) / name
    write(path)
    return FileResponse(path, filename=name, background=BackgroundTask(folder.cleanup))


@contextmanager
def received(upload: UploadFile) -> Iterator[Path]:
    """The upload as a file under its own name, less any folders that the name holds."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", upload.filename or "")[-1]).strip(". ")
    if not name:
        raise UsageError("Choose a file first.")
    with TemporaryDirectory(prefix="pensionpanel-") as folder:
        path = Path(folder) / name.encode(errors="replace")[-_LONGEST_NAME:].decode(errors="ignore")
        with path.open("wb") as copy:
            shutil.copyfileobj(upload.file, copy)
        try:
            yield path
        except InputError as error:
            raise type(error)(str(error).replace(str(path), path.name)) from error
