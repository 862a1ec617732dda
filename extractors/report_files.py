"""The reports under the files and folders that a user names."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(slots=True)
class Found:
    reports: list[Path] = field(default_factory=list)
    passed_over: list[Path] = field(default_factory=list)  # in a folder, and no PDF by name or content
    faults: list[tuple[Path, str]] = field(default_factory=list)


def find_reports(paths: Iterable[Path], skip: Path | None = None) -> Found:
    """A named file is always taken. Folders are searched to any depth, leaving out hidden ones and `skip`."""
    found = Found()
    visited = {skip.resolve()} if skip else set()
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where access is denied)
            faults, reports = len(found.faults), len(found.reports)
            searched = path.resolve() in visited
            _search(path, found, visited)
            if not searched and (len(found.faults), len(found.reports)) == (faults, reports):
                found.faults.append((path, "this folder holds no PDF"))
        elif os.path.isfile(path):  # noqa: PTH113
            found.reports.append(path)
        else:
            found.faults.append((path, "no such file or folder"))
    found.reports = list(dict.fromkeys(found.reports))
    return found


def _search(folder: Path, found: Found, visited: set[Path]) -> None:
    if folder.resolve() in visited:  # links may lead in a circle
        return
    visited.add(folder.resolve())
    try:
        entries = [(entry, entry.is_dir(), entry.is_file()) for entry in sorted(folder.iterdir())]
    except OSError as error:
        found.faults.append((folder, f"cannot be read: {error.strerror}"))
        return
    for entry, is_folder, is_file in entries:
        if entry.name.startswith(".") or entry.name in ("__MACOSX", "__pycache__"):
            continue
        named_pdf = entry.suffix.lower() == ".pdf"
        if is_folder:
            _search(entry, found, visited)
        elif is_file and (named_pdf or _starts_like_a_pdf(entry)):
            found.reports.append(entry)
        elif named_pdf:
            found.faults.append((entry, "not a file, or a link that leads nowhere"))
        else:
            found.passed_over.append(entry)


def _starts_like_a_pdf(path: Path) -> bool:
    try:
        with path.open("rb") as content:
            return content.read(5) == b"%PDF-"
    except OSError:
        return False
