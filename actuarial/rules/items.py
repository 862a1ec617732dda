"""What belongs in normal cost and what does not, in dollars. Lenze (2009), unless said otherwise."""

from actuarial.rules.cost import Cost, Lacking
from actuarial.rules.formulas import with_interest
from actuarial.rules.ledger import Quantity, cite, pct


def remove_late_payment_interest(cost: Cost) -> None:
    """N / (1 + i)^(months / 12): paying late is no cost of benefits. Norcross and Hardgrave (2011)."""
    if fact := cost.year.affirmed("late_payment_months"):
        rate = cost.basis.discount_rate
        after = with_interest(cost.amount.value, rate, -float(fact.value) / 12)
        evidence = f"Interest at {pct(rate)} for late payment is taken off ({cite(fact)})."
        cost.step("remove_late_payment_interest", evidence, after, *cost.basis.rate.step.inputs)


def restore_legislated_offset(cost: Cost) -> None:
    """N + offset: a reduction by law moves who pays and when, not the cost. Norcross and Hardgrave (2011)."""
    if fact := cost.year.affirmed("legislated_offset"):
        offset: Quantity | None = Quantity(float(fact.value), f"{fact.value:,.0f} ({cite(fact)})", ())
    elif cost.year.affirmed("legislated_offset_share"):
        offset = _needed(cost.share_set("legislated_offset_share"), "covered_payroll")
    else:
        offset = None
    if offset:
        cost.add("restore_legislated_offset", f"The legislated offset of {offset.words} is put back.", offset)


def add_third_party_subsidy(cost: Cost) -> None:
    """N + what a third party, such as the state, pays toward a normal cost that is published net of it."""
    year, paid = cost.year, "nonemployer_contributions"
    if _fires(cost, "normal_cost_omits_subsidy", "subsidy_share"):
        received = Quantity(year[paid], f"{year[paid]:,.0f}", year.refs(paid)) if paid in year else None
        subsidy = _needed(cost.share_set("subsidy_share") or received, f"subsidy_share or {paid}")
        evidence = f"The subsidy of {subsidy.words} is added{_why(cost, 'normal_cost_omits_subsidy')}."
        cost.add("add_third_party_subsidy", evidence, subsidy)


def remove_medical_cost(cost: Cost) -> None:
    """N - the cost of health benefits, where the report or an analyst shows it to be inside."""
    flag, share = "normal_cost_includes_medical", "medical_cost_share"
    printed = cost.printed_item(cost.valuation, "normal_cost_medical_rate", "normal_cost_medical")
    if _fires(cost, flag, share) or (printed and printed.value and not cost.year.denied(flag)):
        medical = _needed(printed or cost.share_set(share), f"normal_cost_medical or {share}")
        evidence = f"Health benefits of {medical.words} are taken out{_why(cost, flag)}."
        cost.add("remove_medical_cost", evidence, medical, -1)


def add_death_benefits(cost: Cost) -> None:
    """N + the cost of death benefits or life insurance.

    Only an analyst's fact fires it: most reports that print this cost apart also count it in their total.
    """
    flag, share = "normal_cost_omits_death_benefits", "death_benefit_share"
    if _fires(cost, flag, share):
        printed = cost.printed_item(cost.valuation, "normal_cost_death_rate", "normal_cost_death")
        death = _needed(printed or cost.share_set(share), f"normal_cost_death or {share}")
        cost.add("add_death_benefits", f"Death benefits of {death.words} are added{_why(cost, flag)}.", death)


def _fires(cost: Cost, flag: str, share: str) -> bool:
    """Setting the amount is as good as setting the flag, unless the flag is set to no."""
    return bool(cost.year.affirmed(flag) or (cost.year.affirmed(share) and not cost.year.denied(flag)))


def _why(cost: Cost, flag: str) -> str:
    fact = cost.year.affirmed(flag)
    return f" ({cite(fact)})" if fact else ""


def _needed(item: Quantity | None, lacking: str) -> Quantity:
    if item is None:
        raise Lacking(lacking)
    return item


ITEM_RULES = (
    remove_late_payment_interest,
    restore_legislated_offset,
    add_third_party_subsidy,
    remove_medical_cost,
    add_death_benefits,
)
