"""Right answers make up for wordings that the built-in reader lacks, and spoiled ones are never accepted."""

from random import Random

import pytest

from benchmarks.second_reader import handicapped, read_with
from benchmarks.spoiling import SPOILERS, spoil_some
from extractors.advice import Answer
from extractors.pdf import open_pdf
from extractors.report import extract_report
from extractors.vocabulary.key_words import key_words
from tests.commands import FIXTURES

REPORTS = ("exampleton-valuation-2023.pdf", "mockford-annual-report-2023.pdf")


def accepted(plans, *, borne_out=False):
    return {
        (plan["name"], one["field"], one["date"], one["value"])
        for plan in plans
        for one in plan["facts"]
        if one["status"] == "accepted"
        and (not borne_out or any(" less " in check for check in one["checks"]))
    }


@pytest.fixture(scope="module", params=REPORTS)
def report(request):
    """The fixtures are read without fault with all the wordings, so that reading is the right answers."""
    right = [
        Answer("a model", plan.name, one.field, one.date, one.value, one.page, one.text)
        for plan in extract_report(FIXTURES / request.param).plans
        for one in plan.facts
        if one.field in key_words()
    ]
    with open_pdf(FIXTURES / request.param) as pdf, handicapped():
        yield pdf, right, read_with(pdf, ())


def as_rows(answers):
    return {(one.plan, one.field, str(one.date), one.value) for one in answers}


def test_right_answers_are_all_found_and_most_are_accepted(report):
    pdf, right, alone = report
    plans = read_with(pdf, right)
    found = {
        (plan["name"], one["field"], one["date"], one["value"]) for plan in plans for one in plan["facts"]
    }
    assert as_rows(right) <= found
    lacking = as_rows(right) - accepted(alone)
    assert len(lacking) > 5 and len(lacking & accepted(plans)) >= 0.7 * len(lacking)


@pytest.mark.parametrize("way", SPOILERS)
@pytest.mark.parametrize("share", [0.05, 0.3, 0.7, 1])
def test_no_spoiled_answer_is_accepted_or_unseats_what_sums_bear_out(report, way, share):
    pdf, right, alone = report
    answers, spoiled = spoil_some(right, share, Random(f"{way} {share}"), [way])
    plans = read_with(pdf, answers)
    assert spoiled or share < 0.1
    assert accepted(plans) - accepted(alone) <= as_rows(right)
    assert accepted(alone, borne_out=True) <= accepted(plans)
