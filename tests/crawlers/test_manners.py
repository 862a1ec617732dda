import os
import subprocess
import sys
from datetime import UTC, datetime
from itertools import pairwise

import psutil
import pytest

from crawlers.middlewares.retry import retry_after
from crawlers.process import OFFLINE
from tests.crawlers.fixtures import Crawled, spiders_of
from tests.crawlers.server import Reply, page, pdf, pdf_bytes


def _gaps(hits):
    return [later.at - earlier.at for earlier, later in pairwise(hits)]


def test_robots_txt_is_obeyed_and_the_crawler_says_who_it_is_and_listens_on_no_port(serve):
    listening = []

    def report(_hit):
        for child in spiders_of(psutil.Process()):
            listening.append([c for c in child.net_connections("all") if c.status == psutil.CONN_LISTEN])
        return pdf("open")

    robots = b"\xef\xbb\xbfUser-agent: pensionpanel\nDisallow: /closed/\nCrawl-delay: 0.3\n"
    robots += b"\nUser-agent: *\nDisallow:"
    home = page(("/closed/acfr.pdf", "ACFR"), ("/closed/staff", "Staff"), ("/valuation.pdf", "Valuation"))
    site = serve({"/robots.txt": Reply(robots), "/": home, "/valuation.pdf": report})
    crawled = Crawled(site.url, contact="office@university.example")
    assert crawled.kinds == {"/closed/acfr.pdf": "robots"}
    assert not [path for path in site.paths() if path.startswith("/closed")]
    assert site.hits[-1].at - site.hits[0].at >= 0.3 * (len(site.hits) - 1)
    assert all(hit.headers["User-Agent"].startswith("pensionpanel") for hit in site.hits)
    assert all("office@university.example" in hit.headers["User-Agent"] for hit in site.hits)
    assert listening == [[]]


def test_nothing_is_fetched_while_robots_txt_is_out_of_order(serve):
    site = serve({"/robots.txt": Reply(status=503), "/": page()})
    assert "robots.txt cannot be read" in Crawled(site.url).problems["/"].cause
    assert set(site.paths()) == {"/robots.txt"}


def test_retries_wait_as_long_as_asked_and_requests_keep_their_distance(serve):
    whole = pdf_bytes("at last")
    answers = [
        Reply(status=429, headers={"Retry-After": "1"}),
        pdf(whole, stop_after=20, sized=False),
        pdf(whole),
    ]
    site = serve({"/": page(("/valuation.pdf", "Valuation")), "/valuation.pdf": lambda hit: answers.pop(0)})
    crawled = Crawled(site.url, delay_seconds=0.2)
    assert list(crawled.files) == [whole]
    assert _gaps([hit for hit in site.hits if hit.path == "/valuation.pdf"])[0] >= 1
    assert site.hits[-1].at - site.hits[-3].at >= 0.2


def test_a_site_that_asks_for_a_long_wait_is_left_for_next_time(serve):
    busy = Reply(status=503, headers={"Retry-After": "7200"})
    site = serve({"/": page(("/a.pdf", "Valuation"), ("/b.pdf", "ACFR")), "/a.pdf": busy})
    assert "120 minutes" in Crawled(site.url).problems["/b.pdf"].cause
    assert site.paths() == ["/robots.txt", "/", "/a.pdf"]


@pytest.mark.parametrize(
    ("header", "seconds"),
    [
        ("120", 120),
        ("Mon, 01 Jan 2024 00:01:00 GMT", 60),
        ("Sun, 31 Dec 2023 00:00:00 GMT", 0),
        ("soon", None),
        ("", None),
    ],
)
def test_retry_after_is_seconds_or_a_date(header, seconds):
    assert retry_after(header, datetime(2024, 1, 1, tzinfo=UTC)) == seconds


def test_scrapy_has_no_address_to_fetch_the_public_suffix_list_from():
    code = "from scrapy.downloadermiddlewares.cookies import _split_domain as s; print(s.suffix_list_urls)"
    assert subprocess.check_output([sys.executable, "-c", code], env=os.environ | OFFLINE).strip() == b"()"


def test_the_settings_load_without_scrapy():
    code = "import sys, crawlers.settings, crawlers.ppd; print('scrapy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"
