"""In a list that gives both, the return on investments is the plan's rate and the "discount rate" GASB's."""

from collections.abc import Sequence
from dataclasses import replace

from extractors.propose.candidate import Candidate
from extractors.survey.overview import Overview
from extractors.vocabulary.wordings import Fit


def rule_out_blended_rates(candidates: Sequence[Candidate], overview: Overview) -> None:
    rates = [one for one in candidates if one.field == "discount_rate" and not one.rejected]
    returns = {(one.plan, one.page): one for one in rates if _is_called(one, "return", "discount")}
    for one in rates:
        beside = returns.get((one.plan, one.page))
        is_of_gasb = "pension liability" in overview.pages[one.page - 1].flat
        if (
            beside
            and is_of_gasb
            and _is_called(one, "discount rate", "return")
            and not one.agrees_with(beside)
        ):
            one.rejected = "it is the rate for GASB purposes, beside the assumed return"


def listed_gasb_rates(candidates: Sequence[Candidate], overview: Overview) -> list[Candidate]:
    """A plan's notes list a "discount rate" among the assumptions behind its net pension liability."""
    if overview.sponsor or overview.kind != "annual_report" or overview.calendar is None:
        return []
    known = {id(one.words[0]) for one in candidates if one.field == "gasb_discount_rate"}
    return [
        replace(
            one,
            field="gasb_discount_rate",
            date=overview.calendar.year_end,
            fit=Fit.LIKELY,
            doubts=[*one.doubts],
            checks=[],
        )
        for one in candidates
        if one.field == "discount_rate" and one.cell and not one.rejected and id(one.words[0]) not in known
        if one.cell.row.label.lower() == "discount rate" and not one.date_is_stated
        if "total pension liabilit" in overview.pages[one.page - 1].flat
    ]


def _is_called(rate: Candidate, name: str, other: str) -> bool:
    label = (rate.cell.row.label if rate.cell else rate.label).lower()
    return name in label and other not in label
