"""One fictional plan's results, laid out and worded in the manners of many actuaries and accountants."""

import tomllib
from pathlib import Path

import pytest

from tests.extractors.pages import COVER, facts, read
from tests.extractors.typesetting import typeset

FOLDER = Path(__file__).with_name("manners")
TRUTH = tomllib.loads((FOLDER / "truth.toml").read_text("utf-8"))
PAGES = {
    f"{path.stem}-{name}": example
    for path in sorted(FOLDER.glob("*.toml"))
    if path.stem != "truth"
    for name, example in tomllib.loads(path.read_text("utf-8")).items()
}
ANNUAL = "City of Mockford Employees' Retirement System\nAnnual Financial Report\nYear Ended June 30, 2023"


def is_right(fact):
    known = TRUTH[fact.field].get(str(fact.date.year), ())
    return any(fact.value == pytest.approx(value, rel=6e-4) for value in known)


def faults(tmp_path, example):
    cover = ANNUAL if example.get("annual") else COVER
    extraction = read(tmp_path, *map(typeset, example["page"].split("\n===\n")), cover=cover)
    found = facts(extraction) if extraction.plans else {}
    for (field, year), fact in found.items():
        is_known = field in TRUTH and year >= 2022
        if fact.status == "accepted" and is_known and not is_right(fact):
            yield f"{field} {year}: accepted {fact.value} ({fact.label})"
    for wanted in (*example.get("reads", "").split(), *example.get("accepts", "").split()):
        field, *qualifiers = wanted.split(":")
        fact = found.get((field, 2023))
        if not (fact and is_right(fact)):
            yield f"{field}: read as {fact and (fact.value, fact.label)}"
        elif wanted in example.get("accepts", "").split() and fact.status != "accepted":
            yield f"{field}: {fact.flags}"
        elif not {*qualifiers} <= {fact.admin, fact.timing}:
            yield f"{wanted}: qualified as {fact.admin}, {fact.timing}"
    yield from (f"{field}: read" for field in example.get("lacks", "").split() if (field, 2023) in found)


@pytest.mark.parametrize("example", PAGES.values(), ids=PAGES)
def test_page(tmp_path, example):
    assert list(faults(tmp_path, example)) == []
