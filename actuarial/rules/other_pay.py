"""Pay that bears no normal cost: DROP and defined-contribution members'. Lenze (2009), appendix."""

from actuarial.records import PlanFact
from actuarial.rules.ledger import Amount, Year, cite

NARROWEST = 0.2  # under this it is a tier's payroll, or in another scale
PROJECTED = 1.06  # the most that a year's projection adds
SAME = 0.995


class UnknownPart(Exception):
    """Payroll holds pay that must come out, but how much is unknown. The message names what is lacking."""


def remove_drop_payroll(payroll: Amount, year: Year) -> Amount:
    """Covered payroll less the pay of DROP members, who accrue nothing; else the valuation payroll."""
    why = why_drop_is_included(year)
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


def why_drop_is_included(year: Year) -> str | None:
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
        raise UnknownPart("shares of DROP and defined-contribution pay that sum to less than 100%")
    return payroll.then(
        rule, f"{kind} pay of {part:,.0f} is taken out ({cite(share)}).", payroll.value - part
    )


def _replace_by_valuation_payroll(payroll: Amount, year: Year, rule: str, what: str, lacking: str) -> Amount:
    if (base := year.get("valuation_payroll", 0)) <= 0:
        raise UnknownPart(f"{lacking} or valuation_payroll")
    after = min(base, payroll.value)
    evidence = f"Covered payroll holds {what}; it is held to the valuation payroll, {base:,.0f}."
    return payroll.then(rule, evidence, after, year.ref("valuation_payroll"))
