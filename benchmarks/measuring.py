"""What one command costs, with all the processes that it starts."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

# A child starts with the peak memory of its parent, so a small process stands between us and the command.
_LAUNCHER = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(status, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # of its largest process

    def __str__(self) -> str:
        return f"{self.seconds:7.1f} s {self.cpu_seconds:7.1f} CPU s {self.megabytes:6.0f} MB"

    def over(self, smaller: "Cost") -> str:
        seconds, cpu_seconds, megabytes = (mine / other for mine, other in zip(self, smaller, strict=True))
        return f"{seconds:7.2f} x {cpu_seconds:7.2f} x     {megabytes:6.2f} x"


def measure(home: Path, *arguments: object) -> Cost:
    environment = os.environ | {
        "PENSIONPANEL_HOME": str(home),
        "PENSIONPANEL_CACHE": str(home / "cache"),
        "PREFECT_API_URL": "",
    }
    command = [sys.executable, "-m", "pensionpanel", *map(str, arguments)]
    started = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-S", "-c", _LAUNCHER, *command], env=environment)
    status, cpu_seconds, kilobytes = map(float, printed.split())
    if status:
        raise SystemExit(f"This failed: {' '.join(command)}")
    return Cost(time.perf_counter() - started, cpu_seconds, kilobytes / 1024)


def report(title: str, figures: object) -> None:
    print(f"  {title:<46}{figures}", flush=True)
