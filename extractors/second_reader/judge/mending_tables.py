"""Mends the dates and scales of tables, where the answers point to words of the report that settle them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from actuarial.years import closing_date
from extractors.choose.proposals import Proposal
from extractors.choose.sizes import check_sizes
from extractors.propose.surroundings import TableText
from extractors.second_reader.judge.claims import Claim, Standing
from extractors.second_reader.judge.dates import months_between, months_later
from extractors.second_reader.judge.patterns import alike
from extractors.second_reader.judge.report_pages import ReportPages
from extractors.second_reader.judge.scales import MENTIONS
from extractors.survey.calendar import measurement_dates_in
from extractors.text.dates import find_dates

_NEAR = 3  # pages
_OF_MEASURING = re.compile(r"[^.]{0,100}measure[^.]{0,100}")  # for wording that the outline does not know


def redate_schedules(claims: Sequence[Claim], pages: ReportPages) -> set[str]:
    """GASB schedules that are headed by a later year than the one measured. Returns the plans changed."""
    changed = set()
    of_gasb = [claim for claim in claims if _is_of_a_gasb_schedule(claim)]
    for group in alike(of_gasb, "date", Standing.OPEN):
        latest = max(group, key=lambda claim: claim.candidate.date)
        plan = latest.candidate.plan
        assert latest.headed
        shift = months_between(latest.headed, latest.candidate.date)
        if not _is_measured_then(latest, shift, [one for one in claims if one.candidate.plan == plan], pages):
            continue
        changed.add(plan)
        pages.outline.plans[plan].measured = closing_date(latest.candidate.date)
        pages.shifts |= {(claim.candidate.table, plan): shift for claim in group}
        for mate in {mate for claim in group for mate in claim.mates if mate.plan == plan and mate.cell}:
            if mate.cell and (headed := pages.as_headed(mate.cell, mate.field, mate.by_column)):
                mate.date = months_later(headed.date, shift)
                mate.doubts = [doubt for doubt in mate.doubts if not doubt.startswith("date_")]
    return changed


def _is_of_a_gasb_schedule(claim: Claim) -> bool:
    table = claim.candidate.table
    return bool(table and claim.headed and TableText(table).has("pension liability|service cost"))


def _is_measured_then(latest: Claim, shift: int, own: Sequence[Claim], pages: ReportPages) -> bool:
    """Near the plan's figures, the report names that date as one of measurement, and not its rival."""
    numbers = {claim.answer.page + step for claim in own for step in range(-_NEAR, _NEAR + 1)}
    near = [page.flat for page in pages.overview.pages if page.number in numbers and "measure" in page.flat]
    measured = {closing_date(day) for text in near for day in measurement_dates_in(text)} or {
        closing_date(when.date)
        for text in near
        for words in _OF_MEASURING.findall(text)
        for when in find_dates(words)
        if when.date
    }
    day = closing_date(latest.candidate.date)
    rivals = {closing_date(twin.date) for twin in latest.twins} | {months_later(day, -shift or -12)}
    return -24 <= shift <= 0 and day in measured and measured.isdisjoint(rivals - {day})


def rescale_tables(claims: Sequence[Claim], pages: ReportPages) -> set[str]:
    """Tables that state no scale, in a report that states one somewhere. Returns the plans changed."""
    changed = set()
    unstated = [one for one in claims if one.candidate.scale > 1 and one.stated_scale is None]
    for group in alike(unstated, "scale", Standing.OPEN):
        plan, scale = group[0].candidate.plan, group[0].candidate.scale
        is_mentioned = any(MENTIONS[scale].search(page.flat) for page in pages.overview.pages)
        own = [claim for claim in claims if claim.candidate.plan == plan]
        if not (is_mentioned and _is_usual(group, own, scale) and not _is_usual(group, own, 1.0)):
            continue
        changed.add(plan)
        pages.scales[plan] = scale
        for mate in {mate for claim in own if claim.candidate.scale == scale for mate in claim.mates}:
            if mate.is_money and mate.scale == 1:
                mate.scale, mate.scale_is_stated = scale, True
    return changed


def _is_usual(group: Sequence[Claim], own: Sequence[Claim], scale: float) -> bool:
    """With the group's amounts at that scale, the plan has usual amounts for each of its members."""
    counts = [claim.candidate for claim in own if not claim.candidate.is_money]
    amounts = [replace(claim.candidate, scale=scale) for claim in group]
    figures = {(one.field, one.date): Proposal([one]) for one in (*counts, *amounts)}
    usual = check_sizes(figures)
    return any(not one.best.is_money for one in usual) and not any(one.failures for one in figures.values())
