"""The manual's examples, run in a workspace of fictional plans."""

import re
import shlex
import tomllib

import pytest

from actuarial.fields import FIELDS
from flows.settings import load_settings
from tests.importers import samples
from tests.shared import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These listen, fetch or need a large sample, and have tests of their own.
ELSEWHERE = re.compile(r"pensionpanel (?:crawl|serve|review|funding model|run valuation)")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def commands(page):
    lines = (line for block in blocks(page, "sh") for line in block.splitlines())
    return [line for line in lines if line.startswith("pensionpanel ") and not ELSEWHERE.match(line)]


@pytest.mark.parametrize("page", list(filter(commands, PAGES)), ids=lambda page: page.stem)
def test_the_examples_run(page, demo, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("docs", "fixtures"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "AAA.csv").write_text("observation_date,AAA\n2023-06-01,4.65\n")
    samples.load(cli, tmp_path, "ppd", samples.ppd())
    samples.load(cli, tmp_path, "census", samples.census())
    for line in commands(page):
        done = cli(*shlex.split(line, comments=True)[1:])
        assert done.status == 0, f"{line}\n{done.err}"
    for block in blocks(page, "python"):
        exec(block, {})


@pytest.mark.parametrize("name", ["commands", "crawling", "review", "second-reader"])
def test_the_settings_are_valid(name, tmp_path):
    (block,) = blocks(ROOT / "docs" / f"{name}.md", "toml")
    (tmp_path / "pensionpanel.toml").write_text(block)
    assert tomllib.loads(block).keys() <= load_settings(tmp_path).model_fields_set


def test_every_field_is_listed():
    listed = re.findall(
        r"^\| `(\w+)` \| \w+ \|", (ROOT / "docs" / "fields.md").read_text("utf-8"), re.MULTILINE
    )
    assert sorted(listed) == sorted(FIELDS)


def test_links_lead_somewhere():
    broken = []
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
            target = page.parent / file if file else page
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE) if anchor else []
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            if not target.exists() or (anchor and anchor not in anchors):
                broken.append((page.name, file, anchor))
    assert broken == []


def test_the_source_files_that_are_named_exist():
    named = (re.findall(r"`(\w+/[\w/]+\.py)`", page.read_text("utf-8")) for page in PAGES)
    assert [name for names in named for name in names if not (ROOT / name).exists()] == []
