"""A file of analysts' facts about plans. All its rows are set, or none."""

from pathlib import Path

from sqlmodel import Session

from actuarial.errors import InputError
from actuarial.plan_facts import make_fact, parse_years
from db.plan_facts import set_fact
from identity import find_plan
from tabular.sheet import read_sheet

_PLAN, _FACT = ("plan", "plan_id"), ("fact", "name")


def import_facts(session: Session, path: Path, author: str) -> tuple[int, int]:
    """How many rows it has, and how many of them were new."""
    sheet = read_sheet(path, _PLAN, _FACT, "value", "reason")
    rows = list(sheet.records())
    if not rows:
        raise InputError(f"{path}: it has headings but no facts")
    new = 0
    for row in rows:
        with row.naming():
            plan = find_plan(session, row.text(sheet.column(*_PLAN)))
            years = (
                parse_years(row.text("years"))
                if row.text("years")
                else (row.whole("first_year"), row.whole("last_year"))
            )
            name = row.text(sheet.column(*_FACT))
            fact = make_fact(
                name, row.figure("value"), row.text("reason"), *years, row.text("author") or author
            )
        new += set_fact(session, plan.id, fact)
    return len(rows), new
