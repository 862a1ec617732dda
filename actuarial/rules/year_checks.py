"""Checks of a finished row against the year before."""

from actuarial.records import Doubt
from actuarial.rules.cost import TOTAL
from actuarial.rules.formulas import roll_forward
from actuarial.rules.gasb_rates import PRINTED, exact_rates
from actuarial.rules.interest import CHANGES, interest_fits
from actuarial.rules.ledger import Ledger, Year, pct
from actuarial.rules.liability import LIABILITY, METHOD, RATE

DURATION = 12  # years; of a typical liability
# Of the liability. New mortality tables or a benefit reform seldom move it further.
SLACK, SLACK_WITHOUT_FLOWS = 0.12, 0.16
USUAL_COST, USUAL_BENEFITS = 0.02, 0.05  # of the liability, where the year's are unknown
OTHER_RATE = 0.0015  # no way of working out interest moves the rate further
_WORKED_OUT = ("backcast_liability", "roll_liability_forward", "interpolate_liability")


def check_years(ledger: Ledger) -> None:
    for year in ledger:
        if doubt := _roll_forward(year):
            year.doubt(doubt)
        if doubt := _opening_rate(year):
            year.previous.doubt(doubt)


def _is_measured(year: Year) -> bool:
    return LIABILITY in year and year.values[LIABILITY].steps[0].rule not in _WORKED_OUT


def _roll_forward(year: Year) -> Doubt | None:
    """Equation 21 of Lenze (2009), with a change of rate by duration, or with GASB's printed changes."""
    before = year.previous
    if not _is_measured(year) or not _is_measured(before):
        return None
    if year.values[METHOD].value != before.values[METHOD].value or _returns_to_trend(year):
        return None
    opening, closing = before[LIABILITY], year[LIABILITY]
    benefits = year.get("benefit_payments")
    rolled = roll_forward(
        opening,
        year.get(TOTAL, USUAL_COST * opening),
        USUAL_BENEFITS * opening if benefits is None else benefits,
        before[RATE],
    )
    expected = rolled * ((1 + before[RATE]) / (1 + year[RATE])) ** DURATION
    changes = [year[name] for name in CHANGES if name in year]
    explained = rolled + sum(changes) if changes else expected
    slack = SLACK_WITHOUT_FLOWS if benefits is None else SLACK
    if any(abs(closing - value) <= slack * min(closing, abs(value)) for value in (expected, explained)):
        return None
    change = (
        "" if year[RATE] == before[RATE] else f", and the move from {pct(before[RATE])} to {pct(year[RATE])},"
    )
    sentence = (
        f"The liability is {closing:,.0f}, but that of {before.number}, {opening:,.0f}, with a year's "
        f"interest, normal cost and benefits{change} comes to about {expected:,.0f}."
    )
    figures = (*year.printed_behind(LIABILITY), *before.printed_behind(LIABILITY))
    if change:
        figures += (*year.printed_behind(RATE), *before.printed_behind(RATE))
    return Doubt(LIABILITY, "does_not_roll_forward", sentence, tuple(dict.fromkeys(figures)))


def _returns_to_trend(year: Year) -> bool:
    """One odd year fails against both its neighbours, and the doubt is its alone."""
    odd, earlier = year.previous, year.previous.previous
    failed = any(doubt.code == "does_not_roll_forward" for doubt in odd.record.doubts)
    return failed and 0.95 <= year[LIABILITY] / earlier[LIABILITY] <= 1.3


def _opening_rate(year: Year) -> Doubt | None:
    """Last year's printed GASB rate against this year's interest, which shows up a wrongly dated rate."""
    before = year.previous
    if PRINTED not in before or not (fits := interest_fits(year)):
        return None
    exact = exact_rates({year.number: fits}).get(year.number)
    if not exact or any(abs(fit.rate - before[PRINTED]) < OTHER_RATE for fit in fits):
        return None
    closing = year.gasb_rate and year.gasb_rate.step.after
    if year.get("assumption_changes") != 0 and closing in (None, exact.rate):
        return None  # the interest may be at the new rate
    sentence = (
        f"The GASB rate is {pct(before[PRINTED])}, but the interest on this liability in {year.number} "
        f"is exactly that of {pct(exact.rate)}."
    )
    return Doubt(
        PRINTED, "rate_contradicts_interest", sentence, (before.ref(PRINTED), year.ref("interest_cost"))
    )
