"""Recording and undoing decisions. Call these inside `Database.write()`, where writers take turns."""

import getpass
import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from sqlalchemy import func
from sqlmodel import Session, col, select

from actuarial.errors import InputError, UsageError
from actuarial.fields import FIELDS, PRINTED_FIELDS, display
from actuarial.years import closing_date
from db.standing import Subject
from db.tables.decisions import Decision
from db.tables.observations import Figure, MemberGrid, Observation, Section
from review.cases import Case, NotFoundError, load_case
from review.queue import refresh_queue
from review.rereading import same
from review.subjects import GRIDS, label_of, subject_for, value_of

_COPIED = {*Figure.model_fields, "cells"}
_PAST = {
    "accept": "accepted",
    "correct": "corrected",
    "reject": "rejected",
    "add": "added",
    "undo": "reopened",
}


class ConflictError(InputError):
    """Someone else decided, or the document was read again, since the analyst looked."""


@dataclass(frozen=True, slots=True)
class Verdict:
    """What an analyst says of one figure. To correct a figure that is not there is to add it."""

    about: Subject
    action: Literal["accept", "correct", "reject", "not_printed"]
    value: float | str | None = None  # of a correction, in dollars or as a fraction
    changes: Mapping[str, Any] = field(default_factory=dict)  # other columns of Figure, or a grid's `cells`
    stamp: str | None = None  # Case.stamp when the analyst looked


def account_name() -> str:
    """Who decides, where nobody has given a name."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "analyst"


def latest_decision(session: Session) -> int:
    """Note it when showing a figure, and give it to `decide` as `seen`."""
    return session.exec(select(func.max(Decision.id))).one() or 0


def decide(
    session: Session,
    verdicts: Sequence[Verdict],
    *,
    author: str,
    reason: str = "",
    seen: int | None = None,
    audit: bool = False,
) -> list[Decision]:
    """Record all the verdicts as one batch, or none."""
    drafts = [
        draft(session, verdict, author=author, reason=reason, seen=seen, audit=audit) for verdict in verdicts
    ]
    return record(session, drafts)


def draft(
    session: Session, verdict: Verdict, *, author: str, reason: str, seen: int | None, audit: bool = False
) -> Decision:
    """The decision that a verdict comes to, checked but not yet recorded."""
    if not author.strip():
        raise UsageError("A decision needs the name of the analyst who makes it.")
    if verdict.about.field not in PRINTED_FIELDS and verdict.about.field not in GRIDS:
        raise UsageError(f"'{verdict.about.field}' is not a field that reports print.")
    case = load_case(session, verdict.about)
    if seen is not None and (rival := _decided_since(session, case, seen)):
        raise ConflictError(f"{described(rival)} while you had it open. Yours was not recorded.")
    if verdict.stamp not in (None, case.stamp):
        raise ConflictError("The report was read again and this figure changed. Yours was not recorded.")
    figure = _figure(case, verdict)
    return Decision(
        **figure,
        action=_action(case, verdict, figure),
        author=author.strip(),
        reason=reason.strip(),
        batch="",
        read_as=value_of(case.read),
        audit=audit and case.state == "accepted",
    )


def record(session: Session, drafts: Iterable[Decision], *, refresh: bool = True) -> list[Decision]:
    """As one batch. Without `refresh`, the queue is left to the caller."""
    decisions, batch = list(drafts), uuid.uuid4().hex
    for decision in decisions:
        decision.batch = batch
    session.add_all(decisions)
    if refresh:
        refresh_queue(session, plans_of(session, decisions))
    return decisions


def plans_of(session: Session, decisions: Iterable[Decision]) -> list[str]:
    return sorted({plan for made in decisions if (plan := session.get_one(Section, made.section_id).plan_id)})


def undo(session: Session, batch: str, *, author: str) -> list[Decision]:
    """Take a batch back by adding to the record. Whatever stood before it stands again."""
    query = select(Decision).where(Decision.batch == batch, Decision.action != "undo")
    drafts = []
    for decision in session.exec(query.order_by(col(Decision.id))).all():
        case = load_case(session, subject_for(decision))
        if decision.id in case.undone:
            raise ConflictError("That decision has already been undone.")
        if case.standing and case.standing.batch != batch:
            raise ConflictError(f"{described(case.standing)}, after the decision that you wanted to undo.")
        copy = decision.model_dump(include=_COPIED | {"read_as"})
        drafts.append(Decision(**copy, action="undo", undoes=decision.id, author=author, reason="", batch=""))
    if not drafts:
        raise NotFoundError("There is no such decision to undo.")
    return record(session, drafts)


def last_batch(session: Session, author: str) -> str | None:
    """The author's latest batch that has not been undone."""
    undone = select(Decision.undoes).where(col(Decision.undoes).is_not(None))
    query = select(Decision.batch).where(
        Decision.author == author, Decision.action != "undo", col(Decision.id).not_in(undone)
    )
    return session.exec(query.order_by(col(Decision.id).desc()).limit(1)).first()


def summary(decision: Decision) -> str:
    """Such as "corrected Accrued liability 2021 to 1,234"."""
    if decision.is_not_printed:
        return f"marked {label_of(decision.field)} {closing_date(decision.date).year} as not printed"
    link = {"correct": "to", "add": "as", "accept": "as"}.get(decision.action)
    value = (
        f" {link} {display(decision.field, value_of(decision))}" if link and decision.field in FIELDS else ""
    )
    return f"{_PAST[decision.action]} {label_of(decision.field)} {closing_date(decision.date).year}{value}"


def described(decision: Decision) -> str:
    return f"{decision.author} {summary(decision)} at {decision.made_at:%H:%M UTC on %Y-%m-%d}"


def _decided_since(session: Session, case: Case, seen: int) -> Decision | None:
    """Any source's figure for the same cell of the panel counts, as the latest decision would outrank it."""
    section, year = case.section, case.about.closing.year
    query = (
        select(Decision)
        .join(Section, col(Section.id) == Decision.section_id)
        .where(Section.plan_id == section.plan_id if section.plan_id else Section.id == section.id)
        .where(col(Decision.id) > seen, Decision.field == case.about.field)
        .where(col(Decision.date).between(date(year, 1, 2), date(year + 1, 1, 1)))
    )
    return session.exec(query.order_by(col(Decision.id).desc()).limit(1)).first()


def _figure(case: Case, verdict: Verdict) -> dict[str, Any]:
    about, shown = case.about, case.shown
    if verdict.action == "not_printed":
        return {"section_id": about.section_id, "field": about.field, "date": about.closing}
    if value_of(shown) is None and (verdict.action != "correct" or verdict.value is None):
        raise NotFoundError("The report no longer has that figure.")
    figure = {
        "date": about.closing,
        **(shown.model_dump(include=_COPIED) if shown else {}),
        **verdict.changes,
    }
    if verdict.action == "correct" and about.field not in GRIDS:
        if verdict.value is None or isinstance(verdict.value, str) != (
            FIELDS[about.field].unit == "category"
        ):
            raise UsageError(f"A correction of {about.field} needs a value of that field.")
        number, choice = (
            (None, verdict.value) if isinstance(verdict.value, str) else (float(verdict.value), None)
        )
        figure |= {"number": number, "choice": choice}
    return figure | {"section_id": about.section_id, "field": about.field}


def _action(case: Case, verdict: Verdict, figure: Mapping[str, Any]) -> str:
    """Named for what it does to the reader's figure, whichever key was pressed."""
    read = case.read
    if verdict.action in ("reject", "not_printed"):
        return "reject"
    if read is None:
        return "add"
    if isinstance(read, MemberGrid):
        return "accept" if figure["cells"] == read.cells else "correct"
    return "accept" if _unchanged(read, figure) else "correct"


def _unchanged(read: Observation, figure: Mapping[str, Any]) -> bool:
    compared = ("number", "choice", "admin", "timing", "includes_drop")
    return all(same(getattr(read, name), figure.get(name)) for name in compared)
