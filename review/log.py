"""Every kind of decision in one list, the latest first."""

from sqlalchemy import func, literal, union_all
from sqlmodel import Session, col, select

from db.tables.decisions import Decision, PlanDecision, PlanFactDecision, Signed
from db.tables.page_decisions import PageDecision

_TABLES: tuple[type[Signed], ...] = (Decision, PlanDecision, PlanFactDecision, PageDecision)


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


def undone_decisions(session: Session) -> set[int | None]:
    return set(session.exec(select(Decision.undoes).where(col(Decision.undoes).is_not(None))))
