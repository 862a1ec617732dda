"""Finds the reports on any plan's site, from its home page alone."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from urllib.parse import unquote, urlsplit

from lxml.etree import XMLSyntaxError
from scrapy.http import Response
from scrapy.utils.gz import gunzip, gzip_magic_number
from scrapy.utils.sitemap import Sitemap

from crawlers import judging
from crawlers.addresses import absolute, behind_viewer, is_within, site_of
from crawlers.anchors import Anchor
from crawlers.judging import LIKELY, NAMED, PLAIN, POSSIBLE, START
from crawlers.messages import Link, Step
from crawlers.middlewares.base import header
from crawlers.middlewares.robots import RobotsMiddleware
from crawlers.spiders.base import ReportSpider
from crawlers.spiders.responses import not_a_pdf, page_anchors

PAGES_AWAY = 2  # how far likely links are followed on other sites
_SITEMAP_SCORE = LIKELY - 1  # after the likely pages, and before the rest
_LONGEST_SITEMAP = 50_000_000  # the protocol's limit
_OFFERS_THE_FILE = re.compile(r"^(download|open|view|continue|click here|here)\b", re.IGNORECASE)


class SiteSpider(ReportSpider):
    name = "site"

    @cached_property
    def _sites(self) -> set[str]:
        return {site_of(address) for address in (self.order.site.url, *self.order.site.hosts)}

    @cached_property
    def _corners(self) -> tuple[str, ...]:
        """The folders of the start page and the hints. On a city's site, the plan's corner comes first."""
        paths = (urlsplit(address).path for address in (self.order.site.url, *self.order.hints))
        return tuple(filter(None, (re.sub(r"/([^/]*\.\w+)?$", "", path) for path in paths)))

    def seeds(self) -> Iterator[Link]:
        yield Link(self.order.site.url, "page", START)
        for hint in map(Anchor, self.order.hints):
            if judging.role_of(hint) == "page" and not self.is_skipped(hint):
                score = max(judging.page_score(hint, PLAIN) or 0, POSSIBLE)
                yield Link(hint.url, "page", score, rank=START - 1)

    def record(self, step: Step) -> None:
        super().record(step)
        if step.link.score >= START:
            self._sites.add(site_of(step.landed))

    def links(self, link: Link, response: Response) -> Iterable[Link]:
        if link.score >= START:
            self._sites.add(site_of(response.url))  # the plan may have moved
        if sitemap := _sitemap(response):
            return self._from_sitemap(link, response.url, *sitemap)
        if link.role == "sitemap":  # many sites answer any address with their home page
            return []
        found = self.from_page(link, response)
        is_home = link.score >= START and not _promises_pdf(link, response)
        return [*found, *self._sitemaps(response.url)] if is_home else found

    def from_page(self, link: Link, response: Response) -> list[Link]:
        return self.from_anchors(link, response, page_anchors(response))

    def from_anchors(self, link: Link, response: Response, anchors: Iterable[Anchor]) -> list[Link]:
        found = list(self._judged(link, response.url, anchors))
        if _promises_pdf(link, response):
            return self._from_preview(link, response, found)
        if link.role == "file":
            return self._from_preview(link, response, found, or_any=True)
        return [new for _, new in found]

    def is_skipped(self, anchor: Anchor) -> bool:
        return _matches(self.order.site.skip, anchor)

    def _from_preview(
        self, link: Link, response: Response, found: list[tuple[Anchor, Link]], *, or_any: bool = False
    ) -> list[Link]:
        """A page in place of a file is an error page, unless it shows or offers the file."""
        name = urlsplit(link.url).path.rpartition("/")[2]
        offered = [
            replace(new, role="file", score=min(link.score, NAMED), text=link.text)
            for anchor, new in found
            if new.url not in (link.url, response.url)
            and (anchor.embedded or _OFFERS_THE_FILE.match(anchor.text) or (name and name in new.url))
            and new.role == "file"
        ]
        if or_any and self._frontier.news(new for _, new in found if new.role == "file"):
            return [*offered, *(new for _, new in found)]
        if offered:
            return offered
        if or_any and link.score < LIKELY:
            return [new for _, new in found]
        raise not_a_pdf(response)

    def _sitemaps(self, home: str) -> Iterator[Link]:
        robots = self.crawler.get_downloader_middleware(RobotsMiddleware)
        assert robots
        for reference in robots.sitemaps(home) or ["/sitemap.xml", "/sitemap_index.xml"]:
            if url := absolute(reference, home):
                yield Link(url, "sitemap", _SITEMAP_SCORE, referrer=home)

    def _from_sitemap(self, link: Link, address: str, is_index: bool, entries: list[str]) -> Iterator[Link]:
        urls = filter(None, (absolute(entry, address) for entry in entries))
        if is_index:
            return (Link(url, "sitemap", _SITEMAP_SCORE, referrer=address) for url in urls)
        return (new for _, new in self._judged(link, address, map(Anchor, urls)))

    def _judged(self, link: Link, page: str, anchors: Iterable[Anchor]) -> Iterator[tuple[Anchor, Link]]:
        away = 0 if is_within(page, self._sites) else link.away + 1
        for anchor in anchors:
            shown = behind_viewer(anchor.url)
            anchor = replace(anchor, url=shown) if shown else anchor
            role = "file" if shown else judging.role_of(anchor)
            if role is None or self.is_skipped(anchor):
                continue
            if _matches(self.order.site.follow, anchor):
                score: int | None = NAMED
            elif role == "file":
                score = judging.file_score(anchor, link.score)
            else:
                score = self._page_score(anchor, link, away)
            if score is not None and (away == 0 or score >= LIKELY):
                yield anchor, Link(anchor.url, role, score, anchor.text, page, away)

    def _page_score(self, anchor: Anchor, link: Link, away: int) -> int | None:
        score = judging.page_score(anchor, link.score)
        if score is None:
            return None
        if not is_within(anchor.url, self._sites):
            least = POSSIBLE if anchor.embedded else LIKELY + 1
            return score if score >= least and away < PAGES_AWAY else None
        return score + 4 if urlsplit(anchor.url).path.startswith(self._corners) else score


def _promises_pdf(link: Link, response: Response) -> bool:
    return judging.is_pdf_address(link.url) or "pdf" in header(response.headers, "Content-Type").lower()


def _matches(pattern: str | None, anchor: Anchor) -> bool:
    return pattern is not None and any(
        re.search(pattern, text, re.IGNORECASE) for text in (unquote(anchor.url), anchor.text)
    )


def _sitemap(response: Response) -> tuple[bool, list[str]] | None:
    """Whether it is an index of sitemaps, and its entries."""
    try:
        body = (
            gunzip(response.body, max_size=_LONGEST_SITEMAP) if gzip_magic_number(response) else response.body
        )
        if not re.search(rb"<(\w+:)?(urlset|sitemapindex)\b", body[:4096]):
            return None
        sitemap = Sitemap(body.lstrip())
        return sitemap.type == "sitemapindex", [entry["loc"] for entry in sitemap]
    except (OSError, EOFError, ValueError, StopIteration, XMLSyntaxError):
        return None
