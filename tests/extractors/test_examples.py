import tomllib
from pathlib import Path

import pytest

from tests.extractors.pages import SUMMARY, accepted, facts, read

EXAMPLES = tomllib.loads(Path(__file__).with_name("examples.toml").read_text("utf-8"))


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=EXAMPLES)
def test_example(tmp_path, example):
    extraction = read(tmp_path, SUMMARY, example["page"])
    found = {field: fact for (field, year), fact in facts(extraction).items() if year == 2023}
    wanted, admin = example.get("reads", {}), example.get("admin", {})
    assert {field: found[field].value if field in found else None for field in wanted} == pytest.approx(
        wanted
    )
    assert {field: found[field].admin for field in admin} == admin
    assert [field for field in example.get("refuses", ()) if (field, 2023) in accepted(extraction)] == []
    assert [field for field in example.get("accepts", ()) if (field, 2023) not in accepted(extraction)] == []
    assert accepted(extraction)["accrued_liability", 2023] == 500_400_100
