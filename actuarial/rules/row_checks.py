"""Checks within a finished row, whose figures may come from several reports and imports."""

from collections.abc import Iterator

from actuarial.records import Doubt
from actuarial.rules.cost import EMPLOYER, TOTAL
from actuarial.rules.ledger import Ledger, Year, pct
from actuarial.rules.liability import SOLVENCY
from actuarial.rules.members import MEMBERS
from actuarial.rules.payroll import PAYROLL
from actuarial.rules.rates import (
    EMPLOYER_RATE,
    MEMBER_RATE,
    TOTAL_RATE,
    on_other_payroll,
    rate_base,
    rates_agree,
)
from actuarial.rules.ratios import impossible_ratios

PARTS = ("retired_liability", "active_liability", "inactive_liability")
SUM_SLACK = 0.02
UNLISTED_PARTS = 0.05  # of the liability: refunds due, DROP accounts and reserves may stand apart
SHARE_SLACK = 0.025  # of payroll; or, where that is unknown, six times as much of the total normal cost


def check_rows(ledger: Ledger) -> None:
    for year in ledger:
        for check in (_shares, _parts, _unfunded_liability, impossible_ratios, _payroll_of_rates):
            for doubt in check(year):
                year.doubt(doubt)


def _shares(year: Year) -> Iterator[Doubt]:
    """Members' plus employers' is the total: in the printed rates, and in the year's dollars."""
    rates = (EMPLOYER_RATE, MEMBER_RATE, TOTAL_RATE)
    if all(name in year for name in rates) and not rates_agree(year):
        employer, member, total = (pct(year[name]) for name in rates)
        sentence = (
            f"The employers' rate of {employer} and the members' {member} are not the total of {total}."
        )
        yield Doubt(EMPLOYER_RATE, "shares_do_not_sum", sentence, year.refs(*rates))
    if not all(name in year for name in (TOTAL, EMPLOYER, MEMBERS)):
        return
    slack = SHARE_SLACK * year.get(PAYROLL, 6 * year[TOTAL])
    if abs(year[EMPLOYER] + year[MEMBERS] - year[TOTAL]) > max(slack, 0.1 * year[TOTAL]):
        sentence = (
            f"Employer normal cost of {year[EMPLOYER]:,.0f} and members' contributions of "
            f"{year[MEMBERS]:,.0f} are not the total normal cost of {year[TOTAL]:,.0f}."
        )
        figures = year.printed_behind(MEMBERS, EMPLOYER)
        yield Doubt(EMPLOYER, "shares_do_not_sum", sentence, figures, also=(MEMBERS,))


def _parts(year: Year) -> Iterator[Doubt]:
    if (whole := year.get("accrued_liability", 0)) <= 0:
        return
    for names, what, unlisted in (
        (PARTS, "The liabilities by kind of member", UNLISTED_PARTS),
        (SOLVENCY, "The columns of the solvency test", SUM_SLACK),
    ):
        found = tuple(name for name in names if name in year)
        total = sum(year[name] for name in found)
        too_little = found == names and total < whole * (1 - unlisted)
        # The third column of a solvency test may be negative, so two of them can exceed the whole.
        too_much = total > whole * (1 + SUM_SLACK) and (names is PARTS or found == names)
        if too_little or too_much:
            largest = sorted(found, key=lambda name: ("retire" not in name, -year[name]))
            sentence = f"{what} come to {total:,.0f}, but the accrued liability is {whole:,.0f}."
            yield Doubt(largest[0], "parts_do_not_sum", sentence, year.refs(*largest, "accrued_liability"))


def _unfunded_liability(year: Year) -> Iterator[Doubt]:
    """Assets and the unfunded liability are the liability too. The funded ratio tells the odd one."""
    names = ("accrued_liability", "unfunded_liability", "actuarial_assets")
    if not all(name in year for name in names) or year["accrued_liability"] <= 0:
        return
    liability, unfunded, assets = (year[name] for name in names)
    sums = [unfunded + year.get(name, assets) for name in ("actuarial_assets", "market_assets")]
    if any(abs(total / liability - 1) <= SUM_SLACK for total in sums) or (
        unfunded == 0 and assets > liability
    ):
        return
    if abs(year.get("funded_ratio", -1) - assets / liability) <= 0.01:
        names = ("unfunded_liability", "accrued_liability", "actuarial_assets")
    sentence = (
        f"Assets of {assets:,.0f} and the unfunded liability of {unfunded:,.0f} are not the accrued "
        f"liability of {liability:,.0f}."
    )
    yield Doubt(names[0], "parts_do_not_sum", sentence, year.refs(*names))


def _payroll_of_rates(year: Year) -> Iterator[Doubt]:
    """Payroll that is much more than the rates are shares of holds pay that bears no normal cost."""
    base, payroll = rate_base(year), year.get(PAYROLL, 0)
    if base and base.value < payroll and on_other_payroll(year):
        sentence = (
            f"Payroll is {payroll:,.0f}, but the normal cost rates are shares of {base.words}. It may hold "
            "the pay of DROP or defined-contribution members."
        )
        yield Doubt(
            PAYROLL, "payroll_is_not_the_base", sentence, (*year.printed_behind(PAYROLL), *base.inputs)
        )
