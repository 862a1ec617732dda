import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from review.audit import Findings, draw, findings
from review.deciding import ConflictError, latest_decision, undo
from review.subjects import key_of
from tests.readings import figure, reported, store_report
from tests.review.steps import case_of, flagged, fresh_queue, queue, settle

LIABILITY = "accrued_liability"


def one_flag(workspace, value=5e6):
    store_report(workspace, "a.pdf", [flagged(LIABILITY, value)])
    return next((item.key for item in fresh_queue(workspace)), None)


def take_back(workspace, decision):
    with workspace.database.write() as session:
        undo(session, decision.batch, author=decision.author)


@pytest.mark.parametrize(
    ("action", "typed", "kept"), [("accept", None, 5e6), ("correct", 5e9, 5e9), ("reject", None, None)]
)
def test_a_decision_empties_the_queue_and_reaches_the_panel(workspace, action, typed, kept):
    key = one_flag(workspace)
    assert reported(workspace, LIABILITY) is None
    made = settle(workspace, key, action, typed, reason="the heading says thousands")
    assert (made.action, made.author, made.reason) == (action, "ana", "the heading says thousands")
    assert queue(workspace) == []
    assert getattr(reported(workspace, LIABILITY), "value", None) == kept


def test_undo_adds_to_the_record_and_restores_what_stood(each_database):
    key = one_flag(each_database)
    first = settle(each_database, key, "correct", 5e9)
    second = settle(each_database, key, "reject")
    with pytest.raises(ConflictError, match="ana rejected"):
        take_back(each_database, first)
    take_back(each_database, second)
    assert reported(each_database, LIABILITY).value == 5e9
    take_back(each_database, first)
    with pytest.raises(ConflictError, match="already been undone"):
        take_back(each_database, first)
    assert [item.key for item in queue(each_database)] == [key]
    assert [d.action for d in case_of(each_database, key).decisions] == ["correct", "reject", "undo", "undo"]


def test_of_analysts_who_decide_at_once_one_wins_and_the_rest_are_told(each_database):
    key = one_flag(each_database)
    with each_database.database.read() as session:
        seen = latest_decision(session)
    together = threading.Barrier(4)

    def correct(number):
        together.wait()
        try:
            return settle(each_database, key, "correct", number * 1e9, author=f"analyst {number}", seen=seen)
        except ConflictError as conflict:
            return str(conflict)

    with ThreadPoolExecutor(4) as pool:
        outcomes = list(pool.map(correct, (1, 2, 3, 4)))
    (winner,) = case_of(each_database, key).decisions
    assert (
        sum(isinstance(told, str) and told.startswith(f"{winner.author} corrected") for told in outcomes) == 3
    )
    assert reported(each_database, LIABILITY).value == winner.number


def test_a_decision_on_another_source_of_the_same_cell_is_a_conflict(workspace):
    store_report(workspace, "b.pdf", [flagged(LIABILITY, 7e6), flagged("market_assets", 1e6)])
    one_flag(workspace)
    first, second = (f"{section}-{LIABILITY}-2023-06-30" for section in (1, 2))
    settle(workspace, first, "accept", seen=0)
    with pytest.raises(ConflictError):
        settle(workspace, second, "accept", author="ben", seen=0)
    assert (
        settle(workspace, queue(workspace, field="market_assets")[0].key, "accept", seen=0).action == "accept"
    )


def test_a_figure_that_was_read_again_meanwhile_is_not_accepted_unseen(workspace):
    key = one_flag(workspace)
    stamp = case_of(workspace, key).stamp
    one_flag(workspace, 6e6)
    with pytest.raises(ConflictError, match="read again"):
        settle(workspace, key, "accept", stamp=stamp)


def test_a_decision_survives_re_extraction_and_a_change_is_shown(each_database):
    settle(each_database, one_flag(each_database), "correct", 5e9)
    assert one_flag(each_database) is None
    assert one_flag(each_database, 5e9) is None  # the reader has come round
    key = one_flag(each_database, 6e6)
    assert "now reads as 6,000,000 here. It read as 5,000,000" in queue(each_database)[0].flags[0]
    assert reported(each_database, LIABILITY).value == 5e9
    settle(each_database, key, "accept")
    assert queue(each_database) == []
    store_report(each_database, "a.pdf", [])
    assert "now reads as nothing" in fresh_queue(each_database)[0].flags[0]
    assert reported(each_database, LIABILITY).value == 5e9


def test_the_audit_draws_each_accepted_figure_once_and_counts_errors(each_database):
    accepted = [figure(name, 1e9) for name in (LIABILITY, "market_assets", "covered_payroll", "refunds")]
    store_report(each_database, "a.pdf", [*accepted, flagged("service_cost", 1e6)])
    drawn = []
    for action, value in (("accept", None), ("correct", 2e9), ("accept", None), ("accept", None)):
        with each_database.database.read() as session:
            drawn.append(draw(session, random.Random(1)))
        settle(each_database, key_of(drawn[-1]), action, value, audit=True)
    assert {about.field for about in drawn} == {row["field"] for row in accepted}
    with each_database.database.read() as session:
        assert draw(session) is None
        assert (findings(session).checked, findings(session).rate) == (4, 0.25)


def test_the_interval_is_wilsons():
    assert Findings(10, [None]).interval == pytest.approx((0.0179, 0.4042), abs=1e-4)
    assert Findings(381, []).interval[1] < 0.01 < Findings(380, []).interval[1]
