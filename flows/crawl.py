"""The crawl: several sites at once, each in a process of its own, so that one's failure harms no other."""

import contextvars
import threading
from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial

from crawlers.addresses import site_of
from crawlers.messages import Step
from db.workspace import Workspace
from flows.crawl_record import CrawlReport, crawl_start
from flows.crawl_starts import Start, start_pages
from flows.job import Job
from flows.settings import Settings
from identity.registry import load_registry


def crawl(
    workspace: Workspace, settings: Settings, *, plan: str | None = None, url: str | None = None
) -> CrawlReport:
    """Store the new reports of every plan, of one plan, or from one start page. They wait as `pending`."""
    job = Job(workspace, settings)
    return crawl_from(job, starts_for(job, plan, url))


def crawl_stage(job: Job) -> None:
    report = crawl_from(job, starts_for(job))
    job.report.downloaded += [download.address for download in report.downloaded]
    for problem in report.problems:
        if problem.is_failure:
            job.fail(problem.address, f"{problem.cause}. {problem.advice}")


def starts_for(job: Job, plan: str | None = None, url: str | None = None) -> list[Start]:
    database = job.workspace.database
    load_registry(database)
    with database.read() as session:
        return start_pages(session, job.settings.crawl, plan, url)


def crawl_from(
    job: Job, starts: Sequence[Start], on_step: Callable[[Step], None] = lambda step: None
) -> CrawlReport:
    by_host: dict[str, list[Start]] = defaultdict(list)
    for start in starts:
        by_host[site_of(start.site.url)].append(start)
    stop, total = threading.Event(), CrawlReport()

    def crawl_host(turns: list[Start]) -> CrawlReport:
        report = CrawlReport()
        for start in turns:
            if not stop.is_set():
                work = partial(crawl_start, job.workspace, job.settings.crawl, start, stop, on_step)
                report.add(job.engine.task("crawl-site", start.site.plan or start.site.url, work))
        return report

    with ThreadPoolExecutor(job.settings.crawl.sites_at_once) as pool, job.progress("Crawling") as update:
        try:
            # Each thread needs the context in which Prefect keeps the flow run.
            futures = [
                pool.submit(contextvars.copy_context().run, crawl_host, turns) for turns in by_host.values()
            ]
            update(0, len(futures))
            for done, future in enumerate(as_completed(futures), 1):
                total.add(future.result())
                update(done, len(futures))
        finally:
            stop.set()  # after Ctrl-C or a full disk
    return total
