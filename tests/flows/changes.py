"""Every kind of change that a workspace sees, made at random to a few fictional plans."""

from contextlib import suppress
from datetime import date

from sqlmodel import col, select

from actuarial.errors import InputError
from actuarial.fields import PRINTED_FIELDS
from actuarial.plan_facts import make_fact
from db.documents import Arrival, record_arrival
from db.plan_facts import set_fact, unset_fact
from db.standing import subject
from db.tables.decisions import Decision
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from db.tables.plans import Plan
from fixtures.maker.plan import simulate
from flows.building import update_plans
from flows.settings import load_settings
from importers.storing import import_file
from review.deciding import Verdict, decide, undo
from review.plan_decisions import assign, merge
from tests.readings import figure, store_report

NAMES = [f"{town} Retirement System" for town in ("Exampleton", "Mockford", "Sampleburg", "Testville")]
FIELDS = (
    "accrued_liability", "actuarial_assets", "covered_payroll", "discount_rate", "total_normal_cost_rate",
    "member_contributions", "solvency_retirees", "admin_expenses",
)  # fmt: skip
FACTS = {"payroll_includes_drop": "yes", "drop_payroll_share": "5%", "retired_liability_share": "60%"}
SIGNED = {"author": "analyst", "reason": "a test"}
assert set(FIELDS) <= set(PRINTED_FIELDS)


def store_valuation(workspace, plan, year, factor=1.0, flagged=None):
    books, day = simulate(NAMES.index(plan), 1e8, 2022)[year], date(year, 6, 30)
    figures = [figure(name, books[name] * factor, day) for name in FIELDS]
    for one in figures:
        if one["field"] == flagged:
            one.update(status="flagged", flags=["unconfirmed: Nothing confirms it."])
    figures.append(figure("cost_method", "entry_age", day))
    return store_report(workspace, f"{plan} {year}.pdf", figures, plan=plan)


class Changes:
    """Each public method is one kind of change."""

    def __init__(self, workspace, draw):
        self._workspace, self._draw, self.options = workspace, draw, {}

    def __call__(self, kind):
        with suppress(InputError):  # such as withdrawing a fact that is not set
            getattr(self, kind)()

    def report(self):
        """A new one, or a new reading of one."""
        choice = self._draw.choice
        factor, flagged = choice((1, 1.01, 1.9)), choice((None, *FIELDS))
        store_valuation(self._workspace, choice(NAMES), choice((2019, 2020, 2021)), factor, flagged)

    def imported_value(self):
        with self._workspace.database.read() as session:
            plan = self._plan(session).id
        file, amount = self._workspace.home / "values.csv", self._draw.randrange(10**8, 10**9)
        file.write_text(f"plan,year,accrued_liability\n{plan},{self._draw.choice((2018, 2020))},{amount}\n")
        import_file(self._workspace, "values", file)

    def decision(self, at_once=False):
        with self._workspace.database.write() as session:
            read = self._any(session, Observation, col(Observation.number).is_not(None))
            action = self._draw.choice(("accept", "correct", "reject"))
            value = read.number * 1.1 if action == "correct" else None
            decide(
                session, [Verdict(subject(read.section_id, read.field, read.date), action, value)], **SIGNED
            )
            if at_once and (plan := session.get(Section, read.section_id).plan_id):
                update_plans(session, load_settings(), [plan])

    def decision_shown_at_once(self):
        self.decision(at_once=True)

    def undoing(self):
        self.decision()
        with self._workspace.database.write() as session:
            undo(session, self._any(session, Decision).batch, author="analyst")

    def fact(self):
        name = self._draw.choice(list(FACTS))
        with self._workspace.database.write() as session:
            set_fact(session, self._plan(session).id, make_fact(name, FACTS[name], **SIGNED))

    def fact_withdrawn(self):
        with self._workspace.database.write() as session:
            unset_fact(session, self._plan(session).id, self._draw.choice(list(FACTS)), **SIGNED)

    def assignment(self):
        with self._workspace.database.write() as session:
            plan = self._draw.choice((None, self._plan(session), self._plan(session)))
            assign(session, self._any(session, Section), plan, **SIGNED)

    def merger(self):
        with self._workspace.database.write() as session:
            merge(session, self._plan(session), self._plan(session), **SIGNED)

    def part_of_another(self):
        with self._workspace.database.write() as session:
            self._plan(session).part_of = self._plan(session).id

    def new_name(self):
        with self._workspace.database.write() as session:
            self._plan(session).name += " Trust"

    def web_address(self):
        """As a crawl notes it, without counting it as a change to the panel."""
        with self._workspace.database.write(changes_inputs=False) as session:
            known = self._any(session, Document)
            record_arrival(
                session, Arrival(known.sha256, known.name, 1, f"https://plan.example/{known.name}")
            )

    def setting(self):
        self.options = self._draw.choice(({}, {"rate": "4%"}, {"method": "uniform"}))

    def _plan(self, session):
        return self._any(session, Plan, Plan.origin != "registry", col(Plan.merged_into).is_(None))

    def _any(self, session, table, *conditions):
        rows = session.exec(select(table).where(*conditions).order_by(*table.__table__.primary_key))
        return self._draw.choice(rows.all())


KINDS = sorted(name for name in vars(Changes) if not name.startswith("_"))
