"""The liability's split between retirees and everyone else. Lenze (2009), appendix."""

from actuarial.rules.cost import TOTAL
from actuarial.rules.ledger import Amount, Ledger, Quantity, Year, cite, pct, start
from actuarial.rules.liability import LIABILITY, SOLVENCY, printed_liability
from actuarial.rules.payroll import PAYROLL

RETIRED, ACTIVE = "adjusted_retired_liability", "adjusted_active_liability"
LONGEST_TREND = 2  # years for which a trend is followed before the share is held

# Retirees' share among the systems that print it. 2000-06: Lenze (2009), Table 6.
# 2007-14: PVFB_retiree over ActLiabilities_GASB, each summed, in the Public Plans Database of 2021.
AVERAGE_SHARE = {
    2000: 0.4485, 2001: 0.4528, 2002: 0.4624, 2003: 0.4766, 2004: 0.4926, 2005: 0.5009, 2006: 0.5058,
    2007: 0.504, 2008: 0.508, 2009: 0.508, 2010: 0.525, 2011: 0.543, 2012: 0.554, 2013: 0.563, 2014: 0.570,
}  # fmt: skip
# Retirees' liability over a year's benefits: the 5th and 95th percentiles in that database.
FEWEST_YEARS_OF_BENEFITS, MOST_YEARS_OF_BENEFITS = 8, 14
MOST_YEARS_OF_PAY = 8  # the rest of the liability over payroll; the 99th percentile there is 5.5
SLIP_OF_SCALE = 1000  # a liability of more years' pay than this shows a payroll in thousands
LOW_COST_RATE = 0.08  # of payroll; it errs towards a large payroll, and so towards the average
Shares = dict[int, Quantity]


def split_liabilities(ledger: Ledger) -> None:
    shares = {year.number: share for year in ledger if (share := printed_share(year))}
    for year in ledger:
        if LIABILITY not in year:
            year.lacks(year.record.missing[LIABILITY], RETIRED, ACTIVE)
            continue
        total, date = year[LIABILITY], year.date(LIABILITY)
        retired = _retired(year, shares)
        year.put(RETIRED, retired, date)
        evidence = f"The liability of {total:,.0f} less the retirees' part."
        active = start("active_remainder", evidence, total - retired.value, *year.refs(LIABILITY, RETIRED))
        year.put(ACTIVE, active, date)


def _retired(year: Year, shares: Shares) -> Amount:
    own = shares.get(year.number)
    if own and year.values[LIABILITY].steps[0].inputs[0] in own.inputs:
        return start("split_liability", f"{own.words}.", own.value * year[LIABILITY], *own.inputs)
    if own:
        rule, share = "apply_funding_share", own
    elif fact := year.fact("retired_liability_share"):
        rule, share = "retired_liability_share", Quantity(float(fact.value), f"As {cite(fact)}", ())
    elif year.get("active_members") == 0:
        rule, share = "no_active_members", Quantity(1.0, "No member is active", year.refs("active_members"))
    elif shares and min(shares) < year.number < max(shares):
        rule, share = "interpolate_retired_share", interpolate_retired_share(year.number, shares)
    elif shares:
        rule, share = "extrapolate_retired_share", extrapolate_retired_share(year.number, shares)
    else:
        rule = "average_retired_share"
        share = within_payroll(within_benefits(average_retired_share(year.number), year), year)
    evidence = f"{pct(share.value)} of the liability. {share.words}."
    return start(
        rule, evidence, share.value * year[LIABILITY], year.ref(LIABILITY), *share.inputs, filled=True
    )


def printed_share(year: Year) -> Quantity | None:
    """Retirees' liability over the funding liability: as printed, from the solvency test, or as the rest."""
    if "retired_liability" not in year and "solvency_retirees" not in year and "active_liability" not in year:
        return None
    if not (whole := printed_liability(year)):
        return None
    for part, words, names in _printed_parts(year, whole.value):
        if 0 < part <= whole.value * 1.0005:  # the parts may be rounded more coarsely than the whole
            described = f"{words} is {part:,.0f} of {whole.value:,.0f}"
            return Quantity(
                min(part / whole.value, 1), described, (*year.refs(*names), *whole.steps[0].inputs)
            )
    return None


def _printed_parts(year: Year, whole: float) -> list[tuple[float, str, tuple[str, ...]]]:
    parts: list[tuple[float, str, tuple[str, ...]]] = []
    if "retired_liability" in year:
        parts.append((year["retired_liability"], "The retirees' liability", ("retired_liability",)))
    # A test that does not sum to the liability covers other plans too, or health benefits.
    columns = [year[name] for name in SOLVENCY if name in year]
    if "solvency_retirees" in year and (len(columns) < 3 or abs(sum(columns) / whole - 1) < 0.02):
        parts.append((year["solvency_retirees"], "The solvency test's second column", ("solvency_retirees",)))
    if "active_liability" in year:
        names = tuple(name for name in ("active_liability", "inactive_liability") if name in year)
        parts.append((whole - sum(year[name] for name in names), "What is not owed to other members", names))
    return parts


def interpolate_retired_share(year: int, shares: Shares) -> Quantity:
    """A straight line between the nearest years that print the split."""
    first, last = max(y for y in shares if y < year), min(y for y in shares if y > year)
    early, late = shares[first], shares[last]
    share = early.value + (late.value - early.value) * (year - first) / (last - first)
    words = f"Between {pct(early.value)} in {first} and {pct(late.value)} in {last}"
    return Quantity(share, words, (*early.inputs, *late.inputs))


def extrapolate_retired_share(year: int, shares: Shares) -> Quantity:
    """The nearest share, moved on for at most two years at its last yearly change, of up to 2 points."""
    edge, step = (max(shares), 1) if year > max(shares) else (min(shares), -1)
    nearest, inner = shares[edge], shares.get(edge - step)
    if inner is None:
        return Quantity(nearest.value, f"The share of {edge} is held", nearest.inputs)
    change = min(max(nearest.value - inner.value, -0.02), 0.02)
    years = min(abs(year - edge), LONGEST_TREND)
    words = f"The {pct(nearest.value)} of {edge}, changed {years} times by {change * 100:+.2f} points"
    return Quantity(min(max(nearest.value + change * years, 0), 1), words, (*nearest.inputs, *inner.inputs))


def average_retired_share(year: int) -> Quantity:
    """The average of the systems that print a split, for a plan that never does."""
    nearest = min(max(year, min(AVERAGE_SHARE)), max(AVERAGE_SHARE))
    words = f"No split was read for any year, so the average of other systems in {nearest} stands in"
    return Quantity(AVERAGE_SHARE[nearest], words, ())


def within_benefits(average: Quantity, year: Year) -> Quantity:
    """The average suits neither a closed plan nor a young one, and their benefit payments show it.

    The years on both sides are looked at too, as one year's payments may hold lump sums.
    """
    near = (year.ledger.year(year.number + offset) for offset in (-1, 0, 1))
    paying = [other for other in near if other.get("benefit_payments", 0) > 0]
    if not paying:
        return average
    least, *_, most = sorted(paying * 2, key=lambda other: other["benefit_payments"])
    lowest = FEWEST_YEARS_OF_BENEFITS * least["benefit_payments"] / year[LIABILITY]
    highest = MOST_YEARS_OF_BENEFITS * most["benefit_payments"] / year[LIABILITY]
    if lowest <= average.value <= highest:
        return average
    source, times, share = (
        (least, FEWEST_YEARS_OF_BENEFITS, lowest)
        if average.value < lowest
        else (most, MOST_YEARS_OF_BENEFITS, highest)
    )
    words = (
        f"No split was read for any year, and other systems' average of {pct(average.value)} does not suit "
        f"benefits of {source['benefit_payments']:,.0f}, so {times} times those stand in"
    )
    return Quantity(min(share, 1.0), words, source.refs("benefit_payments"))


def within_payroll(share: Quantity, year: Year) -> Quantity:
    """With few members left at work, little of the liability rests on pay, if benefits bear that out."""
    total, pay, paying = year[LIABILITY], _pay_or_stand_in(year), _near(year, "benefit_payments")
    if not pay or not paying:
        return share
    benefits = paying["benefit_payments"]
    retired = min(total - MOST_YEARS_OF_PAY * pay.value, MOST_YEARS_OF_BENEFITS * benefits)
    if retired <= share.value * total:
        return share
    words = (
        f"No split was read for any year, and other systems' average does not suit {pay.words} "
        f"beside benefits of {benefits:,.0f}"
    )
    return Quantity(retired / total, words, (*pay.inputs, paying.ref("benefit_payments")))


def _pay_or_stand_in(year: Year) -> Quantity | None:
    """Plans with hardly anyone at work often print no payroll, but their normal cost shows it."""
    if year.get(TOTAL) == 0:
        return Quantity(0, "frozen benefits", year.refs(TOTAL))
    if SLIP_OF_SCALE * year.get(PAYROLL, 0) >= year[LIABILITY]:
        return Quantity(year[PAYROLL], f"a payroll of {year[PAYROLL]:,.0f}", year.refs(PAYROLL))
    if PAYROLL in year or not (near := _near(year, TOTAL)):
        return None
    return Quantity(near[TOTAL] / LOW_COST_RATE, f"a normal cost of {near[TOTAL]:,.0f}", near.refs(TOTAL))


def _near(year: Year, name: str) -> Year | None:
    return year if name in year else year.nearest(lambda other: name in other, 1)
