import asyncio

import pytest
from scrapy.http import HtmlResponse

from crawlers.judging import LIKELY
from crawlers.messages import Link, Order, Step
from crawlers.settings import CrawlSettings, Site
from crawlers.spiders.site import SiteSpider
from tests.crawlers.fixtures import Crawled
from tests.crawlers.server import page, pdf, pdf_bytes
from tests.crawlers.styles import STYLES, calendar, civicplus


@pytest.mark.parametrize("style", STYLES)
def test_finds_every_report_once_and_no_decoy(serve, style):
    site, other = serve(), serve()
    labels = style(site, other)
    crawled = Crawled(site.url)
    assert sorted(visit.body for visit in crawled.visits if visit.body) == sorted(map(pdf_bytes, labels))
    assert [path for path in site.paths() + other.paths() if "decoy" in path] == []
    assert crawled.problems == {}
    assert all(visit.name.endswith(".pdf") and "\\" not in visit.name for visit in crawled.files.values())


def test_likely_links_come_first_and_the_budget_holds(serve):
    site = serve()
    labels = civicplus(site, None)
    crawled = Crawled(site.url, page_budget=7)
    assert set(crawled.files) == set(map(pdf_bytes, labels))
    assert sum(visit.step.link.role != "file" for visit in crawled.visits) == 7
    assert "page_budget = 7" in crawled.problems["/"].cause
    assert not crawled.problems["/"].is_failure


def test_an_endless_calendar_is_left_and_told(serve):
    site = serve(
        {
            "/": page(("/calendar", "Calendar"), ("/loop/", "Members"), ("/news", "News")),
            "/calendar": calendar,
            "/news": page(("/valuation.pdf", "The valuation is out")),
            "/valuation.pdf": pdf("valuation"),
            "*": lambda hit: page(("again/", "Members")) if hit.path.startswith("/loop") else None,
        }
    )
    crawled = Crawled(site.url)
    assert list(crawled.files) == [pdf_bytes("valuation")]
    assert set(crawled.kinds.values()) == {"endless"}
    assert {path[:5] for path in crawled.kinds} == {"/cale", "/loop"}
    assert len(site.hits) < 70


def test_a_line_of_data_tames_an_odd_site(serve):
    other = serve({"/plain": page(("/b.pdf", "b")), "/b.pdf": pdf("b")})
    links = [("/a.pdf", "Board packet"), ("/old/valuation.pdf", "Valuation"), (f"{other.url}/plain", "Annex")]
    site = serve({"/": page(*links), "/a.pdf": pdf("a")})
    crawled = Crawled(site.url, {"follow": "board packet", "skip": "/old/", "hosts": [other.url]})
    assert set(crawled.files) == {pdf_bytes("a"), pdf_bytes("b")}
    assert "/old/valuation.pdf" not in site.paths()


def test_a_site_with_no_reports_is_told(serve):
    assert Crawled(serve({"/": page("Please enable JavaScript.")}).url).kinds == {"/": "no_reports"}


def test_another_pdf_does_not_hide_that_no_report_was_found(serve):
    routes = {"/": page(("/about", "Publications")), "/about": page(("/chart.pdf", "Who is who"))}
    crawled = Crawled(serve(routes | {"/chart.pdf": pdf("chart")}).url)
    assert crawled.problems["/"].cause == "no report was found, only 1 PDF that nothing names as one"


def test_a_report_on_google_drive_is_listed_under_its_link_and_never_asked_for():
    """No engine runs here, so no request could leave."""
    home, told = Link("https://plan.example/", "page", LIKELY), []
    shown = page(
        ("https://drive.google.com/file/d/A-1/view?usp=sharing", "2023 Valuation"),
        ("https://drive.google.com/uc?export=download&id=B_2", "ACFR"),
        ("https://drive.google.com/drive/folders/C3", "Earlier valuations"),
        ("https://drive.google.com/file/d/D4/view", "Newsletter"),
    )
    site, settings = Site(url=home.url), CrawlSettings()
    found = SiteSpider(Order("site", site, settings), print).links(
        home, HtmlResponse(home.url, body=shown.body)
    )
    steps = (Step(home, "page", home.url, tuple(found)),)

    async def requests():
        return [
            request
            async for request in SiteSpider(Order("site", site, settings, steps=steps), told.append).start()
        ]

    assert asyncio.run(requests()) == []
    problems = [visit.problem for visit in told[:-1]]
    assert [problem.address.removeprefix("https://drive.google.com") for problem in problems] == [
        "/file/d/A-1/view",
        "/file/d/B_2/view",
        "/drive/folders/C3",
    ]
    assert all(problem.kind == "by_hand" and problem.is_failure for problem in problems)
    assert '"2023 Valuation" is on Google Drive' in problems[0].cause
