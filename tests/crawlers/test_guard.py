"""Only the last test makes connections, and only to servers of its own on loopback."""

import asyncio
from types import SimpleNamespace

import pytest
from scrapy import Request
from scrapy.exceptions import CannotResolveHostError

from crawlers.guard import checked_addresses
from crawlers.messages import Order
from crawlers.middlewares.guard import GuardMiddleware, PinnedResolver
from crawlers.problems import FetchError
from crawlers.settings import CrawlSettings, Site
from tests.crawlers.fixtures import Crawled
from tests.crawlers.server import Reply, page, pdf, pdf_bytes, redirect, sitemap

PUBLIC = "93.184.216.34"
PRIVATE = [
    *(
        "10.0.0.7",
        "172.16.0.1",
        "192.168.1.1",
        "127.0.0.1",
        "169.254.10.10",
        "100.64.0.1",
        "0.0.0.0",
        "224.0.0.1",
    ),
    *("::1", "::", "fe80::1", "fd00::1", "fec0::1", "::ffff:10.0.0.7", "64:ff9b::a00:7", "2002:a00:7::"),
]


def no_dns(host):
    raise AssertionError(f"{host} was looked up")


@pytest.mark.parametrize("host", [*PRIVATE, "2130706433", "0x7f.1", "127.1", "012.0.0.7"])
def test_a_private_address_is_refused_however_it_is_written(host):
    with pytest.raises(FetchError, match="private or link-local"):
        checked_addresses(host, "plan.example", no_dns)


@pytest.mark.parametrize("address", PRIVATE)
def test_a_name_is_refused_if_any_of_its_addresses_is_private(address):
    with pytest.raises(FetchError, match=r"files\.example"):
        checked_addresses("files.example", "plan.example", lambda host: [PUBLIC, address])


def test_public_hosts_and_the_start_host_pass_but_not_its_neighbours():
    assert checked_addresses("files.example", "plan.example", lambda host: [PUBLIC]) == [PUBLIC]
    assert checked_addresses("intranet", "intranet", lambda host: ["10.0.0.7"]) == ["10.0.0.7"]
    assert checked_addresses("10.0.0.7", "10.0.0.7", no_dns) == ["10.0.0.7"]
    with pytest.raises(FetchError):
        checked_addresses("10.0.0.8", "10.0.0.7", no_dns)


@pytest.fixture
def admit(monkeypatch):
    """Passes a request through the middleware alone, with DNS answers from a table."""
    monkeypatch.setattr(PinnedResolver, "pinned", {})
    order = Order("site", Site(url="https://plan.example"), CrawlSettings())
    guard = GuardMiddleware(SimpleNamespace(settings={"ORDER": order}))

    def admit(url, dns, **meta):
        guard.resolve = lambda host: dns.get(host, [])
        asyncio.run(guard.process_request(Request(url, meta=meta)))

    return admit


def test_connections_go_to_the_checked_address_whatever_dns_says_later(admit):
    admit("https://files.example/a", {"files.example": [PUBLIC]})
    admit("https://FILES.example/b", {"files.example": ["10.0.0.7"]})
    resolver, answers = PinnedResolver(None, 10, 1), []
    for host in ("Files.example", "unchecked.example"):
        resolver.getHostByName(host).addCallbacks(answers.append, lambda failure: answers.append(None))
    assert answers == [PUBLIC, None]
    with pytest.raises(CannotResolveHostError):
        admit("https://unknown.example/", {})


def test_a_proxy_may_be_private_but_what_is_asked_of_it_may_not(admit):
    dns, proxy = {"proxy.example": ["10.0.0.1"], "inside.example": ["10.0.0.7"]}, "http://proxy.example:3128"
    admit("https://known-to-the-proxy.example/", dns, proxy=proxy)
    for url in ("https://inside.example/", "http://proxy.example/"):
        with pytest.raises(FetchError):
            admit(url, dns, proxy=proxy)


def test_links_frames_redirects_and_sitemaps_do_not_reach_another_private_host(serve):
    inside = serve({"*": pdf("inside")})
    by_name = f"http://localhost:{inside.port}"  # a name that resolves to loopback, and not the start's host
    site = serve(
        {
            "/robots.txt": Reply(f"Sitemap: {by_name}/map.xml\nSitemap: /own.xml".encode()),
            "/own.xml": sitemap(f"{by_name}/listed-valuation.pdf"),
            "/": page(
                (f"{by_name}/linked.pdf", "Valuation"),
                f'<iframe src="{by_name}/framed"></iframe>',
                ("/redirected.pdf", "Valuation"),
                ("/own.pdf", "Valuation"),
            ),
            "/redirected.pdf": redirect(f"{by_name}/target.pdf"),
            "/own.pdf": pdf("own"),
        }
    )
    crawled = Crawled(site.url)
    assert inside.hits == []
    assert list(crawled.files) == [pdf_bytes("own")]
    refused = ["/linked.pdf", "/framed", "/redirected.pdf", "/map.xml", "/listed-valuation.pdf"]
    assert crawled.kinds == dict.fromkeys(refused, "private_address")
