import pytest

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
