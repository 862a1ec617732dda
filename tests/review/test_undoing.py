import pytest
from sqlmodel import select

from db.plan_facts import facts_by_plan
from db.tables.decisions import PlanDecision
from db.tables.observations import Section
from db.tables.plans import Plan
from review.deciding import ConflictError
from review.plan_decisions import assign, merge
from review.reports import check_pages, existing_report
from review.undoing import last_stroke, stroke_named, undo_stroke
from tests.readings import PLAN, reported, store_report
from tests.review.steps import fresh_queue, queue, row, settle

OTHER = "Mockford Police Pension Plan"


def take_back(workspace, name=None):
    with workspace.database.write() as session:
        stroke = stroke_named(session, name) if name else last_stroke(session, "ana")
        undo_stroke(session, stroke, author="ana")
        return stroke.words


def owners(workspace):
    with workspace.database.read() as session:
        query = select(Plan.name).join(Section).order_by(Section.id)
        return list(session.exec(query))


def two_plans(workspace):
    store_report(workspace, "a.pdf", row(unsure=["discount_rate"]))
    store_report(workspace, "b.pdf", row(year=2015), plan=OTHER)


def named(session, name):
    return session.exec(select(Plan).where(Plan.name == name)).one()


def test_undo_after_a_merge_takes_back_the_merge_and_then_what_came_before(each_database):
    two_plans(each_database)
    settle(each_database, fresh_queue(each_database)[0].key, "accept")
    with each_database.database.write() as session:
        named(session, OTHER).website = "https://mockford.example"
        merge(session, named(session, OTHER), named(session, PLAN), author="ana", reason="renamed")
    store_report(each_database, "c.pdf", row(year=2016), plan=OTHER)
    assert owners(each_database) == [PLAN] * 3
    assert take_back(each_database) == f"merged {OTHER} into {PLAN}"
    assert owners(each_database) == [PLAN, OTHER, OTHER]
    with each_database.database.read() as session:
        assert (named(session, OTHER).merged_into, named(session, PLAN).website) == (None, None)
    assert take_back(each_database) == "accepted Discount rate 2023 as 7.25%"
    with pytest.raises(ConflictError, match="already been undone"):
        take_back(each_database, "plan-1")


def test_a_merge_that_kept_no_record_is_parted_by_names(workspace):
    two_plans(workspace)
    with workspace.database.write() as session:
        absorbed, into = named(session, OTHER), named(session, PLAN)
        session.add(
            PlanDecision(action="merge", from_plan=absorbed.id, to_plan=into.id, author="ana", reason="")
        )
        absorbed.merged_into = session.get_one(Section, 2).plan_id = into.id
    take_back(workspace)
    assert owners(workspace) == [PLAN, OTHER]


def test_the_choice_of_a_plan_settles_reports_of_the_same_name_until_it_is_undone(workspace, cli):
    store_report(workspace, "a.pdf", row())
    for year in (2021, 2022):
        name = "Exampleton Teachers' General Retirement System"
        store_report(workspace, f"{year}.pdf", row(year=year), plan=name)
    doubt, twin = fresh_queue(workspace)
    with workspace.database.write() as session:
        assign(
            session, session.get_one(Section, doubt.section_id), named(session, PLAN), author="ana", reason=""
        )
        assert named(session, PLAN).aliases
    assert owners(workspace) == [PLAN] * 3
    assert not queue(workspace)
    assert "was given to this plan by ana" in cli("explain", PLAN, 2022, "discount_rate").out
    take_back(workspace)
    assert [item.key for item in queue(workspace)] == [doubt.key, twin.key]
    assert reported(workspace, "discount_rate", 2022) is None
    with workspace.database.read() as session:
        assert named(session, PLAN).aliases == []


def test_a_choice_that_a_merge_has_overtaken_waits_for_the_merge_to_be_undone(workspace):
    two_plans(workspace)
    with workspace.database.write() as session:
        assign(session, session.get_one(Section, 1), named(session, OTHER), author="ana", reason="")
        merge(session, named(session, OTHER), named(session, PLAN), author="ben", reason="")
    with pytest.raises(ConflictError, match="Undo that first"):
        take_back(workspace)


def test_undoing_a_fact_restores_the_one_that_it_replaced(workspace, cli):
    store_report(workspace, "a.pdf", row())
    for timing in ("beginning", "end"):
        assert (
            cli(
                "facts", "set", PLAN, "normal_cost_timing", timing, "--reason", "p5", "--author", "ana"
            ).status
            == 0
        )
    assert take_back(workspace) == "set “Normal cost timing” to end"
    with workspace.database.read() as session:
        assert [fact.value for facts in facts_by_plan(session).values() for fact in facts] == ["beginning"]


def test_undoing_a_look_through_unread_pages_asks_again(workspace):
    sha256 = store_report(workspace, "a.pdf", row(), unread_pages=[3])
    with workspace.database.write() as session:
        check_pages(session, existing_report(session, sha256), author="ana", reason="")
    assert take_back(workspace) == "looked through unread pages 3"
    assert [item.kind for item in queue(workspace)] == ["pages"]
