"""A filled-in queue spreadsheet, back as decisions."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from sqlmodel import Session

from actuarial.errors import InputError, UsageError
from actuarial.fields import FIELDS
from actuarial.wording import counted
from db.database import Database
from db.tables.decisions import Decision
from db.tables.observations import Figure
from review.cases import Case, existing_case
from review.deciding import Verdict, draft, record, summary
from review.entry import UnclearScaleError, scale_name, understand
from review.rereading import same
from review.subjects import value_of
from tabular.sheet import Row, read_sheet

_ITEM = re.compile(r"(.+):([0-9a-f]{8}):(\d{1,18})")
_ACTIONS: dict[str, Literal["accept", "correct", "reject"]] = {
    "accept": "accept",
    "correct": "correct",
    "reject": "reject",
}


@dataclass(slots=True)
class Outcome:
    dry_run: bool
    recorded: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    repeated: int = 0

    @property
    def summary(self) -> str:
        done = f"{'Would record' if self.dry_run else 'Recorded'} {counted(len(self.recorded), 'decision')}"
        repeated = f"; {self.repeated:,} stood already" if self.repeated else ""
        return (
            done + repeated + (f"; {counted(len(self.problems), 'row')} refused." if self.problems else ".")
        )


def import_decisions(database: Database, path: Path, *, author: str, dry_run: bool = False) -> Outcome:
    """The rows that can be recorded are, as one batch."""
    sheet = read_sheet(path, "item", "decision", "corrected_value")
    outcome = Outcome(dry_run)
    drafts: dict[str, Decision] = {}
    with database.read() if dry_run else database.write() as session:
        for row in sheet.records():
            if not (row.text("decision") or row.text("corrected_value")):
                continue
            try:
                with row.naming():
                    if _draft(session, row, author, drafts):
                        outcome.recorded.append(
                            f"row {row.number}: {summary(next(reversed(drafts.values())))}"
                        )
                    else:
                        outcome.repeated += 1
            except InputError as error:
                outcome.problems.append(str(error))
        if drafts and not dry_run:
            record(session, drafts.values())
    return outcome


def _draft(session: Session, row: Row, author: str, drafts: dict[str, Decision]) -> bool:
    """False if the same decision stands already, as when a file is imported twice."""
    item = _ITEM.fullmatch(row.text("item"))
    if not item:
        raise UsageError("its item is not as `queue export` wrote it.")
    case = existing_case(session, item[1])
    verdict = _verdict(row, case, item[2])
    if case.key in drafts:
        raise UsageError("an earlier row decides the same item.")
    standing = case.standing
    is_later = standing is not None and (standing.id or 0) > int(item[3])
    if standing and is_later and _says_the_same(standing, verdict, case):
        return False
    drafts[case.key] = draft(session, verdict, author=author, reason=row.text("note"), seen=int(item[3]))
    return True


def _says_the_same(standing: Decision, verdict: Verdict, case: Case) -> bool:
    if "reject" in (standing.action, verdict.action):
        return standing.action == verdict.action
    return same(value_of(standing), value_of(case.read) if verdict.value is None else verdict.value)


def _verdict(row: Row, case: Case, stamp: str) -> Verdict:
    typed, name = row.text("corrected_value"), case.about.field
    action = _ACTIONS.get(row.text("decision").lower().removesuffix("ed") or "correct")
    if action is None:
        raise UsageError(f"'{row.text('decision')}' is not accept, correct or reject.")
    if (action == "correct") != bool(typed):
        raise UsageError("a corrected_value goes with the decision correct, and with no other.")
    if not typed:
        return Verdict(case.about, action, stamp=stamp)
    shown = case.shown
    if name not in FIELDS or not isinstance(shown, Figure):
        raise UsageError("a grid can be corrected only in `pensionpanel review`.")
    try:
        entry = understand(
            name, row.figure("corrected_value"), printed_scale=shown.scale, near=value_of(shown)
        )
    except UnclearScaleError as error:
        raise UsageError(f"{error} Write it in full, or add the word {scale_name(shown.scale)}.") from None
    return Verdict(case.about, action, entry.value, stamp=stamp)
