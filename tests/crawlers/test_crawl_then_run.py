"""Reports a few links deep among decoys give the panel that the files themselves give."""

import pytest

from tests.commands import FIXTURES, read_csv
from tests.crawlers.styles import report_shelf
from tests.shared import SHARED, needs_shared

REAL = ("vt-vsers-avr-2016.pdf", "vt-vsers-gasb67-2016.pdf", "vt-vsers-gasb67-2017.pdf")


@pytest.mark.parametrize(
    "reports",
    [
        pytest.param(sorted(FIXTURES.glob("exampleton-*.pdf")), id="fictional"),
        pytest.param(
            [SHARED / "corpus" / "reports" / name for name in REAL],
            id="real",
            marks=(needs_shared, pytest.mark.thorough),
        ),
    ],
)
def test_crawl_then_run(serve, cli, tmp_path, monkeypatch, reports):
    site = serve()
    addresses = report_shelf(site, serve(), reports)
    assert cli("crawl", "--url", site.url).status == 0
    assert [path for path in site.paths() if "decoy" in path] == []
    assert cli("run", "--out", tmp_path / "crawled").status == 0

    rows = read_csv(tmp_path / "crawled" / "panel.csv")
    assert any(row["standard_liability"] for row in rows)
    explained = "".join(cli("explain", row["plan_id"], row["year"]).out for row in rows)
    assert [address for address in addresses if address not in explained] == []

    site.hits.clear()
    again = cli("crawl", "--url", site.url)
    assert (again.status, again.out, site.files_sent()) == (0, "", [])

    monkeypatch.setenv("PENSIONPANEL_HOME", str(tmp_path / "second workspace"))
    assert cli("run", *reports, "--out", tmp_path / "direct").status == 0
    assert rows == read_csv(tmp_path / "direct" / "panel.csv")
