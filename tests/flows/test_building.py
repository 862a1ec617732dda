"""Work in proportion to the change, with the results of a build from nothing."""

import os
import random
import shutil

import pytest
from sqlalchemy import Column, ForeignKey, Integer, MetaData, Table, insert, select, text

from actuarial.plan_facts import make_fact
from db import inputs
from db.migrations.schema import metadata
from db.plan_facts import set_fact
from db.results import latest_build, load_results
from db.tables.decisions import Withdrawal
from db.tables.queue import QueueItem
from db.workspace import Workspace
from exporters import row_cache
from flows import building
from flows.job import Job
from flows.pipeline import run_stages
from flows.settings import load_settings
from tests.commands import read_csv
from tests.flows.changes import KINDS, NAMES, SIGNED, Changes, store_valuation

MADE = ("revision", "build", "builtplan", "result", "queueitem", "rowstate")
PLANS = ["oh-exampleton", "oh-mockford", "oh-sampleburg", "oh-testville"]


def run(workspace, **options):
    job = Job(workspace, load_settings(**options), out=workspace.home / "out")
    return run_stages(job, "match")


def outcome(workspace):
    with workspace.database.read() as session:
        queue = sorted(session.scalars(select(QueueItem)), key=lambda item: item.key)
    files = {path.name: path.read_bytes() for path in (workspace.home / "out").iterdir()}
    return files, [item.model_dump() for item in queue]


def from_nothing(workspace, blank, options):
    """The outcome in a new workspace that is given only the inputs."""
    home = blank.with_name("fresh")
    shutil.rmtree(home, ignore_errors=True)
    with Workspace(shutil.copytree(blank, home)) as fresh:
        with workspace.database.read() as source, fresh.database.write() as target:
            for table in metadata().sorted_tables:
                query = select(table).order_by(*table.primary_key)
                if table.name not in MADE and (rows := source.connection().execute(query).mappings().all()):
                    target.connection().execute(insert(table), [dict(row) for row in rows])
        run(fresh, **options)
        return outcome(fresh)


def fill(workspace):
    for name in NAMES:
        store_valuation(workspace, name, 2020)
    run(workspace)
    return workspace


def check_sequence(workspace, seed):
    draw = random.Random(seed)
    with Workspace(blank := workspace.home.with_name("blank")):
        pass
    change, kinds, seen = Changes(fill(workspace), draw), draw.sample(KINDS, len(KINDS)), set()
    for count, kind in enumerate(kinds, 1):
        change(kind)
        if draw.random() < 0.3:  # several changes between two runs
            change(draw.choice(KINDS))
        assert not run(workspace, **change.options).failures
        found = outcome(workspace)
        assert found == from_nothing(workspace, blank, change.options), kinds[:count]
        seen.add(found[0]["provenance.csv"])
    assert len(seen) > len(KINDS) / 3


@pytest.mark.parametrize("seed", range(int(os.environ.get("CHANGE_SEQUENCES", 1))))
def test_any_sequence_of_changes_gives_the_bytes_of_a_build_from_nothing(workspace, seed):
    check_sequence(workspace, seed)


@pytest.mark.parametrize("each_database", ["postgresql"], indirect=True)
def test_it_does_on_postgresql_too(each_database):
    check_sequence(each_database, 100)


@pytest.fixture
def adjusted(workspace, monkeypatch):
    """The plans that are adjusted after a first run."""
    fill(workspace)
    plans, adjust = [], building.adjust
    monkeypatch.setattr(
        building, "adjust", lambda plan, *rest: plans.append(plan.plan_id) or adjust(plan, *rest)
    )
    return plans


def state_share(session, plan, share="61%"):
    set_fact(session, plan, make_fact("retired_liability_share", share, **SIGNED))


def test_a_fact_rebuilds_and_renders_its_own_plan_only(workspace, adjusted, monkeypatch):
    loaded = []
    monkeypatch.setattr(
        row_cache, "load_results", lambda *given: loaded.extend(given[1]) or load_results(*given)
    )
    with workspace.database.write() as session:
        state_share(session, PLANS[1])
    run(workspace)
    assert (adjusted, set(loaded)) == ([PLANS[1]], {PLANS[1]})


def test_a_withdrawal_rebuilds_the_plan_of_its_decision_only(workspace, adjusted):
    with workspace.database.write() as session:
        state_share(session, PLANS[1])
    run(workspace)
    with workspace.database.write() as session:
        session.add(Withdrawal(kind="fact", decision_id=1, **SIGNED))
    run(workspace)
    assert adjusted == [PLANS[1]] * 2


def test_files_that_would_be_the_same_are_left_alone(workspace, adjusted):
    def stamps():
        return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in out.iterdir()}

    out = workspace.home / "out"
    before = stamps()
    with workspace.database.write():  # counts as a change, and is none
        pass
    report = run(workspace)
    assert (adjusted, stamps(), len(report.written)) == ([], before, 3)
    assert report.same_as_before == report.written


@pytest.mark.parametrize("harm", [lambda old: old[:-9], lambda old: old + b"x", lambda old: old.swapcase()])
def test_a_harmed_export_or_cache_is_made_again(workspace, harm):
    before = outcome(fill(workspace))
    for path in (workspace.home / "out/provenance.csv", *workspace.row_cache.glob("*/*")):
        path.write_bytes(harm(path.read_bytes()))
    assert [path.name for path in run(workspace).same_as_before] == ["panel.csv", "codebook.csv"]
    assert outcome(workspace) == before


def test_a_decision_reaches_its_plan_at_once_on_the_panels_own_standard(workspace, adjusted):
    run(workspace, rate="4%")
    adjusted.clear()
    with workspace.database.write() as session:
        state_share(session, PLANS[0])
        assert building.update_plans(session, load_settings(), [PLANS[0]])
        (history,) = load_results(session, [PLANS[0]])
    assert history.years[2020].number("standard_rate") == 0.04
    run(workspace, rate="4%")
    assert adjusted == [PLANS[0]]


def test_with_no_panel_yet_a_plan_is_not_updated_alone(workspace):
    store_valuation(workspace, NAMES[0], 2020)
    with workspace.database.write() as session:
        assert not building.update_plans(session, load_settings(), [PLANS[0]])
        assert latest_build(session) is None


@pytest.mark.parametrize("options", [{}, {"rate": "4%"}], ids=["in place", "whole"])
def test_a_decision_made_during_a_build_is_in_its_panel(workspace, monkeypatch, options):
    fill(workspace)
    store_valuation(workspace, NAMES[0], 2021)
    adjust = building.adjust

    def interrupted(*given):
        monkeypatch.setattr(building, "adjust", adjust)
        with workspace.database.write() as session:
            session.connection().execute(
                text("UPDATE observation SET number = 7e8 WHERE field = 'actuarial_assets'")
            )
            building.update_plans(session, load_settings(), [PLANS[0]])
        return adjust(*given)

    monkeypatch.setattr(building, "adjust", interrupted)
    run(workspace, **options)
    assert {row["actuarial_assets"] for row in read_csv(workspace.home / "out/panel.csv")} == {"700000000"}


def test_a_plan_that_failed_stays_named_and_is_tried_again(workspace, monkeypatch):
    adjust = building.adjust
    with monkeypatch.context() as broken:
        broken.setattr(
            building, "adjust", lambda plan, *rest: 1 / 0 if plan.plan_id == PLANS[2] else adjust(plan, *rest)
        )
        assert [failure.subject for failure in run(fill(workspace)).failures] == [PLANS[2]]
    store_valuation(workspace, NAMES[0], 2021)
    assert not run(workspace).failures
    assert PLANS[2] in {row["plan_id"] for row in read_csv(workspace.home / "out/panel.csv")}


@pytest.mark.parametrize(
    ("link", "value", "changed"),
    [
        ("plan.id", PLANS[3], PLANS[3:]),
        ("section.id", 2, PLANS[1:2]),
        ("document.sha256", select(text("document FROM section WHERE id = 1")).scalar_subquery(), PLANS[:1]),
        (None, 1, PLANS),
    ],
)
def test_a_new_table_is_an_input_without_being_declared(workspace, monkeypatch, link, value, changed):
    schema = MetaData()
    for known in metadata().sorted_tables:
        known.to_metadata(schema)
    about = Column("about", ForeignKey(link) if link else Integer)
    novel = Table("novel", schema, Column("id", Integer, primary_key=True), about)
    with fill(workspace).database.write() as session:
        monkeypatch.setattr(inputs, "metadata", lambda: schema)
        novel.create(session.connection())
        before = inputs.input_digests(session)
        session.connection().execute(insert(novel).values(about=value))
        after = inputs.input_digests(session)
        assert inputs.input_digests(session, PLANS[:2]) == {plan: after[plan] for plan in PLANS[:2]}
    assert [plan for plan in PLANS if before[plan] != after[plan]] == changed
