"""About how large a figure should be: enough to tell dollars from thousands."""

from sqlmodel import Session

from review.cases import Case
from review.subjects import value_of
from review.surroundings import surroundings

# Each amount's usual share of a plan's liability. Plans differ by a few times, and scales by a thousand.
_SHARES = {
    **dict.fromkeys(("accrued_liability", "total_pension_liability"), 1.0),
    **dict.fromkeys(("actuarial_assets", "market_assets"), 0.7),
    **dict.fromkeys(("retired_liability", "solvency_retirees", "active_liability"), 0.5),
    **dict.fromkeys(("covered_payroll", "valuation_payroll"), 0.2),
    **dict.fromkeys(("total_normal_cost", "service_cost"), 0.025),
    **dict.fromkeys(("employer_normal_cost", "member_contributions", "expected_member_contributions"), 0.012),
}


def expected_value(session: Session, case: Case) -> float | str | None:
    """The figure that stands; else the nearest year's; else a usual share of the plan's other amounts."""
    if case.state not in (None, "rejected"):
        return value_of(case.shown)
    around = surroundings(session, case)
    years = {year: reading.value.value for year, reading in around.years.items() if reading.usable}
    if years:
        return years[min(years, key=lambda year: abs(year - case.about.closing.year))]
    for field, share in _SHARES.items() if case.about.field in _SHARES else ():
        if field in around.same_year and around.same_year[field].usable:
            return float(around.same_year[field].value.value) / share * _SHARES[case.about.field]
    return value_of(case.shown)
