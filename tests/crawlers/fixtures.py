"""Fixtures for tests that crawl. With them no setting names a site beyond loopback."""

import os
from contextlib import ExitStack

import pytest

from crawlers.messages import Order
from crawlers.process import run_spider
from crawlers.settings import CrawlSettings
from crawlers.settings import Site as StartPage
from tests.crawlers.server import Site

LOOPBACK_ONLY = {"registry_sites": False, "ppd_library": False, "delay_seconds": 0}


@pytest.fixture
def serve(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    for name, value in LOOPBACK_ONLY.items():
        monkeypatch.setenv(f"PENSIONPANEL_CRAWL_{name.upper()}", str(value))
    with ExitStack() as sites:
        yield lambda routes=None, **options: sites.enter_context(Site(routes, **options))


class Crawled:
    """What a spider told of one start page, with no database."""

    def __init__(self, url, site=None, **settings):
        order = Order("site", StartPage(url=url, **(site or {})), CrawlSettings(**LOOPBACK_ONLY | settings))
        *self.visits, self.ending = run_spider(order)
        self.files = {visit.body: visit for visit in self.visits if visit.body}
        problems = [visit.problem for visit in self.visits if visit.problem] + list(self.ending.problems)
        self.problems = {"/" + problem.address.split("/", 3)[3]: problem for problem in problems}
        self.kinds = {path: problem.kind for path, problem in self.problems.items()}
