"""Chromium through scrapy-playwright. It has no network of its own: the relay fetches for it."""

import asyncio
import os
from contextlib import suppress
from importlib.resources import files
from typing import Any

from playwright.async_api import BrowserContext, Page
from playwright.async_api import Error as PlaywrightError
from scrapy import Request
from scrapy.crawler import Crawler
from scrapy_playwright.handler import ScrapyPlaywrightDownloadHandler
from scrapy_playwright.page import PageMethod

from crawlers.browser.exploring import Explorer
from crawlers.browser.installation import find_chromium
from crawlers.browser.relay import Relay
from crawlers.problems import FetchError
from crawlers.settings import CrawlSettings

_FLAGS = (
    # No host can be reached, numeric ones included. That stops what routes do not see, such as WebSockets.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",  # its name in headless builds
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    "--disable-gpu",
    "--js-flags=--max-old-space-size=512",
)
_PREPARE = (files("crawlers") / "data" / "prepare.js").read_text("utf-8")
_CLOSING_SECONDS = 20


class Chromium(ScrapyPlaywrightDownloadHandler):  # type: ignore[misc]  # it has no types
    """Made when a page first needs it, and called beside Scrapy's downloader, which the relay needs free."""

    def __init__(self, crawler: Crawler, settings: CrawlSettings) -> None:
        super().__init__(crawler)
        self._settings = settings
        self._is_started = False
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium has no sandbox for root
        self.config.launch_options = {
            "executable_path": find_chromium(settings),
            "args": list(_FLAGS),
            "chromium_sandbox": settings.browser_sandbox and not is_root,
        }
        self.config.navigation_timeout_ms = max(settings.timeout_seconds, 30) * 1000

    async def explore(self, relay: Relay, explorer: Explorer) -> None:
        """Each page has a context of its own, so nothing that it started outlives it."""
        contexts: list[BrowserContext] = []

        async def prepare(page: Page, _request: Request) -> None:
            contexts.append(page.context)
            await page.unroute_all()  # scrapy-playwright's own route would let Chromium fetch
            await page.context.add_init_script(_PREPARE)
            await relay.attach(page)

        meta: dict[str, Any] = {
            "playwright": True,
            "playwright_context": relay.address,
            "playwright_context_kwargs": {
                "user_agent": self._settings.user_agent,
                "service_workers": "block",
                "accept_downloads": False,
                "viewport": {"width": 1280, "height": 2000},  # tall, for less scrolling
            },
            "playwright_page_init_callback": prepare,
            "playwright_page_goto_kwargs": {"wait_until": "commit"},
            "playwright_page_methods": [PageMethod(explorer.explore)],
        }
        try:
            if not self._is_started:
                await self._launch()
                self._is_started = True
            async with explorer.watchdog():
                await self.download_request(Request(relay.address, meta=meta))
        except TimeoutError:
            limit = f"timeout_seconds = {self._settings.timeout_seconds:g}"
            raise FetchError("browser_failed", f"the page kept the browser busy for {limit}") from None
        except PlaywrightError as error:
            doing = "failed on it" if contexts else "did not start"
            cause = error.message.strip().partition("\n")[0]
            raise FetchError("browser_failed", f"the browser {doing}: {cause}") from None
        finally:
            await relay.detach()
            for context in contexts:
                with suppress(PlaywrightError, TimeoutError):
                    await asyncio.wait_for(context.close(), _CLOSING_SECONDS)

    async def quit(self) -> None:
        with suppress(PlaywrightError, TimeoutError):
            await asyncio.wait_for(self.close(), _CLOSING_SECONDS)
