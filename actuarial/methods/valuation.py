"""A valuation of the typical plan's active members, for every entry age and age at once.

Members leave by termination, disability or death at the end of a year, or retire from the normal age.
Each cost method allocates the benefits of all four exits, as in Winklevoss (1993), chapter 8.
"""

from typing import NamedTuple

import numpy as np

from actuarial.methods import ACCRUED_BENEFIT, PROJECTED_UNIT_CREDIT
from actuarial.methods.assumptions import Assumptions
from actuarial.methods.decrements import Decrements
from actuarial.methods.mortality import Array, annuities_due


class Costs(NamedTuple):
    """For each dollar of a member's pay, at the start of the year. Indexed by entry age, then age."""

    normal_cost: Array
    liability: Array


def pension_values(plan: Assumptions, death_rates: Array, rate: float) -> Array:
    """At each age, the value of a pension of 1 that rises each year by the plan's COLA."""
    return annuities_due(death_rates, (1 + plan.cola) / (1 + rate))


def _from_here_on(amounts: Array) -> Array:
    return np.cumsum(amounts[:, ::-1], axis=1)[:, ::-1]


def _accrued_benefits(plan: Assumptions, pay: Array) -> Array:
    """The yearly pension earned by the end of each year of age."""
    ages = np.arange(len(pay))
    service = np.maximum(ages + 1 - ages[:, None], 0)
    averaged = np.clip(service, 1, plan.final_average_years)
    paid = np.concatenate([[0], np.cumsum(pay)])
    return np.asarray(plan.multiplier * service * (paid[ages + 1] - paid[ages + 1 - averaged]) / averaged)


def _exits(plan: Assumptions, tables: Decrements, rate: float, service: Array) -> tuple[Array, Array]:
    """The chance of staying through each year, and the year-end value of its exits for a pension of 1."""
    first, last = plan.retirement_age, plan.last_age
    vested = service >= plan.vesting_years
    may_retire = vested & (np.arange(last) >= first - 1)
    may_retire[:, -1] = False  # all who stay through the last year retire, vested or not
    quits, disabled = tables.termination[:last, :last] * ~may_retire, tables.disability[:last]
    dies = tables.employee_mortality[:last]
    stays = (1 - quits) * (1 - disabled) * (1 - dies)

    healthy = pension_values(plan, tables.annuitant_mortality, rate)
    one_year = (1 - dies) / (1 + rate)
    deferred = healthy[1 : last + 1].copy()
    deferred[:first] = healthy[first] * np.cumprod(one_year[first - 1 :: -1])[::-1] / one_year[:first]
    disability = pension_values(plan, tables.disabled_mortality, rate)[1 : last + 1]
    spouse = plan.married_share * plan.survivor_share * healthy[1 : last + 1]

    # The tables give each risk on its own; the other two remove members for half the year on average.
    value = (
        quits * (1 - disabled / 2) * (1 - dies / 2) * vested * deferred
        + disabled
        * (1 - quits / 2)
        * (1 - dies / 2)
        * (service >= plan.disability_vesting_years)
        * disability
        + dies * (1 - quits / 2) * (1 - disabled / 2) * vested * spouse
    )
    retires = stays * may_retire * plan.retirement_rate
    value += retires * healthy[1 : last + 1]
    value[:, -1] += stays[:, -1] * healthy[last]
    return stays - retires, value


def value_actives(plan: Assumptions, tables: Decrements, basis: str, rate: float, inflation: float) -> Costs:
    ages = np.arange(plan.last_age)
    service = (ages - ages[:, None]).astype(float)
    pay = tables.merit[ages] * ((1 + inflation) * (1 + plan.productivity_growth)) ** ages
    earned = _accrued_benefits(plan, pay)

    stays, exit_value = _exits(plan, tables, rate, service + 1)
    one_year = np.where(service >= 0, stays / (1 + rate), 1)
    from_entry = np.cumprod(one_year, axis=1) / one_year
    exits = from_entry * exit_value / (1 + rate) * (service >= 0)

    if basis == ACCRUED_BENEFIT:
        accrued = np.pad(earned[:, :-1], ((0, 0), (1, 0)))
        per_dollar = _from_here_on(exits) / from_entry
        normal_cost, liability = (earned - accrued) * per_dollar, accrued * per_dollar
    elif basis == PROJECTED_UNIT_CREDIT:
        normal_cost = _from_here_on(exits * earned / np.maximum(service + 1, 1)) / from_entry
        liability = normal_cost * service
    else:
        benefits = _from_here_on(exits * earned) / from_entry
        salaries = _from_here_on(from_entry * pay) / from_entry
        level_rate = (benefits.diagonal() / salaries.diagonal())[:, None]
        normal_cost, liability = level_rate * pay, benefits - level_rate * salaries
    return Costs(normal_cost / pay, liability / pay)
