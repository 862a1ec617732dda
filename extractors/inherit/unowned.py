"""Says aloud which liabilities were found and given to no plan."""

from collections.abc import Iterable

from actuarial.wording import spans
from extractors.propose.candidate import Candidate
from extractors.propose.screening import NO_PLAN


def notices_of_unowned(candidates: Iterable[Candidate]) -> list[str]:
    pages = {
        one.page for one in candidates if one.rejected == NO_PLAN and one.field == "total_pension_liability"
    }
    notice = "These pages hold a pension liability whose plan could not be told, so it was left out"
    return [f"{notice}: {spans(pages)}."] if pages else []
