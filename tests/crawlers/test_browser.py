"""A real Chromium, on sites that the tests serve on loopback."""

import sys
from concurrent.futures import ThreadPoolExecutor

import psutil

from crawlers.browser.controls import Shown, controls_of
from crawlers.browser.installation import why_no_browser
from crawlers.settings import CrawlSettings
from tests.crawlers import scripted_styles as styles
from tests.crawlers.fixtures import Crawled, needs_browser, spiders_of, stored
from tests.crawlers.scripted_styles import script
from tests.crawlers.server import Reply, page, pdf, pdf_bytes, redirect
from tests.flows.served import is_alive, wait_for


@needs_browser
def test_finds_every_report_once_and_touches_no_decoy(serve):
    """The sites are crawled at once, as most of the time goes in waiting for pages to come to rest."""
    groups = [
        (styles.drawn_list, styles.late_rows, styles.growing_list),
        (styles.year_picker, styles.year_tabs, styles.drawn_picker),
        (styles.wrapped_in_viewers, styles.saved_by_scripts, styles.empty_list),
        (styles.folder_app,),
    ]
    sites, other = [serve() for _ in groups], serve()
    labels = [
        {label for style in group for label in style(site, other)}
        for site, group in zip(sites, groups, strict=True)
    ]
    with ThreadPoolExecutor(len(sites)) as pool:
        crawls = list(pool.map(Crawled, [site.url for site in sites]))
    for site, wanted, crawled in zip(sites, labels, crawls, strict=True):
        found = [visit.body for visit in crawled.visits if visit.body and visit.body != pdf_bytes("chart")]
        assert sorted(found) == sorted(map(pdf_bytes, wanted))
        assert [path for path in site.paths() + other.paths() if "decoy" in path] == []
        assert site.paths().count("/viewer.css") <= 1
    assert [crawled.kinds for crawled in crawls] == [{}, {}, {"/empty": "no_reports"}, {}]


@needs_browser
def test_postbacks_give_each_year_s_files_and_a_second_crawl_knows_them(serve, cli, workspace):
    site = serve()
    labels = styles.postbacks(site, None)
    first = cli("crawl", "--url", site.url)
    assert stored(workspace) == set(map(pdf_bytes, {*labels, "chart"}))
    assert f"valuation-2022.pdf\t{site.url}/Reports.aspx#2022-Actuarial-valuation-Download" in first.out
    assert not any(b"decoy" in hit.body for hit in site.hits)

    site.routes["/store/acfr-2022.pdf"] = Reply(status=404)
    second = cli("crawl", "--url", site.url, "-v")
    assert (second.status, second.out) == (1, "")
    assert "downloaded" not in second.err and "4 unchanged" in second.err
    assert "#2022-Annual-report-Download: the site answered HTTP 404" in second.err


@needs_browser
def test_a_page_s_every_request_obeys_robots_the_guard_the_rate_and_the_size_limit(serve):
    inside = serve({"*": pdf("inside")})
    by_name = f"localhost:{inside.port}"  # a name that resolves to loopback, and not the start's host
    asking = f"""
        for (const to of ["/closed/a.pdf", "/hop.pdf", "/large.pdf", "http://{by_name}/fetched"]) fetch(to);
        for (const host of ["{by_name}", "127.0.0.1:{inside.port}"]) new WebSocket(`ws://${{host}}/socket`);
        navigator.sendBeacon("http://{by_name}/beacon");
        navigator.serviceWorker?.register("/service-worker.js");
        new Worker("/worker.js");
        window["op" + "en"]("http://{by_name}/popup");
        fetch("/own.pdf");
        URL.createObjectURL(new Blob(["%PDF-1.4", "x".repeat(200000), "%%EOF"]));
    """
    site = serve(
        {
            "/robots.txt": Reply(b"User-agent: *\nDisallow: /closed/\nCrawl-delay: 0.1"),
            "/": page(
                f'<link rel="prefetch" href="http://{by_name}/prefetched"><img src="http://{by_name}/picture">',
                '<script src="/closed/list.js"></script><script src="/asking.js"></script>',
                title="Valuations",
            ),
            "/asking.js": script(asking),
            "/worker.js": script(f'fetch("http://{by_name}/from-a-worker")'),
            "/hop.pdf": redirect(f"http://{by_name}/redirected"),
            "/large.pdf": pdf("x" * 200_000),
            "/own.pdf": pdf("own"),
        }
    )
    crawled = Crawled(site.url, file_megabytes=0.1, contact="office@university.example")
    assert inside.hits == []
    assert list(crawled.files) == [pdf_bytes("own")]
    assert not [path for path in site.paths() if path.startswith(("/closed", "/service"))]
    told = {"/closed/a.pdf": "robots", "/large.pdf": "too_large"}
    told |= dict.fromkeys(("/hop.pdf", "/fetched", "/popup"), "private_address")
    assert told.items() <= crawled.kinds.items()
    assert [kind for path, kind in crawled.kinds.items() if path.startswith("/#")] == ["too_large"]
    assert site.hits[-1].at - site.hits[0].at >= 0.1 * (len(site.hits) - 1)
    assert all("office@university.example" in hit.headers["User-Agent"] for hit in site.hits)


@needs_browser
def test_a_script_that_never_ends_is_told_and_a_killed_spider_leaves_no_browser(serve):
    browsers = []

    def kill(_hit):
        for spider in spiders_of(psutil.Process()):
            browsers.extend(spider.children(recursive=True))
            spider.kill()

    site = serve(
        {
            "/": page(("/stuck", "Valuations"), ("/next", "Annual reports")),
            "/stuck": page("<script>for (;;);</script>"),
            "/next": page('<script src="/list.js"></script>'),
            "/list.js": kill,
        }
    )
    crawled = Crawled(site.url, timeout_seconds=3)
    assert crawled.kinds == {"/stuck": "browser_failed", "/": "crashed"}
    assert len(browsers) > 2
    wait_for(lambda: not any(map(is_alive, browsers)), "the browser to end")


def test_without_a_browser_the_pages_that_seem_to_need_one_are_named(serve):
    site, other = serve(), serve()
    for style in (styles.drawn_list, styles.wrapped_in_viewers, styles.year_picker, styles.postbacks):
        style(site, other)
    crawled = Crawled(site.url, browser=False)
    viewers, lists = ["/doc/6", "/doc/7"], ["/valuations", "/reader?id=8", "/reports", "/Reports.aspx"]
    assert crawled.kinds == dict.fromkeys(viewers + lists, "needs_browser")
    assert [path for path, problem in crawled.problems.items() if problem.is_failure] == viewers
    assert other.hits == []

    styles.folder_app(other, None)
    cause = Crawled(other.url, chromium="/no/such/program").problems["/"].cause
    assert "the site seems to need a browser, but crawl.chromium = /no/such/program" in cause


def test_pages_that_show_their_reports_or_lead_to_them_need_no_browser(serve):
    counter = '<script src="/counter.js"></script>'
    years = '<select><option>2023</select><h3>2023</h3><a href="/a.pdf">Download</a>'
    site = serve(
        {
            "/": page(counter, ("/publications", "Publications"), ("/members", "Members")),
            "/members": page(counter),
            "/publications": page(counter, ("/valuations", "Valuations")),
            "/valuations": page(counter, years),
            "/a.pdf": pdf("a"),
        }
    )
    crawled = Crawled(site.url)
    assert list(crawled.files) == [pdf_bytes("a")]
    assert not any(visit.step.link.in_browser for visit in crawled.visits)


def test_a_pager_s_buttons_are_told_apart_and_known_again_on_the_next_page():
    def words_of(row, *labels):
        buttons = [(label, row, False) for label in labels]
        return [control.words for control in controls_of(0, buttons, [], Shown())]

    assert words_of("1 2 3", "2", "3") == ["2", "3"]
    assert words_of("2 3 4", "3") == ["3"]
    assert len(set(words_of("2023 Valuation ACFR", "Valuation", "ACFR"))) == 2


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "scrapy_playwright", None)
    assert why_no_browser(CrawlSettings()) == "the `browser` extra is not installed"
