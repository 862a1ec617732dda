"""The loop that the spiders share: take the best link, say what came of it, take the next."""

from collections.abc import AsyncIterator, Callable, Iterable
from typing import Any

from scrapy import Request, Spider
from scrapy.http import Response
from twisted.python.failure import Failure

from actuarial.wording import counted
from crawlers import content
from crawlers.addresses import is_on_google_drive, lasting
from crawlers.failures import from_exception, from_response
from crawlers.frontier import Frontier
from crawlers.judging import LIKELY, START
from crawlers.messages import Ending, Link, Order, Step, Visit
from crawlers.middlewares.base import header
from crawlers.middlewares.conditional import ConditionalMiddleware
from crawlers.problems import FetchError, Problem
from crawlers.spiders.responses import described

REFUSALS_IN_A_ROW = 8


class ReportSpider(Spider):
    """A source gives `seeds` and `links`."""

    def __init__(self, order: Order, tell: Callable[[Visit | Ending], None], **options: Any) -> None:
        super().__init__(**options)
        self.order = order
        self._tell = tell
        self._frontier = Frontier(*self.budgets(), order.settings.browser_budget)
        self._refusals: list[FetchError] = []
        self._has_seen_site = self._start_has_problem = False

    def seeds(self) -> Iterable[Link]:
        raise NotImplementedError

    def links(self, link: Link, response: Response) -> Iterable[Link]:
        """The links worth taking from a response that is not a PDF."""
        raise NotImplementedError

    def budgets(self) -> tuple[int, int]:
        return self.order.site.page_budget or self.order.settings.page_budget, self.order.settings.file_budget

    def record(self, step: Step) -> None:
        self._frontier.record(step)
        self._has_seen_site |= step.outcome != "failed"

    def note(self, visit: Visit) -> None:
        self._tell(visit)
        self.record(visit.step)
        self._start_has_problem |= bool(visit.problem and visit.problem.address == self.order.site.url)

    def without_fetching(self, link: Link) -> Visit | None:
        """The outcome of a link that is not to be asked for."""
        if not is_on_google_drive(link.url):
            return None
        named = f'"{link.text}"' if link.text else "it"
        cause = f"{named} is on Google Drive, whose robots.txt forbids crawlers to download"
        problem = Problem(lasting(link.url), "by_hand", cause, is_failure=link.score >= LIKELY)
        return Visit(Step(link, "failed", link.url), problem)

    async def page_visit(self, link: Link, response: Response) -> Visit:
        return Visit(
            Step(link, "page", lasting(response.url), self._frontier.news(self.links(link, response)))
        )

    def no_reports(self) -> Problem:
        files = self._frontier.files
        others = f", only {counted(files, 'PDF')} that nothing names as one" if files else ""
        return Problem(self.order.site.url, "no_reports", f"no report was found{others}", is_failure=False)

    async def finish(self) -> None:
        """Before the ending is told, on which the process is killed."""

    async def start(self) -> AsyncIterator[Request]:
        self._frontier.add(self.seeds())
        for step in self.order.steps:
            self.record(step)
        for request in await self._next():
            yield request

    async def _next(self) -> list[Request]:
        if len(self._refusals) >= REFUSALS_IN_A_ROW:  # a closed corner of the site, or all of it?
            start = next(iter(self.seeds())).url
            return [Request(start, self._on_second_look, errback=self._on_second_look, dont_filter=True)]
        while link := self._frontier.take():
            if visit := self.without_fetching(link):
                self.note(visit)
                continue
            request = Request(
                link.url,
                self._on_response,
                errback=self._on_error,
                headers={"Referer": link.referrer} if link.referrer else None,
                cb_kwargs={"link": link},
                dont_filter=True,
            )
            return [request]
        return await self._end(Ending(tuple(self._shortfalls()), complete=self._has_seen_site))

    async def _end(self, ending: Ending) -> list[Request]:
        await self.finish()
        self._tell(ending)
        return []

    async def _on_second_look(self, answer: Response | Failure) -> list[Request]:
        if (
            isinstance(answer, Response)
            and answer.status in (200, 304)
            and not content.is_challenge(answer.body)
        ):
            self._refusals.clear()
            return await self._next()
        last = self._refusals[-1]
        cause = f"{len(self._refusals)} requests in a row failed, so the rest were left: {last}"
        return await self._end(Ending((Problem(self.order.site.url, last.kind, cause),), complete=False))

    def _shortfalls(self) -> list[Problem]:
        start = self.order.site.url
        problems = list(self._frontier.shortfalls(start))
        is_told = self._start_has_problem or any(problem.address == start for problem in problems)
        if self._has_seen_site and not self._frontier.reports and not is_told:
            problems.append(self.no_reports())
        return problems

    async def _on_response(self, response: Response, link: Link) -> list[Request]:
        try:
            visit = self.file_visit(link, response)
            if not visit and (response.status != 200 or content.is_challenge(response.body)):
                raise from_response(response)
            visit = visit or await self.page_visit(link, response)
            self._refusals.clear()
        except FetchError as error:
            visit = self.failed(link, error)
        except Exception as error:  # one odd page must not end the crawl
            visit = self.failed(link, FetchError("crashed", f"the spider failed on it: {error!r}"))
        self.note(visit)
        return await self._next()

    async def _on_error(self, failure: Failure) -> list[Request]:
        link = failure.request.cb_kwargs["link"]  # type: ignore[attr-defined]
        self.note(self.failed(link, from_exception(failure.value or Exception(), self.order.settings)))
        return await self._next()

    def file_visit(self, link: Link, response: Response) -> Visit | None:
        """None if the response is not a PDF."""
        # The request's address keeps the fragment that tells a form's files apart.
        landed = lasting((response.request or response).url)
        conditional = self.crawler.get_downloader_middleware(ConditionalMiddleware)
        assert conditional
        if response.status == 304 and landed in conditional.known:
            return Visit(Step(link, "unchanged", landed), file=conditional.known[landed])
        if response.status != 200 or not content.is_pdf(response.body):
            return None
        file = conditional.known[landed] = described(response)
        disposition = header(response.headers, "Content-Disposition")
        name = content.file_name(disposition, (landed, link.url), link.text)
        return Visit(Step(link, "downloaded", landed), file=file, name=name, body=response.body)

    def failed(self, link: Link, error: FetchError) -> Visit:
        """Every site has dead links and closed corners: only those that may cost a report are told."""
        if error.kind in ("blocked", "unreachable"):
            self._refusals.append(error)
        is_failure = link.score >= START or link.role == "file"
        is_notable = link.score >= LIKELY and link.role != "sitemap" and (link.referrer or link.in_browser)
        problem = None
        if is_failure or is_notable or error.kind in ("private_address", "crashed"):
            problem = Problem(lasting(link.url), error.kind, str(error), is_failure)
        return Visit(Step(link, "failed", link.url), problem)
