"""A new reader names, splits, drops and dates a report's plans otherwise. Ids and decisions hold."""

import pytest
from sqlmodel import select

from db.extractions import ReadPlan, replace_observations
from db.histories import reported_histories
from db.standing import subject
from db.tables.documents import Document
from db.tables.observations import Section
from db.tables.plans import Plan
from flows.summary import attention_lines
from identity import link_pending
from identity.names import is_of_totals
from review.deciding import Verdict, decide
from review.plan_decisions import assign
from tests.readings import figure, store_report
from tests.review.steps import GASB, fresh_queue, june, row

CITY = "City of Mockford"
LIABILITY = "total_pension_liability"


def plan(name, liability, *, latest=2023):
    """With a schedule of two years."""
    years = ((latest, liability), (latest - 1, liability - 1e6))
    return ReadPlan(name, "OH", CITY, [figure(LIABILITY, value, june(year)) for year, value in years])


POLICE, GENERAL = plan(f"{CITY}: Police Plan", 90e6), plan(f"{CITY}: General Plan", 70e6)


@pytest.fixture
def read(workspace):
    """`read(*plans)` is a new reading of one report. It gives each plan's id, by its name there."""

    def read_as(*plans, file="city.pdf"):
        report = workspace.store.put(f"%PDF-{file}".encode())
        with workspace.database.read() as session:
            is_new = session.get(Document, report) is None
        if is_new:
            store_report(workspace, file, [], kind="annual_report", plan="Unnamed plan")
        with workspace.database.write() as session:
            replace_observations(session, session.get_one(Document, report), plans)
            link_pending(session)
            query = select(Section.name, Section.plan_id).where(Section.document == report)
            return dict(session.exec(query).all())

    return read_as


def rule(workspace, name, action, value=None, year=2023):
    with workspace.database.write() as session:
        section = session.exec(select(Section).where(Section.name == name)).one()
        decide(session, [Verdict(subject(section.id, LIABILITY, june(year)), action, value)], author="Ana")


def liabilities(workspace):
    with workspace.database.read() as session:
        return {
            (history.plan_id, year): held.values[LIABILITY].value
            for history in reported_histories(session)
            for year, held in history.years.items()
            if LIABILITY in held.values
        }


def stored_plan(workspace, plan_id):
    with workspace.database.read() as session:
        return Plan(**session.get_one(Plan, plan_id).model_dump())


def test_renamed_and_redated_plans_keep_their_ids_and_next_years_report_finds_them(workspace, read):
    before = read(POLICE, GENERAL)
    names = f"{CITY}: Safety Officers' Fund", f"{CITY}: Civilian Employees' Fund"
    after = read(plan(names[1], 70e6, latest=2022), plan(names[0], 90e6, latest=2022))
    assert [after[name] for name in names] == [before[POLICE.name], before[GENERAL.name]]
    assert stored_plan(workspace, after[names[0]]).name == names[0]
    assert read(plan(names[0], 91e6), plan(names[1], 71e6), file="next.pdf") == after
    assert fresh_queue(workspace) == []


def test_of_a_split_plan_the_part_with_most_of_its_figures_keeps_the_id(read):
    mixed = ReadPlan(f"{CITY} Pension Trust", "OH", None, [*POLICE.observations, figure("service_cost", 3e6)])
    (was,) = read(mixed).values()
    after = read(ReadPlan(GENERAL.name, "OH", CITY, [figure("service_cost", 3e6)]), POLICE)
    assert after[POLICE.name] == was
    assert after[GENERAL.name] not in (was, None)


def test_a_plans_own_name_outweighs_figures_that_were_given_to_it_by_mistake(read):
    before = read(POLICE, GENERAL)
    after = read(plan("Police Plan", 50e6), plan(f"{CITY}: Transit Plan", 90e6), GENERAL)
    assert after["Police Plan"] == before[POLICE.name]


def test_dropped_totals_keep_their_decisions_and_no_longer_hold_their_parts(workspace, read):
    totals = plan(f"{CITY} (all plans combined)", 160e6)
    before = read(POLICE, GENERAL, totals)
    assert stored_plan(workspace, before[POLICE.name]).part_of == before[totals.name]
    rule(workspace, totals.name, "accept")
    assert read(POLICE, GENERAL) == before
    assert liabilities(workspace)[before[totals.name], 2023] == 160e6
    assert stored_plan(workspace, before[POLICE.name]).part_of is None
    asked = fresh_queue(workspace, gaps=True, plan=before[totals.name])
    assert [item.reasons.strip() for item in asked] == ["reads_differently"]


@pytest.mark.parametrize(("action", "value"), [("reject", None), ("correct", 90.5e6)])
def test_an_overruled_figure_does_not_come_back_under_another_year(workspace, read, action, value):
    (plan_id,) = read(POLICE).values()
    rule(workspace, POLICE.name, action, value)
    read(plan(POLICE.name, 90e6, latest=2022))
    assert liabilities(workspace) == {(plan_id, 2021): 89e6} | ({(plan_id, 2023): value} if value else {})
    (moved,) = fresh_queue(workspace, reason="overruled")
    assert (moved.year, moved.value) == (2022, 90e6)


def test_a_reader_that_has_come_round_to_a_correction_is_not_questioned(workspace, read):
    (plan_id,) = read(plan(POLICE.name, 90e6, latest=2024)).values()
    rule(workspace, POLICE.name, "correct", 90e6)
    read(POLICE)
    assert liabilities(workspace) == {(plan_id, 2023): 90e6, (plan_id, 2022): 89e6}
    assert fresh_queue(workspace) == []


def test_an_accepted_figure_that_is_dated_anew_stands_and_is_the_one_question(workspace, read):
    (plan_id,) = read(ReadPlan(POLICE.name, "OH", CITY, row(GASB))).values()
    rule(workspace, POLICE.name, "accept")
    read(ReadPlan(POLICE.name, "OH", CITY, row(GASB, 2022)))
    assert liabilities(workspace) == {(plan_id, 2023): 90e6, (plan_id, 2022): 90e6}
    (item,) = fresh_queue(workspace, gaps=True)
    assert "The reader now takes that figure to be of 2022." in item.flags[0]
    with workspace.database.read() as session:
        assert "now read differently: 1 figure" in attention_lines(session)[-1]


def test_a_new_name_that_is_another_plans_keeps_the_id_and_asks(workspace, read):
    (was,) = read(plan("Mockford Educators' Fund", 9e10)).values()
    name = "State Teachers Retirement System of Ohio"
    assert read(plan(name, 9e10)) == {name: was}
    (item,) = fresh_queue(workspace, priority="now")
    assert (item.reasons.strip(), "oh-strs" in item.flags[0]) == ("plan_renamed", True)
    with workspace.database.write() as session:
        section = session.get_one(Section, item.section_id)
        assign(session, section, session.get_one(Plan, "oh-strs"), author="Ana", reason="")
    assert fresh_queue(workspace) == []
    assert read(plan(f"{name} (STRS)", 9e10)) == {f"{name} (STRS)": "oh-strs"}


def test_a_plan_called_combined_is_no_total_over_plans():
    assert is_of_totals(f"{CITY} (all plans combined)")
    assert not is_of_totals(f"{CITY}: Combined Pension Plan")
