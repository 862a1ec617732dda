"""The needed figures that were not found for each plan's own year, and where to look for them."""

from collections.abc import Collection, Sequence
from datetime import date

from actuarial.fields import SIZE_FIELDS
from actuarial.needs import is_on_gasb_basis, measured_year, unmet_needs
from actuarial.years import fiscal_year
from extractors.extraction import Gap, Kind, PlanFigures
from extractors.likely_pages import PageRanker


def add_gaps(plans: Sequence[PlanFigures], kind: Kind, texts: Sequence[str]) -> None:
    """Found figures get likely pages too, since an analyst may yet reject them."""
    if not plans:
        return
    ranker = PageRanker(texts)
    for plan in plans:
        slots = [(fact.field, fact.date) for fact in plan.facts]
        day = _own_date(kind, slots)
        others = [other.name for other in plans if other is not plan]
        plan.likely_pages = ranker.rank(plan.facts, day, plan.name, others)
        asked = {} if plan.in_passing else needs_left(kind, slots)
        plan.gaps = [Gap(need, field, day, plan.likely_pages[field]) for need, field in asked.items()]


def needs_left(kind: Kind, slots: Collection[tuple[str, date]]) -> dict[str, str]:
    """Each need that figures of these fields and dates leave unmet, with the field to ask for."""
    day = _own_date(kind, slots)
    found = {field for field, when in slots if day and fiscal_year(when) == fiscal_year(day)}
    gasb = is_on_gasb_basis(kind, fiscal_year(day) if day else 0, found)
    return {need.name: need.fields(gasb=gasb)[0] for need in unmet_needs(found, gasb=gasb)}


def _own_date(kind: Kind, slots: Collection[tuple[str, date]]) -> date | None:
    """Required contributions are printed for years to come, so liabilities and assets tell the year."""
    dates = [when for field, when in slots if field in SIZE_FIELDS]
    if not dates:
        return max((when for _, when in slots), default=None)
    year = measured_year(kind, fiscal_year(max(dates)), {(fiscal_year(when), field) for field, when in slots})
    return max(when for when in dates if fiscal_year(when) == year)
