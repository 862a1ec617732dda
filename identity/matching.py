"""Which known plan a name stands for. Where that is not certain, the candidates are given instead."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from rapidfuzz.fuzz import ratio

from db.tables.plans import Plan
from identity.names import COMBINED, GENERIC, LOCAL, names_state, words_of

Words = frozenset[str]
_OPTIONAL = frozenset(("state", "city", "division"))  # the same plan's reports have them in some years only
_WEAK = _OPTIONAL | {"public", "employee", "general", "municipal", "department", "relief"}
_A_DIVISION = {"state", "division"}  # all that parts a system from its State Division
_OF_A_PART = re.compile(r"[a-e1-9]|i{1,3}|component|tier|non|(?:non)?haz(?:ardous?)?")
_A_PLAN = re.compile("retirement|pension|fund", re.IGNORECASE)
_MISSPELLED = 88  # similarity out of 100


class Match(NamedTuple):
    plan_id: str | None = None
    candidates: tuple[str, ...] = ()
    doubt: str = ""  # with neither a plan nor a doubt, the plan is new


class Matcher:
    def __init__(self, plans: Iterable[Plan]) -> None:
        self._known: dict[str | None, list[tuple[Words, str]]] = defaultdict(list)
        self._merged: dict[str, str] = {}
        for plan in plans:
            self.add(plan)

    def add(self, plan: Plan) -> None:
        for name in (plan.name, *plan.aliases):
            self._known[plan.state].append((frozenset(words_of(name, plan.state)), plan.id))
        if plan.merged_into:
            self._merged[plan.id] = plan.merged_into

    def replace(self, plan: Plan) -> None:
        """For a plan whose names have changed."""
        for known in self._known.values():
            known[:] = [entry for entry in known if entry[1] != plan.id]
        self.add(plan)

    def match(self, name: str, state: str | None, system: str | None = None) -> Match:
        """`system` is the system or government whose report holds the plan."""
        if name.startswith("Unnamed plan"):
            return Match(doubt="The report's name for its plan was not found.")
        if state is None:
            return self._without_state(name)
        words = frozenset(words_of(name, state))
        if not words and not _A_PLAN.search(name):
            return Match(doubt="It has the name of a state, and not of one of its plans.")
        is_statewide = names_state(f"{system} {name}", state) and LOCAL.isdisjoint(
            words_of(system or "", state)
        )
        spellings = [words]
        if system and is_statewide and name.startswith(f"{system}: "):
            spellings.append(frozenset(words_of(name.removeprefix(f"{system}: "), state)))
        found = self._same(spellings, state)
        is_placed = is_statewide or "state" in words or names_state(name, state) or not words <= GENERIC
        if len(found) == 1 and is_placed:
            return Match(found[0])
        if not is_placed:
            return Match(None, found, "Its name does not say whose plan it is.")
        near = found or self._plans(plan for known, plan in self._known[state] if _is_near(words, known))
        return Match(None, near, f"Its name is close to that of {', '.join(near)}.") if near else Match()

    def whole_of(self, name: str, state: str | None) -> str | None:
        """The known plan whose name this is, but for "Plan A", "Component II" or the like."""
        words = frozenset(words_of(name, state))
        rest = frozenset(word for word in words if not _OF_A_PART.fullmatch(word))
        is_placed = names_state(name, state) or not rest <= GENERIC
        found = self._same([rest], state) if state and is_placed and rest != words else ()
        return found[0] if len(found) == 1 else None

    def _same(self, spellings: list[Words], state: str | None) -> tuple[str, ...]:
        known = self._known[state]
        for words in spellings:
            if exact := self._plans(plan for other, plan in known if other == words):
                return exact
        return self._plans(plan for other, plan in known for words in spellings if _is_same(words, other))

    def _without_state(self, name: str) -> Match:
        words = frozenset(words_of(name, None))
        found = self._plans(plan for state in list(self._known) for plan in self._same([words], state))
        if words <= GENERIC:
            return Match(None, found[:8], "Neither its name nor the report says where the plan is.")
        if found and found != self._same([words], None):
            return Match(None, found, "The report does not show its state, and towns share names.")
        return Match(found[0]) if len(found) == 1 else Match()

    def _plans(self, ids: Iterable[str]) -> tuple[str, ...]:
        living = set()
        for plan_id in ids:
            while plan_id in self._merged:
                plan_id = self._merged[plan_id]
            living.add(plan_id)
        return tuple(sorted(living))


def _is_same(one: Words, other: Words) -> bool:
    """Without a place in it, "city" is all that parts a city's plan from its state's."""
    difference = one ^ other
    has_place = not one & other <= GENERIC
    return (
        difference <= _OPTIONAL
        and difference != _A_DIVISION
        and ("city" not in difference or has_place)
        and bool(one and other)
    )


def _is_near(one: Words, other: Words) -> bool:
    if COMBINED in one ^ other:
        return False
    shared = one & other
    if one ^ other == _A_DIVISION or (one ^ other <= _WEAK and shared - _WEAK):
        return True
    mine, theirs = (" ".join(sorted(words - shared)) for words in (one, other))
    return len(mine) > 4 and not any(map(str.isdigit, mine)) and ratio(mine, theirs) >= _MISSPELLED
