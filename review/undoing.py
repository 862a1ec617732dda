"""Taking back a decision of any kind, by adding to the record. Whatever stood before it stands again."""

from typing import NamedTuple

from sqlmodel import Session, col, select

from actuarial.errors import UsageError
from actuarial.wording import counted
from db.tables.decisions import Decision, PlanDecision, PlanFactDecision, Signed, Withdrawal
from db.tables.plans import Plan
from identity.registry import successor
from review.cases import NotFoundError
from review.deciding import ConflictError, last_batch, plans_of, summary, undo
from review.log import KINDS, is_undone, kind_of, told
from review.plan_decisions import take_back
from review.queue import refresh_queue, refresh_report_items

_LARGEST_ID = 2**31 - 1


class Stroke(NamedTuple):
    """What an analyst did at one stroke: a decision, or a batch of them about figures."""

    name: str  # for forms: a batch, or such as plan-12
    words: str
    last: Signed


def name_of(made: Signed) -> str:
    return made.batch if isinstance(made, Decision) else f"{kind_of(made)}-{made.id}"


def stroke_named(session: Session, name: str) -> Stroke:
    kind, _, number = name.partition("-")
    if kind in KINDS and number.isdecimal() and len(number) < 11 and int(number) <= _LARGEST_ID:
        if made := session.get(KINDS[kind], int(number)):
            return Stroke(name, told(session, made).words, made)
    else:
        query = select(Decision).where(Decision.batch == name, Decision.action != "undo")
        if batch := session.exec(query.order_by(col(Decision.id))).all():
            more = f", and {counted(len(batch) - 1, 'more decision')}" if len(batch) > 1 else ""
            return Stroke(name, summary(batch[-1]) + more, batch[-1])
    raise NotFoundError("There is no such decision to undo.")


def last_stroke(session: Session, author: str) -> Stroke | None:
    """The author's latest that has not been undone."""
    batch = last_batch(session, author)
    strokes = [stroke_named(session, batch)] if batch else []
    for kind, table in KINDS.items():
        undone = select(Withdrawal.decision_id).where(Withdrawal.kind == kind)
        query = select(table.id).where(table.author == author, col(table.id).not_in(undone))
        if latest := session.exec(query.order_by(col(table.id).desc()).limit(1)).first():
            strokes.append(stroke_named(session, f"{kind}-{latest}"))
    return max(strokes, key=lambda stroke: stroke.last.made_at, default=None)


def undo_stroke(session: Session, stroke: Stroke, *, author: str) -> list[str]:
    """Gives the plans that it changes."""
    if not author.strip():
        raise UsageError("A decision needs the name of the analyst who makes it.")
    made = stroke.last
    if isinstance(made, Decision):
        return plans_of(session, undo(session, stroke.name, author=author))
    if is_undone(session, made):
        raise ConflictError("That decision has already been undone.")
    plans: list[str] = []
    if isinstance(made, PlanDecision):
        plans = take_back(session, made)
    elif isinstance(made, PlanFactDecision):
        plans = [successor(session, session.get_one(Plan, made.plan_id)).id]
    session.add(Withdrawal(kind=kind_of(made), decision_id=made.id or 0, author=author, reason=""))
    refresh_queue(session, plans)
    refresh_report_items(session)
    return plans
