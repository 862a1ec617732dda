"""What an analyst picked in one year's report, tried in the next year's."""

import pytest

from extractors.advice import Advice, Lesson
from extractors.pdf import ReadOptions, open_pdf
from extractors.propose.spots import printings
from extractors.report import extract_report
from extractors.tables.layout import read_layout
from extractors.vocabulary import wordings
from tests.commands import read_csv
from tests.extractors.pages import COVER, SUMMARY, accepted, facts, write
from tests.shared import SHARED, needs_shared

CORPUS = SHARED / "corpus"
PLAN = "City of Mockford Employees' Retirement System"
CREDIT = "Ana picked in 2022.pdf, page 3"


def costs(year=2023, amounts=("$12,400,300", "$11,900,200"), title="Yearly Costs", more=""):
    return f"""
{title}
  June 30, {year}  June 30, {year - 1}
Worth of benefits earned  {amounts[0]}  {amounts[1]}
Payment toward the shortfall  7,000,100  6,500,400
{more}"""


LAST_YEAR = costs(2022, ("$11,900,200", "$11,000,900"))


@pytest.fixture
def taught(tmp_path):
    def read(*pages, source=LAST_YEAR, picked="11,900,200", field="total_normal_cost", ahead=0, plan=PLAN):
        with open_pdf(write(tmp_path / "2022.pdf", source)) as pdf:
            found = printings(read_layout(1, pdf.words(1), pdf.size(1)))
            spot = next(one.spot for one in found if picked in one.word.text)
        advice = Advice(lessons=(Lesson(plan, field, spot, ahead, CREDIT),))
        return extract_report(write(tmp_path / "2023.pdf", COVER, *pages), ReadOptions(advice=advice))

    return read


PAYROLL = SUMMARY + "Covered payroll  80,000,500  78,000,400"


def test_an_unknown_label_is_read_for_each_year_and_credited(taught, tmp_path):
    read = taught(PAYROLL, costs())
    assert accepted(read)["total_normal_cost", 2023] == 12_400_300
    assert accepted(read)["total_normal_cost", 2022] == 11_900_200
    assert CREDIT in facts(read)["total_normal_cost", 2023].evidence
    assert facts(read)["accrued_liability", 2023].evidence is None
    assert ("total_normal_cost", 2023) not in facts(extract_report(tmp_path / "2023.pdf"))


def test_the_scale_is_the_new_reports_own(taught):
    read = taught(PAYROLL, costs(amounts=("$12,400", "$11,900"), title="Yearly Costs\n(in thousands)"))
    assert facts(read)["total_normal_cost", 2023].value == 12_400_000


def test_a_reworded_title_still_finds_it(taught):
    assert facts(taught(PAYROLL, costs(title="What the Year Costs")))["total_normal_cost", 2023].page == 3


@pytest.mark.parametrize(
    "page",
    [
        costs(title="Retiree Health Plan Costs"),
        costs(amounts=("$912,400,300", "$911,900,200")),
        costs() + "\f" + costs(amounts=("$13,900,300", "$12,800,200")),
    ],
    ids=["of a health plan", "of an impossible size", "printed two ways"],
)
def test_it_faces_the_usual_checks(taught, page):
    assert ("total_normal_cost", 2023) not in accepted(taught(PAYROLL, *page.split("\f")))


def test_it_leads_a_rival_that_the_vocabulary_knows(taught):
    rival = PAYROLL + "\nTotal normal cost  14,100,000  13,700,000"
    figure = facts(taught(rival, costs()))["total_normal_cost", 2023]
    assert (figure.value, figure.alternatives[0].value) == (12_400_300, 14_100_000)


def test_a_rival_of_as_much_merit_is_a_conflict(taught):
    rival = PAYROLL + "\nTotal normal cost  14,100,000  13,700,000"
    figure = facts(taught(rival, rival, rival, costs()))["total_normal_cost", 2023]
    assert figure.value == 12_400_300
    assert figure.flags[0].startswith("conflict: page 2 prints 14,100,000")


def test_a_year_that_the_analyst_moved_is_moved_again_but_asked_about(taught):
    figure = facts(taught(PAYROLL, costs(), ahead=1))["total_normal_cost", 2022]
    assert figure.value == 12_400_300
    assert figure.flags[0].startswith("date_unsure")


def test_a_rate_in_running_text(taught):
    said = "The trustees expect the fund to grow by {} in each year to come, after all of its costs."
    lesson = {"source": said.format("7.25%"), "picked": "7.25", "field": "discount_rate", "ahead": None}
    read = taught(PAYROLL, said.format("7.00%") + "\nLast year the fund was able to grow by 9.10%.", **lesson)
    assert accepted(read)["discount_rate", 2023] == 0.07


def test_a_lesson_is_for_its_own_plan_only(taught):
    judges = "Mockford Judges' Retirement Fund"
    smaller = PAYROLL.replace("500,400", "450,400").replace("400,100,000", "350,100,000")
    bundled = f"{judges}\nActuarial Valuation Report as of June 30, 2023"
    read = taught(
        PAYROLL, costs(), bundled, smaller, costs(amounts=("$9,400,300", "$9,100,200")), plan=judges
    )
    assert facts(read, 1)["total_normal_cost", 2023].value == 9_400_300
    assert ("total_normal_cost", 2023) not in facts(read, 0)


@needs_shared
def test_wordings_taken_out_of_the_vocabulary_are_learned_from_a_real_report(monkeypatch, request):
    def latest(file):
        rows = [row for row in read_csv(CORPUS / "key.csv") if row["file"] == file and row["page"]]
        rows.sort(key=lambda row: row["date"], reverse=True)
        return {row["field"]: row for row in reversed(rows)}

    fields = ("total_normal_cost", "total_normal_cost_rate", "covered_payroll", "retired_liability")
    rest = tuple(one for one in wordings.all_wordings() if one.field not in fields)
    monkeypatch.setattr(wordings, "all_wordings", lambda: rest)
    wordings.wordings_for.cache_clear()
    request.addfinalizer(wordings.wordings_for.cache_clear)
    picks, lessons = latest("tx-trs-avr-2021.pdf"), []
    with open_pdf(CORPUS / "reports" / "tx-trs-avr-2021.pdf") as pdf:
        for field in fields:
            page, printed = int(picks[field]["page"]), picks[field]["printed"].strip("$ ")
            found = printings(read_layout(page, pdf.words(page), pdf.size(page)))
            pick = next(one for one in found if printed in one.word.text)
            lessons.append(Lesson("", field, pick.spot, pick.year and pick.year - 2021, CREDIT))
    options = ReadOptions(ocr=False, advice=Advice(lessons=tuple(lessons)))
    read = extract_report(CORPUS / "reports" / "tx-trs-avr-2022.pdf", options)
    right = latest("tx-trs-avr-2022.pdf")
    for field in fields:
        assert accepted(read)[field, 2022] == pytest.approx(float(right[field]["value"]), rel=1e-3)
        assert CREDIT in facts(read)[field, 2022].evidence
