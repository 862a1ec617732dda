"""Whether a browser can be had. Importing this module does not import Playwright."""

import shutil
from importlib.util import find_spec
from pathlib import Path

from crawlers.settings import CrawlSettings

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


def find_chromium(settings: CrawlSettings) -> str | None:
    names = [str(Path(settings.chromium).expanduser())] if settings.chromium else _NAMES
    return next(filter(None, map(shutil.which, names)), None)


def why_no_browser(settings: CrawlSettings) -> str | None:
    if not settings.browser:
        return "crawl.browser is off"
    if not find_spec("scrapy_playwright"):
        return "the `browser` extra is not installed"
    if find_chromium(settings):
        return None
    if settings.chromium:
        return f"crawl.chromium = {settings.chromium} is not a program"
    return "no Chromium is on the PATH"
