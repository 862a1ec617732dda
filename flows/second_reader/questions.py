"""Which requests are still to be sent, within a run's cap."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from sqlmodel import Session, col, select

from actuarial.errors import InputError
from actuarial.needs import is_on_gasb_basis, unmet_needs
from actuarial.wording import counted, spans
from actuarial.years import fiscal_year
from db.replies import Receipt, receipts
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from extractors.batch import extract_many
from extractors.second_reader.requests import READ_PAGES, ReportToSend, Request, cover_a_report, requests_for
from flows.job import Job
from flows.second_reader.settings import SecondReaderSettings

MOST_TRIES = 3  # for a request whose replies are broken; each is paid for
_READ_AT_ONCE = 16  # reports, so that few are read in vain once the cap is reached


@dataclass(frozen=True, slots=True)
class Question:
    sha256: str
    file: str
    request: Request

    @property
    def subject(self) -> str:
        return f"{self.file}, second reader, pages {spans(self.request.pages)}"


def open_questions(job: Job, settings: SecondReaderSettings) -> list[Question]:
    """Whole reports only."""
    unanswered, known = _unanswered(job, settings)
    questions: list[Question] = []
    left = settings.run_tokens
    for done, (document, requests) in enumerate(_requests(job, unanswered, settings)):
        own = _still_to_send(job, document, requests, known.get(document.sha256, []))
        tokens = sum(request.tokens for request in own)
        if tokens > settings.run_tokens:
            job.report.warnings.append(
                f"{document.name}: not sent to the second reader, as its {tokens:,} tokens alone are over "
                f"run_tokens = {settings.run_tokens:,}"
            )
        elif tokens > left:
            job.report.warnings.append(
                f"the second reader stopped at run_tokens = {settings.run_tokens:,}; up to "
                f"{counted(len(unanswered) - done, 'report')} will be sent by later runs"
            )
            break
        else:
            left -= tokens
            questions += [Question(document.sha256, document.name, request) for request in own]
    return questions


def _unanswered(job: Job, settings: SecondReaderSettings) -> tuple[list[Document], dict[str, list[Receipt]]]:
    """The newest first, with the model's replies so far. A new extractor is no reason to ask again."""
    with job.workspace.database.read() as session:
        known = {
            sha256: [one for one in found if _is_model(one.reader, settings.model)]
            for sha256, found in receipts(session).items()
        }
        query = select(Document).where(Document.media == "pdf", Document.status == "read")
        query = query.where(col(Document.error).is_(None))
        documents = session.exec(query.order_by(col(Document.added_at).desc(), col(Document.sha256))).all()
        due = [
            document
            for document in documents
            if not cover_a_report(_whole(known.get(document.sha256, ())))
            and not (settings.only_incomplete and _is_complete(session, document))
        ]
        session.expunge_all()
    return due, known


def _is_complete(session: Session, document: Document) -> bool:
    """It gave each of its plans every needed figure, and none was flagged."""
    sections = session.exec(select(Section).where(Section.document == document.sha256)).all()
    for section in sections:
        figures = session.exec(select(Observation).where(Observation.section_id == section.id)).all()
        fields = {figure.field for figure in figures if fiscal_year(figure.date) == section.year}
        gasb = is_on_gasb_basis(document.kind, section.year or 0, fields)
        if unmet_needs(fields, gasb=gasb) or any(figure.status == "flagged" for figure in figures):
            return False
    return bool(sections)


def _is_model(reader: str, model: str) -> bool:
    """A batch's output names the dated version of the model that was asked."""
    return re.fullmatch(rf"{re.escape(model)}(?:-\d{{4}}-?\d\d-?\d\d)?", reader) is not None


def _whole(replies: Sequence[Receipt]) -> set[str]:
    return {reply.request for reply in replies if not reply.fault}


def _still_to_send(
    job: Job, document: Document, requests: Sequence[Request], replies: Sequence[Receipt]
) -> list[Request]:
    given_up = {reply.request: reply.fault for reply in replies if reply.fault and reply.tries >= MOST_TRIES}
    for request in requests:
        if request.name in given_up:
            subject = Question(document.sha256, document.name, request).subject
            job.report.warnings.append(
                f"{subject}: it is not asked again after {MOST_TRIES} tries: {given_up[request.name]}"
            )
    return [request for request in requests if request.name not in given_up.keys() | _whole(replies)]


def _requests(
    job: Job, documents: Sequence[Document], settings: SecondReaderSettings
) -> Iterator[tuple[Document, list[Request]]]:
    options = job.settings.read_options()
    for start in range(0, len(documents), _READ_AT_ONCE):
        by_path: dict[Path, Document] = {}
        for document in documents[start : start + _READ_AT_ONCE]:
            try:
                by_path[job.workspace.store.path(document.sha256)] = document
            except InputError as error:
                job.fail(document.name, error)
        found = extract_many(by_path, jobs=job.settings.jobs, options=options, reader=READ_PAGES)
        outcomes = {outcome.path: outcome for outcome in found}
        for path, document in by_path.items():
            if isinstance(report := outcomes[path].extraction, ReportToSend):
                yield document, requests_for(report, settings.context_tokens, settings.report_tokens)
            else:
                job.fail(document.name, outcomes[path].error)
