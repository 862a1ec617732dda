"""Whose each table of a government's report is: by its name, the figures that it repeats, or its stretch."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from actuarial.fields import FIELDS
from extractors.inherit.stated_owners import in_columns
from extractors.outline.model import Outline
from extractors.outline.plan_names import OWN
from extractors.outline.schedules import Schedule
from extractors.outline.sponsor_plans import OF_EMPLOYER
from extractors.propose.candidate import Candidate
from extractors.propose.other_benefits import HEALTH, WITH_HEALTH
from extractors.propose.screening import NO_PLAN, PART, SHARE, TOTAL, UNNAMED
from extractors.tables.model import Table
from extractors.vocabulary.contexts import is_group

_OTHER_COLUMN = "its column is not that of a pension plan"
_OF_GOVERNMENT = re.compile(r"primary government|component unit|activities")
_WITH_OTHERS = re.compile(r"(?:and|&) \(?(?:other|opeb)")
_NO_PENSIONS = "its plan pays only death or disability benefits"


def own_schedules(outline: Outline) -> None:
    by_table: dict[Table, list[Schedule]] = defaultdict(list)
    for schedule in outline.schedules:
        by_table[schedule.table].append(schedule)
    for side_by_side in by_table.values():
        _by_name(side_by_side, outline)
    _by_ties(outline)
    for schedule in outline.schedules:
        if schedule.plan is None and not schedule.rejected:
            _by_stretch(schedule, outline)
    _by_ties(outline)
    _rule_out_rival_histories(outline)
    for schedule in outline.schedules:
        if schedule.kind == "statement" and _may_hold_other_trusts(schedule, outline):
            schedule.rejected = schedule.rejected or WITH_HEALTH
        if schedule.plan is not None and not outline.plans[schedule.plan].pays_pensions:
            schedule.rejected = _NO_PENSIONS
        for candidate in schedule.candidates:
            _hand_down(candidate, schedule, outline)


def _by_name(side_by_side: Sequence[Schedule], outline: Outline) -> None:
    """A total is a plan's where the columns beside it are groups of its members; else it is nobody's."""
    parts = [one for one in side_by_side if not one.is_total]
    named = {one: outline.names.in_heading(one.name) for one in parts}
    for one, plans in named.items():
        if (
            one.plan is None
            and one.heads
            and OF_EMPLOYER.search(one.heads)
            and outline.names.words(one.heads) not in (frozenset(), OWN)
        ):
            one.rejected = SHARE
        elif one.fields == {"market_assets"} and all(figure.needs_owner for figure in one.candidates):
            one.rejected = "it lists the plans' investments"
        elif one.kind == "statement" and _OF_GOVERNMENT.search(one.name.lower()):
            one.rejected = _OTHER_COLUMN
        elif one.plan is None and len(plans) == 1:
            one.plan = plans[0]
    owners = [one.plan for one in parts if one.plan is not None]
    totals = [one for one in side_by_side if one.is_total]
    are_groups = len(parts) > 1 and len(set(owners)) <= 1 and len(owners) != 1
    for total in totals:
        if are_groups and total.kind != "statement" and total.heads:
            total.plan, total.is_total = next(iter(owners), None), False
        else:
            total.rejected = TOTAL
    for one in parts:
        if are_groups and totals and one.heads:
            one.plan, one.rejected = None, PART
        elif one.plan is None and len(named[one]) > 1 and _has_amounts(one):
            one.rejected = TOTAL


def _has_amounts(schedule: Schedule) -> bool:
    return any(FIELDS[name].unit in ("dollars", "count") for name in schedule.fields)


def _by_ties(outline: Outline) -> None:
    for _ in range(2):
        for tie in sorted(outline.ties, key=lambda tie: not tie.is_firm):
            for known, other in ((tie.one, tie.other), (tie.other, tie.one)):
                if known.plan is None or known.rejected:
                    continue
                beside = (
                    one.plan for one in outline.schedules if one.table is other.table and one is not other
                )
                is_free = other.plan is None and not other.rejected and known.plan not in beside
                if is_free or (other.doubt and not known.doubt and (tie.is_firm or other.plan == known.plan)):
                    other.plan, other.doubt = known.plan, known.doubt


def _by_stretch(schedule: Schedule, outline: Outline) -> None:
    stretch = outline.stretch_of(schedule)
    own = [key for key, plan in outline.plans.items() if plan.type != "cost_sharing"]
    if schedule.is_beside_others and not _has_amounts(schedule) and is_group(schedule.heads):
        return  # a group's rate is the plan's if the other groups have the same
    if schedule.is_beside_others and not schedule.is_total and "total" not in schedule.heads.lower():
        schedule.rejected = _OTHER_COLUMN
    elif schedule.heads and _is_under_named_block(schedule, outline):
        schedule.rejected = NO_PLAN
    elif schedule.kind == "statement" and len(stretch.plans) != 1:
        # A fiduciary statement's one column may add up several plans, or hold a health trust too.
        if len(own) == 1 and outline.plans[own[0]].type != "agent" and _speaks_of_pensions(schedule):
            schedule.plan, schedule.doubt = own[0], UNNAMED
    elif stretch.topic != "pension":
        schedule.rejected = HEALTH if stretch.topic == "health" else NO_PLAN
    elif len(stretch.plans) == 1:
        schedule.plan = stretch.plans[0]
        is_far = stretch.named_on < schedule.table.page - 1 or schedule.kind == "statement"
        is_other_name = bool(outline.names.words(schedule.name))
        schedule.doubt = UNNAMED if (is_far and len(outline.plans) > 1) or is_other_name else ""
    elif len(outline.plans) == 1:
        (schedule.plan,) = outline.plans
    elif not stretch.plans and len(own) == 1 and not stretch.is_share:
        schedule.plan, schedule.doubt = own[0], UNNAMED


def _rule_out_rival_histories(outline: Outline) -> None:
    """One page does not give a plan two schedules of the same years, so the second is another's."""
    own = [one for one in outline.schedules if one.plan and not one.rejected and one.years > 2]
    for first, second in combinations(own, 2):
        if (first.plan, first.kind, first.table.page) == (second.plan, second.kind, second.table.page):
            known = {(one.field, one.date): one for one in first.candidates if one.is_money and one.amount}
            pairs = [(one, known.get((one.field, one.date))) for one in second.candidates]
            agree = [one.agrees_with(other) for one, other in pairs if other]
            if len(agree) > 2 and not any(agree) and first.table is not second.table and not second.name:
                second.rejected = NO_PLAN


def _is_under_named_block(schedule: Schedule, outline: Outline) -> bool:
    """Each block of a table's years is another plan's, so the stretch cannot say whose this is."""
    blocks = (one for one in outline.schedules if one.table is schedule.table and one is not schedule)
    return schedule.years > 1 and not schedule.is_beside_others and any(one.plan for one in blocks)


def _may_hold_other_trusts(schedule: Schedule, outline: Outline) -> bool:
    """ "Pension and Other Employee Benefit Trusts" are one plan's only if they repeat its balances."""
    heads = {one.cell.column.heading.lower() for one in schedule.candidates if one.cell}
    tied = (
        one
        for tie in outline.ties
        if tie.is_firm and schedule in (tie.one, tie.other)
        for one in (tie.one, tie.other)
    )
    return any(map(_WITH_OTHERS.search, heads)) and not any(one.kind == "liability" for one in tied)


def _speaks_of_pensions(schedule: Schedule) -> bool:
    texts = {
        text.lower() for candidate in schedule.candidates for text in (candidate.label, *candidate.scopes)
    }
    return any("pension" in text or "retirement" in text for text in texts)


def _hand_down(candidate: Candidate, schedule: Schedule, outline: Outline) -> None:
    is_unheaded = not schedule.heads and schedule.rejected in ("", TOTAL)
    if is_unheaded and candidate.field.endswith("_rate") and any(in_columns(candidate, outline)):
        candidate.needs_owner = True  # its column's heading may stand further up, over rows of words
    elif schedule.rejected:
        candidate.rejected = schedule.rejected
    elif schedule.plan is not None:
        candidate.plan, candidate.plan_is_stated = schedule.plan, not schedule.doubt
        candidate.doubts += [schedule.doubt] * bool(schedule.doubt)
    elif FIELDS[candidate.field].unit in ("dollars", "count"):
        candidate.rejected = NO_PLAN
