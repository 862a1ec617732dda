"""Fetches one table from an API, with the manners and the guard of any crawl."""

from collections.abc import AsyncIterator, Callable
from typing import Any

from scrapy import Request, Spider
from scrapy.http import Response
from twisted.python.failure import Failure

from crawlers.failures import from_exception, from_response
from crawlers.judging import START
from crawlers.messages import Ending, Link, Order, Step, Visit
from crawlers.problems import FetchError, Problem


class TableSpider(Spider):
    name = "table"

    def __init__(self, order: Order, tell: Callable[[Visit | Ending], None], **options: Any) -> None:
        super().__init__(**options)
        self._order = order
        self._tell = tell

    async def start(self) -> AsyncIterator[Request]:
        # robots.txt is for crawlers. This is one request, for a user, to an interface meant for programs.
        yield Request(
            self._order.site.url,
            self._on_response,
            errback=self._on_error,
            dont_filter=True,
            meta={"dont_obey_robotstxt": True},
        )

    def _on_response(self, response: Response) -> None:
        if response.status != 200:
            self._fail(from_response(response))
            return
        step = Step(Link(self._order.site.url, "file", START), "downloaded", response.url)
        self._tell(Visit(step, body=response.body))
        self._tell(Ending((), complete=True))

    def _on_error(self, failure: Failure) -> None:
        self._fail(from_exception(failure.value or Exception(), self._order.settings))

    def _fail(self, error: FetchError) -> None:
        self._tell(Ending((Problem(self._order.site.url, error.kind, str(error)),), complete=False))
