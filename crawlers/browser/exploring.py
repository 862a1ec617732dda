"""Works through a page as a visitor would: lets it draw, then tries each year, tab and download."""

import asyncio
import time
from base64 import b64decode
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import replace

from playwright.async_api import Error as PlaywrightError
from playwright.async_api import Page
from scrapy import Selector

from crawlers.addresses import behind_viewer
from crawlers.anchors import Anchor, anchors
from crawlers.browser.controls import Control, Purpose, Shown, controls_of
from crawlers.browser.relay import MOST_REQUESTS, Relay
from crawlers.judging import role_of
from crawlers.settings import CrawlSettings

MOST_ACTIONS = 200

_POLL_SECONDS = 0.05
_QUIET_POLLS = 6  # counted, not timed, so that a loaded machine waits longer
_REACTION_POLLS = 30  # for a page that has not yet done anything
_RESTLESS_POLLS = 60  # for a page that never stops moving
_SECONDS_FOR_AN_EMPTY_PAGE = 8
_FRUITLESS_SCREENS = 8  # in a row, after which a page is scrolled no further
_LONGEST_PAGE = 20_000_000


class Explorer:
    def __init__(self, relay: Relay, settings: CrawlSettings, *, is_viewer: bool) -> None:
        self.anchors: dict[Anchor, None] = {}
        self.is_cut_short = False
        self._relay = relay
        self._patience = settings.timeout_seconds
        self._largest_file = round(settings.file_megabytes * 1e6)
        self._is_viewer = is_viewer  # of one file, so nothing else on it is of interest
        self._shown = Shown()
        self._path: list[Control] = []  # what changed the view since the page was loaded
        self._untried: dict[str, list[Control]] = {}  # by their words, with the path that showed each
        self._tried: set[str] = set()
        self._actions = 0
        self._screens: Counter[int] = Counter()  # scrolled past, by how much had been found

    @asynccontextmanager
    async def watchdog(self) -> AsyncIterator[None]:
        """A script that never ends would hold the crawl for ever. Starting Chromium is given more time."""
        async with asyncio.timeout(self._patience + 120) as self._deadline:
            yield

    async def explore(self, page: Page) -> None:
        self._page = page
        await self._settle()
        before = await self._state()
        await self._try_controls()
        for _ in range(_SECONDS_FOR_AN_EMPTY_PAGE):  # some draw after a pause, and viewers are slow to start
            if self._finds() or self._relay.departures or self.is_cut_short:
                break
            await asyncio.sleep(1)
            if self._relay.is_busy or await self._state() != before:
                await self._settle()
                before = await self._state()
                await self._try_controls()
        await page.goto("about:blank")  # scrapy-playwright waits for the page to be at rest

    async def _try_controls(self) -> None:
        while control := await self._next():
            self._tried.add(self._key(control))
            await self._use(control)

    async def _next(self) -> Control | None:
        while True:
            untried = [control for control in await self._look() if self._key(control) not in self._tried]
            for control in untried:
                if control.purpose is not Purpose.ONWARD:
                    self._untried.setdefault(control.words, list(self._path))
            if all(control.purpose is not Purpose.FETCH for control in untried) and await self._scroll():
                continue
            left = [words for words in self._untried if words not in self._tried]
            if not (untried or left) or (self._is_viewer and (self._relay.files or self._relay.departures)):
                return None
            if self._actions >= MOST_ACTIONS or self._relay.requests >= MOST_REQUESTS:
                self.is_cut_short = True
                return None
            if untried:
                return min(untried, key=lambda control: control.order)
            if hidden := await self._go_back_to(left[0]):
                return hidden
            self._tried.add(left[0])
            self.is_cut_short = True

    async def _scroll(self) -> bool:
        """Some lists grow only as their end comes into view."""
        found, has_moved = self._finds() + len(self._untried), False
        if self._is_viewer or self._screens[found] >= _FRUITLESS_SCREENS:
            return False
        for frame in self._page.frames:
            with suppress(PlaywrightError):
                has_moved |= await frame.evaluate("__pensionpanel.scroll()")
        if has_moved and self._actions >= MOST_ACTIONS:
            self.is_cut_short = True
            return False
        if has_moved:
            self._actions += 1
            self._screens[found] += 1
            await self._settle()
        return has_moved

    def _key(self, control: Control) -> str:
        """A button for more of a list is tried again for as long as it brings something."""
        is_repeated = control.purpose is Purpose.ONWARD and not control.label.isdigit()
        return f"{control.words} {self._finds() + len(self._untried)}" if is_repeated else control.words

    def _finds(self) -> int:
        return self._relay.files + sum(role_of(one) == "file" and not one.in_menu for one in self.anchors)

    async def _go_back_to(self, words: str) -> Control | None:
        """For a control that another has taken off the page, as a folder does its neighbours."""
        self._actions += 1
        self._shown, self._path, self._relay.words = Shown(), [], ""
        await self._page.goto("about:blank")
        self._relay.start_over()
        await self._page.goto(self._relay.address, wait_until="commit")
        await self._settle()
        for step in self._untried[words]:
            if control := await self._find(step.words):
                await self._use(control)
        return await self._find(words)

    async def _find(self, words: str) -> Control | None:
        return next((control for control in await self._look() if control.words == words), None)

    async def _use(self, control: Control) -> None:
        self._actions += 1
        self._relay.words = control.words
        before, taken = await self._state(), self._taken()
        with suppress(PlaywrightError, IndexError):  # it may unload its own frame
            frame = self._page.frames[control.frame]
            await frame.evaluate("at => __pensionpanel.use(at)", [control.index, control.option])
        await self._settle(before)
        await self._take_made()
        for popup in self._page.context.pages:
            if popup is not self._page:
                await popup.close()
        has_changed = self._taken() == taken and (await self._state())[0] != before[0]
        if has_changed or control.purpose is Purpose.OPTION:
            self._path.append(control)
        if has_changed and control.purpose is Purpose.YEAR:
            self._shown = self._shown._replace(year=control.label)
        elif has_changed and control.purpose is Purpose.TOPIC:
            self._shown = self._shown._replace(topic=control.label)

    def _taken(self) -> int:
        return self._relay.files + len(self._relay.departures)

    async def _take_made(self) -> None:
        for frame in self._page.frames:
            with suppress(PlaywrightError):
                taking = "most => __pensionpanel.takeMade(most)"
                for encoded in await frame.evaluate(taking, self._largest_file + 1):
                    self._relay.take_made(b64decode(encoded))

    async def _look(self) -> list[Control]:
        """Keeps the links now on show, and gives the controls."""
        await self._take_made()
        controls: list[Control] = []
        for number, frame in enumerate(self._page.frames):
            with suppress(PlaywrightError):  # an error page, or a frame that has just gone
                seen = await frame.evaluate("__pensionpanel.look()")
                address = frame.url if frame.url.startswith("http") else self._page.url
                found = anchors(Selector(text=seen["html"][:_LONGEST_PAGE], type="html").root, address)
                # A frame's own page has been seen here, so it is no lead for the spider.
                self.anchors |= dict.fromkeys(
                    replace(anchor, heading=anchor.heading or self._shown.topic)
                    for anchor in found
                    if not anchor.embedded or role_of(anchor) == "file" or behind_viewer(anchor.url)
                )
                controls += controls_of(number, seen["controls"], seen["pickers"], self._shown)
        return [control for control in controls if not self._is_viewer or control.purpose is Purpose.FETCH]

    async def _state(self) -> tuple[tuple[int | None, ...], int]:
        prints = []
        for frame in self._page.frames:
            try:
                prints.append(
                    await frame.evaluate("window.__pensionpanel ? __pensionpanel.fingerprint() : 0")
                )
            except PlaywrightError:
                if self._page.is_closed():
                    raise
                prints.append(None)
        self._deadline.reschedule(asyncio.get_running_loop().time() + self._patience)
        return tuple(prints), self._relay.requests + self._taken()

    async def _settle(self, before: object = None) -> None:
        """Until the page has moved on from `before` and come to rest."""
        last, quiet, polls, began = before, 0, 0, time.monotonic()
        while polls < _RESTLESS_POLLS:
            await asyncio.sleep(_POLL_SECONDS)
            if self._relay.is_busy and self._relay.requests < MOST_REQUESTS:
                self._deadline.reschedule(None)  # a download has limits of its own
                quiet, began = 0, time.monotonic()
                continue
            self._deadline.reschedule(asyncio.get_running_loop().time() + self._patience)
            state = await self._state()
            is_loading = None in state[0] and time.monotonic() - began < self._patience / 2
            quiet = quiet + 1 if state == last and not is_loading else 0
            last, polls = state, polls + (not is_loading)
            if quiet >= (_REACTION_POLLS if state == before else _QUIET_POLLS):
                return
