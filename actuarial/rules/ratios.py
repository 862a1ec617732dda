"""Ratios within a row that no plan can have, and which of their two figures is to blame."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from actuarial.fields import display
from actuarial.records import Doubt
from actuarial.rules.cost import TOTAL
from actuarial.rules.ledger import Year, pct
from actuarial.rules.liability import LIABILITY
from actuarial.rules.members import MEMBERS
from actuarial.rules.payroll import PAYROLL
from actuarial.rules.rates import SLIP
from actuarial.rules.split import ACTIVE

IMPOSSIBLE = "impossible_ratio"
FEWEST_ACTIVES = 10  # with fewer, those who left during the year distort any ratio to payroll
REACH, IN_LINE = 5, 2  # a figure within twice that of a sound year this near is not the wrong one


class Ratio(NamedTuple):
    field: str
    base: str
    lowest: float
    highest: float
    words: str

    def of(self, year: Year) -> float | None:
        return (
            year[self.field] / year[self.base] if self.field in year and year.get(self.base, 0) > 0 else None
        )

    def holds(self, year: Year) -> bool:
        return (value := self.of(year)) is not None and self.lowest <= value <= self.highest


# The bounds leave room for closed plans, judges and part-time staff.
RATIOS = (
    Ratio(PAYROLL, "active_members", 2_500, 350_000, "Pay per active member"),
    Ratio("valuation_payroll", PAYROLL, 1 / SLIP, SLIP, "The valuation payroll over payroll"),
    Ratio(TOTAL, PAYROLL, 0.01, 0.8, "Total normal cost over payroll"),
    Ratio(MEMBERS, PAYROLL, 0, 0.25, "Members' contributions over payroll"),
    Ratio(LIABILITY, PAYROLL, 0.2, float("inf"), "The liability over payroll"),
    Ratio(ACTIVE, PAYROLL, 0, 25, "The liability for members not yet paid, over payroll,"),
    Ratio(TOTAL, LIABILITY, 0, 0.35, "Total normal cost over the liability"),
    Ratio("benefit_payments", LIABILITY, 0, 0.3, "Benefits over the liability"),
    Ratio("actuarial_assets", LIABILITY, 0, 3, "Assets over the liability"),
)


def impossible_ratios(year: Year) -> Iterator[Doubt]:
    """A figure that was blamed once is no guide to the others."""
    blamed = {PAYROLL} if year.get("active_members", FEWEST_ACTIVES) < FEWEST_ACTIVES else set()
    for ratio in RATIOS:
        field, base, value = ratio.field, ratio.base, ratio.of(year)
        if value is None or ratio.holds(year) or blamed & {field, base} or _is_frozen_or_new(ratio, year):
            continue
        shown = f"{value:,.0f}" if value >= 100 else pct(value) if ratio.highest < 1 else f"{value:.3g}"
        sentence = (
            f"{ratio.words} is {shown}, which is hardly possible: {display(field, year[field])} against "
            f"{display(base, year[base])}."
        )
        first, *others = suspects = _suspects(ratio, year)
        figures = year.printed_behind(*suspects, field, base)
        yield Doubt(first, IMPOSSIBLE, sentence, figures, also=tuple(others))
        blamed.add(first)


def _is_frozen_or_new(ratio: Ratio, year: Year) -> bool:
    """A frozen plan has no normal cost, and a new plan's liability grows by about its own."""
    if ratio.field != TOTAL or year[TOTAL] == 0:
        return ratio.field == TOTAL
    sizes = (year.ledger.year(year.number + offset).get(LIABILITY) for offset in (-1, 0, 1))
    growths = (after - before for before, after in pairwise(sizes) if before and after)
    return ratio.base == LIABILITY and any(0.5 <= growth / year[TOTAL] <= 2 for growth in growths)


def _suspects(ratio: Ratio, year: Year) -> list[str]:
    """Those that are out of line with the nearest year in which the ratio holds; with no such year, all."""
    names = [ratio.field, ratio.base, *([LIABILITY] if ratio.field == ACTIVE else [])]
    if not (sound := year.nearest(ratio.holds, REACH)):
        return names
    odd = [name for name in names if not sound[name] / IN_LINE <= year[name] <= sound[name] * IN_LINE]
    return odd or names[:1]
