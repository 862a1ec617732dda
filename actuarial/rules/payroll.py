"""The payroll on which benefits accrue, in dollars. All from the appendix of Lenze (2009)."""

from actuarial.records import PlanFact
from actuarial.rules.formulas import grow_between
from actuarial.rules.ledger import Amount, Ledger, Year, cite, pct, start

PAYROLL = "adjusted_payroll"
LONGEST_GAP = 2
# A valuation payroll usually looks a year ahead, so it is the larger. Under this ratio it leaves people out.
NARROWER = 0.95
NARROWEST = 0.2  # under this it is a tier's payroll, or in another scale
PROJECTED = 1.06  # the most that a year's projection adds
SAME = 0.995


def adjust_payrolls(ledger: Ledger) -> None:
    for year in ledger:
        if year.get("covered_payroll", 0) <= 0:
            continue
        covered = year["covered_payroll"]
        payroll = start("as_reported", "Covered payroll.", covered, year.ref("covered_payroll"))
        try:
            payroll = remove_defined_contribution_payroll(remove_drop_payroll(payroll, year), year)
        except _UnknownPart as lacking:
            year.lacks(str(lacking), PAYROLL)
            year.unknown_items[PAYROLL] = str(lacking)
            continue
        payroll = convert_annualized_payroll(use_narrower_valuation_payroll(payroll, year), year)
        year.put(PAYROLL, payroll, year.date("covered_payroll"))
    for year in ledger:
        if PAYROLL not in year and PAYROLL not in year.record.missing:
            if stand_in := use_valuation_payroll(year) or interpolate_payroll(year):
                year.put(PAYROLL, stand_in, year.date("defined_benefit_payroll", "valuation_payroll"))
            year.lacks("covered_payroll", PAYROLL)


class _UnknownPart(Exception):
    """Payroll holds pay that must come out, but how much is unknown. The message names what is lacking."""


def remove_drop_payroll(payroll: Amount, year: Year) -> Amount:
    """Covered payroll less the pay of DROP members, who accrue nothing; else the valuation payroll."""
    why = _why_drop_is_included(year)
    if why is None:
        return payroll
    rule, base = "remove_drop_payroll", year.values.get("valuation_payroll")
    if base and base.includes_drop:
        evidence = "DROP pay stays in: the payroll that the normal cost rates are a share of holds it too."
        return payroll.then("keep_drop_payroll", evidence, payroll.value, year.ref("valuation_payroll"))
    if 0 <= (drop := year.get("drop_payroll", -1)) < payroll.value:
        evidence = f"DROP pay of {drop:,.0f} is taken out ({why})."
        return payroll.then(rule, evidence, payroll.value - drop, year.ref("drop_payroll"))
    if share := year.fact("drop_payroll_share"):
        return _less_share(payroll, year, rule, "DROP", share)
    return _replace_by_valuation_payroll(payroll, year, rule, f"DROP pay ({why})", "drop_payroll")


def _why_drop_is_included(year: Year) -> str | None:
    printed = year.values["covered_payroll"].includes_drop
    if printed is not None:
        return "the report shows that covered payroll includes it" if printed else None
    if year.denied("payroll_includes_drop"):
        return None
    if fact := year.affirmed("payroll_includes_drop") or year.affirmed("drop_payroll_share"):
        return cite(fact)
    return _why_part_is_included(year, "drop_payroll", year["covered_payroll"])


def _why_part_is_included(year: Year, name: str, payroll: float) -> str | None:
    """From the amount alone: it closes the gap to the valuation payroll, or a user imported it."""
    if not 0 < (part := year.get(name, 0)) < payroll:
        return None
    base = year.get("valuation_payroll", 0)
    if abs(payroll - part - base) < 0.02 * part:
        return f"covered payroll less this pay is the valuation payroll, {base:,.0f}"
    # A base that is projected a year ahead is a little more than the pay that it stands for.
    if payroll - part <= base < min(PROJECTED * (payroll - part), payroll - part / 2):
        return f"the valuation payroll, {base:,.0f}, is covered payroll without it, a year on"
    if year.values[name].origin == "imported" and abs(payroll - base) > 0.02 * part:
        return "it was imported, and nothing shows that covered payroll leaves it out"
    return None


def remove_defined_contribution_payroll(payroll: Amount, year: Year) -> Amount:
    """Covered payroll less the pay of members who are only in a defined-contribution plan."""
    rule, share = "remove_defined_contribution_payroll", year.affirmed("defined_contribution_payroll_share")
    if year.denied("payroll_includes_defined_contribution"):
        return payroll
    if share:
        return _less_share(payroll, year, rule, "Defined-contribution", share)
    fact, name = year.affirmed("payroll_includes_defined_contribution"), "defined_contribution_payroll"
    if NARROWEST * payroll.value < (own := year.get("defined_benefit_payroll", 0)) < SAME * payroll.value:
        evidence = f"Only {own:,.0f} of covered payroll is the pay of members with a defined benefit."
        return payroll.then(rule, evidence, own, year.ref("defined_benefit_payroll"))
    why = cite(fact) if fact else _why_part_is_included(year, name, payroll.value)
    if why and 0 <= (part := year.get(name, -1)) < payroll.value:
        evidence = f"Defined-contribution pay of {part:,.0f} is taken out ({why})."
        return payroll.then(rule, evidence, payroll.value - part, year.ref(name))
    if fact:
        what = f"defined-contribution pay ({cite(fact)})"
        return _replace_by_valuation_payroll(payroll, year, rule, what, "defined_contribution_payroll_share")
    return payroll


def _less_share(payroll: Amount, year: Year, rule: str, kind: str, share: PlanFact) -> Amount:
    part = year["covered_payroll"] * float(share.value)
    if part >= payroll.value:
        raise _UnknownPart("shares of DROP and defined-contribution pay that sum to less than 100%")
    return payroll.then(
        rule, f"{kind} pay of {part:,.0f} is taken out ({cite(share)}).", payroll.value - part
    )


def _replace_by_valuation_payroll(payroll: Amount, year: Year, rule: str, what: str, lacking: str) -> Amount:
    if (base := year.get("valuation_payroll", 0)) <= 0:
        raise _UnknownPart(f"{lacking} or valuation_payroll")
    after = min(base, payroll.value)
    evidence = f"Covered payroll holds {what}; it is held to the valuation payroll, {base:,.0f}."
    return payroll.then(rule, evidence, after, year.ref("valuation_payroll"))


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
