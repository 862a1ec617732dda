"""The change of cost method from a plan's own figures: its accrued benefits, and its inactive members."""

from typing import NamedTuple

from actuarial.discount import HIGHEST_RATE
from actuarial.methods import ACCRUED_BENEFIT, BASIS_OF_COST_METHOD
from actuarial.methods.conversion import Conversion
from actuarial.methods.factors import rate_factors
from actuarial.methods.nearby import nearest_first
from actuarial.methods.standard import Standard
from actuarial.records import PlanHistory, PlanYear, Ref, Step

ACTIVE, RETIRED = "adjusted_active_liability", "adjusted_retired_liability"
PLAUSIBLE_RATIOS = (0.3, 1.1)  # outside these, the printed figure is of other members or only vested benefits
LARGEST_INACTIVE_SHARE = 0.6


class Printed(NamedTuple):
    value: float
    year: int
    inputs: tuple[Ref, ...]


def change_of_basis(history: PlanHistory, year: int, conversion: Conversion, scaled: Step) -> Step | None:
    """What the plan's own figures make of `scaled`, the method's restated active liability."""
    standard, cost_method, from_rate, to_rate = conversion[:4]
    if standard.target_basis in (None, BASIS_OF_COST_METHOD[cost_method]):
        return None
    own, before = float(scaled.before or 0), float(scaled.after)
    rate_only = rate_factors(standard, ACCRUED_BENEFIT, from_rate, to_rate).active_liability
    if standard.target_basis == ACCRUED_BENEFIT:
        for near in nearest_first(history, year):
            method = near.values.get("adjusted_cost_method")
            if method and method.value == cost_method and (ratio := accrued_ratio(near, standard)):
                evidence = (
                    f"The plan's printed accrued benefits of {ratio.year} replace that factor. For members"
                    f" who are not retired they are {ratio.value:.4f} of the liability, and the change of"
                    f" rate multiplies them by {rate_only:.4f}."
                )
                after = own * ratio.value * rate_only
                return Step("own_accrued_benefits", evidence, before, after, ratio.inputs)
    if (inactive := _inactive_liability(history.years[year])) and inactive.value >= 1:
        evidence = (
            f"{inactive.value:,.0f} is owed to former members. It is the same on every cost method, so it"
            f" takes only the change of rate, {rate_only:.4f}."
        )
        after = before + inactive.value * (rate_only - conversion.factors.active_liability)
        return Step("own_inactive_members", evidence, before, after, inactive.inputs)
    return None


def accrued_ratio(year: PlanYear, standard: Standard) -> Printed | None:
    """Accrued benefits over the liability, for all members but retirees, both at the liability's rate."""
    active, retired, rate = map(year.number, (ACTIVE, RETIRED, "adjusted_discount_rate"))
    rate_name = "accrued_benefits_rate" if "accrued_benefits_rate" in year.values else "discount_rate"
    printed_rate = year.number(rate_name)
    if not (active and rate and printed_rate) or retired is None or max(rate, printed_rate) > HIGHEST_RATE:
        return None
    moved = rate_factors(standard, ACCRUED_BENEFIT, rate, printed_rate)
    names = [ACTIVE, "adjusted_discount_rate", rate_name]
    if total := year.number("accrued_benefits"):
        accrued = (total - retired * moved.retired_liability) / moved.active_liability
        names += ["accrued_benefits", RETIRED]
    elif (in_service := year.number("accrued_benefits_active")) and (inactive := _inactive_liability(year)):
        accrued = in_service / moved.active_liability + inactive.value
        names += ["accrued_benefits_active", *(ref.field for ref in inactive.inputs)]
    else:
        return None
    if not PLAUSIBLE_RATIOS[0] <= accrued / active <= PLAUSIBLE_RATIOS[1]:
        return None
    return Printed(accrued / active, year.year, tuple(Ref(year.year, name) for name in dict.fromkeys(names)))


def _inactive_liability(year: PlanYear) -> Printed | None:
    """The part of the adjusted active liability that is owed to neither retirees nor members in service."""
    names = (ACTIVE, "adjusted_liability", "accrued_liability")
    others, adjusted, printed = map(year.number, names)
    if not (others and adjusted and printed) or year.values[ACTIVE].origin == "filled":
        return None
    if in_service := year.number("active_liability"):
        name, inactive = "active_liability", others - in_service * adjusted / printed
    elif "retired_liability" in year.values and (former := year.number("inactive_liability")):
        name, inactive = "inactive_liability", former * adjusted / printed
    else:  # a solvency test may count former members with retirees
        return None
    if not -0.001 <= inactive / others <= LARGEST_INACTIVE_SHARE:
        return None
    return Printed(max(inactive, 0), year.year, tuple(Ref(year.year, field) for field in (*names, name)))
