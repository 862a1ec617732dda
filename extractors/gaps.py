"""The needed figures that were not found for each plan's own year, and where to look for them."""

from collections.abc import Sequence
from datetime import date

from actuarial.fields import SIZE_FIELDS
from actuarial.needs import is_on_gasb_basis, unmet_needs
from actuarial.years import fiscal_year
from extractors.extraction import Gap, Kind, PlanFigures
from extractors.likely_pages import PageRanker


def add_gaps(plans: Sequence[PlanFigures], kind: Kind, texts: Sequence[str]) -> None:
    """Found figures get likely pages too, since an analyst may yet reject them."""
    if not plans:
        return
    ranker = PageRanker(texts)
    for plan in plans:
        day = _own_date(plan)
        others = [other.name for other in plans if other is not plan]
        plan.likely_pages = ranker.rank(plan.facts, day, plan.name, others)
        found = {fact.field for fact in plan.facts if day and fiscal_year(fact.date) == fiscal_year(day)}
        gasb = is_on_gasb_basis(kind, fiscal_year(day) if day else 0, found)
        asked = {need.name: need.fields(gasb=gasb)[0] for need in unmet_needs(found, gasb=gasb)}
        plan.gaps = [Gap(need, field, day, plan.likely_pages[field]) for need, field in asked.items()]


def _own_date(plan: PlanFigures) -> date | None:
    """Required contributions are printed for years to come, so liabilities and assets tell the year."""
    dates = [fact.date for fact in plan.facts if fact.field in SIZE_FIELDS]
    return max(dates or [fact.date for fact in plan.facts], default=None)
