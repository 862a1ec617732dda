"""The 120 systems of Lenze (2013), Appendix B, and the plans added beside them."""

import csv
from functools import cache
from importlib.resources import files
from itertools import count

from sqlmodel import Session, col, select

from db.database import Database
from db.tables.plans import Plan
from identity.names import GENERIC, names_state, words_of

_LONGEST_ID = 60


@cache
def _entries() -> list[dict[str, str]]:
    return list(csv.DictReader(files("identity").joinpath("registry.csv").read_text("utf-8").splitlines()))


def system_of_ppd_plan(ppd_id: int) -> str | None:
    """The Public Plans Database lists some systems by their parts."""
    return next((entry["id"] for entry in _entries() if str(ppd_id) in entry["ppd_parts"].split()), None)


def registry_website(plan_id: str) -> str | None:
    return next((entry["website"] or None for entry in _entries() if entry["id"] == plan_id), None)


def registry_is_loaded(session: Session) -> bool:
    return set(session.exec(select(Plan.id))) >= {entry["id"] for entry in _entries()}


def load_registry(database: Database) -> None:
    """Writes only if a plan is lacking, so that the panel does not go out of date for nothing."""
    with database.read() as session:
        if registry_is_loaded(session):
            return
    with database.write() as session:
        ensure_registry(session)


def ensure_registry(session: Session) -> None:
    """Adds the registry's plans that the workspace lacks. Those it has are left as they are."""
    present = set(session.exec(select(Plan.id)))
    session.add_all(
        Plan(
            id=entry["id"],
            name=entry["name"],
            state=entry["state"],
            aliases=list(filter(None, entry["aliases"].split(";"))),
            origin="registry",
            ppd_id=int(entry["ppd_id"]) if entry["ppd_id"] else None,
            website=entry["website"] or None,
        )
        for entry in _entries()
        if entry["id"] not in present
    )
    session.flush()


def create_plan(session: Session, name: str, state: str | None, origin: str) -> Plan:
    """Its id comes from its state and name, so that two workspaces give a plan the same one."""
    words = words_of(name, state)
    if (
        len(words) > 1
        and words[0] in ("city", "town", "village")
        and words[1] not in GENERIC
        and not names_state(name, state)
    ):
        words = words[1:]
    stem = "-".join([(state or "us").lower(), *(words or ["plan"])])[:_LONGEST_ID].rstrip("-")
    ids = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    plan = Plan(
        id=next(free for free in ids if not session.get(Plan, free)), name=name, state=state, origin=origin
    )
    session.add(plan)
    session.flush()
    return plan


def all_plans(session: Session) -> list[Plan]:
    """Merged ones too, since reports still come under their names."""
    return sorted(session.exec(select(Plan)), key=lambda plan: plan.id)


def living_plans(session: Session) -> list[Plan]:
    return list(session.exec(select(Plan).where(col(Plan.merged_into).is_(None)).order_by(Plan.name)))


def successor(session: Session, plan: Plan) -> Plan:
    """The plan itself, or the one that it was merged into."""
    while plan.merged_into:
        plan = session.get_one(Plan, plan.merged_into)
    return plan
