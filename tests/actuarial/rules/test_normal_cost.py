import pytest
from pytest import approx

from tests.actuarial.rules.plans import VALUATION, adjusted, fact, one_year, printed, rules, steps_behind

TOTAL, EMPLOYER = "adjusted_total_normal_cost", "adjusted_employer_normal_cost"
MEMBERS, RATE = "adjusted_member_contributions", "adjusted_normal_cost_discount_rate"
RATES = {"total_normal_cost_rate": 0.12, "member_contribution_rate": 0.05}


def two_years(before, now, *facts, conventions="bea-2013"):
    years = {2009: VALUATION | before, 2010: VALUATION | now}
    return adjusted(years, *facts, conventions=conventions).years[2010]


@pytest.mark.parametrize(
    ("before", "rule", "employer"),
    [
        ({"expected_member_contributions": 48.0, "member_contribution_rate": 0.05}, "method_1a", 72),
        ({"employer_normal_cost_rate": 0.075, "member_contribution_rate": 0.05}, "method_1b", 72),
        ({"member_contribution_rate": 0.05}, "method_1b", 70),
        (
            {"pv_future_member_contributions": 100.0, "pv_future_employer_normal_costs": 300.0},
            "method_1c",
            90,
        ),
        ({}, "method_1d", 65),
    ],
)
def test_method_1_finds_the_members_share_in_order_of_preference(before, rule, employer):
    year = two_years(before, {"rollforward_normal_cost": 120.0, "member_contributions": 55.0})
    assert rules(year, TOTAL)[0] == "method_1_schedule_of_changes"
    assert rules(year, EMPLOYER)[0].startswith(rule)
    assert year.number(EMPLOYER) == approx(employer)


def test_method_2_takes_its_forms_in_order_of_preference():
    before = {
        "employer_normal_cost_rate": 0.07,
        "pv_future_normal_costs": 1100.0,
        "pv_future_salaries": 10_000.0,
        "member_contribution_rate": 0.05,
        "employer_normal_cost": 68.0,
    }
    found = []
    for name in ("employer_normal_cost_rate", "pv_future_salaries", "employer_normal_cost", None):
        found.append(two_years(before, {"employer_normal_cost_rate": 0.09}).number(EMPLOYER))
        before.pop(name, None)
    assert found == approx([70, 60, 68, 90])


def test_a_schedule_line_swollen_by_a_one_off_cost_is_passed_over():
    assert two_years(RATES, {"rollforward_normal_cost": 125.0}).number(TOTAL) == 125
    assert two_years(RATES, {"rollforward_normal_cost": 150.0}).number(TOTAL) == approx(120)


def test_the_conventions_differ_on_the_year_of_a_rate_and_each_keeps_its_discount_rate():
    now = RATES | {"total_normal_cost_rate": 0.14, "discount_rate": 0.07}
    bea, lenze = two_years(RATES, now), two_years(RATES, now, conventions="lenze-2009")
    assert (bea.number(TOTAL), bea.number(RATE), bea.number("adjusted_discount_rate")) == (120, 0.08, 0.07)
    assert (lenze.number(TOTAL), lenze.number(RATE)) == (approx(140), 0.07)


def test_last_years_rate_is_passed_over_where_its_discount_rate_is_unknown():
    years = {2009: RATES, 2010: VALUATION | RATES | {"total_normal_cost_rate": 0.14}}
    assert adjusted(years).years[2010].number(TOTAL) == approx(140)
    years[2010] = VALUATION
    total = adjusted(years).years[2010].values[TOTAL]
    assert (total.value, total.origin) == (120, "filled")


@pytest.mark.parametrize("conventions", ["bea-2013", "lenze-2009"])
@pytest.mark.parametrize(
    "figures",
    [
        {"total_normal_cost_rate": printed(0.1209, admin="excluded")},
        {"total_normal_cost_rate": printed(0.1223, admin="included")},
        {"employer_normal_cost_rate": printed(0.0423, admin="included")},
        {"total_normal_cost": printed(122.3, admin="included")},
        {"total_normal_cost_rate": printed(0.1209, admin="excluded"), "employer_normal_cost_rate": 0.0423},
        {"total_normal_cost_rate": 0.1209, "employer_normal_cost_rate": 0.0423},
        {
            "total_normal_cost_rate": printed(0.1223, admin="included"),
            "employer_normal_cost_rate": printed(0.0423, admin="included"),
            "total_normal_cost": printed(122.3, admin="included"),
        },
    ],
)
def test_the_expense_load_is_kept_out_exactly_once(figures, conventions):
    year = VALUATION | figures | {"member_contribution_rate": 0.08, "admin_expense_rate": 0.0014}
    history = adjusted({2010: year}, conventions=conventions)
    about_expenses = [s for s in steps_behind(history, 2010, TOTAL, EMPLOYER) if "admin" in s.rule]
    assert len(about_expenses) == 1
    assert "0.14%" in about_expenses[0].evidence
    assert history.years[2010].number(TOTAL) == approx(120.9)
    assert history.years[2010].number(EMPLOYER) == approx(40.9)


def test_an_analysts_fact_does_not_fire_on_a_figure_shown_to_exclude_expenses():
    setting = fact("normal_cost_includes_admin", "yes")
    load = {"admin_expense_rate": 0.01}
    assert one_year(setting, total_normal_cost_rate=0.12, **load).number(TOTAL) == approx(110)
    assert (
        one_year(setting, total_normal_cost_rate=printed(0.12, admin="excluded"), **load).number(TOTAL) == 120
    )
    assert one_year(total_normal_cost_rate=0.12, **load).number(TOTAL) == 120


def test_a_schedule_takes_the_expense_qualifier_of_the_figure_that_it_repeats():
    before = {"total_normal_cost": printed(125.0, admin="included"), "admin_expense_load": 5.0}
    year = two_years(before, {"rollforward_normal_cost": 125.0})
    assert rules(year, TOTAL) == ["method_1_schedule_of_changes", "remove_admin_expense", "compare_sources"]
    assert year.number(TOTAL) == 120


@pytest.mark.parametrize(("load", "total"), [(0.005, 127), (0.01, 120)])
def test_a_schedule_yields_to_an_explicit_rate_only_for_a_large_doubt_about_expenses(load, total):
    before = {"total_normal_cost_rate": printed(0.12 + load, admin="included"), "admin_expense_rate": load}
    schedule = {"rollforward_normal_cost": 127.0, "rollforward_benefits": 500.0}
    assert two_years(before, schedule).number(TOTAL) == approx(total)


@pytest.mark.parametrize(("admin", "total"), [(None, 122), ("excluded", 127)])
def test_the_unfunded_liabilitys_schedule_charges_expenses_as_the_last_valuation_did(admin, total):
    before = {"total_normal_cost_rate": printed(0.125, admin="included"), "admin_expense_rate": 0.005}
    schedule = {"rollforward_normal_cost": printed(127.0, admin=admin)}
    assert two_years(before, schedule).number(TOTAL) == approx(total)


def test_missing_expenses_are_filled_from_payments_then_other_years_then_all_systems():
    loaded = {"total_normal_cost": printed(125.0, admin="included"), "actuarial_assets": 8000.0}
    paid = one_year(**loaded, admin_expenses=4.0).values[TOTAL]
    assert (paid.value, paid.origin) == (121, "filled")
    assert two_years({"admin_expenses": 2.0, "actuarial_assets": 2000.0}, loaded).number(TOTAL) == 117
    assert one_year(**loaded).number(TOTAL) == approx(119)
    assert "admin_expense" in one_year(total_normal_cost=loaded["total_normal_cost"]).missing[TOTAL]


@pytest.mark.parametrize(
    ("timing", "bea", "lenze"), [("beginning", 0.5, 0), ("middle", 0, -0.5), ("end", -0.5, -1), (None, 0, 0)]
)
def test_interest_is_moved_to_the_point_that_the_conventions_want(timing, bea, lenze):
    for conventions, years in (("bea-2013", bea), ("lenze-2009", lenze)):
        year = one_year(total_normal_cost=printed(120.0, timing=timing), conventions=conventions)
        assert year.number(TOTAL) == approx(120 * 1.08**years)


@pytest.mark.parametrize(("earning", "years"), [(1, 0.5), (0.5, 0), (0, -0.5), (0.75, 0), (3, 0)])
@pytest.mark.parametrize(
    ("before", "cost", "outflow", "interest", "opening"),
    [
        ({}, "rollforward_normal_cost", "rollforward_benefits", "rollforward_interest", 10_000),
        (
            {"actuarial_assets": 8000.0},
            "rollforward_normal_cost",
            "rollforward_contributions",
            "rollforward_interest",
            2000,
        ),
        (
            {"total_pension_liability": 9000.0, "gasb_discount_rate": 0.08},
            "service_cost",
            "benefit_payments",
            "interest_cost",
            9000,
        ),
    ],
)
def test_timing_is_inferred_from_a_schedules_interest(
    before, cost, outflow, interest, opening, earning, years
):
    now = {cost: 120.0, outflow: 300.0, interest: 0.08 * (opening + earning * 120 - 150)}
    assert two_years(before, now).number(TOTAL) == approx(120 * 1.08**years)


@pytest.mark.parametrize(
    ("facts", "figures", "employer"),
    [
        ([], {"normal_cost_medical_rate": 0.01}, 60),
        ([("normal_cost_includes_medical", "no")], {"normal_cost_medical_rate": 0.01}, 70),
        ([("medical_cost_share", "2%")], {}, 50),
        ([], {"normal_cost_death": 3.0}, 70),
        ([("normal_cost_omits_death_benefits", "yes")], {"normal_cost_death": 3.0}, 73),
        ([("normal_cost_omits_subsidy", "yes")], {"nonemployer_contributions": 8.0}, 78),
        ([("legislated_offset", "$15")], {}, 85),
        ([("legislated_offset_share", "1%")], {}, 80),
        ([("late_payment_months", "12")], {}, 70 / 1.08),
    ],
)
def test_items_go_in_or_come_out_on_evidence(facts, figures, employer):
    year = one_year(
        *(fact(*f) for f in facts), employer_normal_cost_rate=0.07, member_contribution_rate=0.05, **figures
    )
    assert year.number(EMPLOYER) == approx(employer)
    assert year.number(TOTAL) == approx(employer + 50)


def test_a_fact_without_its_amount_leaves_the_cost_missing_and_unfilled():
    years = {2009: VALUATION | RATES, 2010: VALUATION | RATES}
    year = adjusted(years, fact("normal_cost_includes_medical", "yes", 2010)).years[2010]
    assert year.missing[TOTAL] == "normal_cost_medical or medical_cost_share"


@pytest.mark.parametrize("paid", [50.0, 10.0])
@pytest.mark.parametrize(
    "figures",
    [{"total_normal_cost_rate": 0.12}, {"employer_normal_cost_rate": 0.07}, {"service_cost": 120.0}],
)
def test_pickup_moves_from_members_to_employers_once(figures, paid):
    more = {"member_contribution_rate": 0.05, "member_contributions": paid, "gasb_discount_rate": 0.08}
    year = one_year(fact("member_pickup_share", "4%"), **figures, **more)
    assert [year.number(name) for name in (TOTAL, EMPLOYER, MEMBERS)] == approx([120, 110, 10])


def test_purchases_of_service_do_not_pass_for_the_years_contributions():
    assert one_year(**RATES, member_contributions=60.0).number(MEMBERS) == 60
    limited = one_year(**RATES, member_contributions=140.0).values[MEMBERS]
    assert (limited.value, limited.origin) == (50, "filled")


def test_rates_on_a_wider_payroll_are_not_put_on_the_plans_own():
    figures = {"total_normal_cost": 150.0, "total_normal_cost_rate": 0.06, "member_contribution_rate": 0.035}
    year = one_year(**figures, member_contributions=90.0)
    assert [year.number(name) for name in (TOTAL, EMPLOYER, MEMBERS)] == approx([150, 150 * 2.5 / 6, 90])


def test_rates_that_disagree_yield_to_the_total_and_actual_contributions():
    year = one_year(**RATES, employer_normal_cost_rate=0.02, member_contributions=55.0)
    assert (year.number(TOTAL), year.number(EMPLOYER)) == (120, 65)


def test_a_figure_in_the_wrong_scale_is_not_used():
    assert "plausible" in one_year(total_normal_cost=120_000.0).missing[TOTAL]


def test_aggregate_plans_get_an_entry_age_equivalent():
    year = one_year(
        cost_method="aggregate",
        actuarial_assets=9000.0,
        pv_future_employer_normal_costs=1800.0,
        pv_future_salaries=10_000.0,
        employer_normal_cost_rate=0.18,
    )
    assert year.number(EMPLOYER) == approx(80)
    assert year.values["adjusted_normal_cost_method"].value == "entry_age"


def test_method_3_averages_the_residual_without_its_extremes():
    years, liability = {}, 10_000.0
    for number, shock in enumerate([0, 0, 900, 0, -700, 0], 2005):
        liability = (liability + 120) * 1.08 - 500 * 1.04 + shock
        flows = {"benefit_payments": 500.0, "member_contributions": 40.0}
        years[number] = VALUATION | flows | {"accrued_liability": liability}
    for year in adjusted(years, conventions="lenze-2009").years.values():
        assert (year.number(EMPLOYER), year.number(TOTAL)) == (approx(80), approx(120))
        assert rules(year, EMPLOYER)[0] == "method_3_residual"
        assert year.values[EMPLOYER].origin == "filled"


def test_method_3_spans_a_change_of_rate_where_the_duration_is_set():
    years, liability = {}, 10_000.0
    for number, rate in enumerate([0.05, 0.06, 0.045, 0.06, 0.06, 0.06], 2005):
        last = years.get(number - 1, {}).get("discount_rate", rate)
        liability = (liability / (1 + 12 * (rate - last) / (1 + rate)) + 120) * (1 + rate)
        flows = {"benefit_payments": 0.0, "member_contributions": 40.0}
        years[number] = VALUATION | flows | {"accrued_liability": liability, "discount_rate": rate}
    assert EMPLOYER in adjusted(years).years[2010].missing
    year = adjusted(years, fact("liability_duration", "12"), conventions="lenze-2009").years[2010]
    assert year.number(EMPLOYER) == approx(80)


def test_a_rate_is_held_for_seven_years_and_is_not_adjusted_again():
    years = dict.fromkeys(range(2001, 2010), VALUATION)
    loaded = {"total_normal_cost_rate": printed(0.13, admin="included"), "admin_expense_rate": 0.01}
    result = adjusted(years | {2010: VALUATION | RATES | loaded}).years
    assert [year for year in result if TOTAL in result[year].values] == list(range(2003, 2011))
    assert (result[2003].number(TOTAL), result[2003].values[TOTAL].origin) == (approx(120), "filled")
