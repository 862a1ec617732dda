"""A crawl that is killed loses nothing, and the next goes on where it was."""

import threading
from collections import Counter

import psutil
import pytest

from db.crawls import open_problems
from tests.commands import spawn
from tests.crawlers.fixtures import spiders_of, stored
from tests.crawlers.server import Reply, page, pdf, pdf_bytes
from tests.killing import kill_at

YEARS = range(2020, 2024)
REPORTS = {pdf_bytes(str(year)) for year in YEARS}


@pytest.fixture
def site(serve):
    routes = {"/": page(("/gone.pdf", "Valuation"), *((f"/{year}/", f"Reports of {year}") for year in YEARS))}
    for year in YEARS:
        routes |= {f"/{year}/": page(("av.pdf", "Valuation")), f"/{year}/av.pdf": pdf(str(year))}
    return serve(routes | {"/gone.pdf": Reply(status=404)})


@pytest.mark.parametrize(
    ("point", "call"),
    [
        ("db.crawls:begin_crawl", 1),
        ("db.store:DocumentStore.put", 2),  # the bytes are stored, and no row names them
        ("db.crawls:add_step", 6),  # inside a transaction
        ("flows.crawl_record:_Recorder.visit", 8),
        ("db.crawls:finish_crawl", 1),
    ],
)
def test_sigkill(site, cli, workspace, monkeypatch, point, call):
    kill_at(point, "crawl", "--url", site.url, call=call)
    kept = stored(workspace)
    # The killed crawl's last request may reach the site late, so the two are told apart by user agent.
    monkeypatch.setenv("PENSIONPANEL_CRAWL_CONTACT", "second@example.org")
    done = cli("crawl", "--url", site.url)
    site.hits[:] = [hit for hit in site.hits if "second@example.org" in hit.headers["User-Agent"]]
    assert stored(workspace) == REPORTS
    assert len(site.files_sent()) == len(done.out.splitlines()) == len(REPORTS - kept)
    assert ("/" in site.paths()) == (point == "db.crawls:begin_crawl")
    assert done.status == 1 and "/gone.pdf" in done.err  # met before the kill, and still told
    with workspace.database.read() as session:
        assert [problem.kind for problem in open_problems(session)] == ["missing"]


def test_the_spider_s_own_process_is_killed_in_a_download(site, cli, workspace):
    def kill(sent):
        if sent:
            for spider in spiders_of(psutil.Process()):
                spider.kill()

    site.routes["/2022/av.pdf"] = pdf("2022", pause=kill)
    assert "ended early" in cli("crawl", "--url", site.url).err
    assert stored(workspace) == {pdf_bytes("2020"), pdf_bytes("2021")}
    site.routes["/2022/av.pdf"] = pdf("2022")
    assert "ended early" not in cli("crawl", "--url", site.url).err
    assert stored(workspace) == REPORTS
    assert Counter(site.paths())["/"] == 1


def test_two_crawls_at_once_download_each_report_once(site, workspace):
    other = threading.Thread(target=spawn, args=("crawl", "--url", site.url))
    other.start()
    spawn("crawl", "--url", site.url)
    other.join()
    assert stored(workspace) == REPORTS
    assert len(site.files_sent()) == len(REPORTS)
