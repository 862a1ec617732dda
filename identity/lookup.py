"""The plan that a user means."""

import re

from rapidfuzz import fuzz, process, utils
from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.states import STATES
from db.tables.plans import Plan
from identity.names import names_state, words_of
from identity.registry import all_plans, successor

_MOST_SUGGESTED = 5


def find_plan(session: Session, text: str) -> Plan:
    """By id, name or alias; or by words of its name, such as "Texas Teachers", where only one plan fits."""
    wanted = " ".join(text.split())
    if plan := session.get(Plan, wanted.lower()):
        return successor(session, plan)
    plans = all_plans(session)
    for fits in (_is_named, _has_the_same_words, _has_all_the_words):
        found = {(plan := successor(session, one)).id: plan for one in plans if fits(one, wanted)}
        if len(found) == 1:
            return found.popitem()[1]
        if found:
            raise UsageError(f"'{text}' fits {len(found)} plans. Give an id: {_listed(list(found.values()))}")
    names = [f"{plan.id} {plan.name}" for plan in plans]
    near = process.extract(
        wanted, names, scorer=fuzz.WRatio, processor=utils.default_process, score_cutoff=75
    )
    hint = (
        f"Did you mean {_listed([plans[at] for _, _, at in near[:3]])}?"
        if near
        else "`pensionpanel plans list` lists them."
    )
    raise UsageError(f"No plan is called '{text}'. {hint}")


def _listed(plans: list[Plan]) -> str:
    shown = ", ".join(f"{plan.id} ({plan.name})" for plan in plans[:_MOST_SUGGESTED])
    return shown + (", ..." if len(plans) > _MOST_SUGGESTED else "")


def _is_named(plan: Plan, text: str) -> bool:
    return text.lower().replace("’", "'") in {
        name.lower().replace("’", "'") for name in (plan.name, *plan.aliases)
    }


def _words(plan: Plan, text: str) -> set[str] | None:
    """None if the text names another state."""
    if not names_state(text, plan.state) and any(names_state(text, state) for state in STATES):
        return None
    return set(words_of(re.sub(rf"\b{plan.state}\b", " ", text), plan.state))


def _has_the_same_words(plan: Plan, text: str) -> bool:
    words = _words(plan, text)
    return bool(words) and any(
        words == set(words_of(name, plan.state)) for name in (plan.name, *plan.aliases)
    )


def _has_all_the_words(plan: Plan, text: str) -> bool:
    words = _words(plan, text)
    return bool(words) and set(words or ()) <= set(words_of(plan.name, plan.state))
