"""robots.txt as RFC 9309 has it, with Crawl-delay. Scrapy's own middleware crawls on if it is unreadable."""

import asyncio
import time
from urllib.parse import urljoin

from protego import Protego
from scrapy import Request
from scrapy.crawler import Crawler
from scrapy.http.request import NO_CALLBACK

from crawlers.failures import from_exception, from_response
from crawlers.middlewares.base import Middleware
from crawlers.problems import FetchError
from crawlers.settings import ROBOT_NAME


class RobotsMiddleware(Middleware):
    def __init__(self, crawler: Crawler) -> None:
        super().__init__(crawler)
        self._rules: dict[str, Protego | FetchError] = {}
        self._last_request: dict[str, float] = {}

    def sitemaps(self, url: str) -> list[str]:
        rules = self._rules.get(urljoin(url, "/robots.txt"))
        return list(rules.sitemaps) if isinstance(rules, Protego) else []

    async def process_request(self, request: Request) -> None:
        if request.meta.get("dont_obey_robotstxt"):
            return
        address = urljoin(request.url, "/robots.txt")
        if address not in self._rules:
            self._rules[address] = await self._fetch(address)
            self._last_request[address] = time.monotonic()
        rules = self._rules[address]
        if isinstance(rules, FetchError):
            raise FetchError(rules.kind, str(rules))
        if not rules.can_fetch(request.url, ROBOT_NAME):
            raise FetchError("robots", f"{address} forbids it")
        delay = rules.crawl_delay(ROBOT_NAME) or 0
        if delay > self.order.settings.longest_wait_seconds:
            raise FetchError("robots", f"{address} asks for {delay:g} s between requests")
        await asyncio.sleep(self._last_request[address] + delay - time.monotonic())
        self._last_request[address] = time.monotonic()

    async def _fetch(self, address: str) -> Protego | FetchError:
        request = Request(address, NO_CALLBACK, meta={"dont_obey_robotstxt": True})
        try:
            response = await self.crawler.engine.download_async(request)
        except Exception as error:
            return from_exception(error, self.order.settings)
        if response.status >= 500 or response.status == 429:
            failure = from_response(response)
            return FetchError(failure.kind, f"robots.txt cannot be read: {failure}")
        return Protego.parse(response.body.decode("utf-8-sig", "ignore") if response.status == 200 else "")
