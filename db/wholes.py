"""The panel's `part_of`. It is worked out on reading, so that no plan's stored result rests on another's."""

from sqlmodel import Session, col, select

from actuarial.wholes import Wholes, wholes_of
from db.results import latest_build
from db.tables.plans import Plan
from db.tables.results import Result


def panel_wholes(session: Session) -> Wholes:
    build = latest_build(session)
    parts = session.exec(select(Plan).where(col(Plan.part_of).is_not(None)))
    part_of = {plan.id: plan.part_of for plan in parts if plan.part_of}
    if build is None or not part_of:
        return {}
    rows = select(Result.plan_id, Result.year).where(
        Result.build_id == build.id, col(Result.plan_id).in_({*part_of, *part_of.values()})
    )
    return wholes_of({(plan_id, year) for plan_id, year in session.exec(rows)}, part_of)
