"""The representative worker of Lenze (2009), sections I, II and VI.

The paper's equations are continuous and its tables yearly. As in the tables, the row for an age holds the
liability at that age and the cost of the year that led up to it.
"""

from functools import lru_cache
from math import exp
from typing import NamedTuple

import numpy as np

from actuarial.methods import ACCRUED_BENEFIT, ENTRY_AGE, PROJECTED_UNIT_CREDIT, Factors
from actuarial.methods.assumptions import Worker
from actuarial.methods.mortality import Array, annuitant_mortality, annuities_due, employee_mortality
from actuarial.methods.rate_only import pbgc_termination


class Career(NamedTuple):
    """Dollars at each age from a year after hire to retirement, by basis."""

    ages: range
    normal_cost: dict[str, Array]
    liability: dict[str, Array]


def annuity_factor(worker: Worker) -> float:
    """A(r), equation 4. The paper survives from one age to the next at the later age's death rate."""
    death_rates = annuitant_mortality(female=worker.female)[1:]
    return float(annuities_due(death_rates, exp(-worker.discount_rate))[worker.retirement_age])


def _average_salary(worker: Worker, salary: Array, service: Array) -> Array:
    """W*, equation 9, over the final years or over all the service if that is shorter."""
    if worker.final_average_years == 0:
        return salary
    growth = worker.salary_growth * np.minimum(service, worker.final_average_years)
    return salary * -np.expm1(-growth) / growth


def _average_salary_growth(worker: Worker, service: Array, equation_7: bool) -> Array:
    """The growth of W*. The published tables use a career average's, whatever the benefit formula."""
    g = worker.salary_growth
    career_average = g / -np.expm1(-g * service) - 1 / service
    return np.where(service > worker.final_average_years, g, career_average) if equation_7 else career_average


@lru_cache(maxsize=64)
def career(worker: Worker, equation_7: bool = False) -> Career:
    ages = range(worker.hire_age + 1, worker.retirement_age + 1)
    service = np.arange(1.0, len(ages) + 1)
    salary = worker.starting_salary * np.exp(worker.salary_growth * service)
    last_salary = salary * exp(-worker.salary_growth)

    # Survival and discount from hire to each age, and to the age before it.
    one_year = (1 - employee_mortality(female=worker.female)[ages]) * exp(-worker.discount_rate)
    from_hire = np.cumprod(one_year)
    from_hire_last = from_hire / one_year
    pension_value = annuity_factor(worker) * from_hire[-1] / from_hire

    benefit = worker.multiplier * service * _average_salary(worker, salary, service)
    accrued = benefit * pension_value  # equation 5
    accrual = (1 / service + _average_salary_growth(worker, service, equation_7)) * accrued  # equation 7
    phi = benefit[-1] / last_salary.sum()  # equation 13
    tau = accrued[-1] * from_hire[-1] / (last_salary * from_hire_last).sum()  # equation 18
    allocated = {
        PROJECTED_UNIT_CREDIT: phi * last_salary * pension_value * one_year,  # equation 14
        ENTRY_AGE: tau * last_salary,  # equation 19
    }
    accumulated = {basis: np.cumsum(cost * from_hire_last) / from_hire for basis, cost in allocated.items()}
    return Career(ages, {ACCRUED_BENEFIT: accrual, **allocated}, {ACCRUED_BENEFIT: accrued, **accumulated})


def factors(
    from_basis: str, to_basis: str, from_rate: float, to_rate: float, worker: Worker, equation_7: bool
) -> Factors:
    """The worker's ratios between the two bases (Table 7), times equations 22 and 23 for the rate."""
    ages, normal_cost, liability = career(worker, equation_7)
    row = ages.index(worker.age)
    rate = pbgc_termination(from_rate, to_rate)
    return Factors(
        rate.normal_cost * float(normal_cost[to_basis][row] / normal_cost[from_basis][row]),
        rate.active_liability * float(liability[to_basis][row] / liability[from_basis][row]),
        rate.retired_liability,
    )
