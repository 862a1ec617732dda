"""The process that crawls one start page: a pickled order in, pickled events out."""

import os
import pickle
import signal
import sys
import threading
from typing import Any

from scrapy.crawler import CrawlerProcess

from crawlers.messages import Ending, Order, Visit
from crawlers.spiders.browsing import BrowsingSpider
from crawlers.spiders.library import LibrarySpider
from crawlers.spiders.table import TableSpider

_SPIDERS = {spider.name: spider for spider in (BrowsingSpider, LibrarySpider, TableSpider)}


def scrapy_settings(order: Order) -> dict[str, Any]:
    settings = order.settings
    handler = "crawlers.middlewares.handler.WatchfulHandler"
    return {
        "ORDER": order,
        "USER_AGENT": settings.user_agent,
        "AUTOTHROTTLE_ENABLED": True,
        "AUTOTHROTTLE_START_DELAY": settings.delay_seconds,
        "AUTOTHROTTLE_MAX_DELAY": max(60, settings.delay_seconds),
        "DOWNLOAD_DELAY": settings.delay_seconds,
        "DOWNLOAD_DELAY_JITTER": 0,
        "DOWNLOAD_MAXSIZE": max(1, round(settings.file_megabytes * 1e6)),
        "DOWNLOAD_WARNSIZE": 0,
        "DOWNLOAD_TIMEOUT": max(3600, settings.timeout_seconds),  # the handler ends a silence much sooner
        "DOWNLOAD_VERIFY_CERTIFICATES": settings.verify_certificates,
        "DOWNLOAD_HANDLERS_BASE": {"http": handler, "https": handler},  # no file:, ftp: or s3:
        "TWISTED_DNS_RESOLVER": "crawlers.middlewares.guard.PinnedResolver",
        "DOWNLOADER_MIDDLEWARES": {
            "crawlers.middlewares.robots.RobotsMiddleware": 100,
            "crawlers.middlewares.retry.RetryMiddleware": 550,
            "crawlers.middlewares.conditional.ConditionalMiddleware": 650,  # sees responses before redirects
            "crawlers.middlewares.guard.GuardMiddleware": 800,  # after the proxy is chosen
        },
        "RETRY_ENABLED": False,
        "METAREFRESH_ENABLED": False,  # followed as links: some pages only reload themselves
        "REDIRECT_MAX_TIMES": 10,
        "HTTPERROR_ALLOW_ALL": True,
        "URLLENGTH_LIMIT": 0,
        # Of the extensions, two open ports: the telnet console and remote control.
        "EXTENSIONS_BASE": {"scrapy.extensions.throttle.AutoThrottle": 0},
        "LOG_LEVEL": "ERROR",
    }


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    events = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library's prints must not land among the events

    def tell(event: Visit | Ending) -> None:
        pickle.dump(event, events)
        events.flush()

    order: Order = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    process = CrawlerProcess(scrapy_settings(order))
    process.crawl(_SPIDERS[order.spider], order=order, tell=tell)
    process.start(install_signal_handlers=False)


def _die_with_parent() -> None:
    os.read(0, 1)  # returns only when the pipe closes
    os._exit(1)
