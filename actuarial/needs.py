"""The figures that a standardized row is made from, on the funding basis and on the GASB basis."""

from collections.abc import Collection
from typing import NamedTuple


class NeededFigure(NamedTuple):
    name: str
    funding: tuple[str, ...]  # any of these fields meets it; the first is the one to ask for
    gasb: tuple[str, ...]  # empty where GASB 67 fixes it or does not disclose it

    def fields(self, *, gasb: bool) -> tuple[str, ...]:
        return self.gasb if gasb else self.funding


NEEDS = (
    NeededFigure("liability", ("accrued_liability",), ("total_pension_liability",)),
    NeededFigure("discount rate", ("discount_rate",), ("gasb_discount_rate",)),
    NeededFigure("cost method", ("cost_method",), ()),
    NeededFigure(
        "normal cost",
        ("total_normal_cost", "total_normal_cost_rate", "employer_normal_cost", "employer_normal_cost_rate"),
        ("service_cost",),
    ),
    NeededFigure("payroll", ("covered_payroll", "valuation_payroll"), ("covered_payroll",)),
    NeededFigure(
        "members' share",
        ("member_contributions", "member_contribution_rate"),
        ("member_contributions", "member_contribution_rate"),
    ),
    NeededFigure("liability's split", ("retired_liability", "solvency_retirees", "active_liability"), ()),
)
NEEDED_FIELDS = tuple(dict.fromkeys(field for need in NEEDS for field in (*need.funding, *need.gasb)))
LIABILITIES = ("accrued_liability", "total_pension_liability")
_OF_A_MEASUREMENT = (
    *LIABILITIES,
    "actuarial_assets",
    "unfunded_liability",
    "net_pension_liability",
    "service_cost",
)
_FIRST_GASB_YEAR = 2015  # by when plans and their sponsors all reported under GASB 67 and 68
_ONLY_GASB = {"total_pension_liability", "service_cost", "gasb_discount_rate", "net_pension_liability"}


def is_on_gasb_basis(kind: str | None, year: int, fields: Collection[str]) -> bool:
    """Whether a report of that kind, with those fields for its own year, measures as GASB 67 does."""
    if kind == "gasb":
        return True
    if kind == "valuation" or "accrued_liability" in fields:
        return False
    return year >= _FIRST_GASB_YEAR or not _ONLY_GASB.isdisjoint(fields)


def measured_year(kind: str | None, latest: int, held: Collection[tuple[int, str]]) -> int:
    """The year that a report is about, given the `latest` of its assets and the years and fields it holds.

    An annual report's statements are often a year ahead of the last measurement of its plan's liability.
    """
    is_measured = any((latest, field) in held for field in _OF_A_MEASUREMENT)
    lags = any((latest - 1, field) in held for field in LIABILITIES)
    return latest - 1 if kind == "annual_report" and lags and not is_measured else latest


def unmet_needs(fields: Collection[str], *, gasb: bool) -> list[NeededFigure]:
    return [need for need in NEEDS if (any_of := need.fields(gasb=gasb)) and set(any_of).isdisjoint(fields)]


def need_of(field: str) -> NeededFigure | None:
    return next((need for need in NEEDS if field in need.funding or field in need.gasb), None)
