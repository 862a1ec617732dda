"""What the middlewares share."""

from typing import Self

from scrapy.crawler import Crawler
from scrapy.http import Headers

from crawlers.messages import Order


class Middleware:
    def __init__(self, crawler: Crawler) -> None:
        self.crawler = crawler
        self.order: Order = crawler.settings["ORDER"]

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> Self:
        return cls(crawler)


def header(headers: Headers, name: str) -> str:
    return (headers.get(name) or b"").decode("latin-1").replace("\0", "").strip()
