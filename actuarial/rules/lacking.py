"""All that a year still lacks for a standardized row, so that an analyst is asked once and not in turns."""

import re
from collections.abc import Iterator

from actuarial.fields import PRINTED_FIELDS
from actuarial.plan_facts import FACT_TYPES
from actuarial.records import Lack, Need
from actuarial.rules.basis import assumption
from actuarial.rules.cost import COST_RATE, EMPLOYER, TOTAL
from actuarial.rules.interest import GASB
from actuarial.rules.ledger import Ledger, Year
from actuarial.rules.liability import LIABILITY, printed_liability
from actuarial.rules.members import MEMBERS
from actuarial.rules.payroll import PAYROLL
from actuarial.rules.split import RETIRED, printed_share

STANDARD_LIABILITY, STANDARD_COST = "standard_liability", "standard_employer_normal_cost"
COST_RATES = ("total_normal_cost_rate", "employer_normal_cost_rate")
COST_AMOUNTS = ("total_normal_cost", "employer_normal_cost")
SPLIT_FIELDS = ("retired_liability", "solvency_retirees", "active_liability")
MEMBER_FIELDS = ("member_contributions", "member_contribution_rate", "expected_member_contributions")

Wanted = tuple[Need, tuple[str, ...]]


def list_lacking_inputs(ledger: Ledger) -> None:
    for year in ledger:
        results: dict[Wanted, list[str]] = {}
        for result, wants in ((STANDARD_LIABILITY, _for_liability), (STANDARD_COST, _for_normal_cost)):
            for wanted in dict.fromkeys(wants(year)):
                results.setdefault(wanted, []).append(result)
        if _split_is_unknown(year):
            results["liability_split", (*SPLIT_FIELDS, "retired_liability_share")] = []
        year.record.lacking = tuple(
            Lack(
                need,
                tuple(name for name in names if name in PRINTED_FIELDS),
                tuple(blocked),
                tuple(name for name in names if name in FACT_TYPES),
            )
            for (need, names), blocked in results.items()
        )


def _on_gasb_basis(year: Year) -> bool:
    """Whether the shortest way to a row is by the GASB schedule and not by the funding valuation."""
    if GASB in year or "service_cost" in year:
        return not printed_liability(year) or len(list(_funding_assumptions(year))) > 1
    return False


def _funding_assumptions(year: Year) -> Iterator[Wanted]:
    if not assumption(year, "discount_rate"):
        yield "discount_rate", ("discount_rate",)
    if not assumption(year, "cost_method"):
        yield "cost_method", ("cost_method",)


def _gasb_assumptions(year: Year) -> Iterator[Wanted]:
    if not year.gasb_rate:
        yield "discount_rate", ("gasb_discount_rate",)


def _for_liability(year: Year) -> Iterator[Wanted]:
    if LIABILITY in year:
        return
    if _on_gasb_basis(year) and (GASB in year or not printed_liability(year)):
        if year.get(GASB, 0) <= 0:
            yield "liability", (GASB,)
        yield from _gasb_assumptions(year)
    else:
        if not printed_liability(year):
            yield "liability", ("accrued_liability",)
        yield from _funding_assumptions(year)


def _for_normal_cost(year: Year) -> Iterator[Wanted]:
    bea = year.ledger.conventions == "bea-2013"
    if (TOTAL in year and MEMBERS in year) if bea else EMPLOYER in year:
        return
    if COST_RATE not in year:
        yield from _for_any_cost(year)
    if MEMBERS not in year:
        if (
            any("member_contribution_rate" in other for other in (year, year.previous))
            and PAYROLL not in year
        ):
            yield _payroll(year)
        else:
            yield "member_share", MEMBER_FIELDS


def _for_any_cost(year: Year) -> Iterator[Wanted]:
    if cause := year.unknown_items.get(TOTAL):
        yield "adjustment", _names_in(cause)
        return
    valuations = (year, year.previous)
    in_dollars = any(name in other for name in COST_AMOUNTS for other in valuations)
    as_rate = any(name in other for name in COST_RATES for other in valuations)
    if year.get("service_cost", 0) > 0:
        wanted = list(_gasb_assumptions(year))
    elif in_dollars or as_rate:
        wanted = list(_funding_assumptions(year))
        if not in_dollars and PAYROLL not in year:
            wanted.append(_payroll(year))
    else:
        wanted = []
    if wanted:
        yield from wanted
    elif _on_gasb_basis(year) or (GASB in year and year.gasb_rate):
        yield "normal_cost", ("service_cost",)
        yield from _gasb_assumptions(year)
    else:
        yield "normal_cost", (*COST_AMOUNTS, *COST_RATES)
        yield from _funding_assumptions(year)
        if PAYROLL not in year:
            yield _payroll(year)


def _payroll(year: Year) -> Wanted:
    if cause := year.unknown_items.get(PAYROLL):
        return "adjustment", _names_in(cause)
    return "payroll", ("covered_payroll", "valuation_payroll")


def _names_in(cause: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+_\w+", cause))


def _split_is_unknown(year: Year) -> bool:
    """The split never keeps a row empty, but the average of other plans is a poor stand-in."""
    if RETIRED in year:
        return year.values[RETIRED].steps[0].rule == "average_retired_share"
    has_liability = GASB in year or printed_liability(year)
    return bool(has_liability) and not any(printed_share(other) for other in year.ledger)
