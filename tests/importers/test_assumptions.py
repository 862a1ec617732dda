import json

import pytest

from tests.shared import SHARED, needs_shared

FACTORS = ("factors", "--from-method", "entry_age", "--from-rate", "8%", "--to-rate", "5.5%", "--json")


def test_a_users_provisions_and_tables_change_the_factors(cli, tmp_path):
    (tmp_path / "exits.csv").write_text("Age;Rate\n20;0,30\n40;0,15\n60;0,10\n")
    (path := tmp_path / "plan.toml").write_text('cola = "0%"\ntermination = "exits.csv"\n', encoding="utf-16")
    own, typical = (json.loads(cli(*FACTORS, *more).out) for more in (("--assumptions", path), ()))
    assert own["retired_liability"] < typical["retired_liability"]
    assert own["normal_cost"] != pytest.approx(typical["normal_cost"], rel=0.01)


def test_a_wrong_table_is_named_by_row(cli, tmp_path):
    (tmp_path / "exits.csv").write_text("age,rate\n20,0.3\n200,0.1\n")
    (path := tmp_path / "plan.toml").write_text('termination = "exits.csv"\n')
    done = cli(*FACTORS, "--assumptions", path)
    assert (done.status, "exits.csv: row 3, column age" in done.err) == (2, True)


@needs_shared
def test_the_textbook_tables_give_about_the_papers_factor(cli, tmp_path):
    names = {"termination": "2_3_termination", "disability": "2_7_disability", "merit": "2_10_merit_scale"}
    (path := tmp_path / "plan.toml").write_text(
        "".join(f"{key} = '{SHARED}/data/winklevoss_{name}.csv'\n" for key, name in names.items())
    )
    assert json.loads(cli(*FACTORS, "--assumptions", path).out)["normal_cost"] == pytest.approx(2.18, rel=0.1)
