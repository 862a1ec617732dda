"""Restate a plan's adjusted figures on the standard method and rate, keeping the trail of each."""

from dataclasses import replace
from math import log
from typing import NamedTuple

from actuarial.discount import HIGHEST_RATE, percent
from actuarial.fields import FIELDS
from actuarial.methods import ENTRY_AGE, Factors
from actuarial.methods.factors import factors, rate_factors
from actuarial.methods.own_figures import REACH, own_sensitivity, with_own_grids
from actuarial.methods.standard import Standard
from actuarial.records import Origin, PlanHistory, PlanYear, Ref, Step, Value

__all__ = ["Standard", "standardize"]

LOWEST_PLAN_RATE = 0.01  # below this, a plan's rate is a placeholder or a slip
LIABILITY_PARTS = ("active_liability", "retired_liability")
AMOUNTS = ("liability", *LIABILITY_PARTS, "total_normal_cost", "employer_normal_cost")


class Lacking(Exception):
    """The message names the input without which a value cannot be standardized."""


class Conversion(NamedTuple):
    """How one plan-year gets from its own method and rate to the standard."""

    standard: Standard
    cost_method: str
    from_rate: float
    to_rate: float
    factors: Factors
    evidence: str
    inputs: tuple[Ref, ...]


def standardize(history: PlanHistory, standard: Standard) -> PlanHistory:
    """A copy of `history` with the `standard_` fields, or in `missing` what each of them lacks."""
    years = {number: _standardize_year(history, year, standard) for number, year in history.years.items()}
    return replace(history, years=years)


def _standardize_year(history: PlanHistory, adjusted: PlanYear, standard: Standard) -> PlanYear:
    year = replace(
        adjusted,
        values={name: value for name, value in adjusted.values.items() if not name.startswith("standard_")},
        missing={name: why for name, why in adjusted.missing.items() if not name.startswith("standard_")},
    )
    year.values["standard_method"] = Value(standard.method, "derived")
    try:
        conversion = _conversion(history, year, standard)
    except Lacking as lack:
        year.missing.update((f"standard_{name}", str(lack)) for name in AMOUNTS)
        return year
    try:
        _restate_liability(history, year, conversion)
    except Lacking as lack:
        _mark_missing(year, ("liability", *LIABILITY_PARTS), lack)
    try:
        _restate_normal_cost(year, conversion)
    except Lacking as lack:
        _mark_missing(year, ("total_normal_cost", "employer_normal_cost"), lack)
    return year


def _mark_missing(year: PlanYear, names: tuple[str, ...], lack: Lacking) -> None:
    for name in names:
        if f"standard_{name}" not in year.values:
            year.missing[f"standard_{name}"] = str(lack)


def _needed(year: PlanYear, name: str) -> Value:
    """The value, or `Lacking` with the cause that the adjustment rules gave for its absence."""
    if name in year.values:
        return year.values[name]
    seen = set()
    while name in year.missing and name not in seen:
        seen.add(name)
        name = year.missing[name]
    raise Lacking(name.removeprefix("adjusted_") if name.removeprefix("adjusted_") in FIELDS else name)


def _amount(year: PlanYear, name: str) -> float:
    return float(_needed(year, name).value)


def _set_standard_rate(year: PlanYear, standard: Standard) -> float:
    rule = standard.discount_rule
    dated = year.values.get("adjusted_liability") or year.values.get("accrued_liability")
    rate = rule.rate_for(year.year, dated.date if dated else None)
    if rate is None or not 0 <= rate <= HIGHEST_RATE:
        year.missing["standard_rate"] = f"a rate for {year.year} in {rule}"
        raise Lacking(year.missing["standard_rate"])
    step = Step("standard_rate", f"The rate for {year.year} is taken from {rule}.", None, rate)
    year.values["standard_rate"] = Value(rate, "derived", steps=(step,))
    return rate


def _conversion(history: PlanHistory, year: PlanYear, standard: Standard) -> Conversion:
    to_rate = _set_standard_rate(year, standard)
    from_rate = _amount(year, "adjusted_discount_rate")
    if not LOWEST_PLAN_RATE <= from_rate <= HIGHEST_RATE:
        raise Lacking(f"a plausible discount_rate (it is {percent(from_rate)})")
    inputs = [Ref(year.year, "adjusted_discount_rate"), Ref(year.year, "standard_rate")]
    if basis := standard.target_basis:
        cost_method = str(_needed(year, "adjusted_cost_method").value)
        inputs.insert(0, Ref(year.year, "adjusted_cost_method"))
        evidence = f"from {cost_method} at {percent(from_rate)} to {basis} at {percent(to_rate)}".replace(
            "_", " "
        )
    else:
        cost_method, evidence = ENTRY_AGE, f"from {percent(from_rate)} to {percent(to_rate)}"
    if standard.equation_7:
        evidence += ", by equation 7"
    if standard.own_grid:
        standard, members = with_own_grids(standard, history, year.year)
        evidence += f", on {members}"
    found = factors(standard, cost_method, from_rate, to_rate)
    return Conversion(standard, cost_method, from_rate, to_rate, found, evidence, tuple(inputs))


def _record(year: PlanYear, name: str, source: str, steps: tuple[Step, ...]) -> None:
    """A result that rests on a filled input is itself filled."""
    own = (year.values[ref.field] for step in steps for ref in step.inputs if ref.year == year.year)
    origin: Origin = "filled" if any(value.origin == "filled" for value in own) else "derived"
    like = year.values[source]
    year.values[name] = Value(steps[-1].after, origin, like.date, like.admin, like.timing, steps=steps)


def _scaled(year: PlanYear, name: str, factor: float, conversion: Conversion) -> Step:
    before = _amount(year, f"adjusted_{name}")
    evidence = f"Multiplied by {factor:.4f}, the factor {conversion.evidence}."
    inputs = (Ref(year.year, f"adjusted_{name}"), *conversion.inputs)
    return Step(conversion.standard.method, evidence, before, before * factor, inputs)


def _restate_liability(history: PlanHistory, year: PlanYear, conversion: Conversion) -> None:
    total = _amount(year, "adjusted_liability")
    # One factor for both parts makes the split needless, and a filled split harmless.
    whole = conversion.standard.method == "duration"
    parts = {"liability": "active_liability"} if whole else {name: name for name in LIABILITY_PARTS}
    steps = {
        name: [_scaled(year, name, getattr(conversion.factors, kind), conversion)]
        for name, kind in parts.items()
    }
    if conversion.standard.own_duration and total > 0:
        _use_own_duration(history, year, conversion, parts, steps)
    for name in parts:
        _record(year, f"standard_{name}", f"adjusted_{name}", tuple(steps[name]))
    if not whole:
        active, retired = (steps[name][-1].after for name in LIABILITY_PARTS)
        evidence = f"Active {active:,.0f} plus retired {retired:,.0f}, each restated {conversion.evidence}."
        inputs = tuple(Ref(year.year, f"standard_{name}") for name in LIABILITY_PARTS)
        step = Step("sum_of_parts", evidence, total, active + retired, inputs)
        _record(year, "standard_liability", "adjusted_liability", (step,))


def _use_own_duration(
    history: PlanHistory,
    year: PlanYear,
    conversion: Conversion,
    parts: dict[str, str],
    steps: dict[str, list[Step]],
) -> None:
    """Raise the method's rate factors to the power at which they give the plan's printed sensitivity."""
    standard, cost_method, from_rate, to_rate = conversion[:4]
    printed = own_sensitivity(history, year.year, downward=to_rate < from_rate)
    if printed is None:
        for trail in steps.values():
            note = (
                f" No one-point sensitivity was read within {REACH} years, so the method's duration stands."
            )
            trail[0] = replace(trail[0], evidence=trail[0].evidence + note)
        return
    one_point = rate_factors(standard, printed.cost_method or cost_method, printed.rate, printed.other_rate)
    weighted = [(steps[name][0].before or 0, getattr(one_point, kind)) for name, kind in parts.items()]
    power = _power_that_gives(printed.ratio, weighted)
    whole_change = rate_factors(standard, cost_method, from_rate, to_rate)
    for name, kind in parts.items():
        correction = getattr(whole_change, kind) ** (power - 1)
        evidence = (
            f"Multiplied by {correction:.4f}: the plan's one-point sensitivity of {printed.year} gives a "
            f"duration of {printed.duration:.1f} years, {power:.2f} times the method's."
        )
        before = steps[name][0].after
        steps[name].append(Step("own_duration", evidence, before, before * correction, printed.inputs))


def _power_that_gives(ratio: float, weighted: list[tuple[float, float]]) -> float:
    """The k at which the weighted mean of factor^k is `ratio`. Its logarithm is all but linear in k."""
    total = sum(weight for weight, _ in weighted)
    power = 1.0
    for _ in range(8):
        power *= log(ratio) / log(sum(weight * factor**power for weight, factor in weighted) / total)
    return power


def _restate_normal_cost(year: PlanYear, conversion: Conversion) -> None:
    name = "employer_normal_cost" if conversion.standard.conventions == "lenze-2009" else "total_normal_cost"
    scaled = _scaled(year, name, conversion.factors.normal_cost, conversion)
    _record(year, f"standard_{name}", f"adjusted_{name}", (scaled,))
    if name == "total_normal_cost":
        members = _amount(year, "adjusted_member_contributions")
        evidence = (
            f"Members' contributions of {members:,.0f} come off the restated total; no rate changes them."
        )
        inputs = (
            Ref(year.year, "standard_total_normal_cost"),
            Ref(year.year, "adjusted_member_contributions"),
        )
        step = Step("less_member_contributions", evidence, scaled.after, scaled.after - members, inputs)
        _record(year, "standard_employer_normal_cost", "standard_total_normal_cost", (step,))
