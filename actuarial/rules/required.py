"""The employers' required contribution, in dollars. Lenze (2009), appendix."""

from actuarial.rules.basis import SPREAD_GAIN
from actuarial.rules.cost import EMPLOYER
from actuarial.rules.formulas import level_dollar_payment
from actuarial.rules.ledger import Amount, Ledger, Year, pct, start
from actuarial.rules.liability import LIABILITY, RATE

REQUIRED, PRINTED = "adjusted_required_contribution", "required_contribution"
LONGEST_GAP = 2


def adjust_required_contributions(ledger: Ledger) -> None:
    for year in ledger:
        method = year.values.get("cost_method")
        printed = (
            start("as_reported", "Required contribution.", year[PRINTED], year.ref(PRINTED))
            if PRINTED in year
            else None
        )
        if method and method.value in SPREAD_GAIN:
            found = level_dollar_required_contribution(year) or printed
        elif printed and (printed.value > 0 or not _is_underfunded(year)):
            found = printed
        else:
            found = (
                interpolate_required_contribution(year) or level_dollar_required_contribution(year) or printed
            )
        if found:
            year.put(REQUIRED, found, year.date(PRINTED, LIABILITY))
        year.lacks(PRINTED, REQUIRED)


def _is_underfunded(year: Year) -> bool:
    """Then a required contribution of zero is not credible."""
    return LIABILITY in year and year.get("actuarial_assets", year[LIABILITY]) < year[LIABILITY]


def interpolate_required_contribution(year: Year) -> Amount | None:
    """A straight line across one or two years where it is missing, or zero despite a deficit."""
    if not (sides := year.around(lambda other: other.get(PRINTED, 0) > 0, LONGEST_GAP)):
        return None
    first, last = sides
    share = (year.number - first.number) / (last.number - first.number)
    evidence = f"Between {first[PRINTED]:,.0f} in {first.number} and {last[PRINTED]:,.0f} in {last.number}."
    value = first[PRINTED] + (last[PRINTED] - first[PRINTED]) * share
    inputs = (first.ref(PRINTED), last.ref(PRINTED))
    return start("interpolate_required_contribution", evidence, value, *inputs, filled=True)


def level_dollar_required_contribution(year: Year) -> Amount | None:
    """Employer normal cost + the level payment that ends the unfunded liability in 30 years; at least 0."""
    names = (EMPLOYER, LIABILITY, "actuarial_assets", RATE)
    if not all(name in year for name in names):
        return None
    unfunded = year[LIABILITY] - year["actuarial_assets"]
    payment = level_dollar_payment(unfunded, year[RATE])
    evidence = (
        f"Employer normal cost plus {payment:,.0f} a year, which pays off {unfunded:,.0f} in 30 years at "
        f"{pct(year[RATE])}."
    )
    value = max(year[EMPLOYER] + payment, 0)
    return start("level_dollar_required_contribution", evidence, value, *year.refs(*names), filled=True)
