import json
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from sqlmodel import select

from db.documents import addresses
from db.tables.crawls import CrawledFile
from db.tables.documents import Document
from db.tables.plans import Plan
from flows import crawl_record
from tests.crawlers.fixtures import stored
from tests.crawlers.server import Reply, page, pdf, pdf_bytes, redirect
from tests.importers.samples import load
from tests.shared import SHARED, needs_shared


def _site(serve, files):
    return serve({"/": page(*((path, "Valuation") for path in files)), **files})


def _problems(cli):
    return {one["address"]: one for one in json.loads(cli("status", "--json").out)["crawl_problems"]}


def test_unchanged_files_are_not_sent_again_and_replaced_ones_become_versions(serve, cli, each_database):
    def files(year):
        return {
            "/etag.pdf": pdf(f"etag {year}"),
            "/date.pdf": pdf(f"date {year}", validators="date"),
            "/bare.pdf": pdf(f"bare {year}", validators=None),
            "/moved.pdf": redirect("/store/1"),
            "/store/1": pdf(f"moved {year}"),
        }

    site = _site(serve, files("first"))
    first = cli("crawl", "--url", site.url)
    assert first.status == 0
    assert f"new\tetag.pdf\t{site.url}/etag.pdf" in first.out.splitlines()
    before = stored(each_database)
    assert len(before) == len(site.files_sent()) == 4

    site.hits.clear()
    second = cli("crawl", "--url", site.url)
    assert (second.out, site.files_sent()) == ("", [])
    assert "4 unchanged" in second.err

    site.routes |= files("revised")
    third = cli("crawl", "--url", site.url)
    assert [line.split("\t")[0] for line in third.out.splitlines()] == ["replaced"] * 4
    assert stored(each_database) == before | {body.replace(b"first", b"revised") for body in before}
    with each_database.database.read() as session:
        versions = session.exec(select(Document).where(Document.name == "etag.pdf")).all()
        assert [addresses(session, one.sha256) for one in versions] == [[f"{site.url}/etag.pdf"]] * 2


def test_a_lost_copy_and_a_change_that_only_a_recheck_can_see(serve, cli, workspace, monkeypatch):
    site = _site(serve, {"/lost.pdf": pdf("lost"), "/bare.pdf": pdf("2022", validators=None)})
    cli("crawl", "--url", site.url)
    workspace.store.path(workspace.store.put(pdf_bytes("lost"))).unlink()
    site.routes["/bare.pdf"] = pdf("2023", validators=None)
    monkeypatch.setenv("PENSIONPANEL_CRAWL_RECHECK_DAYS", "0")
    cli("crawl", "--url", site.url)
    assert stored(workspace) == set(map(pdf_bytes, ("lost", "2022", "2023")))


def test_a_file_replaced_under_the_same_or_an_older_date_is_fetched_again(serve, cli, workspace):
    def dated(label, year=2024):
        return Reply(pdf_bytes(label), headers={"Last-Modified": f"Sun, 01 Dec {year} 10:00:00 GMT"})

    def crawl_after(days):
        with workspace.database.write() as session:
            for file in session.exec(select(CrawledFile)):
                file.downloaded_at -= timedelta(days=days)
        site.hits.clear()
        return sorted(line.split("\t")[1] for line in cli("crawl", "--url", site.url).out.splitlines())

    def tagged(label):
        return Reply(pdf_bytes(label), headers={"ETag": '"of the date and size"'})

    files = {"/older.pdf": dated("a1"), "/longer.pdf": dated("b1"), "/same.pdf": dated("c1")}
    files["/no-head.pdf"] = lambda hit: Reply(status=405) if hit.method == "HEAD" else dated("e1")
    site = _site(serve, files | {"/tagged.pdf": tagged("d1")})
    crawl_after(0)
    site.routes |= {"/older.pdf": dated("a2", 2019), "/longer.pdf": dated("b22"), "/same.pdf": dated("c2")}
    site.routes["/tagged.pdf"] = tagged("d2")
    assert crawl_after(1) == ["longer.pdf", "older.pdf"]
    assert len(site.files_sent()) == 2
    assert crawl_after(30) == ["same.pdf"]
    assert crawl_after(150) == ["tagged.pdf"]


def test_status_shows_problems_until_they_are_mended_unlinked_or_dismissed(serve, cli, workspace):
    broken = {
        "/error.pdf": page(title="Oops"),
        "/gone.pdf": Reply(status=404),
        "/shut.pdf": Reply(status=403),
    }
    site = _site(serve, broken | {"/good.pdf": pdf("good")})
    done = cli("crawl", "--url", site.url)
    assert done.status == 1
    assert stored(workspace) == {pdf_bytes("good")}
    assert set(_problems(cli)) == {site.url + path for path in broken}
    for shown in (done.err, cli("status").out):
        assert f'{site.url}/error.pdf: the site sent a web page titled "Oops"' in shown
        assert "by hand" in shown

    assert cli("crawl", "--dismiss", f"{site.url}/shut.pdf").status == 0
    site.routes |= {"/": page(("/error.pdf", "ACFR"), ("/shut.pdf", "ACFR")), "/error.pdf": pdf("mended")}
    assert cli("crawl", "--url", site.url).status == 0
    assert _problems(cli) == {}


def test_one_site_s_failure_does_not_stop_the_rest(serve, cli, workspace, monkeypatch):
    good, odd = _site(serve, {"/a.pdf": pdf("good")}), _site(serve, {"/b.pdf": pdf("odd")})
    shut = serve({"*": Reply(status=403)})
    sites = ", ".join(f'{{url = "{site.url}"}}' for site in (odd, shut, good))
    (workspace.home / "pensionpanel.toml").write_text(f"[crawl]\nsites_at_once = 1\nsites = [{sites}]")
    record = crawl_record.record_arrival
    monkeypatch.setattr(
        crawl_record,
        "record_arrival",
        lambda session, one: 1 / 0 if one.name == "b.pdf" else record(session, one),
    )
    assert cli("crawl").status == 1
    assert stored(workspace) == {pdf_bytes("good")}
    assert set(_problems(cli)) == {f"{odd.url}/", f"{shut.url}/"}


def test_start_pages_come_from_the_registry_the_settings_and_the_library(serve, cli, workspace, monkeypatch):
    site = _site(serve, {"/a.pdf": pdf("a")})
    with workspace.database.write() as session:
        session.add(Plan(id="zz-ers", name="Exampleton ERS", origin="ppd", website=site.url, ppd_id=9001))
        session.add(Plan(id="zz-none", name="Mockford Fire", origin="ppd", website="N/A"))
    line = f'sites = [{{plan = "Exampleton ERS", url = "{site.url}/archive"}}]'
    (workspace.home / "pensionpanel.toml").write_text(f"[crawl]\n{line}")
    monkeypatch.setenv("PENSIONPANEL_CRAWL_PPD_SITE", site.url)
    monkeypatch.setenv("PENSIONPANEL_CRAWL_REGISTRY_SITES", "true")
    monkeypatch.setenv("PENSIONPANEL_CRAWL_PPD_LIBRARY", "true")
    listed = cli("crawl", "--plan", "zz-ers", "--list").out.splitlines()
    paths = ("/archive", "/", "/quick-facts/by-pension-plan/plan/?ppd_id=9001")
    assert listed == [f"zz-ers\t{site.url}{path}" for path in paths]
    assert site.hits == []
    assert "no start page is known" in cli("crawl", "--plan", "zz-none", "--list").err


def test_plans_that_share_a_site_are_each_listed_and_their_corners_come_first(
    serve, cli, workspace, tmp_path, monkeypatch
):
    departments = [(f"/{name}/", f"Reports of the {name}") for name in ("parks", "roads", "libraries")]
    site = serve(
        {"/": page(*departments), "/fire/": page(("av.pdf", "Valuation")), "/fire/av.pdf": pdf("fire")}
    )
    rows = [
        "ppd_id,PlanName,StateAbbrev,fy,ActLiabilities_GASB,BenefitsWebsite",
        f"9001,Mockford Fire,OH,2020,1000,{site.url}/fire/forms/handbook.pdf",
        f"9002,Mockford Transit,OH,2020,1000,{site.url}/gone/reports",
    ]
    load(cli, tmp_path, "ppd", "\n".join(rows))
    monkeypatch.setenv("PENSIONPANEL_CRAWL_REGISTRY_SITES", "true")
    listed = [line for line in cli("crawl", "--list").out.splitlines() if site.url in line]
    assert listed == [f"oh-mockford-{name}\t{site.url}/" for name in ("fire", "transit")]
    assert cli("crawl", "--plan", "oh-mockford-fire", "--page-budget", 3).status == 0
    assert pdf_bytes("fire") in stored(workspace)
    assert "/fire/forms/handbook.pdf" not in site.paths()


def test_an_import_leaves_the_registry_s_start_pages_as_they_are_spelled(serve, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PENSIONPANEL_CRAWL_REGISTRY_SITES", "true")
    before = set(cli("crawl", "--list").out.splitlines())
    header = "ppd_id,PlanName,StateAbbrev,fy,ActLiabilities_GASB,BenefitsWebsite"
    load(cli, tmp_path, "ppd", f"{header}\n9001,Aardvark Fire,TX,2020,1000,http://www.trs.texas.gov/a.pdf")
    after = set(cli("crawl", "--list").out.splitlines())
    assert after == before | {"tx-aardvark-fire\thttps://trs.texas.gov/"}


@needs_shared
@pytest.mark.thorough
def test_most_plans_of_the_ppd_start_at_a_page(serve, cli, monkeypatch):
    assert cli("import", "ppd", SHARED / "data" / "ppd_2021.csv").status == 0
    monkeypatch.setenv("PENSIONPANEL_CRAWL_REGISTRY_SITES", "true")
    starts = dict(line.split("\t") for line in cli("crawl", "--list").out.splitlines())
    plans = [json.loads(line) for line in cli("plans", "list", "--json").out.splitlines()]
    assert sum(plan["id"] in starts for plan in plans if plan["ppd_id"]) >= 200
    assert {urlsplit(address).path for address in starts.values()} == {"/"}


@pytest.mark.parametrize(
    "arguments",
    [("--url", "ftp://127.0.0.1/"), ("--url", ""), ("--plan", "no such plan"), ("--dismiss", "x")],
)
def test_wrong_usage(serve, cli, arguments):
    assert cli("crawl", "--list", *arguments).status == 2
