"""The loop that the spiders share: take the best link, say what came of it, take the next."""

import hashlib
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from typing import Any

from scrapy import Request, Spider
from scrapy.http import HtmlResponse, Response
from twisted.python.failure import Failure

from crawlers import content
from crawlers.addresses import absolute, lasting
from crawlers.anchors import Anchor, anchors
from crawlers.failures import from_exception, from_response
from crawlers.frontier import Frontier
from crawlers.judging import LIKELY, START
from crawlers.messages import Ending, File, Link, Order, Step, Visit
from crawlers.middlewares.base import header
from crawlers.middlewares.conditional import ConditionalMiddleware
from crawlers.problems import FetchError, Problem

REFUSALS_IN_A_ROW = 8
_LONGEST_PAGE = 20_000_000


class ReportSpider(Spider):
    """A source gives `seeds` and `links`."""

    def __init__(self, order: Order, tell: Callable[[Visit | Ending], None], **options: Any) -> None:
        super().__init__(**options)
        self.order = order
        self._tell = tell
        self._frontier = Frontier(*self.budgets())
        self._refusals: list[FetchError] = []
        self._has_seen_site = False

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

    async def start(self) -> AsyncIterator[Request]:
        self._frontier.add(self.seeds())
        for step in self.order.steps:
            self.record(step)
        for request in self._next():
            yield request

    def _next(self) -> Iterator[Request]:
        if len(self._refusals) >= REFUSALS_IN_A_ROW:  # a closed corner of the site, or all of it?
            start = next(iter(self.seeds())).url
            yield Request(start, self._on_second_look, errback=self._on_second_look, dont_filter=True)
        elif link := self._frontier.take():
            yield Request(
                link.url,
                self._on_response,
                errback=self._on_error,
                headers={"Referer": link.referrer} if link.referrer else None,
                cb_kwargs={"link": link},
                dont_filter=True,
            )
        else:
            self._tell(Ending(tuple(self._shortfalls()), complete=self._has_seen_site))

    def _on_second_look(self, answer: Response | Failure) -> Iterator[Request]:
        if (
            isinstance(answer, Response)
            and answer.status in (200, 304)
            and not content.is_challenge(answer.body)
        ):
            self._refusals.clear()
            yield from self._next()
        else:
            last = self._refusals[-1]
            cause = f"{len(self._refusals)} requests in a row failed, so the rest were left: {last}"
            self._tell(Ending((Problem(self.order.site.url, last.kind, cause),), complete=False))

    def _shortfalls(self) -> list[Problem]:
        start = self.order.site.url
        problems = list(self._frontier.shortfalls(start))
        if self._has_seen_site and not self._frontier.files and all(p.address != start for p in problems):
            problems.append(Problem(start, "no_reports", "no report was found", is_failure=False))
        return problems

    def _on_response(self, response: Response, link: Link) -> Iterator[Request]:
        try:
            visit = self._visit(link, response)
            self._refusals.clear()
        except FetchError as error:
            visit = self._failed(link, error)
        except Exception as error:  # one odd page must not end the crawl
            visit = self._failed(link, FetchError("crashed", f"the spider failed on it: {error!r}"))
        return self._go_on(visit)

    def _on_error(self, failure: Failure) -> Iterator[Request]:
        link = failure.request.cb_kwargs["link"]  # type: ignore[attr-defined]
        return self._go_on(
            self._failed(link, from_exception(failure.value or Exception(), self.order.settings))
        )

    def _go_on(self, visit: Visit) -> Iterator[Request]:
        self._tell(visit)
        self.record(visit.step)
        return self._next()

    def _visit(self, link: Link, response: Response) -> Visit:
        landed = lasting(response.url)
        conditional = self.crawler.get_downloader_middleware(ConditionalMiddleware)
        assert conditional
        if response.status == 304 and landed in conditional.known:
            return Visit(Step(link, "unchanged", landed), file=conditional.known[landed])
        if response.status != 200:
            raise from_response(response)
        if content.is_pdf(response.body):
            file = conditional.known[landed] = _described(response)
            name = content.file_name(
                header(response.headers, "Content-Disposition"), (landed, link.url), link.text
            )
            return Visit(Step(link, "downloaded", landed), file=file, name=name, body=response.body)
        if content.is_challenge(response.body):
            raise from_response(response)
        found = self._frontier.news(self.links(link, response))
        return Visit(Step(link, "page", landed, found))

    def _failed(self, link: Link, error: FetchError) -> Visit:
        """Every site has dead links and closed corners: only those that may cost a report are told."""
        if error.kind in ("blocked", "unreachable"):
            self._refusals.append(error)
        is_failure = link.score >= START or link.role == "file"
        is_notable = link.score >= LIKELY and link.role != "sitemap"
        problem = None
        if is_failure or is_notable or error.kind in ("private_address", "crashed"):
            problem = Problem(lasting(link.url), error.kind, str(error), is_failure)
        return Visit(Step(link, "failed", link.url), problem)


def page_anchors(response: Response) -> list[Anchor]:
    """Servers mislabel pages, so anything with markup in it is read as one."""
    if b"<" not in response.body[:1024]:
        return []
    page = HtmlResponse(response.url, headers=response.headers, body=response.body[:_LONGEST_PAGE])
    return list(anchors(page.selector.root, absolute(response.url) or response.url))


def not_a_pdf(response: Response) -> FetchError:
    stopped = "download_stopped" in response.flags
    sent = header(response.headers, "Content-Type") if stopped else content.describe(response.body)
    return FetchError("not_pdf", f"the site sent {sent} in place of a PDF")


def _described(response: Response) -> File:
    body = response.body
    if content.is_cut_off(body):
        raise FetchError(
            "cut_off", f"the PDF is cut off: it stops after {len(body):,} bytes, before its end mark"
        )
    etag, modified = (header(response.headers, name) or None for name in ("ETag", "Last-Modified"))
    return File(hashlib.sha256(body).hexdigest(), len(body), etag, modified)
