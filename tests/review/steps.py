"""Steps that tests of the queue share."""

from datetime import date

from review.cases import case_at, existing_case
from review.deciding import Verdict, decide
from review.listing import Filters, list_items
from review.queue import refresh_queue
from tests.readings import figure

UNSURE = {"status": "flagged", "flags": ["unconfirmed: Nothing else in the report confirms it."]}


def june(year):
    return date(year, 6, 30)


def flagged(field, value, year=2023, **more):
    return figure(field, value, june(year), **(UNSURE | more))


VALUATION = {
    "accrued_liability": 1_243e6, "retired_liability": 700e6, "discount_rate": 0.0725,
    "cost_method": "entry_age", "covered_payroll": 240.5e6, "total_normal_cost": 30e6,
    "member_contributions": 14e6,
}  # fmt: skip
GASB = {
    "total_pension_liability": 90e6, "service_cost": 2e6, "gasb_discount_rate": 0.07,
    "covered_payroll": 12e6, "member_contributions": 1e6,
}  # fmt: skip


def row(values=VALUATION, year=2023, *, without=(), unsure=()):
    """All that a standardized row needs."""
    return [
        figure(field, value, june(year), **(UNSURE if field in unsure else {}))
        for field, value in values.items()
        if field not in without
    ]


def fresh_queue(workspace, **filters):
    with workspace.database.write(changes_inputs=False) as session:
        refresh_queue(session)
    return queue(workspace, **filters)


def queue(workspace, *, gaps=False, **filters):
    """Most tests' reports have only a figure or two, so their gaps are left out unless asked for."""
    with workspace.database.read() as session:
        return [item for item in list_items(session, Filters(**filters)) if gaps or item.kind != "gap"]


def case_of(workspace, key):
    with workspace.database.read() as session:
        return existing_case(session, key)


def settle(workspace, key, action, value=None, *, author="ana", stamp=None, **options):
    with workspace.database.write() as session:
        verdict = Verdict(case_at(session, key).about, action, value, stamp=stamp)
        return decide(session, [verdict], author=author, **options)[0]
