"""One start page: tells the spider what is known, and writes each of its steps in one transaction."""

import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import asdict, dataclass, field
from datetime import timedelta
from typing import NamedTuple

from pydantic import TypeAdapter, ValidationError
from sqlmodel import Session

from actuarial.errors import InputError
from crawlers.addresses import lasting, site_of
from crawlers.judging import POSSIBLE, START, seems_report
from crawlers.messages import Ending, File, Order, Step, Visit
from crawlers.problems import Problem
from crawlers.process import run_spider
from crawlers.settings import CrawlSettings
from db import crawls
from db.documents import Arrival, record_arrival
from db.tables.crawls import CrawledFile, CrawlProblem, CrawlStep
from db.tables.documents import Document
from db.workspace import Workspace
from flows.crawl_starts import Start

_STEP = TypeAdapter(Step)
_ETAG_STANDS_LONGER = 6  # times: it is better evidence, though often made of the date and the size


class Download(NamedTuple):
    name: str
    address: str
    sha256: str
    replaces: str | None  # the SHA-256 of the file that was at the address before


@dataclass(slots=True)
class CrawlReport:
    downloaded: list[Download] = field(default_factory=list)  # new to the workspace
    unchanged: int = 0  # files that the workspace already held
    pages: int = 0
    problems: list[CrawlProblem] = field(default_factory=list)  # without those that a user has dismissed

    def add(self, other: "CrawlReport") -> None:
        self.downloaded += other.downloaded
        self.unchanged += other.unchanged
        self.pages += other.pages
        self.problems += other.problems


def crawl_start(
    workspace: Workspace,
    settings: CrawlSettings,
    start: Start,
    stop: threading.Event,
    on_step: Callable[[Step], None],
) -> CrawlReport:
    recorder = _Recorder(workspace, start)
    # One crawl to a host at a time, from any process or machine.
    with workspace.exclusive(f"crawl/{recorder.host.replace(':', '_')}"):
        try:
            with closing(run_spider(recorder.begin(settings), stop)) as events:
                for event in events:
                    if isinstance(event, Visit):
                        recorder.visit(event)
                        on_step(event.step)
                    elif not stop.is_set():
                        recorder.end(event)
        except (InputError, OSError):
            raise  # of the workspace, so every site would meet it
        except Exception as error:  # one site's oddity must not stop the rest
            problem = Problem(start.site.url, "crashed", f"the crawl failed: {error!r}")
            recorder.end(Ending((problem,), complete=False))
    return recorder.report


class _Recorder:
    def __init__(self, workspace: Workspace, start: Start) -> None:
        self._workspace = workspace
        self._start = start
        self._url = start.site.url
        self.host = site_of(self._url)
        self.report = CrawlReport()
        self._report_page: Step | None = None

    def begin(self, settings: CrawlSettings) -> Order:
        with self._workspace.database.write(changes_inputs=False) as session:
            journal = crawls.begin_crawl(session, self._url, self._start.site.plan, self._start.plan_ids)
            files = crawls.crawled_files(session, self.host)
            self.report.problems += crawls.problems_met_so_far(session, self._url)
        try:
            steps = tuple(map(_STEP.validate_json, journal))
        except ValidationError:  # another version's journal; starting over loses nothing
            steps = ()
        for step in steps:
            self._weigh(step)
        known = {
            file.address: File(file.document, file.size, file.etag, file.last_modified)
            for file in files
            if self._can_stand(file, settings)
        }
        return Order(
            "library" if self._start.ppd_ids else "site",
            self._start.site,
            settings,
            self._start.ppd_ids,
            known,
            steps,
            self._start.hints,
        )

    def _weigh(self, step: Step) -> None:
        if step.outcome == "page" and step.link.role == "page":
            self._report_page = max(self._report_page or step, step, key=_promise)

    def _can_stand(self, file: CrawledFile, settings: CrawlSettings) -> bool:
        """If not, it is downloaded again. That also mends a lost or damaged copy."""
        days = settings.recheck_days * (_ETAG_STANDS_LONGER if file.etag else 1)
        is_recent = crawls.age(file.downloaded_at) / timedelta(days=1) < days
        return is_recent and not self._workspace.store.local_fault(file.document)

    def visit(self, visit: Visit) -> None:
        step, address = visit.step, lasting(visit.step.link.url)
        self._weigh(step)
        # The start's problems are settled at the end, and a page's after the browser has seen it.
        is_settled = address != self._url and not any(link.in_browser for link in step.found)
        if visit.body is not None:
            self._workspace.store.put(visit.body)
        with self._workspace.database.write(changes_inputs=False) as session:
            if visit.file:
                self._keep(session, visit, visit.file)
            if visit.problem:
                self._note(session, visit.problem)
            elif step.outcome != "failed" and is_settled:
                crawls.close_problem(session, address)
            content = _STEP.dump_json(step, exclude_defaults=True).decode()
            entry = CrawlStep(start=self._url, problem_at=address if visit.problem else None, content=content)
            crawls.add_step(session, entry, pages=step.outcome == "page", files=visit.file is not None)
        self.report.pages += step.outcome == "page"

    def end(self, ending: Ending) -> None:
        with self._workspace.database.write(changes_inputs=False) as session:
            if ending.complete:
                crawls.close_problems_not_met(session, self._url, [p.address for p in ending.problems])
            for problem in ending.problems:
                self._note(session, problem)
            if all(problem.kind != "crashed" for problem in ending.problems):
                crawls.finish_crawl(
                    session, self._url, self._report_page.landed if self._report_page else None
                )

    def _keep(self, session: Session, visit: Visit, file: File) -> None:
        address, landed = lasting(visit.step.link.url), visit.step.landed
        earlier = session.get(CrawledFile, (self.host, landed))
        if session.get(Document, file.sha256):
            self.report.unchanged += 1
        else:
            self.report.downloaded.append(
                Download(visit.name, address, file.sha256, earlier.document if earlier else None)
            )
        for place in dict.fromkeys((address, landed)):
            record_arrival(session, Arrival(file.sha256, visit.name, file.size, place))
        found_on = lasting(visit.step.link.referrer) or None
        if visit.body is None:
            if earlier:
                earlier.found_on = found_on
            return
        current = CrawledFile(
            site=self.host, address=landed, document=file.sha256, size=file.size, found_on=found_on
        )
        if not (earlier and _validators_wander(earlier, file)):
            current.etag, current.last_modified = file.etag, file.last_modified
        session.merge(current)

    def _note(self, session: Session, problem: Problem) -> None:
        row = CrawlProblem(
            **asdict(problem), advice=problem.advice, start=self._url, plan_id=self._start.site.plan
        )
        row = crawls.record_problem(session, row)
        if not row.dismissed:
            self.report.problems.append(row)


def _promise(step: Step) -> tuple[int, int]:
    """How much a page looks like the list of reports."""
    reports = sum(link.role == "file" and seems_report(link) for link in step.found)
    return reports, step.link.score if step.link.score < START else POSSIBLE


def _validators_wander(earlier: CrawledFile, file: File) -> bool:
    """Some servers date every response now. For them the size is the better evidence."""
    before = (earlier.etag, earlier.last_modified)
    return earlier.document == file.sha256 and any(before) and before != (file.etag, file.last_modified)
