"""Pension transactions as the national accounts record them. Rassier (2014), Table 1."""

import math
from typing import NamedTuple

from actuarial.analyses.checks import check_not_negative, check_share
from actuarial.discount import HIGHEST_RATE


class Line(NamedTuple):
    line: int
    title: str
    value: float | None  # None where it needs property income that was not given


def pension_transactions(
    *,
    normal_cost: float,
    employer_contributions: float,
    member_contributions: float,
    admin_expenses: float,
    benefits: float,
    liability: float,
    assets: float,
    discount_rate: float,
    interest: float | None = None,
    dividends: float | None = None,
) -> list[Line]:
    """The 36 lines.

    `normal_cost` includes members' share and leaves out expenses; `benefits` include withdrawals.

    Imputed contributions are normal cost plus expenses, less what was paid in. Imputed interest is the
    discount rate times the unfunded liability.
    """
    check_share("discount_rate", discount_rate, 0, HIGHEST_RATE)
    check_not_negative(admin_expenses=admin_expenses, benefits=benefits, liability=liability, assets=assets)
    interest, dividends = (math.nan if amount is None else amount for amount in (interest, dividends))
    paid_in = employer_contributions + member_contributions
    imputed_interest, accrued_interest = discount_rate * (liability - assets), discount_rate * liability
    income = interest + imputed_interest + dividends
    receipts = admin_expenses + normal_cost + 2 * income
    saving = normal_cost - member_contributions + income
    wealth = normal_cost - member_contributions + accrued_interest
    lines = (
        ("Current receipts, accrual basis", receipts),
        ("Output", admin_expenses),
        ("Contributions", normal_cost + income),
        ("Claims to benefits accrued through service", normal_cost),
        ("Actual employer contributions", employer_contributions),
        ("Imputed employer contributions", normal_cost + admin_expenses - paid_in),
        ("Actual household contributions", member_contributions),
        ("Less: pension service charges", admin_expenses),
        ("Household contribution supplements", income),
        ("Income receipts on assets", income),
        ("Interest", interest + imputed_interest),
        ("Monetary interest", interest),
        ("Imputed interest on claims on employers", imputed_interest),
        ("Dividends", dividends),
        ("Current expenditures, accrual basis", receipts),
        ("Administrative expenses", admin_expenses),
        ("Imputed income payments to persons", income),
        ("Interest", interest + imputed_interest),
        ("Dividends", dividends),
        ("Benefit payments and withdrawals", benefits),
        ("Net change in benefit entitlements", normal_cost + income - benefits),
        ("Cash flow", paid_in + interest + dividends - benefits - admin_expenses),
        ("Actual employer and household contributions", paid_in),
        ("Monetary income receipts on assets", interest + dividends),
        ("Less: benefit payments and withdrawals", benefits),
        ("Less: administrative expenses", admin_expenses),
        ("Effect on personal income", saving + admin_expenses),
        ("Less: effect on personal consumption", admin_expenses),
        ("Equals: effect on personal saving", saving),
        ("Plus: implied funding from holding gains", accrued_interest - income),
        ("Interest accrued on benefit entitlements", accrued_interest),
        ("Less: interest and dividends received", income),
        ("Equals: change in personal wealth", wealth),
        ("Less: benefit payments and withdrawals", benefits),
        ("Plus: actual household contributions", member_contributions),
        ("Equals: change in benefit entitlements", wealth - benefits + member_contributions),
    )
    return [
        Line(at, title, None if math.isnan(value) else value) for at, (title, value) in enumerate(lines, 1)
    ]
