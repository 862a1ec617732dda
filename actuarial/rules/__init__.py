"""The adjustment rules: from what a plan reported to figures on one definition, each with its evidence."""

from dataclasses import replace

from actuarial.errors import UsageError
from actuarial.records import PlanHistory
from actuarial.rules import (
    gaps,
    gasb_rates,
    lacking,
    liability,
    members,
    normal_cost,
    payroll,
    required,
    row_checks,
    split,
    year_checks,
)
from actuarial.rules.ledger import CONVENTIONS, Conventions, Ledger

__all__ = ["CONVENTIONS", "Conventions", "adjust"]

# Each stage reads what the earlier ones wrote.
_STAGES = (
    gaps.add_years_between_valuations,
    gasb_rates.settle_gasb_rates,
    payroll.adjust_payrolls,
    members.adjust_member_contributions,
    liability.adjust_liabilities,
    normal_cost.adjust_normal_costs,
    gaps.fill_liabilities,
    normal_cost.fill_normal_costs,
    members.fill_member_contributions,
    members.fill_other_side_of_normal_cost,
    split.split_liabilities,
    required.adjust_required_contributions,
    row_checks.check_rows,
    year_checks.check_years,
    lacking.list_lacking_inputs,
)


def adjust(
    history: PlanHistory, conventions: Conventions = "bea-2013", *, for_estimates: bool = False
) -> PlanHistory:
    """A copy of `history` with the `adjusted_` fields, or in `missing` what each of them lacks.

    It starts from the reported values alone, so adjusting a result again gives the same result.
    """
    if conventions not in CONVENTIONS:
        raise UsageError(f"'{conventions}' is not one of the conventions: {', '.join(CONVENTIONS)}.")
    ledger = Ledger(history, conventions, for_estimates)
    for stage in _STAGES:
        stage(ledger)
    return replace(
        history, years={year.number: year.record for year in ledger if year.values or year.has_grids}
    )
