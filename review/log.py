"""Every kind of decision in one list, the latest first, and each in words."""

from typing import NamedTuple

from sqlalchemy import func, literal, union_all
from sqlmodel import Session, col, select

from actuarial.plan_facts import display_value, display_years
from actuarial.records import PlanFact
from actuarial.wording import spans
from db.tables.decisions import Decision, PlanDecision, PlanFactDecision, Signed, Withdrawal
from db.tables.documents import Document
from db.tables.observations import Section
from db.tables.page_decisions import PageDecision
from db.tables.plans import Plan
from review.deciding import summary
from review.subjects import in_words

# The kinds of decision that a withdrawal takes back.
KINDS: dict[str, type[Signed]] = {"plan": PlanDecision, "fact": PlanFactDecision, "pages": PageDecision}
_TABLES: tuple[type[Signed], ...] = (Decision, *KINDS.values(), Withdrawal)


class Told(NamedTuple):
    words: str  # what was decided
    about: str


def count_decisions(session: Session) -> int:
    return sum(session.exec(select(func.count()).select_from(table)).one() for table in _TABLES)


def list_decisions(session: Session, *, offset: int, limit: int) -> list[Signed]:
    every = union_all(
        *(select(table.made_at, table.id, literal(kind).label("kind")) for kind, table in enumerate(_TABLES))
    ).subquery()
    query = select(every.c.kind, every.c.id).order_by(*(column.desc() for column in every.c))
    return [
        session.get_one(_TABLES[kind], id_) for kind, id_ in session.exec(query.offset(offset).limit(limit))
    ]


def kind_of(made: Signed) -> str:
    return next(kind for kind, table in KINDS.items() if isinstance(made, table))


def is_undone(session: Session, made: Signed) -> bool:
    if isinstance(made, Withdrawal):
        return False
    if isinstance(made, Decision):
        query = select(Decision.id).where(Decision.section_id == made.section_id, Decision.undoes == made.id)
    else:
        query = select(Withdrawal.id).where(
            Withdrawal.kind == kind_of(made), Withdrawal.decision_id == made.id
        )
    return session.exec(query).first() is not None


def undone_decisions(session: Session) -> set[int | None]:
    """Of those about figures."""
    return set(session.exec(select(Decision.undoes).where(col(Decision.undoes).is_not(None))))


def withdrawn(session: Session, withdrawal: Withdrawal) -> Signed:
    return session.get_one(KINDS[withdrawal.kind], withdrawal.decision_id)


def told(session: Session, made: Signed) -> Told:
    def name(plan_id: str | None) -> str:
        return session.get_one(Plan, plan_id).name

    if isinstance(made, Withdrawal):
        words, about = told(session, withdrawn(session, made))
        return Told(f"undid “{words}”", about)
    if isinstance(made, Decision):
        return Told(summary(made), _in_report(session, made.section_id))
    if isinstance(made, PlanFactDecision):
        fact = f"“{in_words(made.name)}”"
        value = None if made.value is None else display_value(PlanFact(made.name, made.value, ""))
        words = f"withdrew {fact}" if value is None else f"set {fact} to {value}"
        return Told(words, f"{name(made.plan_id)} · years: {display_years(made.first_year, made.last_year)}")
    if isinstance(made, PageDecision):
        pages = f"unread pages {spans(made.pages)}" if made.pages else "a report that gave no figures"
        return Told(f"looked through {pages}", session.get_one(Document, made.document).name)
    assert isinstance(made, PlanDecision)
    if made.section_id is None:
        return Told(f"merged {name(made.from_plan)} into {name(made.to_plan)}", name(made.to_plan))
    words = (
        f"gave a report to {name(made.to_plan)}" if made.to_plan else "left a report's plan out of the panel"
    )
    return Told(words, _in_report(session, made.section_id))


def _in_report(session: Session, section_id: int) -> str:
    section = session.get_one(Section, section_id)
    plan = session.get(Plan, section.plan_id) if section.plan_id else None
    return f"{(plan or section).name} · {session.get_one(Document, section.document).name}"
