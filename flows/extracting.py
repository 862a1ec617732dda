"""The extraction stage: read what is new, and store each report with its figures."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from sqlmodel import Session, select

from actuarial.errors import InputError
from db.documents import Arrival, is_recorded, record_arrival
from db.extractions import ReadPlan, replace_observations
from db.replies import answers_digest, receipts, replies_about
from db.tables.documents import Document
from extractors.advice import Advice
from extractors.batch import Outcome, extract_many
from extractors.extraction import Extraction, PlanFigures, ReadFigure
from extractors.second_reader.answer_files import read_answer_file
from extractors.version import VERSION
from flows.intake import take_in
from flows.job import Job
from flows.lessons import lessons_digest, lessons_for, reports_to_teach
from flows.second_reader.stored import answers_of, store_answer_file


@dataclass(slots=True)
class _Due:
    """A document to read. The same bytes may have been given under several names."""

    sha256: str
    names: list[str] = field(default_factory=list)
    arrivals: list[Arrival] = field(default_factory=list)
    answers: str | None = None  # a digest of those that it is read with
    lessons: str | None = None  # the same


def extract(job: Job) -> None:
    answers = read_answer_file(job.answers) if job.answers else None
    arrivals = take_in(job)
    if answers:
        store_answer_file(job, answers)
    read_due(job, arrivals, reread=job.reread)


def read_due(job: Job, arrivals: list[tuple[Path, Arrival]], *, reread: bool = False) -> None:
    # A second run waits here, then finds the first one's work done.
    with job.workspace.exclusive("extract"):
        job.report.read += _read(job, _due_documents(job, arrivals, reread))
    job.report.read.sort()


def apply_lessons(job: Job) -> bool:
    """Reads again the reports whose plans analysts have taught or untaught something. True if any were."""
    with job.workspace.database.read() as session:
        if not reports_to_teach(session):
            return False
    with job.workspace.exclusive("extract"):
        with job.workspace.database.read() as session:
            documents = [session.get_one(Document, sha256) for sha256 in sorted(reports_to_teach(session))]
            due = [_Due(document.sha256, [document.name]) for document in documents]
        return bool(_read(job, due))


def _read(job: Job, documents: list[_Due]) -> list[str]:
    """Gives the names of those that could be read."""
    due: dict[Path, _Due] = {}
    for document in documents:
        try:
            due[job.workspace.store.path(document.sha256)] = document
        except InputError as error:
            job.fail(document.names[0], error)
    if not due:
        return []
    read = []
    with job.progress("Reading") as update:
        update(0, len(due))
        outcomes = _outcomes(job, list(due), lambda path: _advice(job, due[path]))
        for done, outcome in enumerate(outcomes, 1):
            document = due[outcome.path]
            job.engine.task("store-figures", document.names[0], partial(_record, job, document, outcome))
            if outcome.extraction:
                read.append(document.names[0])
            else:
                for name in document.names:
                    job.fail(name, outcome.error)
            update(done, len(due))
    return read


def _due_documents(job: Job, arrivals: list[tuple[Path, Arrival]], reread: bool) -> list[_Due]:
    """What is new or outdated; and, where a user names it again, what went wrong."""
    due: dict[str, _Due] = {}
    moved = []
    with job.workspace.database.read() as session:
        stored = {row.sha256: row for row in session.exec(select(Document).where(Document.media == "pdf"))}
        outdated = set(stored) if reread else _outdated(session, stored.values())
        for path, arrival in arrivals:
            known = stored.get(arrival.sha256)
            if known is None or known.sha256 in outdated or _worth_another_try(job, known):
                entry = due.setdefault(arrival.sha256, _Due(arrival.sha256))
                entry.names.append(str(path))
                entry.arrivals.append(arrival)
            else:
                job.report.unchanged += 1
                if not is_recorded(session, arrival):
                    moved.append(arrival)
    if moved:
        with job.workspace.database.write(changes_inputs=False) as session:
            for arrival in moved:
                record_arrival(session, arrival)
    for sha256, document in stored.items():
        if sha256 in outdated:
            due.setdefault(sha256, _Due(sha256, [document.name]))
    return list(due.values())


def _outdated(session: Session, documents: Iterable[Document]) -> set[str]:
    """Those last read by another version, or with other advice."""
    answered = receipts(session)
    return reports_to_teach(session) | {
        document.sha256
        for document in documents
        if document.extractor_version != VERSION
        or document.answers != answers_digest(answered.get(document.sha256, ()))
    }


def _advice(job: Job, due: _Due) -> Advice:
    """Notes on `due` what it was, for `_record` to store."""
    with job.workspace.database.read() as session:
        replies = replies_about(session, due.sha256)
        lessons = lessons_for(session, due.sha256)
        due.answers, due.lessons = answers_digest(replies), lessons_digest(lessons)
        return Advice(answers_of(replies), lessons)


def _worth_another_try(job: Job, document: Document) -> bool:
    """Higher limits, or OCR, may get it read this time."""
    return bool(document.error or (document.unread_pages and job.settings.ocr))


def _outcomes(job: Job, paths: list[Path], advice: Callable[[Path], Advice]) -> Iterator[Outcome]:
    if job.settings.dask_address:
        from flows.cluster import extract_on_cluster

        return extract_on_cluster(job, paths, advice)
    return extract_many(paths, jobs=job.settings.jobs, options=job.settings.read_options(), advice=advice)


def _record(job: Job, due: _Due, outcome: Outcome) -> None:
    with job.workspace.database.write(changes_inputs=outcome.extraction is not None) as session:
        for arrival in due.arrivals:
            record_arrival(session, arrival)
        document = session.get_one(Document, due.sha256)
        if document.media != "pdf":
            return  # an imported table, named by mistake
        document.error, document.extractor_version = outcome.error, VERSION
        document.answers, document.lessons = due.answers, due.lessons
        if outcome.extraction:
            _describe(document, outcome.extraction)
            replace_observations(session, document, [_rows(plan) for plan in outcome.extraction.plans])
        elif document.status != "read":  # an earlier reading outlives a failed one
            document.status = "failed"


def _describe(document: Document, extraction: Extraction) -> None:
    document.status, document.kind, document.pages = "read", extraction.kind, extraction.pages
    document.unread_pages, document.notices = extraction.unread_pages, extraction.notices


def _rows(plan: PlanFigures) -> ReadPlan:
    observations = [_observation(figure) for figure in plan.facts]
    grids = [asdict(grid) for grid in plan.grids]
    return ReadPlan(
        plan.name, plan.state, plan.system, observations, grids, plan.likely_pages, plan.in_passing
    )


def _observation(figure: ReadFigure) -> dict[str, Any]:
    row = asdict(figure)
    value = row.pop("value")
    return row | (
        {"number": None, "choice": value} if isinstance(value, str) else {"number": value, "choice": None}
    )
