"""Making the results: reported values are adjusted, then standardized."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import islice
from pathlib import Path

import actuarial
import db
import review
from actuarial.errors import InputError
from actuarial.records import PlanHistory
from actuarial.rules import adjust
from actuarial.standardize import Standard, standardize
from db.database import input_revision
from db.histories import reported_histories
from db.results import add_results, complete_build, latest_build
from db.tables.results import Build
from flows.engine import Engine
from flows.job import Job
from flows.settings import STANDARD_SETTINGS
from flows.standard import standard_for
from review.queue import refresh_queue

_PLANS_AT_ONCE = 100  # bounds memory, and how long an analyst's decision waits for the write lock


def build(job: Job) -> None:
    """Store new results, unless the inputs, the settings and the code are those of the latest."""
    database = job.workspace.database
    with database.read() as snapshot:
        standard = standard_for(snapshot, job.settings)
        current = Build(
            revision=input_revision(snapshot),
            fingerprint=_fingerprint(standard),
            settings=job.settings.model_dump(mode="json", include=set(STANDARD_SETTINGS)),
        )
        latest = latest_build(snapshot)
        if latest and (latest.revision, latest.fingerprint) == (current.revision, current.fingerprint):
            current = latest
        else:
            with database.write(changes_inputs=False) as session:
                session.add(current)
            failures: dict[str, str] = {}
            for batch in standardized(reported_histories(snapshot), standard, failures, job.engine):
                with database.write(changes_inputs=False) as session:
                    add_results(session, current, batch)
            current.failures = failures
            with database.write(changes_inputs=False) as session:
                complete_build(session, current)
                refresh_queue(session)
    for plan_id, cause in current.failures.items():
        job.fail(plan_id, cause)


def standardized(
    reported: Iterable[PlanHistory],
    standard: Standard,
    failures: dict[str, str],
    engine: Engine | None = None,
) -> Iterator[list[PlanHistory]]:
    """Adjusted and standardized plans, a batch at a time. One that fails goes in `failures` instead."""
    engine = engine or Engine()
    stages: dict[str, Callable[[PlanHistory], PlanHistory]] = {
        "adjust": lambda history: adjust(history, standard.conventions),
        "standardize": lambda history: standardize(history, standard),
    }
    remaining = iter(reported)
    while batch := list(islice(remaining, _PLANS_AT_ONCE)):
        for name, stage in stages.items():
            batch = engine.flow(name, partial(_each_plan, engine, name, stage, batch, failures))
        yield batch


def _each_plan(
    engine: Engine,
    name: str,
    stage: Callable[[PlanHistory], PlanHistory],
    plans: list[PlanHistory],
    failures: dict[str, str],
) -> list[PlanHistory]:
    done = []
    for plan in plans:
        try:
            done.append(engine.task(name, plan.plan_id, partial(stage, plan)))
        except Exception as error:  # one plan's failure must not stop the rest
            cause = error if isinstance(error, InputError) else repr(error)
            failures[plan.plan_id] = f"left out of the panel, as '{name}' failed: {cause}"
    return done


def _fingerprint(standard: Standard) -> str:
    return hashlib.sha256(
        (_code_digest() + json.dumps(standard.describe(), default=str)).encode()
    ).hexdigest()


@cache
def _code_digest() -> str:
    """A mended rule must reach the panel even where no input changed."""
    digest = hashlib.sha256()
    for package in (actuarial, db, review):
        for path in sorted(Path(package.__path__[0]).rglob("*")):
            if path.suffix in (".py", ".toml", ".csv"):
                digest.update(path.read_bytes())
    return digest.hexdigest()
