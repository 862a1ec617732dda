"""Finds which of a plan's proposals satisfy the equations."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import product

from actuarial.years import closing_date
from extractors.choose.proposals import Proposal, Slot, ranked
from extractors.vocabulary.equations import NET_LIABILITY, PRODUCTS, SUMS, UNFUNDED, Product, Sum
from extractors.vocabulary.wordings import Fit

_MOST_PROPOSALS = 4  # of one field and date, to try

Year = dict[str, list[Proposal]]


def by_closing_date(slots: dict[Slot, list[Proposal]]) -> dict[date, Year]:
    years: dict[date, Year] = defaultdict(lambda: defaultdict(list))
    for (field, day), proposals in slots.items():
        years[closing_date(day)][field] += ranked(proposals)[:_MOST_PROPOSALS]
    return years


def cross_check(slots: dict[Slot, list[Proposal]]) -> None:
    """Marks the proposals that take part in an identity that holds among these, and no others."""
    years = by_closing_date(slots)
    for proposals in slots.values():
        for proposal in proposals:
            proposal.identities, proposal.failures = [], []
    for year in years.values():
        for rule in SUMS:
            for proposals in _sums(rule, year):
                _mark(proposals, rule.words)
        for times in PRODUCTS:
            for amount, rate, base in _products(times, year):
                if base.best.field == "covered_payroll":
                    base = (
                        _as_valuation_payroll(base, rate, slots)
                        if "normal cost" in times.words
                        else Proposal([])
                    )
                _mark((amount, rate, base), times.words)


def adds_up(total: Proposal, parts: list[tuple[int, Proposal]]) -> bool:
    slack = 1.2 * (total.best.rounding + sum(part.best.rounding for _, part in parts))
    if total.best.is_money:
        slack = max(
            slack,
            1500
            * any(r.amount % 1000 == 0 for r in (total, *(part for _, part in parts)))
            * (total.amount > 1e6),
        )
    return abs(total.amount - sum(sign * part.amount for sign, part in parts)) <= slack + 1e-9


def _sums(rule: Sum, year: Year) -> Iterator[list[Proposal]]:
    optional = [[None, *year[name.lstrip("-")]] for name in rule.optional]
    signs = [1] * len(rule.parts) + [-1 if name[0] == "-" else 1 for name in rule.optional]
    for total, *parts in product(year[rule.total], *(year[name] for name in rule.parts), *optional):
        assert total
        signed = [(sign, part) for sign, part in zip(signs, parts, strict=True) if part]
        # Some reports print a surplus as a positive figure, or an unfunded liability in brackets.
        flipped = [signed[0], (-1, signed[1][1])] if rule in (UNFUNDED, NET_LIABILITY) else signed
        if adds_up(total, signed):
            yield [total, *(part for _, part in signed)]
        elif adds_up(total, flipped):
            signed[1][1].failures.append(
                "sign_reversed: it is printed with the opposite sign to liability less assets."
            )
            yield [total, signed[0][1]]


def _products(rule: Product, year: Year) -> Iterator[tuple[Proposal, Proposal, Proposal]]:
    bases = [base for name in rule.bases for base in year[name]]
    for amount, rate, base in product(year[rule.amount], year[rule.rate], bases):
        slack = (
            1.1 * rate.best.rounding * base.amount
            + amount.best.rounding
            + abs(rate.amount) * base.best.rounding
        )
        if amount.amount and abs(amount.amount - rate.amount * base.amount) <= slack:
            yield amount, rate, base


def _as_valuation_payroll(payroll: Proposal, rate: Proposal, slots: dict[Slot, list[Proposal]]) -> Proposal:
    """Whatever its label, the payroll on which the rate gives the normal cost is the valuation payroll."""
    proposals = slots.setdefault(("valuation_payroll", rate.best.date), [])
    same = next((proposal for proposal in proposals if proposal.best.agrees_with(payroll.best)), None)
    if same is None:
        same = Proposal(
            [replace(payroll.best, field="valuation_payroll", date=rate.best.date, fit=Fit.LOOSE)]
        )
        proposals.append(same)
    return same


def _mark(proposals: list[Proposal] | tuple[Proposal, ...], words: str) -> None:
    for proposal in proposals:
        if words not in proposal.identities:
            proposal.identities.append(words)
