"""The site spider, with a second look in a browser at report pages that show no reports."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from scrapy import Request
from scrapy.http import Response

from crawlers import judging, scripted
from crawlers.addresses import is_within, lasting
from crawlers.anchors import Anchor
from crawlers.browser.installation import why_no_browser
from crawlers.failures import from_exception, too_large
from crawlers.judging import LIKELY, NAMED_PAGE
from crawlers.messages import Link, Step, Visit
from crawlers.problems import FetchError, Problem
from crawlers.second_looks import SecondLooks, in_browser
from crawlers.spiders.responses import markup, not_a_pdf, page_anchors
from crawlers.spiders.site import SiteSpider

if TYPE_CHECKING:
    from crawlers.browser.chromium import Chromium
    from crawlers.browser.relay import Refusal


class BrowsingSpider(SiteSpider):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._chromium: Chromium | None = None
        self._second_looks = SecondLooks()
        self._scripts_and_styles: dict[str, Response] = {}
        self._wanted_browser = False

    @cached_property
    def _lack(self) -> str | None:
        return why_no_browser(self.order.settings)

    def record(self, step: Step) -> None:
        super().record(step)
        self._wanted_browser |= step.link.in_browser

    def from_page(self, link: Link, response: Response) -> list[Link]:
        root = markup(response)
        anchors = page_anchors(response, root)
        landed = replace(link, url=response.url)
        try:
            found = self.from_anchors(link, response, anchors)
        except FetchError:
            if scripted.looks_like_viewer(root):
                return [in_browser(replace(landed, role="file"), link.score)]
            raise
        if link.role == "file":
            return found
        return self._second_looks.added_to(landed, root, anchors, found, self._frontier.news(found))

    def without_fetching(self, link: Link) -> Visit | None:
        is_needless = link.score < LIKELY and link.role == "page" and self._frontier.reports
        if not link.in_browser or not (self._lack or is_needless):
            return super().without_fetching(link)
        if link.role == "page" and link.score < NAMED_PAGE:  # told at the end, if the site gave nothing
            return Visit(Step(link, "failed", link.url))
        return self.failed(link, FetchError("needs_browser", f"it seems to need a browser, but {self._lack}"))

    def no_reports(self) -> Problem:
        problem = super().no_reports()
        if self._lack and self._wanted_browser:
            cause = f"{problem.cause}; the site seems to need a browser, but {self._lack}"
            return replace(problem, kind="needs_browser", cause=cause)
        return problem

    async def page_visit(self, link: Link, response: Response) -> Visit:
        if not link.in_browser:
            return await super().page_visit(link, response)
        from crawlers.browser.chromium import Chromium
        from crawlers.browser.exploring import Explorer
        from crawlers.browser.relay import Relay

        self._chromium = self._chromium or Chromium(self.crawler, self.order.settings)
        self._browsed = link
        relay = Relay(response, self, self._scripts_and_styles)
        explorer = Explorer(relay, self.order.settings, is_viewer=link.role == "file")
        fault = None
        try:
            await self._chromium.explore(relay, explorer)
        except FetchError as error:
            fault = error  # what it showed until then still counts
        try:
            found = self.from_anchors(link, response, [*explorer.anchors, *relay.departures])
        except FetchError:  # a viewer that links to no file
            found = [Link(one.url, "file", link.score, link.text, link.url) for one in relay.departures[:1]]
        for refusal in relay.refusals:
            self._tell_refusal(refusal)
        if explorer.is_cut_short:
            fault = fault or FetchError("endless", "the browser could not try every year and button on it")
        news = self._frontier.news(found)
        if not (fault or relay.files or any(self._is_lead(link, new, news) for new in found)):
            fault = self._why_empty(link, response, relay.refusals)
        problem = Problem(lasting(link.url), fault.kind, str(fault), link.role == "file") if fault else None
        return Visit(Step(link, "page", lasting(response.url), news), problem)

    def _is_lead(self, page: Link, new: Link, news: tuple[Link, ...]) -> bool:
        """A chart or a policy beside an empty list is none."""
        if new.role == "file" or self._frontier.holds(new.url):
            return page.role == "file" or judging.seems_report(new)
        return new in news and new.score >= LIKELY

    async def fetch(self, request: Request, words: str) -> Response | None:
        """For the page in the browser."""
        if self._frontier.holds(request.url):
            return None
        link = self._admitted(request.url, words)
        try:
            response = await self.crawler.engine.download_async(request)
        except Exception as error:
            raise from_exception(error, self.order.settings) from None
        if visit := self.file_visit(link, response):
            self.note(visit)
            return None
        return response

    def take(self, address: str, body: bytes, words: str) -> None:
        if self._frontier.holds(address):
            return
        link = self._admitted(address, words)
        if len(body) > self.order.settings.file_megabytes * 1e6:
            raise too_large(self.order.settings)
        if visit := self.file_visit(link, Response(address, body=body)):
            self.note(visit)

    def _admitted(self, url: str, words: str) -> Link:
        link = self._as_file(url, words)
        if self.is_skipped(Anchor(url)) or not self._frontier.admits(link):
            raise FetchError("budget", "the site's `skip` or crawl.file_budget leaves it out")
        return link

    def _as_file(self, url: str, words: str) -> Link:
        page = self._browsed
        if page.role == "file":
            return Link(url, "file", max(page.score, LIKELY), page.text, page.referrer or page.url)
        score = judging.file_score(Anchor(url, words), page.score) or LIKELY
        return Link(url, "file", max(score, LIKELY), words, page.url)

    def _tell_refusal(self, refusal: "Refusal") -> None:
        """A script that fails matters only if the page stays empty. A click that fails may cost a report."""
        error, is_pdf = refusal.error, judging.is_pdf_address(refusal.address)
        is_click = bool(refusal.words) and is_within(refusal.address, self._sites)
        is_broken_file = error.kind == "cut_off" or (error.kind == "too_large" and "#" in refusal.address)
        costs_report = is_pdf or is_broken_file or (is_click and "#" in refusal.address)
        if error.kind != "budget" and (costs_report or is_click or error.kind == "private_address"):
            problem = Problem(lasting(refusal.address), error.kind, str(error), costs_report)
            link = Link(refusal.address, "file" if costs_report else "page", LIKELY, refusal.words)
            self.note(Visit(Step(link, "failed", refusal.address), problem))

    def _why_empty(self, link: Link, response: Response, refusals: list["Refusal"]) -> FetchError | None:
        if refusals and (link.role == "file" or link.score >= NAMED_PAGE or not self._frontier.reports):
            first = refusals[0]
            return FetchError(first.error.kind, f"the page needs {lasting(first.address)}, and {first.error}")
        if link.role == "file":
            return not_a_pdf(response)
        if link.score >= NAMED_PAGE:
            return FetchError("no_reports", "it speaks of reports, but shows none even in a browser")
        return None

    async def finish(self) -> None:
        if self._chromium:
            await self._chromium.quit()
