import hashlib
import os

import fsspec
import pytest
from fsspec.implementations.memory import MemoryFileSystem

from actuarial.errors import InputError, UsageError
from db.errors import StorageError
from db.files import written_whole
from db.store import DocumentStore

CONTENT = b"%PDF-1.7 a report"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


def test_the_same_bytes_are_kept_once(tmp_path):
    store = DocumentStore(tmp_path / "store")
    (tmp_path / "report.pdf").write_bytes(CONTENT)
    assert store.put(CONTENT) == store.put(tmp_path / "report.pdf") == SHA256
    assert [path.read_bytes() for path in store.folder.rglob("*") if path.is_file()] == [CONTENT]


def test_a_damaged_copy_is_found_and_mended_by_adding_the_file_again(tmp_path):
    store = DocumentStore(tmp_path)
    store.path(store.put(CONTENT)).write_bytes(b"rot")
    assert store.fault(SHA256) == "its stored copy does not match its hash"
    store.put(CONTENT)
    assert store.fault(SHA256) is None


def test_a_missing_copy_says_what_to_do(tmp_path):
    with pytest.raises(InputError, match="add the file again"):
        DocumentStore(tmp_path).path(SHA256)


def test_a_second_machine_finds_a_document_at_the_shared_address(tmp_path):
    address = f"memory://{tmp_path.name}"
    DocumentStore(tmp_path / "first", address).put(CONTENT)
    second = DocumentStore(tmp_path / "second", address)
    assert second.fault(SHA256) is None
    assert second.path(SHA256).read_bytes() == CONTENT


def test_a_damaged_remote_copy_is_never_read(tmp_path):
    address = (tmp_path / "remote").as_uri()
    DocumentStore(tmp_path / "first", address).put(CONTENT)
    (tmp_path / "remote" / SHA256[:2] / SHA256).write_bytes(b"rot")
    with pytest.raises(InputError, match="does not match its hash"):
        DocumentStore(tmp_path / "second", address).path(SHA256)


def test_an_unknown_kind_of_address_is_wrong_usage(tmp_path):
    with pytest.raises(UsageError, match="store_url"):
        DocumentStore(tmp_path, "nowhere://bucket").put(CONTENT)


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "panel.csv"
    path.write_text("old")
    with pytest.raises(StorageError, match=r"panel\.csv: cannot be written"), written_whole(path) as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert [(kept.name, kept.read_text()) for kept in tmp_path.iterdir()] == [("panel.csv", "old")]


def test_old_drafts_of_killed_runs_are_cleared(tmp_path):
    old, young = (tmp_path / f".panel.{mark * 8}.draft.csv" for mark in "ab")
    old.touch()
    young.touch()
    os.utime(old, (0, 0))
    with written_whole(tmp_path / "panel.csv") as draft:
        draft.write_text("new")
    assert (old.exists(), young.exists()) == (False, True)


def test_a_damaged_local_copy_of_a_remote_document_is_found(tmp_path):
    store = DocumentStore(tmp_path, f"memory://{tmp_path.name}")
    store.path(store.put(CONTENT)).write_bytes(b"rot")
    assert store.fault(SHA256) == f"its local copy {store.path(SHA256)} does not match its hash"
    store.put(CONTENT)
    assert store.fault(SHA256) is None


class Buckets(MemoryFileSystem):
    """Names its paths as S3 does, and like s3fs makes a missing bucket along with a folder."""

    protocol = "buckets"

    @classmethod
    def _strip_protocol(cls, path):
        return path.removeprefix("buckets://").strip("/")


def test_a_mistyped_bucket_is_not_made_and_a_new_folder_is_told(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(Buckets, "store", {})
    monkeypatch.setattr(Buckets, "pseudo_dirs", ["", "pensions"])
    fsspec.register_implementation("buckets", Buckets, clobber=True)
    with pytest.raises(StorageError, match="the bucket pensoins does not exist"):
        DocumentStore(tmp_path, "buckets://pensoins/reports").put(CONTENT)
    assert (Buckets.pseudo_dirs, Buckets.store) == (["", "pensions"], {})
    for content in (CONTENT, b"another"):
        DocumentStore(tmp_path, "buckets://pensions/reports").put(content)
    assert len(Buckets.store) == 2
    assert caplog.messages == ["Starting a new document store at buckets://pensions/reports."]
