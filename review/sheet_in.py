"""A filled-in queue spreadsheet, back as decisions."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from sqlmodel import Session

from actuarial.agreement import relative_gap
from actuarial.errors import InputError, UsageError
from actuarial.fields import FIELDS, display
from actuarial.typed import parse_value
from actuarial.wording import counted
from db.database import Database
from db.tables.decisions import Decision
from db.tables.observations import Figure
from review.cases import Case, NotFoundError, case_at
from review.deciding import Verdict, draft, record, summary
from review.entry import UnclearScaleError, scale_name, understand
from review.expected import expected_value
from review.rereading import same
from review.subjects import value_of
from tabular.sheet import Row, read_sheet

_ITEM = re.compile(r"(.+):([0-9a-f]{8}):(\d{1,18})")
_SCIENTIFIC = 0.005  # 1.19E+09 has three digits
_NO_PLACE = {"text": "", "label": "", "scale": 1.0, "page": None, "bbox": None}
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
            try:
                with row.naming():
                    _check_value(session, row)
                    if not (row.text("decision") or row.text("corrected_value")):
                        continue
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


def _check_value(session: Session, row: Row) -> None:
    item = _ITEM.fullmatch(row.text("item"))
    with suppress(NotFoundError):
        if item and _is_typed_over(row, case := case_at(session, item[1]), item[2]):
            raise UsageError(
                f"its value was typed over: it was {display(case.about.field, value_of(case.shown))}."
                " Put it back, and write your figure in corrected_value."
            )


def _draft(session: Session, row: Row, author: str, drafts: dict[str, Decision]) -> bool:
    """False if the same decision stands already, as when a file is imported twice."""
    item = _ITEM.fullmatch(row.text("item"))
    if not item:
        raise UsageError("its item is not as `queue export` wrote it.")
    case = case_at(session, item[1])
    verdict = _verdict(session, row, case, item[2])
    if case.key in drafts:
        raise UsageError("an earlier row decides the same item.")
    standing = case.standing
    is_later = standing is not None and (standing.id or 0) > int(item[3])
    if standing and is_later and _says_the_same(standing, verdict, case):
        return False
    drafts[case.key] = draft(session, verdict, author=author, reason=row.text("note"), seen=int(item[3]))
    return True


def _says_the_same(standing: Decision, verdict: Verdict, case: Case) -> bool:
    rejects = verdict.action in ("reject", "not_printed")
    if rejects or standing.action == "reject":
        return rejects and standing.action == "reject"
    return same(value_of(standing), value_of(case.read) if verdict.value is None else verdict.value)


def _verdict(session: Session, row: Row, case: Case, stamp: str) -> Verdict:
    typed, name = row.text("corrected_value"), case.about.field
    action = _ACTIONS.get(row.text("decision").lower().removesuffix("ed") or "correct")
    if action is None:
        raise UsageError(f"'{row.text('decision')}' is not accept, correct or reject.")
    if (action == "correct") != bool(typed):
        raise UsageError("a corrected_value goes with the decision correct, and with no other.")
    is_gap = name in FIELDS and not row.text("value") and (row.text("likely_pages") or not case.shown)
    if is_gap and action == "accept":
        raise UsageError(
            "no figure was found, so there is none to accept. Fill in corrected_value, or reject it."
        )
    if not typed:
        return Verdict(case.about, "not_printed" if is_gap else action, stamp=stamp)
    if name not in FIELDS:
        raise UsageError("a grid can be corrected only in `pensionpanel review`.")
    scale = case.shown.scale if isinstance(case.shown, Figure) else 1.0
    try:
        entry = understand(
            name, row.figure("corrected_value"), printed_scale=scale, near=expected_value(session, case)
        )
    except UnclearScaleError as error:
        word = scale_name(error.choices[0].scale)
        raise UsageError(f"{error} Write it in full, or add the word {word} or dollars.") from None
    return Verdict(case.about, action, entry.value, _NO_PLACE if is_gap else {}, stamp)


def _is_typed_over(row: Row, case: Case, stamp: str) -> bool:
    """A spreadsheet program may write the same number in another way, or round it to fit its column."""
    name, text = case.about.field, row.text("value")
    if not text or name not in FIELDS or stamp != case.stamp:
        return False
    known = [value for figure in (case.read, *case.decisions) if (value := value_of(figure)) is not None]
    if text in (display(name, value) for value in known):
        return False
    try:
        typed = parse_value(name, row.figure("value"))
    except InputError:
        return True
    tolerance = _SCIENTIFIC if "e+" in text.lower() else 1e-9
    return not any(
        relative_gap(typed, value) <= tolerance or display(name, typed) == display(name, value)
        for value in known
    )
