"""The order of the stages. Every command and deployment runs a stretch of it."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Literal

from sqlmodel import Session, select

from db.tables.observations import Section
from db.workspace import Workspace
from exporters.writing import export_folder
from flows.building import build
from flows.extracting import apply_lessons, extract
from flows.job import Job, RunReport
from flows.second_reader.settings import require_extra
from flows.settings import Settings
from flows.standard import standard_for
from identity import ensure_registry, link_pending, registry_is_loaded

StageName = Literal["crawl", "extract", "ask", "match", "build", "export"]


def _crawl(job: Job) -> None:
    from flows.crawl import crawl_stage

    crawl_stage(job)


def _ask(job: Job) -> None:
    from flows.second_reader.asking import ask

    assert job.settings.second_reader
    ask(job, job.settings.second_reader)


def _match(job: Job) -> None:
    """After all extraction, so that the plans created do not depend on which report finished first."""
    _link(job)
    if apply_lessons(job):  # a report gets its plan's lessons only once its plan is known
        _link(job)


def _link(job: Job) -> None:
    with job.workspace.database.read() as session:
        pending = session.exec(select(Section.id).where(Section.match == "pending").limit(1)).first()
        if registry_is_loaded(session) and not pending:
            return
    with job.workspace.database.write() as session:
        ensure_registry(session)
        link_pending(session)


def _export(job: Job) -> None:
    if job.out:
        with job.workspace.database.read() as session:
            changed = export_folder(session, job.out, cache=job.workspace.row_cache)
        job.report.written += changed
        job.report.same_as_before += [path for path in changed if not changed[path]]


STAGES: dict[StageName, Callable[[Job], None]] = {
    "crawl": _crawl,
    "extract": extract,
    "ask": _ask,  # only with a second reader
    "match": _match,
    "build": build,  # adjust, then standardize
    "export": _export,
}
_SINGLE_TASKS = ("match", "export")  # the others are flows, with a task for each plan or report


def run_stages(job: Job, first: StageName = "extract") -> RunReport:
    with _stages(job, first):
        return job.report


def rebuild(workspace: Workspace, settings: Settings) -> RunReport:
    """Bring the stored results up to date with decisions and imports. Only lessons get a report read."""
    return run_stages(Job(workspace, settings), "match")


@contextmanager
def current_results(job: Job) -> Iterator[Session]:
    """A session whose results are up to date and made with the job's settings."""
    with _stages(job, "match"), job.workspace.database.read() as session:
        yield session


@contextmanager
def _stages(job: Job, first: StageName) -> Iterator[None]:
    with job.workspace.database.read() as session:
        standard_for(session, job.settings)  # wrong settings should stop a run before its long stages
    names = [name for name in STAGES if name != "ask" or job.settings.second_reader]
    if "ask" in names[names.index(first) :]:
        require_extra()
    with ExitStack() as held:
        for name in names[names.index(first) :]:
            if name == "build":  # until its results are used, so that they are not another run's
                held.enter_context(job.workspace.exclusive("build"))
            work = partial(STAGES[name], job)
            if name in _SINGLE_TASKS:
                job.engine.task(name, "", work)
            else:
                job.engine.flow(name, work)
        yield
