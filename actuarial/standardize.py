"""Restate a plan's adjusted figures on the standard method and rate, keeping the trail of each."""

from dataclasses import replace

from actuarial.discount import HIGHEST_RATE, percent
from actuarial.fields import FIELDS
from actuarial.methods import ENTRY_AGE
from actuarial.methods.conversion import Conversion, factor_of
from actuarial.methods.factors import factors
from actuarial.methods.own_accrued import change_of_basis
from actuarial.methods.own_duration import add_own_duration
from actuarial.methods.own_grid import with_own_grids
from actuarial.methods.own_terms import with_own_terms
from actuarial.methods.standard import Standard
from actuarial.records import Origin, PlanHistory, PlanYear, Ref, Step, Value

__all__ = ["Standard", "standardize"]

LOWEST_PLAN_RATE = 0.01  # below this, a plan's rate is a placeholder or a slip
LIABILITY_PARTS = ("active_liability", "retired_liability")
LIABILITIES = ("liability", *LIABILITY_PARTS)
NORMAL_COSTS = ("total_normal_cost", "employer_normal_cost")


class Lacking(Exception):
    """The message names the input without which a value cannot be standardized."""


def standardize(history: PlanHistory, standard: Standard) -> PlanHistory:
    """A copy of `history` with the `standard_` fields, or in `missing` what each of them lacks."""
    years = {number: _standardize_year(history, year, standard) for number, year in history.years.items()}
    return replace(history, years=years)


def _standardize_year(history: PlanHistory, adjusted: PlanYear, standard: Standard) -> PlanYear:
    year = replace(adjusted, values=adjusted.values.copy(), missing=adjusted.missing.copy())
    for name in ("rate", *LIABILITIES, *NORMAL_COSTS):
        year.values.pop(f"standard_{name}", None)
        year.missing.pop(f"standard_{name}", None)
    year.values["standard_method"] = Value(standard.method, "derived")
    _set_standard_rate(year, standard)
    for restate, names in ((_restate_liability, LIABILITIES), (_restate_normal_cost, NORMAL_COSTS)):
        try:
            restate(history, year, standard)
        except Lacking as lack:
            absent = (f"standard_{name}" for name in names if f"standard_{name}" not in year.values)
            year.missing.update(dict.fromkeys(absent, str(lack)))
    return year


def _needed(year: PlanYear, name: str) -> float | str:
    """The value, or `Lacking` with the cause that the adjustment rules gave for its absence."""
    if name in year.values:
        return year.values[name].value
    seen = set()
    while name in year.missing and name not in seen:
        seen.add(name)
        name = year.missing[name]
    printed = name.removeprefix("adjusted_")
    raise Lacking(printed if printed in FIELDS else name)


def _set_standard_rate(year: PlanYear, standard: Standard) -> None:
    rule = standard.discount_rule
    dated = year.values.get("adjusted_liability")
    rate = rule.rate_for(year.year, dated.date if dated else None)
    if rate is None or not 0 <= rate <= HIGHEST_RATE:
        year.missing["standard_rate"] = f"a rate for {year.year} in {rule}"
    else:
        step = Step("standard_rate", f"The rate for {year.year} is taken from {rule}.", None, rate)
        year.values["standard_rate"] = Value(rate, "derived", steps=(step,))


def _conversion(
    history: PlanHistory, year: PlanYear, standard: Standard, method_field: str, rate_field: str
) -> Conversion:
    from_rate, to_rate = float(_needed(year, rate_field)), float(_needed(year, "standard_rate"))
    if not LOWEST_PLAN_RATE <= from_rate <= HIGHEST_RATE:
        raise Lacking(f"a plausible discount_rate (it is {percent(from_rate)})")
    inputs = [Ref(year.year, rate_field), Ref(year.year, "standard_rate")]
    cost_method, start, end = ENTRY_AGE, percent(from_rate), percent(to_rate)
    if basis := standard.target_basis:
        cost_method = str(_needed(year, method_field))
        inputs.insert(0, Ref(year.year, method_field))
        start, end = f"{cost_method} at {start}", f"{basis} at {end}"
    evidence = f"from {start} to {end}".replace("_", " ")
    if standard.equation_7:
        evidence += ", by equation 7"
    if standard.own_figures:
        standard, terms, printed = with_own_terms(standard, history, year.year)
        evidence += f", on {'; '.join(terms)}" if terms else ""
        inputs += printed
    elif standard.own_grid:
        standard, members = with_own_grids(standard, history, year.year)
        evidence += f", on {members}"
    found = factors(standard, cost_method, from_rate, to_rate)
    return Conversion(standard, cost_method, from_rate, to_rate, found, evidence, tuple(inputs))


def _scaled(year: PlanYear, name: str, factor: float, conversion: Conversion) -> Step:
    before = float(_needed(year, f"adjusted_{name}"))
    evidence = f"Multiplied by {factor:.4f}, the factor {conversion.evidence}."
    inputs = (Ref(year.year, f"adjusted_{name}"), *conversion.inputs)
    return Step(conversion.standard.method, evidence, before, before * factor, inputs)


def _record(year: PlanYear, name: str, like: str, *steps: Step) -> None:
    """The result takes its date and qualifiers from `like`, and is filled if any input of the year is."""
    origin: Origin = "derived"
    for ref in steps[0].inputs:
        if ref.year == year.year and year.values[ref.field].origin == "filled":
            origin = "filled"
    source = year.values[f"adjusted_{like}"]
    value = Value(steps[-1].after, origin, source.date, source.admin, source.timing, steps=steps)
    year.values[f"standard_{name}"] = value


def _restate_liability(history: PlanHistory, year: PlanYear, standard: Standard) -> None:
    total = float(_needed(year, "adjusted_liability"))
    conversion = _conversion(history, year, standard, "adjusted_cost_method", "adjusted_discount_rate")
    # `duration` has one factor for all members, so it does not rest on the split.
    parts = ("liability",) if standard.method == "duration" else LIABILITY_PARTS
    steps = {name: [_scaled(year, name, factor_of(conversion.factors, name), conversion)] for name in parts}
    active_steps = steps.get("active_liability") if standard.own_figures else None
    if active_steps and (own := change_of_basis(history, year.year, conversion, active_steps[0])):
        active_steps.append(own)
    if (standard.own_duration or standard.own_figures) and total > 0:
        add_own_duration(history, year.year, conversion, steps)
    for name in parts:
        _record(year, name, name, *steps[name])
    if parts == LIABILITY_PARTS:
        active, retired = (float(steps[name][-1].after) for name in parts)
        evidence = f"Active {active:,.0f} plus retired {retired:,.0f}, each restated {conversion.evidence}."
        inputs = tuple(Ref(year.year, f"standard_{name}") for name in parts)
        _record(
            year, "liability", "liability", Step("sum_of_parts", evidence, total, active + retired, inputs)
        )


def _restate_normal_cost(history: PlanHistory, year: PlanYear, standard: Standard) -> None:
    """Normal cost often comes from the year before's valuation, so it has its own method and rate."""
    name = "employer_normal_cost" if standard.conventions == "lenze-2009" else "total_normal_cost"
    _needed(year, f"adjusted_{name}")
    conversion = _conversion(
        history, year, standard, "adjusted_normal_cost_method", "adjusted_normal_cost_discount_rate"
    )
    scaled = _scaled(year, name, conversion.factors.normal_cost, conversion)
    _record(year, name, name, scaled)
    if name == "total_normal_cost":
        members = float(_needed(year, "adjusted_member_contributions"))
        evidence = f"Members' contributions of {members:,.0f} come off the restated total."
        inputs = Ref(year.year, "standard_total_normal_cost"), Ref(year.year, "adjusted_member_contributions")
        step = Step(
            "less_member_contributions", evidence, scaled.after, float(scaled.after) - members, inputs
        )
        _record(year, "employer_normal_cost", name, step)
