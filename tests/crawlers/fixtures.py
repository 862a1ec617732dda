"""Fixtures for tests that crawl. With them no setting names a site beyond loopback."""

import os
from contextlib import ExitStack

import pytest
from sqlmodel import select

from crawlers.browser.installation import why_no_browser
from crawlers.messages import Order
from crawlers.process import run_spider
from crawlers.settings import CrawlSettings
from crawlers.settings import Site as StartPage
from db.tables.documents import Document
from tests.crawlers.server import Site

LOOPBACK_ONLY = {"registry_sites": False, "ppd_library": False, "delay_seconds": 0}


@pytest.fixture
def serve(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    for name, value in LOOPBACK_ONLY.items():
        monkeypatch.setenv(f"PENSIONPANEL_CRAWL_{name.upper()}", str(value))
    with ExitStack() as sites:
        monkeypatch.setenv("PENSIONPANEL_CRAWL_PPD_SITE", sites.enter_context(Site()).url)
        yield lambda routes=None, **options: sites.enter_context(Site(routes, **options))


def stored(workspace):
    """The bytes of every document."""
    with workspace.database.read() as session:
        return {workspace.store.path(sha256).read_bytes() for sha256 in session.exec(select(Document.sha256))}


needs_browser = pytest.mark.skipif(
    bool(why_no_browser(CrawlSettings())), reason=f"needs a browser: {why_no_browser(CrawlSettings())}"
)


def spiders_of(process):
    return [child for child in process.children() if "crawlers.child" in " ".join(child.cmdline())]


class Crawled:
    """What a spider told of one start page, with no database."""

    def __init__(self, url, site=None, **settings):
        order = Order("site", StartPage(url=url, **(site or {})), CrawlSettings(**LOOPBACK_ONLY | settings))
        *self.visits, self.ending = run_spider(order)
        self.files = {visit.body: visit for visit in self.visits if visit.body}
        problems = [visit.problem for visit in self.visits if visit.problem] + list(self.ending.problems)
        self.problems = {"/" + problem.address.split("/", 3)[3]: problem for problem in problems}
        self.kinds = {path: problem.kind for path, problem in self.problems.items()}
