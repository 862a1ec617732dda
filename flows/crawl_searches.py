"""Where a plan's reports were last sought, and the likeliest reason why one was not found."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from sqlmodel import Session, col, or_, select

from actuarial.errors import InputError
from crawlers.addresses import site_of
from crawlers.settings import CrawlSettings
from crawlers.wording import words
from db.crawls import last_crawls, open_problems
from db.publications import Publications
from db.tables.crawls import Crawl, CrawledFile, CrawlProblem
from db.tables.documents import Document
from db.tables.observations import Section
from db.tables.plans import Plan
from identity import find_plan

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_KIND_WORDS = {
    "valuation": re.compile(r"valuation|actuar|\bavr?\b"),
    "annual_report": re.compile(r"acfr|cafr|annual|financial|audit"),
}
_HIDE_REPORTS = ("needs_browser", "browser_failed", "by_hand")


class Search(NamedTuple):
    page: str | None
    searched_on: date | None
    reason: str


class Searches:
    def __init__(self, session: Session, settings: CrawlSettings) -> None:
        self._settings = settings
        self._by_plan: dict[str, list[Crawl]] = defaultdict(list)
        self._by_site: dict[str, list[Crawl]] = defaultdict(list)
        self._problems: dict[str, list[CrawlProblem]] = defaultdict(list)
        self._unused = _unused_files(session)
        self._listed = set()
        merged = dict(session.exec(select(Plan.id, Plan.merged_into)).all())
        for crawl in last_crawls(session):
            self._by_site[site_of(crawl.start)].append(crawl)
            for plan_id in {*crawl.plan_ids, crawl.plan_id or ""}:
                self._by_plan[merged.get(plan_id) or plan_id].append(crawl)
        for problem in open_problems(session):
            self._problems[problem.start].append(problem)
        for site in settings.sites:
            with suppress(InputError):
                self._listed.add(site.plan and find_plan(session, site.plan).id)

    def crawls_for(self, plan_id: str) -> list[Crawl]:
        return self._by_plan.get(plan_id, [])

    def passes_over(self, plan: Plan) -> bool:
        """Whether crawls are made, and none can search this plan's site."""
        return bool(self._by_site) and not self._has_start(plan)

    def _has_start(self, plan: Plan) -> bool:
        return bool(plan.website) or plan.id in self._listed

    def last(
        self,
        plan: Plan,
        kind: str,
        family: Sequence[str],
        held: Sequence[Publications],
        years: Sequence[int],
        due_on: date,
    ) -> Search:
        """`held` has the reports of the overdue kind first."""
        crawls = [crawl for one in family for crawl in self.crawls_for(one)]
        crawls += [crawl for one in held for crawl in self._by_site.get(one.site or "", ())]
        if not crawls:
            if self._has_start(plan):
                return Search(
                    None, None, f"Its site was never crawled: `pensionpanel crawl --plan {plan.id}`."
                )
            return Search(None, None, "No start page is known: add one to crawl.sites.")
        library = site_of(self._settings.ppd_site)  # it lags the plans, and holds all their problems
        own = [crawl for crawl in crawls if site_of(crawl.start) != library]
        crawl = max(own or crawls, key=lambda crawl: crawl.active_at)
        site = site_of(crawl.start)
        pages = (one.page for one in held[:1] if one.site == site and one.page)
        page = next(pages, crawl.report_page or crawl.start)
        problems = [problem for one in own for problem in self._problems.get(one.start, ())]
        problems = [problem for problem in problems if not _is_of_another_kind(problem, kind)]
        problems.sort(key=lambda problem: problem.address == problem.start)  # of equals, the more exact
        problem = max(problems, key=lambda problem: _bearing(problem, page, years), default=None)
        if problem and problem.kind in ("needs_browser", "browser_failed"):
            page = problem.address
        bearing = _bearing(problem, page, years) if problem else 0
        unused = self._unused.get(site) if own else None
        if problem and bearing > (2 if unused else 0):
            reason = f"{problem.address}: {problem.cause}. {problem.advice}"
        elif unused:
            reason = unused
        elif crawl.finished_at is None:
            reason = "The crawl has not finished; the next one goes on with it."
        elif crawl.active_at.date() < due_on:
            reason = "The site has not been crawled since then."
        else:
            reason = "No such report was found there. It may be late, or on a page to add to crawl.sites."
        return Search(page, crawl.active_at.date(), reason)


def _is_of_another_kind(problem: CrawlProblem, kind: str) -> bool:
    said = words(unquote(problem.address.rpartition("/")[2]))
    kinds = {name for name, pattern in _KIND_WORDS.items() if pattern.search(said)}
    return bool(kinds) and kind not in kinds and problem.address != problem.start


def _bearing(problem: CrawlProblem, page: str, years: Sequence[int]) -> int:
    """How well a problem explains that a report is missing. A dead link to another year's does not."""
    named = set(map(int, _YEAR.findall(unquote(" ".join([*urlsplit(problem.address)[2:], problem.cause])))))
    if named.intersection(years):
        return 5
    is_of_site = problem.address == problem.start
    if (is_of_site and problem.is_failure) or (not is_of_site and problem.address == page):
        return 4
    if named and not is_of_site:
        return 0
    if problem.kind in _HIDE_REPORTS or problem.is_failure:
        return 3
    return 2 if is_of_site else int(problem.kind != "endless")


def _unused_files(session: Session) -> dict[str, str]:
    """By site: a sentence on a fetched file that may be the report, but counts for no plan."""
    doubtful = select(Section.document).where(Section.match == "doubtful")
    query = select(CrawledFile.site, Document.name, Document.status).join(Document)
    query = query.where(or_(Document.status != "read", col(Document.sha256).in_(doubtful)))
    states = {
        "failed": "could not be read",
        "read": "waits for `pensionpanel review` to settle its plan",
        "pending": "waits for `pensionpanel run`",
    }
    rows = sorted(
        session.exec(query.order_by(col(Document.added_at))), key=lambda row: list(states).index(row[2])
    )
    return {site: f"It may be {name}, which was fetched and {states[status]}." for site, name, status in rows}
