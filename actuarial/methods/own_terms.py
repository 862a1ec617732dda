"""A plan's own retirement age, cost-of-living adjustment and inflation, in place of the typical plan's."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from actuarial.discount import percent
from actuarial.methods import TYPICAL_PLAN_METHODS
from actuarial.methods.assumptions import OLDEST_AGE, Assumptions
from actuarial.methods.nearby import nearest_first
from actuarial.methods.own_grid import nearest_actives, with_own_grids
from actuarial.methods.standard import Standard
from actuarial.plan_facts import fact_in_year
from actuarial.records import Band, PlanHistory, Ref

RETIREMENT_AGES = (49, 70)
RETIREMENT_RATE, MEAN_WAIT = 0.2, 4  # a fifth of those who may retire do so, so they wait 0.8 / 0.2 years
FEWEST_MEMBERS = 50  # a smaller grid says little about when members leave
FULL_CAREER_AGE = 45  # from here on, those who leave are taken to retire
PLAUSIBLE_REAL_RATES = (0.02, 0.07)
HIGHEST_COLA = 0.05
YEARS_RETIRED = 20  # over which a simple increase is turned into a compound one


class Term(NamedTuple):
    value: float
    words: str
    inputs: tuple[Ref, ...] = ()


def with_own_terms(
    standard: Standard, history: PlanHistory, year: int
) -> tuple[Standard, list[str], tuple[Ref, ...]]:
    """The standard with whatever its method can use of the plan's own, which that was, and its figures."""
    words, used = [], []
    typical = standard.method in TYPICAL_PLAN_METHODS
    if typical:
        standard, members = with_own_grids(standard, history, year)
        words.append(members)
    assumed = standard.assumptions
    if age := retirement_age(history, year):
        assumed = _retiring_at(round(age.value), assumed, standard.method)
        used += [age] * (assumed != standard.assumptions)
    if typical and (cola := _cola(history, year)):
        assumed = replace(assumed, cola=cola.value)
        used.append(cola)
    if typical and (real_rate := _real_rate(history, year)):
        assumed = replace(assumed, plan_real_rate=real_rate.value, plan_inflation=0)
        used.append(real_rate)
    inputs = tuple(ref for term in used for ref in term.inputs)
    return replace(standard, assumptions=assumed), words + [term.words for term in used], inputs


def _retiring_at(age: int, assumed: Assumptions, method: str) -> Assumptions:
    if method in TYPICAL_PLAN_METHODS:
        return replace(assumed, retirement_age=age - MEAN_WAIT, retirement_rate=RETIREMENT_RATE)
    if method == "lenze-2009" and age >= assumed.worker.age:
        return replace(assumed, worker=replace(assumed.worker, retirement_age=age))
    return replace(assumed, average_retirement_age=age) if method == "pbgc-acm" else assumed


def retirement_age(history: PlanHistory, year: int) -> Term | None:
    """As an analyst states it, or else as the nearest grid of active members shows it."""
    if fact := fact_in_year(history.facts, "average_retirement_age", year):
        age, source = float(fact.value), f"as {fact.author or 'an analyst'} set it"
    elif (near := nearest_actives(history, year)) and sum(b.count for b in near.actives) >= FEWEST_MEMBERS:
        age, source = age_of_leaving(near.actives), f"where the actives of {near.year} thin out"
    else:
        return None
    age = min(max(age, RETIREMENT_AGES[0]), RETIREMENT_AGES[1])
    return Term(age, f"retirement at about {age:.0f}, {source}")


def age_of_leaving(bands: tuple[Band, ...]) -> float:
    """The mean age of leaving in a steady workforce: the fullest age from 45 on, plus the years still worked.

    Those years are the members of that age and older, over the members of that one year of age.
    """
    members = np.zeros(OLDEST_AGE + 1)
    for band in bands:  # an open band is taken to be five years wide
        lowest = min(band.age_from or max((band.age_to or 0) - 4, 0), OLDEST_AGE)
        ages = members[lowest : (band.age_to or lowest + 4) + 1]
        ages += band.count / max(len(ages), 1)
    fullest = FULL_CAREER_AGE + int(members[FULL_CAREER_AGE:].argmax())
    return fullest + float(members[fullest:].sum() / members[fullest] if members[fullest] else 0)


def _cola(history: PlanHistory, year: int) -> Term | None:
    for near in nearest_first(history, year):
        kind, rate = near.values.get("cola_type"), near.number("cola_rate")
        inputs = tuple(Ref(near.year, name) for name in ("cola_type", "cola_rate") if name in near.values)
        if rate is None and kind and kind.value in ("none", "ad_hoc"):
            return Term(0.0, "no automatic increase of benefits", inputs)
        if rate is not None and 0 <= rate <= HIGHEST_COLA:
            if kind and kind.value == "simple":
                compound = (1 + YEARS_RETIRED * rate) ** (1 / YEARS_RETIRED) - 1
                return Term(compound, f"simple increases of {percent(rate)}", inputs)
            return Term(rate, f"increases of {percent(rate)}", inputs)
    return None


def _real_rate(history: PlanHistory, year: int) -> Term | None:
    """Plans move their discount rate and inflation together, so a nearby year gives the gap between them."""
    for near in nearest_first(history, year):
        names = ("discount_rate", "inflation_rate")
        rate, inflation = map(near.number, names)
        if rate and inflation:
            real = (1 + rate) / (1 + inflation) - 1
            if PLAUSIBLE_REAL_RATES[0] <= real <= PLAUSIBLE_REAL_RATES[1]:
                return Term(real, f"a real rate of {real:.2%}", tuple(Ref(near.year, n) for n in names))
    return None
