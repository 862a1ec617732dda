"""What the spiders make of a response."""

import hashlib

from lxml.html import HtmlElement
from scrapy.http import HtmlResponse, Response

from crawlers import content
from crawlers.addresses import absolute
from crawlers.anchors import Anchor, anchors
from crawlers.messages import File
from crawlers.middlewares.base import header
from crawlers.problems import FetchError

_LONGEST_PAGE = 20_000_000


def markup(response: Response) -> HtmlElement:
    """Servers mislabel pages, so anything with markup in it is read as one."""
    body = response.body[:_LONGEST_PAGE] if b"<" in response.body[:1024] else b"<html></html>"
    return HtmlResponse(response.url, headers=response.headers, body=body).selector.root


def page_anchors(response: Response, root: HtmlElement | None = None) -> list[Anchor]:
    return list(anchors(markup(response) if root is None else root, absolute(response.url) or response.url))


def not_a_pdf(response: Response) -> FetchError:
    stopped = "download_stopped" in response.flags
    sent = header(response.headers, "Content-Type") if stopped else content.describe(response.body)
    return FetchError("not_pdf", f"the site sent {sent} in place of a PDF")


def described(response: Response) -> File:
    body = response.body
    if content.is_cut_off(body):
        raise FetchError(
            "cut_off", f"the PDF is cut off: it stops after {len(body):,} bytes, before its end mark"
        )
    etag, modified = (header(response.headers, name) or None for name in ("ETag", "Last-Modified"))
    return File(hashlib.sha256(body).hexdigest(), len(body), etag, modified)
