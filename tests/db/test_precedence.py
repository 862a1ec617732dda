"""Which of several readings of a figure reaches the panel."""

from datetime import date

from sqlmodel import select

from db.extractions import ReadPlan, replace_observations
from db.tables.documents import Document
from db.tables.observations import Section
from review.deciding import undo
from tests.readings import figure, reported, rule_on, store_report

LIABILITY = "accrued_liability"
JUNE_2024 = date(2024, 6, 30)


def test_a_flagged_figure_stays_out_until_it_is_accepted(each_database):
    doubtful = figure(LIABILITY, 100.0, status="flagged", flags=["alone: nothing confirms it"])
    report = store_report(each_database, "report.pdf", [doubtful])
    assert reported(each_database, LIABILITY) is None
    rule_on(each_database, report, LIABILITY, "accept")
    value = reported(each_database, LIABILITY)
    assert (value.value, value.origin) == (100, "reviewed")


def test_a_valuation_is_the_home_of_the_liability_and_the_statements_of_the_cash_flows(workspace):
    for kind, value in (("annual_report", 1.0), ("valuation", 2.0)):
        store_report(
            workspace, kind, [figure(LIABILITY, value), figure("benefit_payments", value)], kind=kind
        )
    assert reported(workspace, LIABILITY).value == 2
    assert reported(workspace, "benefit_payments").value == 1


def test_the_report_of_the_year_outranks_a_later_schedule(workspace):
    store_report(workspace, "2024.pdf", [figure(LIABILITY, 101.0), figure(LIABILITY, 120.0, JUNE_2024)])
    store_report(workspace, "2023.pdf", [figure(LIABILITY, 100.0)])
    assert reported(workspace, LIABILITY).value == 100
    assert reported(workspace, LIABILITY, 2024).value == 120


def test_a_correction_outranks_every_report_and_undo_takes_it_back(workspace):
    store_report(workspace, "valuation.pdf", [figure(LIABILITY, 100.0)])
    annual = store_report(workspace, "annual.pdf", [figure(LIABILITY, 90.0)], kind="annual_report")
    decision = rule_on(workspace, annual, LIABILITY, "correct", 95.0)
    assert reported(workspace, LIABILITY).value == 95
    with workspace.database.write() as session:
        undo(session, decision.batch, author="analyst")
    assert reported(workspace, LIABILITY).value == 100


def test_a_rejected_figure_gives_way_to_the_next_source(workspace):
    valuation = store_report(workspace, "valuation.pdf", [figure(LIABILITY, 100.0)])
    rule_on(workspace, valuation, LIABILITY, "reject")
    assert reported(workspace, LIABILITY) is None
    store_report(workspace, "annual.pdf", [figure(LIABILITY, 90.0)], kind="annual_report")
    assert reported(workspace, LIABILITY).value == 90


def test_the_first_of_july_and_of_january_close_the_year_before(workspace):
    store_report(
        workspace,
        "report.pdf",
        [figure(LIABILITY, 1.0, date(2020, 7, 1)), figure(LIABILITY, 2.0, date(2023, 1, 1))],
    )
    assert reported(workspace, LIABILITY, 2020).value == 1
    assert reported(workspace, LIABILITY, 2022).value == 2


def test_the_years_pay_comes_before_the_next_days_rate_of_pay(workspace):
    figures = [figure("covered_payroll", 90.0), figure("covered_payroll", 95.0, date(2023, 7, 1))]
    store_report(workspace, "report.pdf", figures)
    assert reported(workspace, "covered_payroll").value == 90


def test_assets_are_those_of_the_day_of_the_liability(workspace):
    january = date(2023, 1, 31)
    figures = [figure(LIABILITY, 100.0, january), figure("actuarial_assets", 80.0, january)]
    store_report(workspace, "report.pdf", [*figures, figure("actuarial_assets", 85.0)])
    assert reported(workspace, "actuarial_assets").value == 80


def test_a_decision_outlives_a_different_reading(each_database):
    report = store_report(each_database, "report.pdf", [figure(LIABILITY, 100.0)])
    rule_on(each_database, report, LIABILITY, "correct", 110.0)
    store_report(each_database, "report.pdf", [figure(LIABILITY, 999.0, date(2023, 7, 1))])
    assert reported(each_database, LIABILITY).value == 110
    store_report(each_database, "report.pdf", [])
    assert reported(each_database, LIABILITY).value == 110


def test_sections_keep_their_ids_when_a_new_reading_spells_their_names_otherwise(workspace):
    report = store_report(workspace, "report.pdf", [])

    def read(*plans):
        with workspace.database.write() as session:
            read_plans = [ReadPlan(name, "GA", None, [figure(LIABILITY, value)]) for name, value in plans]
            replace_observations(session, session.get_one(Document, report), read_plans)
            return dict(session.exec(select(Section.name, Section.id)).all())

    before = read(("Police", 500.0), ("General", 700.0))
    after = read(("General Plan", 700.0), ("Police Plan", 500.0))
    assert (after["Police Plan"], after["General Plan"]) == (before["Police"], before["General"])
