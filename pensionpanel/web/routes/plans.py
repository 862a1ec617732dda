"""The plans: the list, and one plan's charts, values, facts and reports."""

from collections import Counter
from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Form, Response
from sqlmodel import col

from actuarial.fields import SIZE_FIELDS
from actuarial.plan_facts import display_value, make_fact, parse_years
from db.overview import add_coverage, held_plans
from db.plan_facts import facts_by_plan, set_fact, unset_fact
from db.tables.queue import QueueItem
from flows.standard import standard_for
from pensionpanel.web.charts import plan_charts
from pensionpanel.web.forms import Inputs, Page, Text
from pensionpanel.web.lacking import incomplete_rows
from pensionpanel.web.links import link
from pensionpanel.web.paging import Paging
from pensionpanel.web.plan_table import value_table
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.results import plan_results
from pensionpanel.web.settling import update
from pensionpanel.web.wording import basis_in_words
from review.listing import count_by_priority
from review.plans import existing_plan
from review.queue import counts_by_plan_year
from review.reports import reports_of_plan
from review.subjects import in_words

router = APIRouter()
_DATING_FIELDS = (*SIZE_FIELDS, "covered_payroll")  # they tell which report to search for what a year lacks


class FactForm(Inputs):
    name: Text
    value: Text = ""
    years: Text = ""
    reason: Text = ""
    withdraw: bool = False


@router.get("/plans")
def plans(visit: Visitor, search: Text = "", page: Page = 1) -> Response:
    with visit.database.read() as session:
        words = search.casefold().split()
        found = [
            plan
            for plan in sorted(held_plans(session), key=lambda plan: plan.name.casefold())
            if all(word in f"{plan.name} {plan.plan_id} {plan.state or ''}".casefold() for word in words)
        ]
        paging = Paging.of(len(found), page)
        shown = add_coverage(session, paging.cut(found))
        own = col(QueueItem.plan_id).in_([plan.plan_id for plan in shown])
        now, every = (
            _by_plan(counts_by_plan_year(session, own, *due)) for due in (visit.due.conditions(), ())
        )
        return visit.page(
            session,
            "plans.html",
            plans=shown,
            paging=paging,
            search=search,
            now=now,
            every=every,
        )


def _by_plan(counts: dict[tuple[str | None, int | None], int]) -> Counter[str | None]:
    totals: Counter[str | None] = Counter()
    for (plan_id, _), count in counts.items():
        totals[plan_id] += count
    return totals


@router.get("/plans/{plan_id}")
def plan(visit: Visitor, plan_id: Text) -> Response:
    with visit.database.read() as session:
        found = existing_plan(session, plan_id)
        if found.merged_into:
            return visit.go(link(f"/plans/{found.merged_into}"), f"{found.name} was merged into this plan.")
        results = plan_results(session, visit.site.settings, found, _DATING_FIELDS)
        years, table = value_table(results)
        return visit.page(
            session,
            "plan.html",
            plan=found,
            results=results,
            charts=plan_charts(results.history),
            table=table,
            years=years,
            facts=facts_by_plan(session).get(found.id, ()),
            reports=reports_of_plan(session, found.id),
            waiting=count_by_priority(session, replace(visit.due, plan=found.id)),
            incomplete=incomplete_rows(session, found.id, results.readings, visit.due.first_year),
            basis=basis_in_words(standard_for(session, visit.site.settings)),
        )


@router.post("/plans/{plan_id}/facts")
def state_fact(visit: Visitor, plan_id: Text, form: Annotated[FactForm, Form()]) -> Response:
    first, last = parse_years(form.years)
    with visit.database.write() as session:
        found = existing_plan(session, plan_id)
        if form.withdraw:
            signed = {"reason": form.reason, "author": visit.analyst}
            unset_fact(session, found.id, form.name, **signed, first_year=first, last_year=last)
            notice = f"Withdrawn: {in_words(form.name).lower()}."
        else:
            fact = make_fact(form.name, form.value, form.reason, first, last, visit.analyst)
            set_fact(session, found.id, fact)
            notice = f"{in_words(fact.name)} is now {display_value(fact)}."
        update(visit, session, [found.id])
    return visit.go(link(f"/plans/{found.id}") + "#facts", notice, undoable=True)
