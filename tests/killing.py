"""SIGKILL at a chosen point of a command: `python -m tests.killing MODULE:FUNCTION CALLS ARGUMENTS...`."""

import importlib
import os
import signal
import subprocess
import sys

from tests.shared import ROOT


def kill_at(function, *arguments, call=1):
    """Run a command, and kill it as `function` ("module:name") returns for the `call`th time.

    Name the module in which the caller looks the function up.
    """
    command = [sys.executable, "-m", "tests.killing", function, str(call), *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == -signal.SIGKILL, f"{function} was not reached: {done.stderr}"


def _arm(function, call):
    module, _, path = function.partition(":")
    owner = importlib.import_module(module)
    *parents, name = path.split(".")
    for parent in parents:
        owner = getattr(owner, parent)
    original, calls = getattr(owner, name), []

    def dying(*arguments, **keywords):
        result = original(*arguments, **keywords)
        calls.append(None)
        if len(calls) == call:
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    setattr(owner, name, dying)


if __name__ == "__main__":
    from pensionpanel.cli import main

    _arm(sys.argv[1], int(sys.argv[2]))
    del sys.argv[1:3]
    main()
