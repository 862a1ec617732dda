"""Stored results: each plan-year with its values, their sources and every rule's before and after."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import groupby

from pydantic import TypeAdapter
from sqlalchemy import delete, insert
from sqlmodel import Session, col, select

from actuarial.records import PlanHistory, PlanYear
from db.tables.plans import Plan
from db.tables.results import Build, BuiltPlan, Result

_PLAN_YEAR = TypeAdapter(PlanYear)


def latest_build(session: Session) -> Build | None:
    return session.exec(select(Build).where(col(Build.complete)).order_by(col(Build.id).desc())).first()


def built_inputs(session: Session, build: Build) -> dict[str, str]:
    """By plan, the digest of the inputs that its results were made from."""
    query = select(BuiltPlan.plan_id, BuiltPlan.inputs).where(BuiltPlan.build_id == build.id)
    return dict(session.exec(query).all())


def remove_results(session: Session, build: Build, plan_ids: Collection[str]) -> None:
    for table in (Result, BuiltPlan):
        session.exec(delete(table).where(col(table.build_id) == build.id, col(table.plan_id).in_(plan_ids)))


def add_results(
    session: Session, build: Build, histories: Iterable[PlanHistory], inputs: Mapping[str, str]
) -> None:
    """Readers see nothing of a build until `complete_build`."""
    built = [{"build_id": build.id, "plan_id": plan, "inputs": digest} for plan, digest in inputs.items()]
    if built:
        session.connection().execute(insert(BuiltPlan), built)
    rows = [
        {
            "build_id": build.id,
            "plan_id": history.plan_id,
            "year": year.year,
            "standardized": "standard_liability" in year.values,
            "content": _PLAN_YEAR.dump_json(year, exclude_defaults=True).decode(),
        }
        for history in histories
        for year in history.years.values()
        if year.values
    ]
    if rows:
        session.connection().execute(insert(Result), rows)


def complete_build(session: Session, build: Build) -> None:
    build.complete = True
    for table in (Result, BuiltPlan):
        session.exec(delete(table).where(col(table.build_id) != build.id))


def load_results(session: Session, plan_ids: Collection[str] | None = None) -> Iterator[PlanHistory]:
    """The plans of the latest panel, in the order of their ids, with years in order."""
    build = latest_build(session)
    if build is None:
        return
    plans = select(Plan) if plan_ids is None else select(Plan).where(col(Plan.id).in_(plan_ids))
    plan_by_id = {plan.id: plan for plan in session.exec(plans)}
    plan_id = col(Result.plan_id)
    # Byte order on every database, so that the same inputs give the same file.
    order = plan_id.collate("C") if session.get_bind().dialect.name == "postgresql" else plan_id
    query = (
        select(plan_id, Result.content).where(Result.build_id == build.id).order_by(order, col(Result.year))
    )
    if plan_ids is not None:
        query = query.where(plan_id.in_(plan_ids))
    for key, rows in groupby(session.exec(query.execution_options(yield_per=200)), lambda row: row[0]):
        plan = plan_by_id[key]
        years = (_PLAN_YEAR.validate_json(content) for _, content in rows)
        yield PlanHistory(plan.id, plan.name, plan.state, {year.year: year for year in years})
