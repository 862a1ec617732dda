"""The cost method and discount rate at which a figure was measured."""

from typing import NamedTuple

from actuarial.records import Ref, Step
from actuarial.rules.ledger import Amount, Assumption, Year, pct

ENTRY_AGE = "entry_age"
# These spread gains and losses through normal cost. Each maps to the method that it most resembles.
SPREAD_GAIN = {
    "aggregate": ENTRY_AGE,
    "frozen_initial_liability": ENTRY_AGE,
    "frozen_attained_age": "projected_unit_credit",
}
LOWEST_RATE, HIGHEST_RATE = 0.01, 0.15  # outside these, a plan's rate is a placeholder or a slip
LONGEST_GAP = 4  # years over which equal assumptions on both sides are taken to have held
SAME_LIABILITY = 0.0001


class Basis(NamedTuple):
    method: Assumption
    rate: Assumption

    @property
    def cost_method(self) -> str:
        return str(self.method.step.after)

    @property
    def discount_rate(self) -> float:
        return float(self.rate.step.after)

    @property
    def filled(self) -> bool:
        return self.method.filled or self.rate.filled

    def on_method(self, rule: str, evidence: str, method: str, *inputs: Ref, filled: bool = False) -> "Basis":
        step = Step(rule, evidence, self.cost_method, method, (*self.method.step.inputs, *inputs))
        return Basis(Assumption(step, filled or self.method.filled), self.rate)

    def put(self, year: Year, method_field: str, rate_field: str) -> None:
        year.put_choice(method_field, self.method.step, self.method.filled)
        year.put(rate_field, Amount(self.discount_rate, (self.rate.step,), self.rate.filled))


def _usable(year: Year, name: str) -> bool:
    return name in year and (name == "cost_method" or LOWEST_RATE <= year[name] <= HIGHEST_RATE)


def printed_assumption(year: Year, name: str) -> Assumption | None:
    if not _usable(year, name):
        return None
    evidence = f"The {name.replace('_', ' ')} of {year.number}."
    return Assumption(Step("as_reported", evidence, None, year.values[name].value, (year.ref(name),)))


def unchanged_assumption(year: Year, name: str) -> Assumption | None:
    """A method or rate that is the same in the nearest years on both sides is taken to have held between."""
    sides = year.around(lambda other: _usable(other, name), LONGEST_GAP)
    if not sides or sides[0].values[name].value != sides[1].values[name].value:
        return None
    evidence = f"Not read for {year.number}, but the same in {sides[0].number} and {sides[1].number}."
    inputs = (sides[0].ref(name), sides[1].ref(name))
    return Assumption(Step("unchanged_assumption", evidence, None, sides[0].values[name].value, inputs), True)


def nearest_assumption(year: Year, name: str) -> Assumption | None:
    """For estimates only, where a large plan left out does more harm than a rate half a point off."""
    near = year.ledger.for_estimates and year.nearest(lambda other: _usable(other, name), LONGEST_GAP)
    if not near:
        return None
    evidence = f"Not known for {year.number}, so that of {near.number} stands in."
    step = Step("nearest_assumption", evidence, None, near.values[name].value, (near.ref(name),))
    return Assumption(step, filled=True, guessed=True)


def equals_gasb_liability(year: Year) -> bool:
    """Two liabilities that agree to their rounding were measured on one method and rate."""
    funding, gasb = year.get("accrued_liability", 0), year.get("total_pension_liability", 0)
    return funding > 0 and abs(gasb / funding - 1) < SAME_LIABILITY


def gasb_assumption(year: Year, name: str) -> Assumption | None:
    if not equals_gasb_liability(year):
        return None
    evidence = f"The accrued liability of {year.number} is the GASB 67 liability, and so is on its basis."
    inputs = year.refs("accrued_liability", "total_pension_liability")
    if name == "cost_method":
        return Assumption(Step("same_liability", evidence, None, ENTRY_AGE, inputs))
    if not (rate := year.gasb_rate):
        return None
    return rate._replace(
        step=Step("same_liability", evidence, None, rate.step.after, (*inputs, *rate.step.inputs))
    )


def held_cost_method(year: Year, name: str) -> Assumption | None:
    """Plans change their rate every few years and their method once in decades, so only that is held."""
    near = name == "cost_method" and year.nearest(lambda other: name in other, LONGEST_GAP)
    if not near:
        return None
    evidence = f"Not read for {year.number}, so that of {near.number} is held."
    return Assumption(
        Step("hold_cost_method", evidence, None, near.values[name].value, (near.ref(name),)), True
    )


def assumption(year: Year, name: str) -> Assumption | None:
    return (
        printed_assumption(year, name)
        or gasb_assumption(year, name)
        or unchanged_assumption(year, name)
        or nearest_assumption(year, name)
        or held_cost_method(year, name)
    )


def funding_basis(year: Year) -> Basis | None:
    method, rate = assumption(year, "cost_method"), assumption(year, "discount_rate")
    return Basis(method, rate) if method and rate else None


def lacking_assumption(year: Year) -> str:
    if assumption(year, "discount_rate"):
        return "cost_method"
    if "discount_rate" in year:
        return f"a plausible discount_rate (it is {pct(year['discount_rate'])})"
    return "discount_rate"


def gasb_basis(rate: Assumption, figure: Ref) -> Basis:
    evidence = "GASB 67 measures every plan by the entry age method."
    return Basis(Assumption(Step("gasb_entry_age", evidence, None, ENTRY_AGE, (figure,))), rate)


def borrowed_assumption(year: Year, name: str) -> Assumption:
    """That of a figure of `year`, for a figure that is worked out from it."""
    evidence = f"That of the {year.number} figure from which this one is worked out."
    return Assumption(Step("same_basis", evidence, None, year.values[name].value, (year.ref(name),)), True)


def borrowed_basis(year: Year, method_field: str, rate_field: str) -> Basis:
    return Basis(borrowed_assumption(year, method_field), borrowed_assumption(year, rate_field))


def resembling_basis(basis: Basis) -> Basis:
    """An aggregate or frozen figure passes as entry age or projected unit credit. Lenze (2009), appendix."""
    method = SPREAD_GAIN[basis.cost_method]
    evidence = f"No equivalent is at hand, so the {basis.cost_method} figure is treated as {method}."
    return basis.on_method("treat_as_nearest_method", evidence.replace("_", " "), method, filled=True)
