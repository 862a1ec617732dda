"""One pass through the stages: what it is asked to do, and what came of it."""

import logging
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from db.workspace import Workspace
from flows.engine import Engine
from flows.settings import Settings

Progress = Callable[[str], AbstractContextManager[Callable[[int, int], None]]]


class Failure(NamedTuple):
    subject: str  # a file, an address or a plan
    cause: str


@dataclass(slots=True)
class RunReport:
    read: list[str] = field(default_factory=list)  # reports extracted in this run
    unchanged: int = 0  # reports given that had been read before
    passed_over: list[str] = field(default_factory=list)  # files in the folders that are not PDFs
    downloaded: list[str] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)  # the run's output files
    same_as_before: list[Path] = field(default_factory=list)  # those of them that were left untouched


def _no_progress(_description: str) -> AbstractContextManager[Callable[[int, int], None]]:
    return nullcontext(lambda done, total: None)


@dataclass(slots=True)
class Job:
    workspace: Workspace
    settings: Settings
    paths: Sequence[Path] = ()
    out: Path | None = None  # the folder for the panel and its companions
    reread: bool = False  # extract every stored report again
    engine: Engine = field(default_factory=Engine)
    progress: Progress = _no_progress
    report: RunReport = field(default_factory=RunReport)
    answers: Path | None = None  # a file of a second reader's answers, to store
    say: Callable[[str], None] = logging.getLogger("pensionpanel").info  # what cannot wait for the end

    def fail(self, subject: object, cause: object) -> None:
        self.report.failures.append(Failure(str(subject), " ".join(str(cause).split())))
