"""Files that appear whole or not at all."""

import filecmp
import glob
import io
import os
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from db.errors import StorageError

_ABANDONED_AFTER_SECONDS = 24 * 3600  # a younger draft may be another run's
_BLOCK = 1 << 20


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """Yields a draft beside `path` to write to. It takes the place of `path` only if all goes well.

    A file that already holds the same bytes is left as it is.
    """
    draft = path.with_name(f".{path.stem}.{uuid.uuid4().hex[:8]}.draft{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _clear_abandoned_drafts(path)
        yield draft
        if not _same_bytes(draft, path):
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            draft.replace(path)
    except OSError as error:
        raise StorageError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_unless_same(drafts: ExitStack, path: Path, pieces: Iterator[bytes]) -> bool:
    """False, with nothing written, if `path` holds just these bytes. Else it changes when `drafts` closes."""
    with _opened(path) as old:
        matched, differing = 0, b""
        for piece in pieces:
            if old.read(len(piece)) != piece:
                differing = piece
                break
            matched += len(piece)
        else:
            if matched and not old.read(1):
                return False
        with drafts.enter_context(written_whole(path)).open("wb") as draft:
            old.seek(0)
            for start in range(0, matched, _BLOCK):
                draft.write(old.read(min(_BLOCK, matched - start)))
            draft.write(differing)
            draft.writelines(pieces)
    return True


def _opened(path: Path) -> IO[bytes]:
    """A file that is not there, or cannot be read, counts as empty."""
    with suppress(OSError):
        if path.is_file():
            return path.open("rb")
    return io.BytesIO()


def _same_bytes(draft: Path, path: Path) -> bool:
    try:
        return filecmp.cmp(draft, path, shallow=False)
    except OSError:
        return False


def _clear_abandoned_drafts(path: Path) -> None:
    """A killed run cannot clear its own."""
    for draft in path.parent.glob(f".{glob.escape(path.stem)}.????????.draft{glob.escape(path.suffix)}"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                draft.unlink()
