"""Two crawls of many mock sites on loopback, on a PostgreSQL of its own: what is missed, and at what cost."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
import psycopg

from benchmarks.measuring import report
from benchmarks.mock_sites import UNOBTAINABLE, MockPlan
from tests.postgres import running_postgres

_CONNECTIONS = """
    SELECT count(*), count(*) FILTER (WHERE state = 'idle in transaction' AND now() - state_change > '5 s')
    FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()
"""
_COMMAND = (sys.executable, "-m", "pensionpanel")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.crawling", description=__doc__)
    parser.add_argument("--sites", type=int, default=200)
    plans = [MockPlan(number) for number in range(parser.parse_args().sites)]
    with (
        tempfile.TemporaryDirectory() as home,
        running_postgres() as server,
        psycopg.connect(f"{server}/postgres", autocommit=True) as database,
    ):
        _configure(Path(home), f"{server}/postgres", plans)
        print(f"First crawl, of {len(plans)} sites")
        told = _crawl(database)
        faults = _count_missed(database, plans)
        first = [plan.take_downloads(told) for plan in plans]
        report("files downloaded", sum(first))

        changed, due = plans[::7], plans[3::7]
        for plan in changed:
            plan.edition += 1
        database.execute(
            "UPDATE crawledfile SET downloaded_at = downloaded_at - interval '1 year' WHERE site = ANY(%s)",
            [[plan.site.url.partition("://")[2] for plan in due]],
        )
        print(
            f"Second crawl: the files of {len(changed)} sites have changed, and those of {len(due)} are due"
        )
        told = _crawl(database)
        faults += _count_missed(database, plans)
        wanted = [first[plan.number] if plan in (*changed, *due) else 0 for plan in plans]
        second = [plan.take_downloads(told) for plan in plans]
        wrong = sum(one != other for one, other in zip(wanted, second, strict=True))
        report("files changed or due", sum(wanted))
        report("files downloaded", sum(second))
        report("sites where the two differ", wrong)
    raise SystemExit(bool(faults or wrong))


def _configure(home: Path, database_url: str, plans: list[MockPlan]) -> None:
    for name in [name for name in os.environ if name.lower().endswith("_proxy") or "PENSIONPANEL_" in name]:
        del os.environ[name]
    os.environ.update(PENSIONPANEL_HOME=str(home), PENSIONPANEL_DATABASE_URL=database_url)
    sites = ", ".join(f'{{url = "{plan.site.url}"}}' for plan in plans)
    (home / "pensionpanel.toml").write_text(
        f"[crawl]\nregistry_sites = false\nppd_library = false\ndelay_seconds = 0\nsites = [{sites}]\n"
    )


def _crawl(database: psycopg.Connection[Any]) -> list[str]:
    """The addresses that the crawler says it downloaded."""
    own, whole, connections, idle = [], [], 0, 0
    before = sum(os.times()[2:4])
    with tempfile.TemporaryFile() as log:
        crawl = psutil.Popen([*_COMMAND, "crawl", "--verbose"], stdout=subprocess.DEVNULL, stderr=log)
        while crawl.poll() is None:
            with suppress(psutil.Error):
                own.append(crawl.memory_info().rss / 1e6)
                whole.append(sum(map(_megabytes, [crawl, *crawl.children(recursive=True)])))
            now_open, now_idle = database.execute(_CONNECTIONS).fetchall()[0]
            connections, idle = max(connections, now_open), max(idle, now_idle)
            time.sleep(2)
        log.seek(0)
        if b"new file" not in (said := log.read()):
            raise SystemExit(f"The crawl stopped: {said.decode()[-2000:]}")
    report("CPU seconds", f"{sum(os.times()[2:4]) - before:.0f}")
    for title, samples in (("main process", own), ("all processes", whole)):
        half = len(samples) // 2 + 1
        report(f"peak MB, {title}: first half, all", f"{max(samples[:half]):.0f}, {max(samples):.0f}")
    report("most connections; idle in a transaction", f"{connections}; {idle}")
    return re.findall(r"downloaded  (\S+)", said.decode())


def _megabytes(process: psutil.Process) -> float:
    """With shared pages divided among their users, where the system can tell."""
    try:
        memory = process.memory_full_info()
    except psutil.Error:
        return 0
    return float(getattr(memory, "pss", memory.rss)) / 1e6


def _count_missed(database: psycopg.Connection[Any], plans: list[MockPlan]) -> int:
    stored = {sha256 for (sha256,) in database.execute("SELECT sha256 FROM document")}
    problems = json.loads(subprocess.check_output([*_COMMAND, "status", "--json"]))["crawl_problems"]
    failures = {problem["address"] for problem in problems if problem["is_failure"]}
    lacking = [(plan, label) for plan in plans for label in plan.lacking(stored)]
    silent = [(plan, label) for plan, label in lacking if not plan.is_named(label, failures)]
    report("reports stored", sum(len(plan.labels) for plan in plans) - len(lacking))
    report("named as missing", len(lacking) - len(silent))
    report("neither", len(silent))
    lost = [(plan, label) for plan, label in lacking if label not in UNOBTAINABLE]
    report("missing, though the site would give them", len(lost))
    for plan, label in dict.fromkeys(silent + lost):
        told = [
            problem["cause"] for problem in problems if problem["address"].startswith(f"{plan.site.url}/")
        ]
        print(f"    site {plan.number} ({plan.style.__name__}): {label}", *told, sep="; ")
    return len(silent + lost)


if __name__ == "__main__":
    main()
