"""Downloads that may take long but may not fall silent, and that stop as soon as they prove useless."""

import asyncio
from contextlib import suppress

from scrapy import Request, signals
from scrapy.core.downloader.handlers.http11 import HTTP11DownloadHandler
from scrapy.crawler import Crawler
from scrapy.exceptions import StopDownload
from scrapy.http import Headers, Response

from crawlers.middlewares.base import header

_USELESS_TYPES = ("video/", "audio/", "image/", "font/", "application/zip", "application/vnd.")


class WatchfulHandler(HTTP11DownloadHandler):
    """Scrapy's own timeout covers a whole download: too short for a report or too long for a hang."""

    def __init__(self, crawler: Crawler) -> None:
        super().__init__(crawler)
        self._patience: float = crawler.settings["ORDER"].settings.timeout_seconds
        self._timers: dict[Request, asyncio.Timeout] = {}
        crawler.signals.connect(self._on_headers, signals.headers_received)
        crawler.signals.connect(self._on_progress, signals.bytes_received)

    async def download_request(self, request: Request) -> Response:
        try:
            async with asyncio.timeout(self._patience) as self._timers[request]:
                return await super().download_request(request)
        finally:
            del self._timers[request]

    def _on_headers(self, headers: Headers, request: Request) -> None:
        self._on_progress(request)
        if header(headers, "Content-Type").lower().startswith(_USELESS_TYPES):
            raise StopDownload(fail=False)

    def _on_progress(self, request: Request) -> None:
        with suppress(KeyError, RuntimeError):  # another handler's request, or one that has just timed out
            self._timers[request].reschedule(asyncio.get_running_loop().time() + self._patience)
