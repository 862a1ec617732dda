"""The crawler's memory: how far each crawl got, which files it holds, and what went wrong."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta

from sqlalchemy import delete
from sqlmodel import Session, col, select

from db.tables.base import now
from db.tables.crawls import Crawl, CrawledFile, CrawlProblem, CrawlStep

# Pages read longer ago may have gained reports since, so an older crawl starts over.
RESUMABLE_FOR = timedelta(days=2)


def open_problems(session: Session) -> Sequence[CrawlProblem]:
    """Failures first, then by plan."""
    problems = session.exec(select(CrawlProblem).where(~col(CrawlProblem.dismissed)))
    return sorted(
        problems, key=lambda problem: (not problem.is_failure, problem.plan_id or "", problem.address)
    )


def problems_met_so_far(session: Session, start: str) -> Sequence[CrawlProblem]:
    """By an unfinished crawl."""
    met = select(CrawlStep.problem_at).where(CrawlStep.start == start)
    query = select(CrawlProblem).where(col(CrawlProblem.address).in_(met), ~col(CrawlProblem.dismissed))
    return session.exec(query.order_by(col(CrawlProblem.address))).all()


def last_crawls(session: Session) -> Sequence[Crawl]:
    return session.exec(select(Crawl).order_by(col(Crawl.start))).all()


def age(moment: datetime) -> timedelta:
    return now() - moment


def begin_crawl(session: Session, start: str, plan_id: str | None, plan_ids: Sequence[str]) -> Sequence[str]:
    """The journal of the interrupted crawl that this one continues, if there is one."""
    crawl = session.get(Crawl, start) or Crawl(start=start)
    if crawl.finished_at or age(crawl.active_at) > RESUMABLE_FOR:
        _forget_steps(session, start)
        crawl.pages = crawl.files = 0
    crawl.plan_id, crawl.active_at, crawl.finished_at = plan_id, now(), None
    # A crawl for one plan searches for its neighbours too.
    crawl.plan_ids = sorted({*crawl.plan_ids, *plan_ids})
    session.add(crawl)
    return session.exec(
        select(CrawlStep.content).where(CrawlStep.start == start).order_by(col(CrawlStep.id))
    ).all()


def add_step(session: Session, step: CrawlStep, *, pages: int, files: int) -> None:
    crawl = session.get_one(Crawl, step.start)
    crawl.active_at, crawl.pages, crawl.files = now(), crawl.pages + pages, crawl.files + files
    session.add(step)


def close_problems_not_met(session: Session, start: str, also_met: Collection[str]) -> None:
    """After a whole crawl: a link that is no longer on the site is no longer a problem."""
    met = {*session.exec(select(CrawlStep.problem_at).where(CrawlStep.start == start)), *also_met}
    for problem in session.exec(select(CrawlProblem).where(CrawlProblem.start == start)).all():
        if problem.address not in met:
            session.delete(problem)


def finish_crawl(session: Session, start: str, report_page: str | None) -> None:
    _forget_steps(session, start)
    crawl = session.get_one(Crawl, start)
    crawl.finished_at, crawl.report_page = now(), report_page


def crawled_files(session: Session, site: str) -> Sequence[CrawledFile]:
    return session.exec(select(CrawledFile).where(CrawledFile.site == site)).all()


def record_problem(session: Session, problem: CrawlProblem) -> CrawlProblem:
    earlier = session.get(CrawlProblem, problem.address)
    if earlier and earlier.kind == problem.kind:
        problem.first_seen, problem.dismissed = earlier.first_seen, earlier.dismissed
    return session.merge(problem)


def close_problem(session: Session, address: str) -> None:
    session.exec(delete(CrawlProblem).where(col(CrawlProblem.address) == address))


def dismiss_problem(session: Session, address: str) -> bool:
    """False if there is no problem at the address."""
    problem = session.get(CrawlProblem, address)
    if problem:
        problem.dismissed = True
    return problem is not None


def _forget_steps(session: Session, start: str) -> None:
    session.exec(delete(CrawlStep).where(col(CrawlStep.start) == start))
