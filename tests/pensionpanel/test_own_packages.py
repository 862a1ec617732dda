"""A working folder that holds the user's own `db.py`, `flows.py` and the like."""

import subprocess
import sys
import tomllib

import pytest

from pensionpanel.own_packages import NAMES
from tests.commands import FIXTURES, spawn
from tests.shared import ROOT

REPORT = FIXTURES / "exampleton-valuation-2023.pdf"


@pytest.fixture
def folder(tmp_path):
    for name in NAMES:
        (tmp_path / f"{name}.py").write_text("mine = 'my own'\n")
    return tmp_path


def python(folder, *arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def test_every_package_that_ships_is_claimed():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    assert {"pensionpanel", *NAMES} == set(wheel["packages"])


def test_the_command_line_and_its_workers_take_no_notice(folder):
    done = spawn("run", REPORT, cwd=folder)
    assert (done.status, "Warning" in done.err) == (0, False), done.err
    assert "oh-exampleton-teacher" in (folder / "out/panel.csv").read_text()


def test_a_program_keeps_the_module_that_it_imported_and_is_warned(folder):
    done = python(folder, "-c", "import db, pensionpanel; print(db.mine, pensionpanel.status()['plans'])")
    assert done.stdout == "my own []\n"
    assert f"{folder / 'db.py'} has the name of one of pensionpanel's packages" in done.stderr


def test_a_script_may_have_such_a_name_and_so_may_a_folder(tmp_path):
    (tmp_path / "db").mkdir()
    (tmp_path / "review.py").write_text("import pensionpanel\nprint(pensionpanel.status()['plans'])\n")
    done = python(tmp_path, "review.py")
    assert (done.stdout, done.stderr) == ("[]\n", "")
