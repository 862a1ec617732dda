"""How far the methods disagree about one plan and year, at one discount rate."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from actuarial.methods import BASES, METHODS
from actuarial.methods.own_duration import own_sensitivity
from actuarial.methods.own_grid import with_own_grids
from actuarial.methods.standard import Standard
from actuarial.records import PlanHistory
from actuarial.rules import Conventions
from actuarial.standardize import standardize


class Restated(NamedTuple):
    method: str
    option: str | None
    basis: str | None  # None: the plan's own cost method
    rate: float | None
    liability: float | None
    employer_normal_cost: float | None
    filled: bool  # rests on a figure that was never published
    missing: str | None


def _variants(common: Standard, history: PlanHistory, year: int) -> Iterator[tuple[Standard, str | None]]:
    """Every method as published, then the options that this plan's data allow."""
    for method in METHODS:
        yield replace(common, method=method), None
    yield replace(common, method="lenze-2009", equation_7=True), "equation 7"
    for basis in BASES[1:]:
        yield replace(common, basis=basis), None
    if with_own_grids(common, history, year)[0] != common:
        yield replace(common, own_grid=True), "own grid"
    if own_sensitivity(history, year, downward=True):
        yield replace(common, own_duration=True), "own duration"
        yield replace(common, method="duration", own_duration=True), "own duration"
    typical, own = (
        standardize(history, replace(common, own_figures=asked)).years[year] for asked in (False, True)
    )
    if own.number("standard_liability") != typical.number("standard_liability"):
        yield replace(common, own_figures=True), "own figures"


def spread(adjusted: Callable[[Conventions], PlanHistory], year: int, standard: Standard) -> list[Restated]:
    """`adjusted` gives the plan's history under the named conventions, as each method keeps its own.

    All rows take their rate and assumptions from `standard`.
    """
    history_under = cache(adjusted)
    common = Standard(discount=standard.discount_rule, assumptions=standard.assumptions)
    rows = []
    for variant, option in _variants(common, history_under(common.conventions), year):
        result = standardize(history_under(variant.conventions), variant).years[year]
        names = ("standard_liability", "standard_employer_normal_cost")
        lacks = dict.fromkeys(result.missing[name] for name in names if name in result.missing)
        rows.append(
            Restated(
                variant.method,
                option,
                variant.target_basis,
                result.number("standard_rate"),
                result.number(names[0]),
                result.number(names[1]),
                filled=any(result.values[name].origin == "filled" for name in names if name in result.values),
                missing="; ".join(lacks) or None,
            )
        )
    return rows
