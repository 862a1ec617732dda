"""Analysts' facts about plans. Every setting and withdrawal is kept; what stands is worked out from them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from sqlmodel import Session, col, select

from actuarial.errors import UsageError
from actuarial.plan_facts import check_reason, check_years, display_years, fact_type
from actuarial.records import PlanFact
from db.tables.decisions import PlanFactDecision, Withdrawal
from db.tables.plans import Plan


def facts_by_plan(session: Session) -> dict[str, tuple[PlanFact, ...]]:
    """The facts that stand, oldest first. A merged plan's facts go to the plan that it became."""
    absorbed = select(Plan).where(col(Plan.merged_into).is_not(None))
    merged = {plan.id: plan.merged_into for plan in session.exec(absorbed)}
    standing: dict[str, list[PlanFact]] = defaultdict(list)
    undone = select(Withdrawal.decision_id).where(Withdrawal.kind == "fact")
    query = select(PlanFactDecision).where(col(PlanFactDecision.id).not_in(undone))
    for row in session.exec(query.order_by(col(PlanFactDecision.id))):
        plan_id = row.plan_id
        for _ in merged:
            plan_id = merged.get(plan_id) or plan_id
        facts = [
            part
            for fact in standing[plan_id]
            for part in _outside(fact, row.name, row.first_year, row.last_year)
        ]
        if row.value is not None:
            facts.append(PlanFact(row.name, row.value, row.reason, row.first_year, row.last_year, row.author))
        standing[plan_id] = facts
    return {plan_id: tuple(facts) for plan_id, facts in standing.items() if facts}


def set_fact(session: Session, plan_id: str, fact: PlanFact) -> bool:
    """Records a fact from `actuarial.plan_facts.make_fact`. False if it already stands, whoever set it."""
    standing = facts_by_plan(session).get(plan_id, ())
    if any(replace(other, author=fact.author) == fact for other in standing):
        return False
    _append(session, plan_id, fact, fact.value)
    return True


def unset_fact(
    session: Session,
    plan_id: str,
    name: str,
    *,
    reason: str,
    author: str,
    first_year: int | None = None,
    last_year: int | None = None,
) -> None:
    """Withdraws a fact for those years only."""
    check_years(first_year, last_year)
    name = fact_type(name).name
    standing = facts_by_plan(session).get(plan_id, ())
    if all(list(_outside(fact, name, first_year, last_year)) == [fact] for fact in standing):
        years = "" if first_year is last_year is None else f" in {display_years(first_year, last_year)}"
        raise UsageError(f"{name} is not set for {plan_id}{years}.")
    _append(
        session, plan_id, PlanFact(name, False, check_reason(reason), first_year, last_year, author), None
    )


def _append(session: Session, plan_id: str, fact: PlanFact, value: bool | float | str | None) -> None:
    session.add(
        PlanFactDecision(
            plan_id=plan_id,
            name=fact.name,
            value=value,
            first_year=fact.first_year,
            last_year=fact.last_year,
            reason=fact.reason,
            author=fact.author,
        )
    )
    session.flush()


def _outside(fact: PlanFact, name: str, first: int | None, last: int | None) -> Iterator[PlanFact]:
    """What is left of a fact once a later decision has covered the years from `first` to `last`."""
    if fact.name != name:
        yield fact
        return
    if first is not None and (fact.first_year is None or fact.first_year < first):
        yield replace(fact, last_year=min(first - 1, fact.last_year or first))
    if last is not None and (fact.last_year is None or fact.last_year > last):
        yield replace(fact, first_year=max(last + 1, fact.first_year or last))
