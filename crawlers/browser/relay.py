"""Makes a page's every request through Scrapy, so robots.txt, the guard, the rate and the size limit hold."""

import asyncio
import hashlib
import json
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol
from urllib.parse import quote, urldefrag, urlsplit

from playwright.async_api import Error as PlaywrightError
from playwright.async_api import Page, Route
from playwright.async_api import Request as PageRequest
from scrapy import Request
from scrapy.http import Response
from scrapy.http.request import NO_CALLBACK, VerboseCookie

from crawlers.addresses import lasting
from crawlers.anchors import Anchor
from crawlers.failures import from_response
from crawlers.problems import FetchError

MOST_REQUESTS = 500  # for one page, with all that is clicked on it

_LARGEST_PART = 20_000_000
_UNSEEN = ("image", "media", "font", "texttrack", "manifest", "ping", "eventsource")
_SHARED = ("script", "stylesheet")  # by a site's pages. PDF.js does not start without its style sheet
_TRACKERS = re.compile(
    r"(^|\.)(google-analytics\.com|analytics\.google\.com|googletagmanager\.com|doubleclick\.net|clarity\.ms"
    r"|facebook\.(net|com)|hotjar\.com|siteimproveanalytics\.(com|io)|youtube(-nocookie)?\.com|vimeo\.com)$"
)
_OURS_TO_SET = re.compile(r"cookie|host|user-agent|accept-encoding|content-length|range|if-.*|sec-.*|:.*")
_UNDONE = ("content-encoding", "content-length", "transfer-encoding")


class Fetcher(Protocol):
    """The spider's side."""

    async def fetch(self, request: Request, words: str) -> Response | None:
        """None if it was a PDF, which the spider has then taken. Raises FetchError."""

    def take(self, address: str, body: bytes, words: str) -> None:
        """A PDF that the page made itself. Raises FetchError."""


@dataclass(frozen=True, slots=True)
class Refusal:
    address: str
    error: FetchError
    words: str  # of the control that asked for it; empty if the page did


class Relay:
    def __init__(self, page: Response, fetcher: Fetcher, shared: dict[str, Response]) -> None:
        self.address = urldefrag(page.url).url
        self.words = ""  # of the control being tried
        self.departures: list[Anchor] = []  # where the page wanted to go: links for the spider
        self.refusals: list[Refusal] = []
        self.files = self.requests = 0
        self._first = page
        self._fetcher = fetcher
        self._ready: dict[str, Response] = {}  # each answers one navigation
        self._shared = shared  # lasts for the crawl, to spare the site
        self._turn = asyncio.Lock()
        self._answering: set[asyncio.Task[object]] = set()
        self._is_attached = False

    @property
    def is_busy(self) -> bool:
        return bool(self._answering)

    async def attach(self, page: Page) -> None:
        self._page, self._is_attached = page, True
        self.start_over()
        await page.context.route("**/*", self._on_request)  # the context's, so popups come here too

    def start_over(self) -> None:
        self._ready[self.address] = self._first

    async def detach(self) -> None:
        self._is_attached = False
        async with self._turn:  # a download that has begun is finished
            pass

    def take_made(self, body: bytes) -> None:
        """Like a form's file, it has no address of its own."""
        said = self.words or hashlib.sha256(body).hexdigest()[:12]
        address = f"{self.address}#{quote('-'.join(said.split()))}"
        try:
            self._fetcher.take(address, body, self.words)
            self.files += 1
        except FetchError as error:
            self.refusals.append(Refusal(address, error, self.words))

    async def _on_request(self, route: Route, asked: PageRequest) -> None:
        with suppress(PlaywrightError):  # the page has moved on
            if asked.resource_type in _UNSEEN or _TRACKERS.search(urlsplit(asked.url).hostname or ""):
                await route.fulfill(body="")
                return
            task = asyncio.current_task()
            assert task
            self._answering.add(task)
            try:
                await self._answer(route, asked)
            finally:
                self._answering.discard(task)

    async def _answer(self, route: Route, asked: PageRequest) -> None:
        address, is_navigation = urldefrag(asked.url).url, asked.is_navigation_request()
        is_shared = asked.resource_type in _SHARED
        kept = self._ready.pop(address, None) if is_navigation else None
        kept = self._shared.get(address) if is_shared else kept
        if kept is None and is_navigation and asked.method == "GET" and not _is_framed(asked):
            self.departures.append(Anchor(address, self.words, embedded=True))
        elif response := kept or await self._fetch(asked, address):
            has_room = sum(len(one.body) for one in self._shared.values()) < _LARGEST_PART
            if is_shared and has_room and response.status == 200:
                self._shared[address] = response
            await self._fulfil(route, response, address if is_navigation else None)
            return
        await route.fulfill(status=204)  # on which a browser stays where it is

    async def _fetch(self, asked: PageRequest, address: str) -> Response | None:
        words = self.words
        refusals = [] if asked.resource_type == "stylesheet" else self.refusals  # most pages do without
        if asked.method == "POST":
            address = f"{address}#{self._mark(asked, address)}"
        async with self._turn:
            self.requests += 1
            is_harmless = asked.method in ("GET", "HEAD", "POST") and address.startswith("http")
            if not (self._is_attached and is_harmless) or self.requests > MOST_REQUESTS:
                return None
            try:
                response = await self._fetcher.fetch(await self._request(asked, address), words)
            except FetchError as error:
                refusals.append(Refusal(address, error, words))
                return None
        if response is None:
            self.files += 1
        elif len(response.body) > _LARGEST_PART:
            cause = f"it is {len(response.body) / 1e6:,.0f} MB of something other than a PDF"
            refusals.append(Refusal(address, FetchError("not_pdf", cause), words))
            return None
        elif response.status >= 400:
            refusals.append(Refusal(address, from_response(response), words))
            return None if asked.is_navigation_request() else response
        return response

    def _mark(self, asked: PageRequest, address: str) -> str:
        """A form's files share one address, and several pages may share a form."""
        said = self.words or hashlib.sha256(asked.post_data_buffer or b"").hexdigest()[:12]
        page = urlsplit(lasting(self.address))
        where = "" if lasting(address) == page.geturl() else f"{page.path} {page.query}"
        return quote("-".join(f"{where} {said}".split()))

    async def _request(self, asked: PageRequest, address: str) -> Request:
        cookies = []
        for cookie in await self._page.context.cookies(address):  # scripts set some
            cookies.append(VerboseCookie(name=cookie["name"], value=cookie["value"], path=cookie["path"]))
            if cookie["domain"].startswith("."):
                cookies[-1]["domain"] = cookie["domain"]
        headers = {name: text for name, text in asked.headers.items() if not _OURS_TO_SET.fullmatch(name)}
        return Request(address, NO_CALLBACK, asked.method, headers, asked.post_data_buffer, cookies)

    async def _fulfil(self, route: Route, response: Response, navigated_to: str | None) -> None:
        landed = urldefrag(response.url).url
        if navigated_to not in (None, landed):
            # Playwright does not route a redirect, and the page's links are relative to where it landed.
            self._ready[landed] = response
            jump = json.dumps(landed).replace("<", "\\u003c")
            await route.fulfill(content_type="text/html", body=f"<script>location.replace({jump})</script>")
            return
        headers = {
            name.decode("latin-1").lower(): b"\n".join(values).decode("latin-1")
            for name, values in response.headers.items()
        }
        headers = {
            name: text if name == "set-cookie" else text.replace("\n", ", ")
            for name, text in headers.items()
            if name not in _UNDONE
        }
        await route.fulfill(status=response.status, headers=headers, body=response.body)


def _is_framed(asked: PageRequest) -> bool:
    try:
        return asked.frame.parent_frame is not None
    except PlaywrightError:  # a popup's first request comes before its frame
        return False
