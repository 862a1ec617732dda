"""Replies into the database and out of it."""

from collections import defaultdict
from collections.abc import Iterable

from sqlmodel import Session, select

from actuarial.wording import counted
from db.replies import store_reply
from db.tables.documents import Document
from db.tables.replies import StoredReply
from extractors.advice import Answer
from extractors.second_reader.answer_files import AnswerFile, answers_in
from extractors.second_reader.answers import as_json, read_answers
from extractors.second_reader.replies import Reply
from extractors.second_reader.requests import HASH_DIGITS
from flows.job import Job


def keep(session: Session, sha256: str, reply: Reply) -> None:
    figures = [as_json(answer) for answer in answers_in([reply])]
    store_reply(session, sha256, reply.request, reply.reader, figures, reply.fault)


def answers_of(stored: Iterable[StoredReply]) -> tuple[Answer, ...]:
    return answers_in(
        Reply(row.document, row.request, row.reader, tuple(read_answers(row.figures, row.reader)[0]))
        for row in stored
    )


def store_answer_file(job: Job, file: AnswerFile) -> None:
    for fault in file.faults:
        job.fail(job.answers, fault)
    strangers = set()
    with job.workspace.database.write(changes_inputs=False) as session:
        alike = defaultdict(list)
        for sha256 in session.exec(select(Document.sha256).where(Document.media == "pdf")):
            alike[sha256[:HASH_DIGITS]].append(sha256)
        for reply in file.replies:
            found = [
                sha256 for sha256 in alike[reply.report[:HASH_DIGITS]] if sha256.startswith(reply.report)
            ]
            if found:
                keep(session, found[0], reply)
            else:
                strangers.add(reply.report[:HASH_DIGITS])
    if strangers:
        job.report.warnings.append(
            f"{job.answers}: its answers about {counted(len(strangers), 'report')} were not stored, "
            f"as no PDF in the workspace has that hash (such as {min(strangers)[:12]}...)"
        )
