"""What the interest line of a GASB 67 schedule of changes tells of the rate and timing behind it."""

from typing import NamedTuple

from actuarial.fields import Timing
from actuarial.records import Ref
from actuarial.rules.ledger import Year

GASB = "total_pension_liability"
CHANGES = ("benefit_changes", "experience_changes", "assumption_changes")
YEARS_IN: dict[Timing, float] = {"beginning": 0.0, "middle": 0.5, "end": 1.0}
EXACT = 1.0  # in the last printed digit: the schedule's own formula gives its interest back this closely


class Fit(NamedTuple):
    """The rate that gives the printed interest, if the actuary worked it out in this way."""

    rate: float
    timing: Timing  # of the service cost
    compound: bool  # half a year's interest is (1 + i)^½ - 1, and not i/2
    slack: float  # how far the rounding of the printed figures may move the rate
    inputs: tuple[Ref, ...]

    def gives(self, rate: float) -> bool:
        return abs(self.rate - rate) <= self.slack


def interest_fits(year: Year) -> list[Fit]:
    """Interest = i L + (interest on service cost S to the year's end) - (half a year's on payments B).

    Solved for i under each timing of S, with simple and with compound interest.
    """
    opening, interest = year.previous.get(GASB, 0), year.get("interest_cost", 0)
    if opening <= 0 or interest <= 0 or "service_cost" not in year:
        return []
    source = year.values["interest_cost"].source
    slack = EXACT * (source.scale if source else 1) / opening
    fits = []
    for paid, names in _payments(year):
        inputs = (*year.refs("interest_cost", "service_cost", *names), year.previous.ref(GASB))
        for timing, elapsed in YEARS_IN.items():
            for compound in (False, True):
                rate = _solve(interest, opening, year["service_cost"], 1 - elapsed, paid, compound)
                if rate:
                    fits.append(Fit(rate, timing, compound, slack, inputs))
    return fits


def _payments(year: Year) -> list[tuple[float, tuple[str, ...]]]:
    """What closes the schedule comes first: the statements' benefits may be another total than its own."""
    found: list[tuple[float, tuple[str, ...]]] = []
    benefits = year.get("benefit_payments")
    if GASB in year:
        lines = tuple(name for name in CHANGES if name in year)
        added = sum(year[name] for name in ("service_cost", "interest_cost", *lines))
        rest = year.previous[GASB] + added - year[GASB]
        if rest >= 0 and (benefits is None or abs(rest - benefits) <= 0.25 * benefits):
            found.append((rest, (*lines, GASB)))
    if benefits is not None:
        found.append((benefits, ("benefit_payments",)))
        if year.get("refunds"):
            found.append((benefits + year["refunds"], ("benefit_payments", "refunds")))
    return found


def _solve(
    interest: float, opening: float, cost: float, years: float, paid: float, compound: bool
) -> float | None:
    balance = opening + years * cost - paid / 2
    if not 0 < interest < balance / 4:
        return None
    rate = interest / balance
    for _ in range(4 * compound):
        earned = opening * rate + cost * ((1 + rate) ** years - 1) - paid * ((1 + rate) ** 0.5 - 1)
        rate += (interest - earned) / balance
    return float(rate)
