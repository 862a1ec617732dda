"""How long the review app takes to answer with 500,000 observations: `python -m benchmarks.review`."""

import gc
import hashlib
import random
import re
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from fastapi.testclient import TestClient
from sqlalchemy import insert

from actuarial.fields import PRINTED_FIELDS
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from db.tables.plans import Plan
from db.workspace import Workspace
from flows.pipeline import rebuild
from flows.settings import load_settings
from pensionpanel.web.app import create_app
from review.queue import open_item_count

OBSERVATIONS = 500_000
TARGET_MS = 200
ROUNDS = 30
_YEARS = range(2000, 2025)
_FIELDS = [field for field in PRINTED_FIELDS.values() if field.unit != "category"][:40]
_KINDS = ("valuation", "annual_report")  # two sources of every figure
_FLAGGED, _RESTATED = 0.05, 0.005
_A_PLAN = len(_YEARS) * len(_FIELDS) * len(_KINDS)
_SMALL = 10 * _A_PLAN  # a workspace to compare with, which still has an item for each round
_WITHOUT_METHOD = 0.1  # of the reports, so that some rows have a gap
_OTHER_PAGES = {
    "plan": "/plans/plan-0",
    "plans": "/plans",
    "reports": "/reports",
    "decisions": "/decisions",
    "overview": "/overview",
}

Timings = dict[str, list[tuple[float, float]]]  # by page: milliseconds on the clock and of processor time


def fill(workspace: Workspace, observations: int) -> None:
    """Fictional plans, each with two reports a year."""
    chance = random.Random(1)
    for number in range(observations // _A_PLAN):
        plan = Plan(id=f"plan-{number}", name=f"Fictional Plan {number}", state="OH", origin="report")
        size = 10 ** chance.uniform(7, 11)
        with workspace.database.write() as session:
            session.add(plan)
            for year in _YEARS:
                for kind in _KINDS:
                    name = f"{plan.id}-{kind}-{year}.pdf"
                    sha256 = hashlib.sha256(name.encode()).hexdigest()
                    session.add(
                        Document(sha256=sha256, name=name, size=1, kind=kind, status="read", pages=80)
                    )
                    session.flush()
                    section = Section(
                        document=sha256, name=plan.name, year=year, plan_id=plan.id, match="matched"
                    )
                    session.add(section)
                    session.flush()
                    session.connection().execute(insert(Observation), _figures(section, year, size, chance))


def _figures(section: Section, year: int, size: float, chance: random.Random) -> list[dict[str, Any]]:
    rows = []
    for index, field in enumerate(_FIELDS):
        amount = round(size * 1.04 ** (year - _YEARS[0]) / (1 + index))
        number = {"dollars": amount, "count": amount // 10_000, "fraction": 0.07}[field.unit]
        number *= 1.1 if chance.random() < _RESTATED else 1
        flagged = chance.random() < _FLAGGED
        place = {"page": 1 + index // 4, "bbox": [400, 100 + index, 450, 110 + index], "text": f"{number:,}"}
        rows.append(
            place
            | {"section_id": section.id, "field": field.name, "date": date(year, 6, 30), "number": number}
            | {"status": "flagged" if flagged else "accepted", "checks": [], "label": field.label, "scale": 1}
            | {"flags": ["unconfirmed: Nothing confirms this reading."] * flagged}
            | {"alternatives": [place | {"value": number * 1.2}] * flagged}
        )
    if chance.random() > _WITHOUT_METHOD:
        rows.append(
            rows[0] | {"field": "cost_method", "number": None, "choice": "entry_age", "alternatives": []}
        )
    return [{"choice": None} | row for row in rows]


def work_through(client: TestClient) -> Timings:
    """As an analyst does: every page but the first is asked for straight after a decision."""
    timings: Timings = defaultdict(list)

    def timed(name: str, request: Callable[..., Any], address: str, **options: Any) -> Any:
        clock, processor = time.perf_counter(), time.process_time()
        response = request(address, follow_redirects=False, **options)
        timings[name].append(((time.perf_counter() - clock) * 1e3, (time.process_time() - processor) * 1e3))
        assert response.status_code in (200, 303), response.text
        return response

    item = client.get("/queue/next?reason=unconfirmed", follow_redirects=False).headers["location"]
    gap = client.get("/queue/next?reason=not_found", follow_redirects=False).headers["location"]
    for address in (item, gap, "/queue", *_OTHER_PAGES.values()):
        client.get(address)  # the first showing of a page compiles its template
    for _ in range(ROUNDS):
        page = timed("item", client.get, item).text
        form = dict(re.findall(r'name="(seen|stamp)" value="(\w+)"', page)) | {"action": "accept"}
        item = timed("decision", client.post, item, data=form).headers["location"]
        timed("gap", client.get, gap)
        timed("queue", client.get, "/queue")
        timed("queue, by reason and year", client.get, "/queue?reason=unconfirmed&year=2015")
        timed("queue, last page", client.get, "/queue?priority=all&page=99999")
    for _ in range(3):
        for name, address in _OTHER_PAGES.items():
            timed(name, client.get, address)
    return timings


def measure(observations: int) -> Timings:
    with tempfile.TemporaryDirectory() as folder, Workspace(Path(folder)) as workspace:
        fill(workspace, observations)
        started = time.process_time()
        rebuild(workspace, load_settings(folder))
        with workspace.database.read() as session:
            seconds, items = time.process_time() - started, open_item_count(session)
        print(f"{observations:,} observations: {items:,} open items, built in {seconds:.1f} CPU seconds")
        with TestClient(create_app(workspace, load_settings(folder)), base_url="http://localhost") as client:
            gc.freeze()  # as `pensionpanel review` does
            return work_through(client)


def main(observations: int = OBSERVATIONS) -> None:
    small, large = measure(_SMALL), measure(observations)
    print(
        f"\n{'milliseconds':<27}{'median':>8}{'slowest':>9}"
        f"{'CPU median':>12}{'CPU slowest':>13}{'CPU / small':>13}"
    )
    for name, taken in large.items():
        clock, processor = zip(*taken, strict=True)
        ratio = statistics.median(processor) / statistics.median(cpu for _, cpu in small[name])
        print(
            f"{name:<27}{statistics.median(clock):>8.0f}{max(clock):>9.0f}"
            f"{statistics.median(processor):>12.0f}{max(processor):>13.0f}{ratio:>13.1f}"
        )
    pages = (taken for name, taken in large.items() if name != "decision")
    slowest = max(statistics.median(processor for _, processor in taken) for taken in pages)
    verdict = "under" if slowest < TARGET_MS else "NOT under"
    print(f"\nThe slowest page's median is {slowest:.0f} CPU ms: {verdict} the target of {TARGET_MS}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
