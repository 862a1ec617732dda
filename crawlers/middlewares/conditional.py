"""Asks whether a stored file has changed instead of downloading it. An unchanged one comes back as 304."""

from scrapy import Request, signals
from scrapy.crawler import Crawler
from scrapy.exceptions import StopDownload
from scrapy.http import Headers, Response

from crawlers.addresses import lasting
from crawlers.messages import File
from crawlers.middlewares.base import Middleware, header


def is_unchanged(file: File, headers: Headers) -> bool:
    """By the best evidence that the server gave when the file was stored."""
    length = "" if header(headers, "Content-Encoding") else header(headers, "Content-Length")
    if length not in ("", str(file.size)):
        return False
    if file.etag:
        return header(headers, "ETag") == file.etag
    if file.last_modified:
        return header(headers, "Last-Modified") == file.last_modified
    return bool(length)


class ConditionalMiddleware(Middleware):
    """Works on each hop of a redirect, so one file's validators are never sent for another."""

    def __init__(self, crawler: Crawler) -> None:
        super().__init__(crawler)
        self.known = dict(self.order.known)
        crawler.signals.connect(self._stop_if_unchanged, signals.headers_received)

    def process_request(self, request: Request) -> Request | None:
        file = self.known.get(lasting(request.url))
        request.headers.pop("If-None-Match", None)
        request.headers.pop("If-Modified-Since", None)
        if file is None or request.method != "GET":
            return None
        if file.etag:
            request.headers["If-None-Match"] = file.etag.encode("latin-1")
        elif request.meta.get("probed") != request.url:
            # Not If-Modified-Since, to which a server says "unchanged" of any file with an older date.
            return request.replace(method="HEAD", meta=request.meta | {"probed": request.url})
        elif file.last_modified and request.meta.get("refuses_head"):
            request.headers["If-Modified-Since"] = file.last_modified.encode("latin-1")
        return None

    def process_response(self, request: Request, response: Response) -> Request | Response:
        if response.status == 200 and self._is_unchanged(request, response.headers):
            return Response(response.url, status=304)
        if request.method != "HEAD":
            return response
        return request.replace(method="GET", meta=request.meta | {"refuses_head": response.status >= 400})

    def process_exception(self, request: Request, exception: Exception) -> Request | None:
        return request.replace(method="GET") if request.method == "HEAD" else None

    def _stop_if_unchanged(self, headers: Headers, request: Request) -> None:
        """For servers that ignore conditions, or HEAD."""
        if request.method != "HEAD" and "Location" not in headers and self._is_unchanged(request, headers):
            raise StopDownload(fail=False)

    def _is_unchanged(self, request: Request, headers: Headers) -> bool:
        file = self.known.get(lasting(request.url))
        return file is not None and is_unchanged(file, headers)
