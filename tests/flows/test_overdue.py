import json
from datetime import UTC, date, datetime

import pytest
from fastapi.testclient import TestClient
from sqlmodel import select

from db.tables.crawls import Crawl
from db.tables.documents import Document
from flows import artifact, crawl_overdue
from flows.crawl_calendar import Calendar, usual_interval, usual_months
from flows.job import Job
from flows.settings import load_settings
from pensionpanel.web.app import create_app
from tests.crawlers.fixtures import serve  # noqa: F401
from tests.crawlers.server import Reply, page, pdf, pdf_bytes
from tests.importers import samples
from tests.readings import PLAN, figure, store_report

JUNE, DECEMBER = date(2000, 6, 30), date(2000, 12, 31)


@pytest.fixture(autouse=True)
def in_february_2025(monkeypatch):
    monkeypatch.setattr(crawl_overdue, "now", lambda: datetime(2025, 2, 15, tzinfo=UTC))


def hold(workspace, year, kind="valuation", closes=(6, 30)):
    field = "accrued_liability" if kind == "valuation" else "market_assets"
    figures = [figure(field, 1e6, date(year, *closes))]
    store_report(workspace, f"{kind}-{year}.pdf", figures, kind=kind, content=pdf_bytes(f"{kind} {year}"))


def overdue(cli):
    return {report["kind"]: report for report in json.loads(cli("status", "--json").out)["overdue"]}


@pytest.mark.parametrize(
    ("closes", "held", "months", "today", "years"),
    [
        (JUNE, {2023}, 9, date(2025, 4, 29), []),
        (JUNE, {2023}, 9, date(2025, 4, 30), [2024]),
        (DECEMBER, {2022}, 9, date(2025, 4, 30), [2023]),
        (JUNE, {2022, 2024}, 9, date(2025, 6, 1), [2023]),
        (JUNE, {2010}, 9, date(2025, 6, 1), [2022, 2023, 2024]),
        (JUNE, set(), 9, date(2025, 6, 1), [2024]),
        (JUNE, {2025}, 9, date(2025, 12, 1), []),
        (JUNE, {2019, 2021, 2023}, 9, date(2025, 6, 1), []),
        (JUNE, {2019, 2021, 2023}, 9, date(2026, 6, 1), [2025]),
        (date(2024, 2, 29), {2022}, 3, date(2023, 7, 1), [2023]),
    ],
)
def test_the_years_that_are_overdue(closes, held, months, today, years):
    held = frozenset(held)
    assert Calendar(closes, held, months, usual_interval(held)).overdue(today) == years


def test_the_usual_delay_leaves_out_the_day_a_site_was_copied():
    copied = dict.fromkeys((2019, 2020), date(2021, 9, 1))
    assert usual_months(JUNE, copied) == 9
    assert round(usual_months(JUNE, copied | {2021: date(2021, 10, 30), 2022: date(2022, 12, 30)})) == 5


@pytest.mark.parametrize("each_database", ["postgresql"], indirect=True)  # the tests below are on SQLite
def test_a_report_is_overdue_by_its_plan_s_own_delay_with_the_page_and_the_reason(serve, cli, each_database):  # noqa: F811
    files = {f"/av-{year}.pdf": pdf(f"valuation {year}") for year in (2022, 2023)}
    for year, reply in zip((2022, 2023), files.values(), strict=True):
        reply.headers["Last-Modified"] = f"Sun, 30 Oct {year} 10:00:00 GMT"
    links = [(path, "Valuation") for path in (*files, "/av-2009.pdf")]
    site = serve({"/": page(("/actuarial", "Actuarial")), "/actuarial": page(*links), **files})
    cli("crawl", "--url", site.url)
    for year in (2022, 2023):
        hold(each_database, year)
    hold(each_database, 2023, "annual_report")  # nothing tells its delay, so 2024 is not due before April

    (late,) = overdue(cli).values()
    assert (late["overdue_years"], late["usual_months"], late["due_on"]) == ([2024], 4.0, "2024-11-29")
    assert late["page"] == f"{site.url}/actuarial"
    assert late["reason"].startswith("No such report was found there.")
    shown = cli("status", PLAN).out
    assert "Next annual report: due 2025-04-29" in shown and "valuation 2024, due 2024-11-29" in shown

    with each_database.database.write() as session:
        session.exec(select(Crawl)).one().active_at = datetime(2024, 9, 1, tzinfo=UTC)
    assert overdue(cli)["valuation"]["reason"] == "The site has not been crawled since then."

    site.routes |= {
        "/actuarial": page(*links, ("/av-2024.pdf", "Valuation")),
        "/av-2024.pdf": Reply(status=403),
    }
    cli("crawl", "--url", site.url)
    settings = load_settings()
    for shown in (cli("status").out, artifact._markdown(Job(each_database, settings), None)):
        listed = shown.partition("Overdue reports")[2]
        assert f"valuation 2024, due 2024-11-29. Searched {site.url}/actuarial on" in listed
        assert f"{site.url}/av-2024.pdf: the site blocks us" in listed
    with TestClient(create_app(each_database, settings), base_url="http://localhost:8000") as client:
        listed = client.get("/overview").text.partition("Overdue reports")[2]
    for part in ("Valuation 2024", f'href="{site.url}/actuarial"', "av-2024.pdf: the site blocks us"):
        assert part in listed

    site.routes["/av-2024.pdf"] = pdf("valuation 2024")
    cli("crawl", "--url", site.url)
    assert (
        "av-2024.pdf, which was fetched and waits for `pensionpanel run`"
        in overdue(cli)["valuation"]["reason"]
    )
    hold(each_database, 2024)
    assert overdue(cli) == {}


def test_a_site_that_hides_its_reports_is_not_excused_by_another_pdf(serve, cli, workspace, monkeypatch):  # noqa: F811
    monkeypatch.setenv("PENSIONPANEL_CRAWL_BROWSER", "false")
    home = page(("/list", "Valuations"), ("/chart.pdf", "Who is who"), ("/acfr-2023.pdf", "ACFR"))
    site = serve({"/": home, "/list": page("<script>draw()</script>"), "/chart.pdf": pdf("chart")})
    plan = cli("plans", "add", PLAN, "--state", "OH").out.strip()
    assert overdue(cli) == {}
    assert "No start page is known" in cli("status", plan).out
    cli("crawl", "--plan", plan, "--url", site.url)
    with workspace.database.read() as session:
        assert session.exec(select(Document.name)).all() == ["chart.pdf"]
    late = overdue(cli)
    assert [report["overdue_years"] for report in late.values()] == [[2023], [2023]]
    assert late["valuation"]["page"] == f"{site.url}/list"
    assert "seems to need a browser" in late["valuation"]["reason"]
    assert "acfr-2023.pdf: the site answered HTTP 404" in late["annual_report"]["reason"]


def test_plans_that_no_crawl_can_reach_or_that_have_only_other_reports_are_watched(cli, workspace, tmp_path):
    def watched():
        return {one["plan"]: one["reason"] for one in json.loads(cli("status", "--json").out)["overdue"]}

    samples.load(cli, tmp_path, "ppd", samples.ppd())
    hold(workspace, 2023, "gasb")
    assert list(watched()) == [PLAN]
    with workspace.database.write() as session:
        session.add(Crawl(start="https://elsewhere.example/"))
    assert watched()["Mockford Teachers"].startswith("No start page is known")


def test_the_settings_say_what_past_reports_do_not(cli, workspace):
    hold(workspace, 2023, closes=(1, 1))  # the close of 2022
    assert [report["due_on"] for report in overdue(cli).values()] == ["2024-10-29"] * 2
    assert ": valuation 2023 and annual report 2023. No start page is known" in cli("status").out
    lines = f'{{plan = "{PLAN}", kind = "valuation", months = 14}},'
    lines += f'{{plan = "{PLAN}", kind = "annual_report", every_years = 0}}'
    (workspace.home / "pensionpanel.toml").write_text(f"[crawl]\nexpected = [{lines}]")
    assert overdue(cli) == {}
