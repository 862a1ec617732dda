"""What members paid in the year out of their own pay, in dollars."""

from actuarial.rules.cost import EMPLOYER, TOTAL
from actuarial.rules.ledger import Amount, Ledger, Year, cite, pct, start
from actuarial.rules.payroll import PAYROLL
from actuarial.rules.rates import (
    HIGHEST_MEMBER_RATE,
    MEMBER_RATE,
    member_rate,
    plausible_member_rate,
    rate_base,
)

MEMBERS = "adjusted_member_contributions"
REACH = 3  # years over which a share of payroll is held


def adjust_member_contributions(ledger: Ledger) -> None:
    for year in ledger:
        if paid := actual_contributions(year) or expected_contributions(year):
            year.put(MEMBERS, remove_pickup(paid, year), year.date("member_contributions", PAYROLL))


def fill_member_contributions(ledger: Ledger) -> None:
    known = {year.number for year in ledger if MEMBERS in year and PAYROLL in year}
    for year in ledger:
        if MEMBERS not in year:
            paid = members_share_of_normal_cost(year) or _nothing_earned(year)
            if paid := paid or hold_contribution_rate(year, known):
                year.put(MEMBERS, paid, year.date(PAYROLL))
            year.lacks(f"member_contributions or {MEMBER_RATE}", MEMBERS)


def fill_other_side_of_normal_cost(ledger: Ledger) -> None:
    """Total = employers' + members', where the members' part was known only from another year."""
    for year in ledger:
        if MEMBERS not in year or (TOTAL in year) == (EMPLOYER in year):
            continue
        known, other, sign = (TOTAL, EMPLOYER, -1) if TOTAL in year else (EMPLOYER, TOTAL, 1)
        words = "Employer normal cost plus" if sign > 0 else "Total normal cost less"
        evidence = f"{words} members' contributions of {year[MEMBERS]:,.0f}."
        value, like = year[known] + sign * year[MEMBERS], year.values[known]
        amount = start("held_member_share", evidence, value, *year.refs(known, MEMBERS))
        year.put(other, amount, like.date, like.admin, like.timing)


def _year_of_rate(year: Year) -> Year | None:
    """A valuation sets the rate for the year after it, so last year's comes first."""
    for source in (year.previous, year):
        if member_rate(source, year) is not None:
            return source
    return None


def actual_contributions(year: Year) -> Amount | None:
    """As in the financial statements (Lenze 2013, step 7), unless far more than the members' rate yields.

    An excess of over three points of pay and three quarters of the rate buys past service (footnote 12),
    or is money of another plan, and is no part of the year's cost.
    """
    if (paid := year.get("member_contributions")) is None:
        return None
    amount = start("as_reported", "Member contributions paid.", paid, year.ref("member_contributions"))
    if PAYROLL not in year:
        return amount
    share = paid / year[PAYROLL]
    rates = [rate for source in (year.previous, year) if (rate := member_rate(source, year)) is not None]
    if not rates:
        return amount if share <= HIGHEST_MEMBER_RATE else None
    if share - max(rates) < max(0.03, 0.75 * max(rates)) or not (expected := expected_contributions(year)):
        return amount
    evidence = f"They are {pct(share)} of payroll, far above the members' rate. {expected.steps[0].evidence}"
    return amount.then(
        "limit_member_contributions", evidence, expected.value, *expected.steps[0].inputs, filled=True
    )


def expected_contributions(year: Year) -> Amount | None:
    """The members' rate × payroll, or the amount that last year's valuation expected."""
    rule, source = "expected_member_contributions", _year_of_rate(year)
    if source and PAYROLL in year:
        evidence = (
            f"The members' rate of {pct(source[MEMBER_RATE])} on payroll of {year[PAYROLL]:,.0f} stands in."
        )
        return start(
            rule,
            evidence,
            source[MEMBER_RATE] * year[PAYROLL],
            source.ref(MEMBER_RATE),
            year.ref(PAYROLL),
            filled=True,
        )
    for source in (year.previous, year):
        if rule in source:
            evidence = f"What the valuation of {source.number} expected members to pay stands in."
            return start(rule, evidence, source[rule], source.ref(rule), filled=True)
    for source in (year.previous, year):
        if (rate := plausible_member_rate(source)) is not None and (base := rate_base(source)):
            evidence = f"The members' rate of {pct(rate)} stands in, on its own base of {base.words}."
            return start(
                rule, evidence, rate * base.value, source.ref(MEMBER_RATE), *base.inputs, filled=True
            )
    return None


def remove_pickup(paid: Amount, year: Year) -> Amount:
    """Contributions less pick-up rate × payroll, where employers pay for members. Lenze (2009), appendix."""
    fact = year.affirmed("member_pickup_share")
    if not fact or PAYROLL not in year:
        return paid
    pickup, source = float(fact.value) * year[PAYROLL], _year_of_rate(year)
    due = source[MEMBER_RATE] * year[PAYROLL] if source else pickup
    if paid.value < due - pickup / 2:
        evidence = f"The figure already leaves out what employers pay for members ({cite(fact)})."
        return paid.then("pickup_already_excluded", evidence, paid.value, year.ref(PAYROLL))
    evidence = f"Employers pay {pickup:,.0f} of it ({cite(fact)})."
    return paid.then("remove_pickup", evidence, max(paid.value - pickup, 0), year.ref(PAYROLL))


def members_share_of_normal_cost(year: Year) -> Amount | None:
    """Total less employer normal cost."""
    names = (TOTAL, EMPLOYER)
    if not all(name in year for name in names):
        return None
    evidence = "No payments were read; total less employer normal cost stands in."
    share = year[names[0]] - year[names[1]]
    return start("members_share_of_normal_cost", evidence, share, *year.refs(*names), filled=True)


def _nothing_earned(year: Year) -> Amount | None:
    if year.get(TOTAL) != 0:
        return None
    evidence = "No payments were read, and no one earns benefits."
    return start("frozen_benefits", evidence, 0, year.ref(TOTAL), filled=True)


def hold_contribution_rate(year: Year, known: set[int]) -> Amount | None:
    """The nearest year's contributions over its payroll, times this year's payroll."""
    source = year.nearest(lambda other: other.number in known, REACH)
    if not source or PAYROLL not in year or "adjusted_liability" not in year:
        return None
    share = source[MEMBERS] / source[PAYROLL]
    evidence = f"Members paid {pct(share)} of payroll in {source.number}; that share is held."
    inputs = (*source.refs(MEMBERS, PAYROLL), year.ref(PAYROLL))
    return start("hold_contribution_rate", evidence, share * year[PAYROLL], *inputs, filled=True)
