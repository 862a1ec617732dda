"""A normal cost figure on its way through the rules."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from actuarial.fields import Admin, Timing
from actuarial.records import Ref
from actuarial.rules.basis import Basis
from actuarial.rules.ledger import Amount, Quantity, Year, cite, pct

TOTAL, EMPLOYER = "adjusted_total_normal_cost", "adjusted_employer_normal_cost"
COST_METHOD, COST_RATE = "adjusted_normal_cost_method", "adjusted_normal_cost_discount_rate"
COST_FIELDS = (TOTAL, EMPLOYER, COST_METHOD, COST_RATE)

Side = Literal["total", "employer"]


@dataclass(slots=True, eq=False)
class Cost:
    """The rules change one figure, total or employer. The other is worked out from it last of all."""

    year: Year  # the fiscal year that it is the cost of
    valuation: Year  # whose printed loads and rates go with it
    side: Side
    amount: Amount
    basis: Basis
    date: dt.date | None
    payroll: Quantity | None  # what a load in percent is a share of
    members: Quantity | None  # the members' share, and by which rule it is found
    members_rule: str = "member_share"
    admin: Admin | None = None
    timing: Timing | None = None
    from_rate: bool = False  # a rate times payroll, so loads are best taken as rates too
    complete: bool = False  # by its definition it holds all pension costs and nothing else
    expenses_in_doubt: bool = False  # it may or may not hold a load that is too large to ignore

    @property
    def figure(self) -> Ref:
        """The printed figure that it starts from."""
        return self.amount.steps[0].inputs[0]

    @property
    def total(self) -> float | None:
        if self.side == "total":
            return self.amount.value
        return self.amount.value + self.members.value if self.members else None

    def step(self, rule: str, evidence: str, after: float, *inputs: Ref, filled: bool = False) -> None:
        self.amount = self.amount.then(rule, evidence, after, *inputs, filled=filled)

    def note(self, rule: str, evidence: str, *inputs: Ref) -> None:
        self.step(rule, evidence, self.amount.value, *inputs)

    def add(self, rule: str, evidence: str, item: Quantity, sign: int = 1) -> None:
        self.step(rule, evidence, self.amount.value + sign * item.value, *item.inputs, filled=item.filled)

    def printed_item(self, source: Year, rate_field: str, dollars_field: str) -> Quantity | None:
        """An item that a valuation prints as a share of payroll or in dollars."""
        rate, dollars = source.get(rate_field), source.get(dollars_field)
        if rate is not None and self.payroll and (self.from_rate or dollars is None):
            words = f"{pct(rate)} of payroll, or {rate * self.payroll.value:,.0f}"
            return Quantity(rate * self.payroll.value, words, (source.ref(rate_field), *self.payroll.inputs))
        return None if dollars is None else Quantity(dollars, f"{dollars:,.0f}", (source.ref(dollars_field),))

    def share_set(self, name: str) -> Quantity | None:
        """An item that an analyst has set as a share of payroll."""
        fact = self.year.affirmed(name)
        if not fact or not self.payroll:
            return None
        dollars = float(fact.value) * self.payroll.value
        return Quantity(dollars, f"{dollars:,.0f} ({cite(fact)})", self.payroll.inputs)


class Lacking(Exception):
    """A rule must fire, but an input is missing. The message names it."""


def payroll_of(year: Year, name: str = "adjusted_payroll") -> Quantity | None:
    value = year.get(name, 0)
    return Quantity(value, "", (year.ref(name),)) if value > 0 else None
