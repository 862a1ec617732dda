"""The payroll on which benefits accrue, in dollars. All from the appendix of Lenze (2009)."""

from actuarial.rules.formulas import grow_between
from actuarial.rules.ledger import Amount, Ledger, Year, cite, pct, start
from actuarial.rules.other_pay import (
    NARROWEST,
    UnknownPart,
    remove_defined_contribution_payroll,
    remove_drop_payroll,
    why_drop_is_included,
)

PAYROLL = "adjusted_payroll"
LONGEST_GAP = 2
# A valuation payroll usually looks a year ahead, so it is the larger. Under this ratio it leaves people out.
NARROWER = 0.95


def adjust_payrolls(ledger: Ledger) -> None:
    for year in ledger:
        if year.get("covered_payroll", 0) <= 0:
            continue
        covered = year["covered_payroll"]
        payroll = start("as_reported", "Covered payroll.", covered, year.ref("covered_payroll"))
        try:
            payroll = remove_defined_contribution_payroll(remove_drop_payroll(payroll, year), year)
        except UnknownPart as lacking:
            year.lacks(str(lacking), PAYROLL)
            year.unknown_items[PAYROLL] = str(lacking)
            continue
        payroll = convert_annualized_payroll(use_narrower_valuation_payroll(payroll, year), year)
        year.put(PAYROLL, payroll, year.date("covered_payroll"))
    for year in ledger:
        if (
            PAYROLL in year.unknown_items
            and why_drop_is_included(year)
            and (found := _like_other_years(year))
        ):
            year.put(PAYROLL, found, year.date("covered_payroll"))
            del year.unknown_items[PAYROLL]
    for year in ledger:
        if PAYROLL not in year and PAYROLL not in year.record.missing:
            if stand_in := use_valuation_payroll(year) or interpolate_payroll(year):
                year.put(PAYROLL, stand_in, year.date("defined_benefit_payroll", "valuation_payroll"))
            year.lacks("covered_payroll", PAYROLL)


def _like_other_years(year: Year) -> Amount | None:
    """With no amount for DROP pay: the payroll between those of the years on both sides."""
    covered, between = year["covered_payroll"], interpolate_payroll(year)
    if not between or between.value >= covered:
        return None
    payroll = start("as_reported", "Covered payroll.", covered, year.ref("covered_payroll"))
    evidence = f"It holds DROP pay ({why_drop_is_included(year)}). {between.steps[0].evidence}"
    return payroll.then("remove_drop_payroll", evidence, between.value, *between.steps[0].inputs, filled=True)


def use_narrower_valuation_payroll(payroll: Amount, year: Year) -> Amount:
    """The valuation payroll, where it is over 5% smaller: the rest of the pay bears no normal cost."""
    base = year.get("valuation_payroll", 0)
    if len(payroll.steps) > 1 or not NARROWEST < base / payroll.value < NARROWER:
        return payroll
    if year.denied("payroll_includes_drop") and year.denied("payroll_includes_defined_contribution"):
        return payroll
    evidence = (
        f"Normal cost is a share of {base:,.0f}, which is {1 - base / payroll.value:.1%} less than covered "
        "payroll. The rest, such as DROP or defined-contribution pay, is taken out."
    )
    return payroll.then("use_narrower_valuation_payroll", evidence, base, year.ref("valuation_payroll"))


def convert_annualized_payroll(payroll: Amount, year: Year) -> Amount:
    """Pay of the fiscal year from the rate of pay at its end: payroll / (1 + g)^½, g being its growth."""
    fact = year.affirmed("payroll_is_annualized")
    if not fact:
        return payroll
    before = year.previous
    if before.get("covered_payroll", 0) > 0 and before.affirmed("payroll_is_annualized"):
        growth, source = (
            year["covered_payroll"] / before["covered_payroll"] - 1,
            before.ref("covered_payroll"),
        )
    elif "wage_growth_rate" in year:
        growth, source = year["wage_growth_rate"], year.ref("wage_growth_rate")
    else:
        evidence = f"Payroll is annualized ({cite(fact)}), but its growth is unknown, so it stands as it is."
        return payroll.then("annualized_payroll_unconverted", evidence, payroll.value, filled=True)
    evidence = f"Half a year's growth, at {pct(growth)} a year, is taken off ({cite(fact)})."
    return payroll.then("convert_annualized_payroll", evidence, payroll.value / (1 + growth) ** 0.5, source)


def use_valuation_payroll(year: Year) -> Amount | None:
    """Where no covered payroll was read: defined-benefit pay; else the valuation payroll stands in."""
    if (own := year.get("defined_benefit_payroll", 0)) > 0:
        evidence = "The pay of members with a defined benefit."
        return start("as_reported", evidence, own, year.ref("defined_benefit_payroll"))
    if (base := year.get("valuation_payroll", 0)) <= 0:
        return None
    evidence = "No covered payroll was read; the valuation payroll stands in."
    return start("use_valuation_payroll", evidence, base, year.ref("valuation_payroll"), filled=True)


def interpolate_payroll(year: Year) -> Amount | None:
    """Constant growth across a gap of one or two years."""
    sides = year.around(lambda other: PAYROLL in other and not other.is_filled(PAYROLL), LONGEST_GAP)
    if not sides:
        return None
    first, last = sides
    value = grow_between(
        first[PAYROLL], last[PAYROLL], (year.number - first.number) / (last.number - first.number)
    )
    evidence = f"Between {first[PAYROLL]:,.0f} in {first.number} and {last[PAYROLL]:,.0f} in {last.number}."
    return start("interpolate_payroll", evidence, value, first.ref(PAYROLL), last.ref(PAYROLL), filled=True)
