"""The package as it is installed away from the checkout."""

import os
import subprocess
import sys
import tomllib
import zipfile

import pytest

from tests.commands import FIXTURES
from tests.shared import ROOT


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def test_every_file_of_the_packages_ships(installed):
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = settings["tool"]["importlinter"]["root_packages"]
    files = [path for name in packages for path in (ROOT / name).rglob("*.*") if path.suffix != ".pyc"]
    assert len(files) > 200
    assert [path for path in files if not (installed / path.relative_to(ROOT)).exists()] == []


def test_it_runs_the_main_job(installed, demo_master, tmp_path):
    script = "import db, pensionpanel, sys; pensionpanel.run(sys.argv[1], 'out'); print(db.__file__)"
    done = subprocess.run(
        [sys.executable, "-c", script, FIXTURES],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(installed)},
        capture_output=True,
        text=True,
    )
    assert done.stdout.startswith(str(installed)), done.stderr
    assert (tmp_path / "out" / "panel.csv").read_bytes() == (demo_master / "out" / "panel.csv").read_bytes()
