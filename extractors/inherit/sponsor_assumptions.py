"""The plan and date of the rates, methods and counts of members that a government's notes state."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.inherit.leads import has_own_date
from extractors.inherit.stated_owners import by_named_plan, for_each, heed_exceptions
from extractors.outline.model import Outline, Plan, Stretch
from extractors.propose.assumption_notes import Note
from extractors.propose.candidate import Candidate
from extractors.propose.other_benefits import HEALTH
from extractors.propose.screening import NO_PLAN, UNNAMED
from extractors.survey.calendar import valuation_dates_in
from extractors.tables.model import Table
from extractors.text.dates import find_dates
from extractors.vocabulary.loading import patterns
from extractors.vocabulary.wordings import Fit

_TOPIC = patterns("outline.toml", "topic")
_COUNTS = re.compile(
    r"(?i)(?:member|employee|participa|census).*(?:follow|consist|presented|shown|summarized|below|:$)"
    r"|following (?:employee|member)"
)
_OF_MEMBERS = ("member_contribution_rate", "cola_rate", "cola_type")  # provisions, not assumptions


def own_assumptions(unowned: Sequence[Candidate], outline: Outline) -> list[Candidate]:
    """A copy for each plan that a candidate is about. One that names none goes to those that lack it."""
    owned: list[Candidate] = []
    general: list[tuple[Candidate, Sequence[str]]] = []
    for found in (*unowned, *_as_gasb_rates(unowned, outline)):
        stretch = outline.at(found.page, found.line)
        stated = by_named_plan(found, outline)
        excepted = {plan for _, named in stated for plan in named}
        around = [key for key in stretch.plans if key not in excepted]
        if len(around) == 1 and outline.plans[around[0]].type == "single" and _is_of_every_plan(found):
            around = []
        around = around or [key for key in _plans_around(found.page, outline) if key not in excepted]
        for candidate, named in stated:
            plans: Sequence[str] = named or around
            if stretch.topic != "pension" and not (stretch.topic == "other" and _names_pensions(candidate)):
                candidate.rejected = HEALTH if stretch.topic == "health" else NO_PLAN
                owned.append(candidate)
            elif candidate.needs_owner and not named:
                continue  # in a column that is no plan's
            elif named or len(plans) == 1:
                candidate.plan_is_stated = True
                owned += for_each(candidate, plans)
            else:
                general.append((candidate, plans))
    named_on = {
        (one.plan, one.field, one.page + near) for one in owned if not one.rejected for near in (-1, 0, 1)
    }
    has = {(plan, field) for plan, field, _ in named_on}
    for candidate, plans in general:
        lacking = [plan for plan in plans if (plan, candidate.field, candidate.page) not in named_on]
        own = [
            one for one in owned if one.plan in plans and one.field == candidate.field and not one.rejected
        ]
        near = [one for one in own if abs(one.page - candidate.page) < 3]
        lacking = [plan for plan in lacking if not _has_other_gasb_rate(plan, candidate, own)]
        if not (_holds_for_all(candidate, plans, general, outline) and all(map(candidate.agrees_with, near))):
            candidate.doubts.append(UNNAMED)
            lacking = [plan for plan in lacking if (plan, candidate.field) not in has]
        owned += for_each(
            candidate, lacking if FIELDS[candidate.field].unit in ("fraction", "category") else ()
        )
    heed_exceptions(owned)
    return [one for one in owned if one.rejected or outline.plans[one.plan].pays_pensions]


def _has_other_gasb_rate(plan: str, general: Candidate, own: Sequence[Candidate]) -> bool:
    """A report measures each plan once, so the rate under the plan's own name stands, however far off."""
    named = [one for one in own if one.plan == plan and one.plan_is_stated and not isinstance(one, Note)]
    return general.field == "gasb_discount_rate" and bool(named) and not any(map(general.agrees_with, named))


def _is_of_every_plan(candidate: Candidate) -> bool:
    return bool(_TOPIC["every_plan"].search(" ".join(word.text for word in candidate.stated_in).lower()))


def _as_gasb_rates(unowned: Sequence[Candidate], outline: Outline) -> Iterator[Candidate]:
    """A "discount rate" that is listed among the assumptions behind the net pension liability."""
    for one in unowned:
        flat = outline.overview.pages[one.page - 1].flat
        is_listed = one.field == "discount_rate" and one.label.lower().startswith("discount rate")
        if is_listed and "pension liability" in flat and not _sets_contributions(one, outline):
            yield replace(one, field="gasb_discount_rate", fit=Fit.LIKELY, doubts=[*one.doubts], checks=[])


def _names_pensions(candidate: Candidate) -> bool:
    return candidate.field == "gasb_discount_rate"


def _plans_around(page: int, outline: Outline) -> list[str]:
    """Where no heading names a plan: the government's own, or else all."""
    paying = {key: plan for key, plan in outline.plans.items() if plan.pays_pensions}
    return [key for key, plan in paying.items() if plan.type != "cost_sharing"] or list(paying)


def _holds_for_all(
    candidate: Candidate,
    plans: Sequence[str],
    general: list[tuple[Candidate, Sequence[str]]],
    outline: Outline,
) -> bool:
    """Its stretch is about these plans together, and gives no other value for it."""
    said = " ".join(word.text for word in candidate.stated_in).lower()
    is_joint = bool(outline.at(candidate.page, candidate.line).plans) or _TOPIC["all_plans"].search(said)
    rivals = (one for one, others in general if one.field == candidate.field and others == plans)
    return (
        bool(is_joint)
        and candidate.field not in _OF_MEMBERS
        and all(one.agrees_with(candidate) for one in rivals if abs(one.page - candidate.page) < 2)
    )


def date_assumptions(candidates: Sequence[Candidate], outline: Outline, year_end: date) -> None:
    for candidate in candidates:
        unit = FIELDS[candidate.field].unit
        if candidate.rejected or unit == "dollars" or candidate.field == "funded_ratio":
            continue
        plan, stretch = outline.plans[candidate.plan], outline.at(candidate.page, candidate.line)
        if candidate.field == "gasb_discount_rate":
            candidate.date = _measured(candidate, plan, candidates, year_end)
        elif unit == "count":
            day = _counted(candidate, outline)
            candidate.date, candidate.date_is_stated = (
                day or plan.valued or plan.measured or candidate.date,
                bool(day),
            )
        elif not (candidate.cell and candidate.date_is_stated and candidate.field not in _OF_MEMBERS):
            candidate.date = (
                _valued(candidate, plan, stretch) or _latest_liability(candidate, candidates) or year_end
            )
            candidate.preferred |= _sets_contributions(candidate, outline)
    _rule_out_accounting_method(
        [one for one in candidates if one.field == "cost_method" and not one.rejected]
    )


def _rule_out_accounting_method(methods: Sequence[Candidate]) -> None:
    """GASB prescribes entry age, so that says nothing of a plan that is funded by another method."""
    for plan in {one.plan for one in methods}:
        own = [one for one in methods if one.plan == plan]
        funding = {one.printed for one in own if one.preferred}
        if funding and "entry_age" not in funding:
            for one in own:
                if one.printed == "entry_age":
                    one.rejected = "it is the method that GASB prescribes, and the plan is funded by another"


def _measured(rate: Candidate, plan: Plan, candidates: Sequence[Candidate], year_end: date) -> date:
    """That of the liability which it stands beside, unless it is plainly of an earlier one."""
    if rate.cell and any(one.table is rate.table and one.is_money and not one.rejected for one in candidates):
        return rate.date  # it was dated with its schedule
    if rate.cell and any("measure" in caption.lower() for caption, _ in rate.cell.column.captioned):
        return rate.date  # its column is headed by its measurement date
    beside = [
        one
        for one in candidates
        if one.plan == rate.plan
        and one.is_in_sensitivity
        and not one.rejected
        and 0 <= one.page - rate.page <= 1
    ]
    own = beside[0].date if beside else plan.measured or _latest_liability(rate, candidates) or year_end
    if plan.measured is None and own == year_end:
        of_plan = (
            one for one in candidates if one.plan == rate.plan and one.field == "total_pension_liability"
        )
        rate.doubts += {doubt for one in of_plan for doubt in one.doubts if doubt.startswith("date_")}
    said = " ".join(word.text for word in rate.stated_in)
    days = [closing_date(when.date) for when in find_dates(said) if when.date]
    if days and not valuation_dates_in(said.lower()) and max(days) < own:
        return max(days)
    return own


def _counted(count: Candidate, outline: Outline) -> date | None:
    """The date in the sentence that gives it, or that leads to its table if the table has none."""
    if cell := count.cell:
        if has_own_date(cell):
            return count.date
        said = _lead_to(cell.table, outline)
    else:
        said = " ".join(word.text for word in count.stated_in)
    days = {when.date for when in find_dates(said) if when.date}
    return days.pop() if len(days) == 1 else None


def _lead_to(table: Table, outline: Outline) -> str:
    """The sentence about members, or the dated heading, over a table. It may end the page before."""
    near = (one for one in outline.passages if 0 <= table.page - one.page <= 1 and not one.is_running)
    for one in reversed([one for one in near if (one.page, one.line) < (table.page, table.top)]):
        if one.kind == "paragraph":
            return one.sentences[-1] if _COUNTS.search(one.sentences[-1]) else ""
        if one.kind == "heading" and one.line > 3 and find_dates(one.text):
            return one.text
    return ""


def _valued(candidate: Candidate, plan: Plan, stretch: Stretch) -> date | None:
    said = " ".join(word.text for word in candidate.stated_in).lower()
    if candidate.field in _OF_MEMBERS:
        return plan.valued or plan.measured
    return max(valuation_dates_in(said), default=None) or stretch.valued or plan.valued or plan.measured


def _latest_liability(own: Candidate, candidates: Sequence[Candidate]) -> date | None:
    fields = ("total_pension_liability", "accrued_liability")
    days = (
        one.date for one in candidates if one.plan == own.plan and one.field in fields and not one.rejected
    )
    return max(days, default=None)


def _sets_contributions(candidate: Candidate, outline: Outline) -> bool:
    """The notes list two sets of assumptions: the pension liability's, and the funding valuation's."""
    above = [one for one in outline.passages if one.page == candidate.page and one.line <= candidate.line]
    for passage in reversed(above):
        if _TOPIC["funding_basis"].search(passage.lower):
            return True
        if "total pension liability" in passage.lower and passage.kind == "paragraph":
            return False
    return False
