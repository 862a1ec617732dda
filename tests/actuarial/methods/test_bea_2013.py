from dataclasses import replace

import numpy as np
import pytest

from actuarial.methods import ACCRUED_BENEFIT, BASES, ENTRY_AGE, PROJECTED_UNIT_CREDIT, members, table_4
from actuarial.methods.assumptions import Assumptions
from actuarial.methods.decrements import Curves, decrements
from actuarial.methods.factors import factors
from actuarial.methods.standard import Standard
from actuarial.methods.valuation import pension_values, value_actives
from actuarial.records import Band

PLAN = Assumptions()
TABLES = decrements(PLAN, Curves())
NEVER = ((20, 0.0),)


def worked_example(**assumed):
    return factors(Standard(assumptions=Assumptions(**assumed)), ENTRY_AGE, 0.08, 0.055)


def test_the_shipped_panels_give_the_papers_averages():
    cells = table_4.table_4()
    assert len(cells.age) == 45
    assert np.average(cells.entry_age_normal_cost, weights=cells.share) == pytest.approx(2_927, rel=0.002)
    assert np.average(cells.accrued_benefit_normal_cost, weights=cells.share) == pytest.approx(
        6_375, rel=0.002
    )


def test_table_4_ratio():
    assert worked_example().normal_cost == pytest.approx(2.18, rel=0.01)


def test_table_4_cells():
    cells = table_4.table_4()
    a = value_actives(PLAN, TABLES, ENTRY_AGE, table_4.PLAN_RATE, table_4.PLAN_INFLATION)
    b = value_actives(PLAN, TABLES, ACCRUED_BENEFIT, table_4.STANDARD_RATE, table_4.STANDARD_INFLATION)
    at = cells.entry_age, cells.age
    printed = cells.accrued_benefit_normal_cost / cells.entry_age_normal_cost
    assert b.normal_cost[at] / a.normal_cost[at] == pytest.approx(printed, rel=0.04)


def test_recovered_pay_averages_to_the_printed_wage():
    average = np.average(members.typical_pay(), weights=table_4.table_4().share)
    assert average == pytest.approx(table_4.AVERAGE_PAY, rel=0.02)


def test_footnote_9s_real_rate_misses_the_papers_own_factor():
    assert worked_example(plan_real_rate=0.044).normal_cost < 2.18 * 0.95


def test_a_plan_without_exits_matches_the_textbook_formulas():
    plan = Assumptions(
        termination=((20, NEVER),),
        disability=NEVER,
        employee_mortality=NEVER,
        merit=((20, 1.0),),
        productivity_growth=0,
        final_average_years=1,
    )
    tables, rate, growth = decrements(plan, Curves()), 0.07, 0.03
    pension = 0.02 * pension_values(plan, tables.annuitant_mortality, rate)[65] / 1.07**20
    cost = {basis: value_actives(plan, tables, basis, rate, growth) for basis in BASES}
    at = 30, 45

    assert cost[ACCRUED_BENEFIT].liability[at] == pytest.approx(15 * pension / 1.03)
    assert cost[PROJECTED_UNIT_CREDIT].liability[at] == pytest.approx(15 * pension * 1.03**19)
    pay_at_45 = [(1.03 / 1.07) ** (age - 45) for age in range(30, 65)]
    level_rate = 35 * pension * 1.03**19 / sum(pay_at_45)
    assert cost[ENTRY_AGE].normal_cost[at] == pytest.approx(level_rate)
    assert cost[ENTRY_AGE].liability[at] == pytest.approx(level_rate * sum(pay_at_45[:15]))


def test_every_basis_starts_at_nothing_and_ends_fully_funded():
    costs = [value_actives(PLAN, TABLES, basis, 0.07, 0.025) for basis in BASES]
    for cost in costs:
        assert cost.liability[30, 30] == pytest.approx(0, abs=1e-12)
    at_the_end = [cost.liability[30, 64] + cost.normal_cost[30, 64] for cost in costs]
    assert at_the_end == pytest.approx([at_the_end[0]] * 3)


def test_the_bases_rank_as_they_must():
    liability = [factors(Standard(basis=basis), ENTRY_AGE, 0.075, 0.05).active_liability for basis in BASES]
    assert liability == sorted(liability)


def test_a_plan_without_a_cola_is_less_sensitive():
    assert 1 < worked_example(cola=0).retired_liability < worked_example().retired_liability


def test_older_members_bring_the_accrued_benefit_nearer_the_entry_age_liability():
    young = worked_example(actives=(Band(30, 34, 5, 9, 100),), retirees=(Band(55, 59, None, None, 9),))
    old = worked_example(actives=(Band(55, 59, 25, 29, 100),), retirees=(Band(85, None, None, None, 9),))
    assert young.active_liability < 0.5 < old.active_liability
    assert young.retired_liability > old.retired_liability


def test_open_bands_and_members_past_retirement_age():
    bands = (Band(None, 24, None, 4, 5), Band(70, None, 40, None, 1), Band(15, 19, 5, 9, 1))
    found = members.actives(bands, 65)
    assert list(zip(found.entry_age, found.age, strict=True)) == [(20, 22), (22, 64), (15, 17)]


def test_a_band_with_its_pay_withheld_is_paid_at_the_level_of_the_others():
    unpaid = (Band(40, 44, 5, 9, 10), Band(50, 54, 20, 24, 2))
    paid = (replace(unpaid[0], average_amount=90_000), unpaid[1])
    ratio = members.actives(paid, 65).payroll / members.actives(unpaid, 65).payroll
    assert ratio[0] == pytest.approx(ratio[1])
