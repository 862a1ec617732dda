"""The document store: bytes kept once under their SHA-256, in a folder or at any fsspec address."""

import hashlib
import logging
import shutil
import uuid
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from actuarial.errors import InputError, UsageError
from db.errors import StorageError
from db.files import written_whole


def sha256_of(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


class DocumentStore:
    """`folder` holds the documents; with a remote `url` it is only a cache of them."""

    def __init__(self, folder: Path, url: str | None = None) -> None:
        self.folder = folder
        self.url = url

    def put(self, source: Path | bytes) -> str:
        """Store a file or bytes, and return their SHA-256. A damaged stored copy is mended."""
        sha256 = hashlib.sha256(source).hexdigest() if isinstance(source, bytes) else sha256_of(source)
        local = self.folder / _key(sha256)
        if not local.exists() or sha256_of(local) != sha256:
            with written_whole(local) as draft:
                if isinstance(source, bytes):
                    draft.write_bytes(source)
                else:
                    shutil.copyfile(source, draft)
                if sha256_of(draft) != sha256:
                    raise InputError("it changed while it was being copied; try again")
        if self.url and self._remote_fault(sha256):
            self._upload(local, sha256)
        return sha256

    def path(self, sha256: str) -> Path:
        """A local file with the document's bytes."""
        local = self.folder / _key(sha256)
        if local.exists():
            return local
        if not self.url:
            raise InputError(f"its stored copy {local} is missing; add the file again")
        with written_whole(local) as draft:
            filesystem, remote = self._remote(sha256)
            try:
                filesystem.get_file(remote, str(draft))
            except Exception as error:  # each fsspec backend raises its own kinds
                raise StorageError(f"its stored copy cannot be fetched from {self.url}: {error!r}") from error
            if sha256_of(draft) != sha256:
                raise InputError(f"its stored copy at {self.url} does not match its hash; add the file again")
        return local

    def fault(self, sha256: str) -> str | None:
        """What is wrong with a stored document, if anything."""
        return (self._remote_fault(sha256) if self.url else None) or self.local_fault(sha256)

    def local_fault(self, sha256: str) -> str | None:
        """A cache may lack a document, but what it holds is read in place of the remote copy."""
        local = self.folder / _key(sha256)
        if self.url and not local.exists():
            return None
        copy = f"its local copy {local}" if self.url else "its stored copy"
        try:
            return None if sha256_of(local) == sha256 else f"{copy} does not match its hash"
        except OSError as error:
            return f"{copy} cannot be read: {error.strerror}"

    def _remote(self, sha256: str) -> tuple[Any, str]:
        filesystem, root = self._root
        return filesystem, f"{root}/{_key(sha256)}"

    @cached_property
    def _root(self) -> tuple[Any, str]:
        """A bucket is never made here: one that is missing is mistyped, or not ours to see."""
        import fsspec

        try:
            filesystem, root = fsspec.url_to_fs(self.url)
        except (ImportError, ValueError) as error:
            raise UsageError(f"store_url {self.url} cannot be used: {error}") from error
        has_buckets = not root.startswith("/") and not getattr(filesystem, "local_file", False)
        bucket = root.partition("/")[0]
        try:
            is_missing = has_buckets and not filesystem.exists(bucket)
        except Exception as error:
            raise StorageError(f"{self.url}: the document store cannot be read: {error!r}") from error
        if is_missing:
            raise StorageError(
                f"store_url {self.url}: the bucket {bucket} does not exist, or may not be listed."
                " Correct the address, or create the bucket first."
            )
        return filesystem, root.rstrip("/")

    def _remote_fault(self, sha256: str) -> str | None:
        filesystem, remote = self._remote(sha256)
        try:
            with filesystem.open(remote, "rb") as content:
                return _mismatch(content, sha256)
        except FileNotFoundError:
            return "its stored copy is missing"
        except Exception as error:
            raise StorageError(f"{self.url}: the document store cannot be read: {error!r}") from error

    def _upload(self, local: Path, sha256: str) -> None:
        filesystem, remote = self._remote(sha256)
        draft = f"{remote}.{uuid.uuid4().hex[:8]}.draft"
        try:
            if not filesystem.exists(self._root[1]):
                logging.getLogger(__name__).warning("Starting a new document store at %s.", self.url)
            filesystem.makedirs(remote.rpartition("/")[0], exist_ok=True)
            filesystem.put_file(str(local), draft)
            filesystem.mv(draft, remote)
        except Exception as error:
            raise StorageError(f"{self.url}: the document store cannot be written: {error!r}") from error


def _key(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


def _mismatch(content: IO[bytes], sha256: str) -> str | None:
    digest = hashlib.sha256()
    while block := content.read(1 << 20):
        digest.update(block)
    return None if digest.hexdigest() == sha256 else "its stored copy does not match its hash"
