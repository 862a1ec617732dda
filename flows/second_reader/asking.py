"""The stage that asks the second reader about the reports that it has not yet answered for."""

import threading
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from contextvars import copy_context
from functools import partial
from pathlib import Path
from queue import SimpleQueue

from actuarial.errors import InputError
from actuarial.wording import counted
from db.errors import StorageError
from extractors.second_reader.replies import Reply
from extractors.second_reader.requests import cost_in_words
from flows.extracting import read_due
from flows.job import Job
from flows.second_reader.client import Client, EndpointError, TimedOut
from flows.second_reader.questions import Question, open_questions
from flows.second_reader.settings import SecondReaderSettings
from flows.second_reader.stored import keep

_MOST_TIMEOUTS = 5  # in a row, before the endpoint counts as down

_Outcome = tuple[Question, Reply | Exception]


def ask(job: Job, settings: SecondReaderSettings) -> None:
    """Whatever goes wrong with the endpoint is a failure of the run's, and the built-in result stands."""
    # A second run waits here, then finds the first one's questions answered.
    with job.workspace.exclusive("ask"):
        if questions := open_questions(job, settings):
            cost = cost_in_words([(question.sha256, question.request) for question in questions])
            job.say(f"Sending to {settings.model} at {settings.url}: {cost}.")
            try:
                _send_all(job, questions, settings)
            except EndpointError as error:
                job.fail(f"the second reader at {settings.url}", error)
    _read_with_the_answers(job)


def _read_with_the_answers(job: Job) -> None:
    """A report that this run has already read counts once, though it was then named by its path."""
    before, job.report.read = job.report.read, []
    read_due(job, [])
    counted_already = {Path(name).name for name in before}
    job.report.read = sorted(before + [name for name in job.report.read if name not in counted_already])


def _send_all(job: Job, questions: Sequence[Question], settings: SecondReaderSettings) -> None:
    stop = threading.Event()
    fatal: Exception | None = None
    answered = timeouts = 0
    with closing(Client(settings)) as client, job.progress("Asking the second reader") as update:
        update(0, len(questions))
        outcomes = _outcomes(job, client, questions, settings.concurrency, stop)
        for done, (question, outcome) in enumerate(outcomes, 1):
            timeouts = timeouts + 1 if isinstance(outcome, TimedOut) else 0
            if isinstance(outcome, Reply):
                answered += 1
                _note(job, question, outcome)
            elif _ends_the_asking(outcome):
                fatal = fatal or outcome
            else:
                job.fail(question.subject, outcome)
            if timeouts >= _MOST_TIMEOUTS:
                fatal = fatal or EndpointError(f"{timeouts} requests in a row got no reply in time")
                stop.set()
            update(done, len(questions))
    if isinstance(fatal, EndpointError):
        left = counted(len(questions) - answered, "request")
        raise EndpointError(f"{fatal}. What was answered is kept, and the next run sends the {left} left")
    if fatal:
        raise fatal


def _ends_the_asking(error: Exception) -> bool:
    return isinstance(error, EndpointError | StorageError) or not isinstance(error, InputError)


def _note(job: Job, question: Question, reply: Reply) -> None:
    if reply.fault:
        job.fail(question.subject, reply.complaint)
    elif reply.complaint:
        job.report.warnings.append(f"{question.subject}: {reply.complaint}")


def _outcomes(
    job: Job, client: Client, questions: Sequence[Question], concurrency: int, stop: threading.Event
) -> Iterator[_Outcome]:
    """As they finish. The threads are daemons, so that Ctrl-C need not wait for a slow model."""
    waiting = deque(questions)
    finished: SimpleQueue[_Outcome | None] = SimpleQueue()

    def work() -> None:
        while not stop.is_set():
            try:
                question = waiting.popleft()
            except IndexError:
                break
            try:
                finished.put((question, _ask_and_keep(job, client, question)))
            except Exception as error:
                if _ends_the_asking(error):
                    stop.set()
                finished.put((question, error))
        finished.put(None)

    threads = min(concurrency, len(questions))
    for _ in range(threads):  # each with the context by which Prefect knows the flow that it is in
        threading.Thread(target=copy_context().run, args=(work,), daemon=True).start()
    try:
        for _ in range(threads):
            yield from iter(finished.get, None)
    finally:
        stop.set()


def _ask_and_keep(job: Job, client: Client, question: Question) -> Reply:
    """Two tasks, so that a retry of the storing is not paid for."""
    subject = f"{question.file} {question.request.name.partition('-')[2]}"
    reply = job.engine.task(
        "ask-second-reader", subject, partial(client.ask, question.sha256, question.request)
    )
    job.engine.task("store-reply", subject, partial(_keep, job, reply))
    return reply


def _keep(job: Job, reply: Reply) -> None:
    with job.workspace.database.write(changes_inputs=False) as session:
        keep(session, reply.report, reply)
