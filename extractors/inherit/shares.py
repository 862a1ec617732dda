"""In a city's report, a cost-sharing plan's amounts are one employer's share unless shown not to be."""

import re
from collections import defaultdict
from collections.abc import Iterable

from actuarial.fields import FIELDS
from extractors.outline.model import Outline
from extractors.outline.passages import line_text
from extractors.outline.schedules import Schedule
from extractors.propose.candidate import Candidate
from extractors.propose.screening import SHARE
from extractors.vocabulary.loading import patterns

_TOPIC = patterns("outline.toml", "topic")
_AMOUNT = re.compile(r"\d{1,3}(?:,\d{3})+")
_OF_EMPLOYER = re.compile(
    r"schedule of (?:the )?(?:city|county|town|village|state|district)\S* (?:pension )?contrib"
)
_MAYBE = "employers_share: the plan is a cost-sharing one, and this may be of one employer only."


def rule_out_shares(outline: Outline, stated: Iterable[Candidate]) -> None:
    """`stated` are the candidates from running text."""
    by_plan: dict[str, list[Schedule]] = defaultdict(list)
    for schedule in outline.schedules:
        if schedule.plan is not None and not schedule.rejected:
            by_plan[schedule.plan].append(schedule)
    shares = _printed_shares(outline)
    for key, plan in outline.plans.items():
        own = by_plan[key]
        has_changes = any(one.has_changes for one in own)
        only_shares = plan.type != "single" and not has_changes and _is_spoken_of_as_share(key, outline)
        if plan.type != "cost_sharing" and not only_shares:
            continue
        is_held = has_changes or any(one.kind == "statement" and not one.doubt for one in own)
        for schedule in own:
            _judge(schedule, outline, shares, has_changes=has_changes, is_held=is_held)
        for candidate in stated:
            if candidate.plan == key and FIELDS[candidate.field].unit == "dollars" and not has_changes:
                candidate.rejected = SHARE


def _judge(
    schedule: Schedule, outline: Outline, shares: set[float], *, has_changes: bool, is_held: bool
) -> None:
    amounts = [one for one in schedule.candidates if FIELDS[one.field].unit in ("dollars", "count")]
    if schedule.kind == "liability":
        is_called_share = outline.stretch_of(schedule).is_share and not _is_called_plan_wide(
            schedule, outline
        )
        is_share = not has_changes and (is_called_share or not shares.isdisjoint(_net_liabilities(schedule)))
        is_sure = is_held or _is_called_plan_wide(schedule, outline)
    elif "service_cost" in schedule.fields and schedule.is_of_expense:
        is_sure = _is_called_plan_wide(schedule, outline)
        is_share = not is_sure
    elif schedule.kind == "contributions" and _is_what_the_fund_received(schedule, outline):
        is_share, is_sure = False, True
    elif schedule.kind in ("contributions", "sensitivity"):
        is_employers = any(_OF_EMPLOYER.search(title.lower()) for title in schedule.table.titles)
        is_share = not has_changes or is_employers or outline.stretch_of(schedule).is_share
        tied = (
            one for tie in outline.ties if schedule in (tie.one, tie.other) for one in (tie.one, tie.other)
        )
        is_sure = schedule.kind == "sensitivity" or any(one.has_changes for one in tied)
    else:
        is_share = not is_held and any(one.is_money for one in amounts) and schedule.kind != "funding"
        is_sure = is_held
    for candidate in amounts:
        if is_share:
            candidate.rejected = SHARE
        elif not is_sure:
            candidate.doubts.append(_MAYBE)


def _is_what_the_fund_received(schedule: Schedule, outline: Outline) -> bool:
    """The plan's own statement shows the same amount from all its employers."""
    received = [
        one
        for other in outline.schedules
        if other.kind == "statement" and other.plan == schedule.plan and not (other.rejected or other.doubt)
        for one in other.candidates
        if one.field == "employer_contributions" and one.amount
    ]
    return any(
        one.date == paid.date and one.agrees_with(paid) for one in schedule.candidates for paid in received
    )


def _net_liabilities(schedule: Schedule) -> set[float]:
    return {
        abs(one.amount / one.scale) for one in schedule.candidates if one.field == "net_pension_liability"
    }


def _printed_shares(outline: Outline) -> set[float]:
    """The amounts in sentences and tables about the employer's share."""
    texts = []
    for passage in outline.passages:
        if passage.kind == "table" and "total pension liability" not in passage.lower:
            texts += [passage.text] * outline.at(passage.page, passage.line).is_share
        parts = map(line_text, passage.lines)
        said = passage.sentences if passage.kind == "paragraph" else parts
        texts += [text for text in said if _TOPIC["share"].search(text.lower())]
    amounts = {float(amount.replace(",", "")) for text in texts for amount in _AMOUNT.findall(text)}
    return amounts | {round(amount / 1000) for amount in amounts if amount > 1e5}


def _is_called_plan_wide(schedule: Schedule, outline: Outline) -> bool:
    table = schedule.table
    texts = (table.intro, *table.titles, *(candidate.label for candidate in schedule.candidates))
    return any(_TOPIC["whole_plan"].search(text.lower()) for text in texts)


def _is_spoken_of_as_share(key: str, outline: Outline) -> bool:
    return any(stretch.is_share and stretch.plans == (key,) for stretch in outline.stretches)
