"""The liability of each year, paired with the method and rate at which it was measured."""

import datetime as dt
from typing import NamedTuple

from actuarial.rules.basis import (
    ENTRY_AGE,
    SPREAD_GAIN,
    Basis,
    funding_basis,
    gasb_basis,
    lacking_assumption,
)
from actuarial.rules.interest import GASB
from actuarial.rules.ledger import Amount, Ledger, Year, cite, start

LIABILITY, METHOD, RATE = "adjusted_liability", "adjusted_cost_method", "adjusted_discount_rate"
SOLVENCY = ("solvency_member_contributions", "solvency_retirees", "solvency_active_employer")


class Liability(NamedTuple):
    amount: Amount
    basis: Basis
    date: dt.date | None

    def put(self, year: Year) -> None:
        self.basis.put(year, METHOD, RATE)
        year.put(LIABILITY, self.amount._replace(filled=self.amount.filled or self.basis.filled), self.date)


def adjust_liabilities(ledger: Ledger) -> None:
    for year in ledger:
        funding = funding_liability(year)
        if funding and funding.basis.cost_method in SPREAD_GAIN:
            funding = None
        if not funding or funding.basis.filled:
            funding = use_gasb_liability(year) or funding
        if funding:
            funding.put(year)
        else:
            year.lacks(_cause(year), LIABILITY, METHOD, RATE)


def _cause(year: Year) -> str:
    if printed_liability(year):
        return lacking_assumption(year)
    return "gasb_discount_rate" if GASB in year else "accrued_liability"


def printed_liability(year: Year) -> Amount | None:
    """The accrued liability; else the sum of the solvency test, or assets plus the unfunded liability."""
    if (accrued := year.get("accrued_liability", 0)) > 0:
        return start("as_reported", "Accrued liability.", accrued, year.ref("accrued_liability"))
    for rule, evidence, parts in (
        ("sum_solvency_test", "The sum of the three columns of the solvency test.", SOLVENCY),
        (
            "add_unfunded_liability",
            "Assets plus unfunded liability.",
            ("actuarial_assets", "unfunded_liability"),
        ),
    ):
        if all(part in year for part in parts) and (total := sum(year[part] for part in parts)) > 0:
            return start(rule, evidence, total, *year.refs(*parts))
    return None


def funding_liability(year: Year) -> Liability | None:
    amount = printed_liability(year)
    basis = amount and funding_basis(year)
    if not amount or not basis:
        return None
    if fact := year.fact("liability_cost_method"):
        basis = basis.on_method(
            "liability_cost_method", f"Not the funding method: {cite(fact)}.", str(fact.value)
        )
    elif basis.cost_method == "aggregate":
        basis = recognize_entry_age_liability(basis, amount.value, year)
    return Liability(amount, basis, year.date(amount.steps[0].inputs[0].field))


def recognize_entry_age_liability(basis: Basis, liability: float, year: Year) -> Basis:
    """The aggregate method has no liability but its assets, so one that differs from them is entry age.

    GASB 50 has required that of aggregate plans since 2007. Lenze (2009), appendix.
    """
    assets = year.get("actuarial_assets")
    if assets is None or abs(liability / max(assets, 1) - 1) < 0.001:
        return basis
    evidence = (
        f"The aggregate method's liability would equal its assets, {assets:,.0f}. This one does not, so "
        "it is the entry age liability that such plans disclose."
    )
    return basis.on_method("recognize_entry_age_liability", evidence, ENTRY_AGE, year.ref("actuarial_assets"))


def use_gasb_liability(year: Year) -> Liability | None:
    """The total pension liability, which is entry age at the GASB single discount rate."""
    if year.get(GASB, 0) <= 0 or not (rate := year.gasb_rate):
        return None
    evidence = "No funding liability on a known, comparable basis; the GASB 67 liability takes its place."
    amount = start("use_gasb_liability", evidence, year[GASB], year.ref(GASB))
    return Liability(amount, gasb_basis(rate, year.ref(GASB)), year.date(GASB))
