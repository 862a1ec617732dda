"""Running the command line as users do."""

import csv
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from pensionpanel.cli import main
from tests.shared import ROOT

FIXTURES = ROOT / "fixtures" / "reports"
COMMAND = (sys.executable, "-m", "pensionpanel")


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def spawn(*arguments, **options):
    """In a process of its own."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options)
    return Finished(done.returncode, done.stdout, done.stderr)


def call(capsys, *arguments):
    """In this process, which saves the start-up."""
    capsys.readouterr()
    status = 0
    with mock.patch.object(sys, "argv", ["pensionpanel", *map(str, arguments)]):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    return Finished(status, *capsys.readouterr())


def read_csv(path):
    with Path(path).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))
