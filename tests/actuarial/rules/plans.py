"""Small histories of a fictional plan."""

from datetime import date

from actuarial.plan_facts import make_fact
from actuarial.records import PlanHistory, PlanYear, Ref, Value
from actuarial.rules import adjust
from actuarial.trail import trail

BASIS = {"cost_method": "entry_age", "discount_rate": 0.08}
VALUATION = {**BASIS, "accrued_liability": 10_000.0, "covered_payroll": 1_000.0}


def printed(value, **qualifiers):
    return value, qualifiers


def fact(name, text, first=None, last=None):
    return make_fact(name, text, "Note 4 of the annual report", first, last, "ana")


def plan(years, *facts, plan_id="xx-example", state="VT", month=6):
    history = PlanHistory(plan_id, "Example Retirement System", state, facts=facts)
    for year, figures in years.items():
        day = date(year, month, 31 if month in (3, 12) else 30)
        entries = {name: v if isinstance(v, tuple) else (v, {}) for name, v in figures.items()}
        values = {name: Value(v, "reported", day, **more) for name, (v, more) in entries.items()}
        history.years[year] = PlanYear(year, values)
    return history


def adjusted(years, *facts, conventions="bea-2013"):
    return adjust(plan(years, *facts), conventions)


def one_year(*facts, conventions="bea-2013", **figures):
    return adjusted({2010: VALUATION | figures}, *facts, conventions=conventions).years[2010]


def rules(year, field):
    return [step.rule for step in year.values[field].steps]


def steps_behind(history, year, *fields):
    seen = set()
    trails = [trail(history, Ref(year, field), seen) for field in fields]
    return [step for each in trails for part in each.walk() for step in part.value.steps]
