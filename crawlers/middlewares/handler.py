"""Downloads that may take long but may not fall silent, and that stop as soon as they prove useless."""

import asyncio
from contextlib import suppress

from scrapy import Request, signals
from scrapy.core.downloader.handlers.http11 import HTTP11DownloadHandler
from scrapy.crawler import Crawler
from scrapy.exceptions import StopDownload
from scrapy.http import Headers, Response

from crawlers.content import TELLING_BYTES, is_pdf
from crawlers.middlewares.base import header

# No page has these types, though a PDF may: its first bytes tell.
_BINARY_TYPES = ("video/", "audio/", "image/", "font/", "application/zip", "application/vnd.")


class WatchfulHandler(HTTP11DownloadHandler):
    """Scrapy's own timeout covers a whole download: too short for a report or too long for a hang."""

    def __init__(self, crawler: Crawler) -> None:
        super().__init__(crawler)
        self._patience: float = crawler.settings["ORDER"].settings.timeout_seconds
        self._timers: dict[Request, asyncio.Timeout] = {}
        self._beginnings: dict[Request, bytes] = {}
        crawler.signals.connect(self._on_headers, signals.headers_received)
        crawler.signals.connect(self._on_bytes, signals.bytes_received)

    async def download_request(self, request: Request) -> Response:
        try:
            async with asyncio.timeout(self._patience) as self._timers[request]:
                return await super().download_request(request)
        finally:
            del self._timers[request]
            self._beginnings.pop(request, None)

    def _on_headers(self, headers: Headers, request: Request) -> None:
        self._on_progress(request)
        media = header(headers, "Content-Type").lower()
        is_readable = not header(headers, "Content-Encoding")
        if request in self._timers and is_readable and media.startswith(_BINARY_TYPES) and "+" not in media:
            self._beginnings[request] = b""

    def _on_bytes(self, data: bytes, request: Request) -> None:
        self._on_progress(request)
        if request in self._beginnings:
            self._beginnings[request] += data
            if len(self._beginnings[request]) >= TELLING_BYTES and not is_pdf(self._beginnings.pop(request)):
                raise StopDownload(fail=False)

    def _on_progress(self, request: Request) -> None:
        with suppress(KeyError, RuntimeError):  # another handler's request, or one that has just timed out
            self._timers[request].reschedule(asyncio.get_running_loop().time() + self._patience)
