"""Making the results: reported values are adjusted, then standardized, for the plans that changed."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import NamedTuple

from sqlmodel import Session

from actuarial.errors import InputError
from actuarial.records import PlanHistory
from actuarial.rules import adjust
from actuarial.standardize import Standard, standardize
from db.database import input_revision
from db.histories import reported_histories
from db.inputs import input_digests
from db.results import add_results, built_inputs, complete_build, latest_build, remove_results
from db.tables.base import now
from db.tables.results import Build
from flows.engine import Engine
from flows.fingerprint import fingerprint
from flows.job import Job
from flows.settings import STANDARD_SETTINGS, Settings
from flows.standard import standard_for
from review.queue import refresh_queue, refresh_report_items

_PLANS_AT_ONCE = 50  # bounds memory, and how long an analyst's decision waits for the write lock


class _Made(NamedTuple):
    histories: list[PlanHistory]
    failures: dict[str, str]


def build(job: Job) -> None:
    """Bring the stored results up to date: all under new settings or code, else the plans that changed."""
    made = _build_once(job)
    with job.workspace.database.read() as session:
        overtaken = input_revision(session) != made.revision
    if overtaken:  # by decisions made meanwhile, whose effect analysts have already seen
        made = _build_once(job)
    for plan_id, cause in made.failures.items():
        job.fail(plan_id, cause)


def update_plans(session: Session, settings: Settings, plan_ids: Collection[str]) -> bool:
    """Bring these plans' results and review items up to date, in the caller's write transaction.

    The panel stays on the standard that it was built with. False if only a whole build will do.
    """
    latest = latest_build(session)
    if latest is None:
        return False
    try:
        standard = standard_for(session, Settings.model_validate(dict(settings) | latest.settings))
    except InputError:  # its file of assumptions has gone
        return False
    if fingerprint(standard) != latest.fingerprint:
        return False
    inputs = input_digests(session, plan_ids)
    _store(session, latest, plan_ids, _make(session, plan_ids, standard, Engine()), inputs)
    return True


def _build_once(job: Job) -> Build:
    database = job.workspace.database
    with database.read() as snapshot:
        standard, revision = standard_for(snapshot, job.settings), input_revision(snapshot)
        current = latest_build(snapshot)
        if current is None or current.fingerprint != fingerprint(standard):
            settings = job.settings.model_dump(mode="json", include=set(STANDARD_SETTINGS))
            current = Build(revision=revision, fingerprint=fingerprint(standard), settings=settings)
            with database.write(changes_inputs=False) as session:
                session.add(current)
        elif current.revision == revision:
            return current
        before, inputs = built_inputs(snapshot, current), input_digests(snapshot)
        changed = sorted(plan for plan in {*before, *inputs} if before.get(plan) != inputs.get(plan))
        for start in range(0, len(changed), _PLANS_AT_ONCE):
            batch = changed[start : start + _PLANS_AT_ONCE]
            made = _make(snapshot, batch, standard, job.engine)
            with database.write(changes_inputs=False) as session:
                # `update_plans` may have stored newer results since the snapshot.
                stored = built_inputs(session, current)
                untouched = [plan for plan in batch if stored.get(plan) == before.get(plan)]
                _store(session, session.get_one(Build, current.id), untouched, made, inputs)
    with database.write(changes_inputs=False) as session:
        current = session.get_one(Build, current.id)
        current.revision = revision
        if current.complete:
            refresh_report_items(session)
        else:
            complete_build(session, current)
            refresh_queue(session)
    return current


def _make(session: Session, plan_ids: Collection[str], standard: Standard, engine: Engine) -> _Made:
    failures: dict[str, str] = {}
    batches = standardized(reported_histories(session, plan_ids), standard, failures, engine)
    return _Made([history for batch in batches for history in batch], failures)


def _store(
    session: Session, target: Build, plan_ids: Collection[str], made: _Made, inputs: Mapping[str, str]
) -> None:
    """A plan that failed gets no record of its inputs, so that it is tried again after any change."""
    failures = {plan: cause for plan, cause in target.failures.items() if plan not in plan_ids}
    failures |= {plan: cause for plan, cause in made.failures.items() if plan in plan_ids}
    target.failures, target.built_at = dict(sorted(failures.items())), now()
    remove_results(session, target, plan_ids)
    add_results(
        session,
        target,
        (history for history in made.histories if history.plan_id in plan_ids),
        {plan: inputs[plan] for plan in plan_ids if plan in inputs and plan not in failures},
    )
    if target.complete:
        refresh_queue(session, plan_ids)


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
