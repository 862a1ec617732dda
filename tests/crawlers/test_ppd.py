from urllib.parse import parse_qs, urlsplit

import pytest

from actuarial.errors import InputError
from crawlers.ppd import download_ppd, report_ids
from crawlers.settings import CrawlSettings
from db.tables.plans import Plan
from tests.crawlers.fixtures import LOOPBACK_ONLY, stored
from tests.crawlers.server import Reply, page, pdf, pdf_bytes, redirect

PLAN_PAGE = "/quick-facts/by-pension-plan/plan/"
TABLE = b'"ppd_id","fy","PlanName"\r\n9001,2023,Exampleton\r\n'


def _settings(site):
    return CrawlSettings(**LOOPBACK_ONLY, ppd_site=site.url, retries=1)


@pytest.mark.parametrize(
    ("path", "ids"),
    [
        ("/reports/ZZ_EXAMPLETON-ERS_AV_2023_9001.pdf", {9001}),
        ("/wp-content/uploads/reports/ZZ_ZZ-ERS_FinancialStatements_2019_7_8.PDF?v=2", {7, 8}),
        ("/reports/ZZ_ZZ-ERS_AV_2023_9001_GASB67-68.pdf", {9001}),
        ("/reports/brief_2023.pdf", set()),
    ],
)
def test_a_report_s_name_gives_its_plans(path, ids):
    assert report_ids(f"https://library.example{path}") == ids


def test_the_library_gives_one_plan_s_reports_then_every_plan_s(serve, cli, workspace, monkeypatch):
    names = {
        "valuation": "/reports/ZZ_EXAMPLETON-ERS_AV_2023_9001.pdf",
        "shared": "/wp-content/uploads/reports/ZZ_EXAMPLETON-ERS_ACFR_2023_9003.pdf",
        "indexed": "/reports/ZZ_EXAMPLETON-ERS_AV_2005_9001.pdf",
        "second plan": "/reports/ZZ_MOCKFORD-PF_CAFR_2010_9002.pdf",
        "unknown plan": "/reports/ZZ_ELSEWHERE_AV_2023_9004.pdf",
    }
    own = [(names["valuation"], "2023"), (names["shared"], "2023"), ("/brief.pdf", "Issue brief")]
    library = serve({path: pdf(label) for label, path in names.items()})
    library.routes |= {
        f"{PLAN_PAGE}?ppd_id=9001": page(*own, (f"{PLAN_PAGE}?ppd_id=9004", "Next plan")),
        f"{PLAN_PAGE}?ppd_id=9002": page((names["second plan"], "2010")),
        PLAN_PAGE: page(),
        "/reports/": page(*((path, "") for label, path in names.items() if label != "shared")),
    }
    with workspace.database.write() as session:
        session.add(Plan(id="zz-exampleton", name="Exampleton", origin="ppd", ppd_id=9001))
        session.add(Plan(id="zz-mockford", name="Mockford", origin="ppd", ppd_id=9002))
    monkeypatch.setenv("PENSIONPANEL_CRAWL_PPD_SITE", library.url)
    monkeypatch.setenv("PENSIONPANEL_CRAWL_PPD_LIBRARY", "true")

    assert cli("crawl", "--plan", "zz-exampleton").status == 0
    assert stored(workspace) == set(map(pdf_bytes, ("valuation", "shared", "indexed")))

    done = cli("crawl")
    assert done.status == 0
    assert done.out == f"new\tZZ_MOCKFORD-PF_CAFR_2010_9002.pdf\t{library.url}{names['second plan']}\n"
    assert "3 unchanged" in done.err


def test_the_api_is_asked_for_the_variables_and_years_and_asked_again_if_busy(serve):
    answers = [Reply(status=503), redirect("/export.csv")]
    site = serve({"/api/": lambda hit: answers.pop(0), "/export.csv": Reply(TABLE)})
    address, body = download_ppd(_settings(site), ["PlanName", "fy"], 2001, 2023)
    assert body == TABLE
    assert address == site.url + site.hits[0].path
    query = {name: value for name, (value,) in parse_qs(urlsplit(address).query).items()}
    assert query["variables"] == "ppd_id,fy,PlanName"
    assert (query["filtereegroupid"], query["filtertierid"]) == ("0", "0")
    assert (query["q"], query["filterfystart"], query["filterfyend"]) == ("QVariables", "2001", "2023")


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (page("ppd_id", title="Maintenance"), 'a web page titled "Maintenance"'),
        (Reply(TABLE, stop_after=30), "cut off"),
        (Reply(status=403), "blocks us"),
    ],
)
def test_anything_but_the_whole_table_is_refused_with_its_cause(serve, reply, cause):
    with pytest.raises(InputError, match=f"{cause}.*import ppd FILE"):
        download_ppd(_settings(serve({"/api/": reply})), ["PlanName"])
