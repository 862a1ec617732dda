"""What is summed over plans."""

import datetime as dt
from typing import NamedTuple

from actuarial.records import PlanYear

HEADLINE = (
    "reported_liability",
    "reported_employer_normal_cost",
    "standard_liability",
    "standard_employer_normal_cost",
)
STANDARD = (*HEADLINE[2:], "standard_retired_liability")
RETIRED_PARTS = {
    "reported_liability": "retired_liability",
    "standard_liability": "standard_retired_liability",
}
_FIELDS = {
    "reported_liability": "adjusted_liability",
    "reported_employer_normal_cost": "adjusted_employer_normal_cost",
    "standard_liability": "standard_liability",
    "standard_employer_normal_cost": "standard_employer_normal_cost",
    "retired_liability": "adjusted_retired_liability",
    "standard_retired_liability": "standard_retired_liability",
    "payroll": "adjusted_payroll",
    "required_contribution": "adjusted_required_contribution",
    "admin_expenses": "admin_expenses",
    "refunds": "refunds",
}


class Point(NamedTuple):
    """A stock on a date, or the flow of the year that ends on it."""

    value: float
    date: dt.date | None
    filled: bool = False


def quantities(year: PlanYear) -> dict[str, Point]:
    """A ratio that few plans give comes with its own denominator, so that both cover the same plans."""
    found = {
        name: Point(float(value.value), value.date, value.origin == "filled")
        for name, field in _FIELDS.items()
        if (value := year.values.get(field))
    }
    if liability := found.get("reported_liability"):
        rate = year.number("adjusted_discount_rate") or 0
        found["reported_interest"] = Point(liability.value * rate, liability.date)
        deposits, whole = year.number("solvency_member_contributions"), year.number("accrued_liability")
        if deposits is not None and whole and deposits <= whole:
            found["member_deposits"] = Point(deposits, liability.date)
            found["liability_beside_deposits"] = Point(whole, liability.date)
    required, paid = found.get("required_contribution"), year.number("employer_contributions")
    if required and paid is not None:
        found["contributed"] = Point(paid + (year.number("nonemployer_contributions") or 0), required.date)
        found["required_beside_contributed"] = required
    return found


def cola_counts(year: PlanYear) -> tuple[str, ...]:
    """The lines of Lenze (2009), Table 11, in which a plan is counted."""
    kind, rate = year.values.get("cola_type"), year.number("cola_rate")
    if kind is None and not rate:
        return ()
    if kind and kind.value in ("ad_hoc", "none"):
        return ("plans_with_cola_terms", "no_automatic_cola")
    size = (
        ()
        if rate is None
        else ("cola_to_2",)
        if rate <= 0.02
        else ("cola_to_3",)
        if rate <= 0.03
        else ("cola_over_3",)
    )
    return ("plans_with_cola_terms", "automatic_cola", *size)
