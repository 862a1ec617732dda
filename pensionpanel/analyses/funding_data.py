"""Funding records from the panel or a file, and their join to a user's file of states."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from actuarial.analyses.funding import Funding, ratio
from actuarial.analyses.funding_model import unemployment_change
from actuarial.errors import InputError
from actuarial.records import PlanHistory, PlanYear
from actuarial.states import state_code
from pensionpanel.analyses.inputs import read_rows
from tabular.sheet import read_sheet

_FIGURES = [field.name for field in fields(Funding)][3:]
_ADJUSTED = ("liability", "retired_liability", "discount_rate")
_COVARIATES = ("union", "private_pay", "benefit_rate", "unemployment", "unemployment_change")
# What a user supplies, with the model's name for it.
SUPPLIED = {"union": "UNION", "private_pay": "WA", "benefit_rate": "BEN", "unemployment": "UNEMPD"}


def from_panel(histories: Iterable[PlanHistory]) -> list[Funding]:
    """The liability is on each plan's own method and rate."""
    return [
        Funding(history.plan_id, number, history.state, **_figures(year))
        for history in histories
        for number, year in history.years.items()
    ]


def _figures(year: PlanYear) -> dict[str, float | None]:
    figures = {name: year.number(f"adjusted_{name}" if name in _ADJUSTED else name) for name in _FIGURES}
    if (paid := figures["employer_contributions"]) is not None:
        figures["employer_contributions"] = paid + (year.number("nonemployer_contributions") or 0)
    return figures


def from_file(path: Path) -> list[Funding]:
    read_sheet(path, "plan_id", "liability")
    return [
        Funding(row.text("plan_id"), int(figures.pop("year")), state_code(row.text("state")), **figures)
        for row, figures in read_rows(path, ["year"], _FIGURES)
    ]


Covariates = dict[str, dict[int, dict[str, float]]]  # by state or plan, then by year


def read_covariates(path: Path, without: Collection[str] = ()) -> Covariates:
    """`without` are variables of the model that the file need not give."""
    needed = [column for column, variable in SUPPLIED.items() if variable not in without]
    read_sheet(path, ("state", "plan_id"), *(_COVARIATES[3:] if n == "unemployment" else n for n in needed))
    given: Covariates = defaultdict(dict)
    for row, figures in read_rows(path, ["year"], _COVARIATES):
        area = row.text("plan_id") or state_code(row.text("state"))
        with row.naming():
            if not area or given[area].setdefault(int(figures["year"]), figures) != figures:
                raise InputError(
                    "it names no state or plan, or differs from an earlier row for the same year"
                )
    return given


def joined(
    plans: Sequence[Funding], given: Covariates, without: Collection[str] = ()
) -> tuple[list[dict[str, Any]], Counter[str]]:
    """The model's complete observations, and how many were dropped for want of each variable."""
    observations, dropped = [], Counter[str]()
    for plan in plans:
        state, own = given.get(plan.state or "", {}), given.get(plan.plan_id, {})
        observation = _observation(
            plan, {year: state.get(year, {}) | own.get(year, {}) for year in {*state, *own}}
        )
        if lacking := [name for name, value in observation.items() if value is None and name not in without]:
            dropped.update(lacking)
        else:
            observations.append(observation)
    return observations, dropped


def _observation(plan: Funding, years: dict[int, dict[str, float]]) -> dict[str, Any]:
    given = years.get(plan.year, {})
    unemployment = {year: one["unemployment"] for year, one in years.items() if "unemployment" in one}
    shares = {
        "STOCK": plan.stock_ratio,
        "UNEMPD": given.get("unemployment_change", unemployment_change(unemployment, plan.year)),
        "UNION": given.get("union"),
        "BEN": given.get("benefit_rate"),
        "WDOT": plan.wage_growth_rate,
        "ROR": plan.discount_rate,
    }
    return {
        "plan_id": plan.plan_id,
        "ACT": ratio(plan.employer_contributions, plan.active_members),
        "REQ": ratio(plan.required_contribution, plan.active_members),
        "AVEPAY": ratio(plan.covered_payroll, plan.active_members),
        "WA": given.get("private_pay"),
        **{name: None if share is None else 100 * share for name, share in shares.items()},
    }
