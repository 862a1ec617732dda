"""Files that appear whole or not at all."""

import glob
import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from db.errors import StorageError

_ABANDONED_AFTER_SECONDS = 24 * 3600  # a younger draft may be another run's


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """Yields a draft beside `path` to write to. It takes the place of `path` only if all goes well."""
    draft = path.with_name(f".{path.stem}.{uuid.uuid4().hex[:8]}.draft{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _clear_abandoned_drafts(path)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    except OSError as error:
        raise StorageError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _clear_abandoned_drafts(path: Path) -> None:
    """A killed run cannot clear its own."""
    for draft in path.parent.glob(f".{glob.escape(path.stem)}.????????.draft{glob.escape(path.suffix)}"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                draft.unlink()
