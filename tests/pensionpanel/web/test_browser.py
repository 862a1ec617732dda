"""The app as `pensionpanel review` serves it, in a real Chromium."""

import re
import shutil
import signal
import subprocess

import pytest

from tests.commands import COMMAND, read_csv
from tests.pensionpanel.web.scene import box_of
from tests.pensionpanel.web.valuations import valuation
from tests.readings import reported
from tests.review.steps import queue, settle

playwright = pytest.importorskip("playwright.sync_api", reason="needs Playwright, from the `dev` extra")
expect = playwright.expect
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on the PATH (Debian's `chromium`)")


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=[*FLAGS, "--disable-sync"])


@pytest.fixture
def page(browser):
    """Ask for it after the fixture that fills the workspace."""
    with subprocess.Popen([*COMMAND, "review", "--port", "0"], stderr=subprocess.PIPE, text=True) as app:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", app.stderr.readline())[0]
            with browser.new_context(base_url=address, viewport={"width": 1280, "height": 680}) as context:
                page, faults = context.new_page(), []
                page.on("pageerror", lambda error: faults.append(error))
                page.on("request", lambda sent: sent.url.startswith(address) or faults.append(sent.url))
                yield page
        finally:
            app.send_signal(signal.SIGINT)
        assert (app.stderr.read(), app.wait(), faults) == ("", 0, [])


def press(page, key):
    page.wait_for_load_state()
    page.keyboard.press(key)


def test_a_flagged_value_is_corrected_by_keyboard_and_reaches_the_panel(demo, workspace, page, cli, tmp_path):
    item = next(item for item in queue(workspace) if item.effect == "missing" and "solvency" in item.field)
    page.goto("/login")
    page.get_by_label("Name").fill("Ana Ruiz")
    press(page, "Enter")
    expect(page.locator("h1")).to_have_text("Queue")
    page.goto(f"/queue?plan={item.plan_id}&year={item.year}&field={item.field}")
    press(page, "g")
    expect(page.locator(".mark.main")).to_be_in_viewport(ratio=1)
    press(page, "n")
    page.keyboard.type("a misprint, says the actuary")
    press(page, "Escape")
    press(page, "c")
    page.keyboard.type("$123.4 million")
    expect(page.locator(".understood")).to_contain_text("Understood as $123,400,000")
    press(page, "Enter")
    expect(page.locator(".toast")).to_contain_text("to 123,400,000")

    assert cli("run", "--out", tmp_path / "after").status == 0

    def of_item(name):
        rows = read_csv(tmp_path / "after" / name)
        return [row for row in rows if (row["plan_id"], row["year"]) == (item.plan_id, str(item.year))]

    assert [row[item.field] for row in of_item("panel.csv")] == ["123400000"]
    (source,) = (row for row in of_item("provenance.csv") if row["field"] == item.field)
    assert (source["decision"], source["decided_by"]) == ("correct", "Ana Ruiz")
    assert (source["decision_reason"], source["page"]) == ("a misprint, says the actuary", str(item.page))


def test_from_an_upload_through_a_gap_to_a_complete_row_in_the_download(page, tmp_path):
    page.goto("/reports")
    page.locator("input[type=file]").set_input_files(valuation(tmp_path, 2022))
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_role("link", name="Queue 1")).to_be_visible()
    page.goto("/")
    press(page, "g")
    expect(page.locator("h1").first).to_have_text("Find: Total normal cost, 2022")
    page.get_by_label("Find in this report").fill("actuarial")
    press(page, "Enter")
    hits = page.locator(".hits > *")
    expect(hits.nth(1)).to_be_visible()
    overflow = hits.evaluate_all("all => all.map(hit => hit.scrollHeight - hit.clientHeight)")
    assert max(overflow) <= 1, "one result prints over the next"
    page.get_by_role("button", name="Page 3 1").click()
    page.get_by_title("Enter $11,900,200").click()
    expect(page.locator(".toast")).to_contain_text("now complete")

    page.goto("/overview")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download CSV").click()
    (row,) = (row for row in read_csv(download.value.path()) if row["year"] == "2022")
    assert row["total_normal_cost"] == "11900200"
    assert float(row["adjusted_employer_normal_cost"]) == pytest.approx(
        11_900_200 - 0.06 * 80_000_500, rel=0.1
    )
    assert min(float(row["standard_liability"]), float(row["standard_employer_normal_cost"])) > 0


def test_keys_clicks_and_a_conflict(workspace, items, page):
    heading = page.locator("h1").first
    page.goto("/queue/next?priority=all")
    for key, then in (
        ("s", "Actuarial assets"),
        ("p", "Accrued"),
        ("r", "Actuarial assets"),
        ("u", "Accrued"),
    ):
        press(page, key)
        expect(heading).to_contain_text(then)

    page.get_by_title("Enter 1,243,000").click()
    expect(page.locator(".understood")).to_contain_text("As printed in thousands, this is $1.24 billion")
    press(page, "Enter")
    expect(page.locator(".understood")).to_contain_text("Understood as $1,243,000,000")
    press(page, "Enter")
    expect(heading).to_contain_text("Actuarial assets")
    value = reported(workspace, "accrued_liability")
    assert (value.value, value.source.bbox) == (1_243e6, pytest.approx(box_of("1,243,000"), abs=3))

    settle(workspace, items["actuarial_assets"].key, "reject", author="Ben")
    press(page, "c")
    page.keyboard.type("950 million\n")
    expect(page.get_by_role("alert")).to_contain_text("Ben rejected Actuarial assets 2023")
    page.get_by_text("See where it stands now").click()
    expect(page.locator(".tag.rejected")).to_be_visible()
    expect(page.get_by_label("Figure", exact=True)).to_have_value("950 million")
