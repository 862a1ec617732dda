"""Retries that wait: as long as the server asks, else longer each time."""

import asyncio
import time
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from scrapy import Request
from scrapy.crawler import Crawler
from scrapy.http import Response

from crawlers.addresses import site_of
from crawlers.content import is_cut_off, is_pdf
from crawlers.failures import is_passing
from crawlers.middlewares.base import Middleware, header
from crawlers.problems import FetchError

_PASSING_STATUSES = {408, 429, 500, 502, 503, 504, 520, 522, 524}


def retry_after(value: str, now: datetime) -> float | None:
    """The seconds that a Retry-After header asks for, as a number or as a date."""
    if value.isascii() and value.isdigit():
        return float(value)
    try:
        moment = parsedate_to_datetime(value)
    except (ValueError, OverflowError):
        return None
    return max(0.0, (moment.replace(tzinfo=moment.tzinfo or UTC) - now).total_seconds())


class RetryMiddleware(Middleware):
    """The wait holds for the whole host, and also after the last retry."""

    def __init__(self, crawler: Crawler) -> None:
        super().__init__(crawler)
        self._not_before: dict[str, float] = {}

    async def process_request(self, request: Request) -> None:
        wait = self._not_before.get(site_of(request.url), 0) - time.monotonic()
        if wait > self.order.settings.longest_wait_seconds:
            raise FetchError("blocked", f"the site asks us to come back in {wait / 60:,.0f} minutes")
        await asyncio.sleep(wait)

    def process_response(self, request: Request, response: Response) -> Request | Response:
        asked = retry_after(header(response.headers, "Retry-After"), datetime.now(UTC))
        if response.status in _PASSING_STATUSES or (response.status == 403 and asked is not None):
            return self._again(request, asked) or response
        if response.status == 200 and is_pdf(response.body) and is_cut_off(response.body):
            return self._again(request) or response
        return response

    def process_exception(self, request: Request, exception: Exception) -> Request | None:
        return self._again(request) if is_passing(exception) else None

    def _again(self, request: Request, asked: float | None = None) -> Request | None:
        settings, tries = self.order.settings, request.meta.get("tries", 0) + 1
        backoff = min(settings.delay_seconds * 2**tries, settings.longest_wait_seconds)
        self._not_before[site_of(request.url)] = time.monotonic() + max(backoff, asked or 0)
        if tries > settings.retries:
            return None
        return request.replace(meta=request.meta | {"tries": tries}, dont_filter=True)
