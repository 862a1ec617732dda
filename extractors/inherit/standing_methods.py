"""A funding method that is stated only for an earlier valuation is put to the analyst for the latest."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from actuarial.years import closing_date
from extractors.outline.model import Outline
from extractors.propose.assumption_notes import Note
from extractors.propose.candidate import Candidate

_LONGEST_LAG = 760  # days; contributions rest on a valuation up to two years old
_EARLIER = "date_unsure: it is stated for an earlier valuation, and the report names no other method."


def standing_methods(candidates: Sequence[Candidate], outline: Outline) -> Iterator[Candidate]:
    """The notes to the schedule of contributions often hold the only word on it, for an earlier valuation."""
    for key, plan in outline.plans.items():
        own = [one for one in candidates if one.plan == key and not one.rejected]
        methods = [one for one in own if one.field == "cost_method"]
        valuations = [one.date for one in own if one.field == "accrued_liability"]
        latest = max(filter(None, (plan.valued, *valuations)), default=None)
        is_changed = any(isinstance(one, Note) and one.is_of_method for one in own)
        if latest is None or is_changed or len({one.printed for one in methods}) != 1:
            continue
        lags = {one: (closing_date(latest) - closing_date(one.date)).days for one in methods}
        if 0 < min(lags.values()) <= _LONGEST_LAG:
            for one in methods:
                yield replace(one, date=latest, doubts=[*one.doubts, _EARLIER], checks=[])
