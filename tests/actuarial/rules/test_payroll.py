from pytest import approx

from actuarial.records import Value
from actuarial.rules import adjust
from tests.actuarial.rules.plans import VALUATION, adjusted, fact, one_year, plan, printed, rules

PAYROLL = "adjusted_payroll"
WITH_DROP = printed(1000.0, includes_drop=True)


def test_drop_pay_comes_out_once_though_report_and_analyst_both_say_so():
    facts = fact("payroll_includes_drop", "yes"), fact("drop_payroll_share", "10%")
    year = one_year(*facts, covered_payroll=WITH_DROP, drop_payroll=100.0, valuation_payroll=800.0)
    step = year.values[PAYROLL].steps[-1]
    assert (step.rule, step.before, step.after) == ("remove_drop_payroll", 1000, 900)
    assert year.number(PAYROLL) == 900
    assert year.number("covered_payroll") == 1000


def test_a_payroll_shown_to_exclude_drop_is_left_alone():
    without = printed(1000.0, includes_drop=False)
    year = one_year(fact("payroll_includes_drop", "yes"), covered_payroll=without, drop_payroll=100.0)
    assert year.number(PAYROLL) == 1000


def test_printed_drop_pay_is_evidence_only_where_it_explains_the_valuation_payroll():
    assert one_year(drop_payroll=30.0).number(PAYROLL) == 1000
    assert one_year(drop_payroll=30.0, valuation_payroll=970.0).number(PAYROLL) == 970


def test_drop_pay_is_evidence_where_the_valuation_payroll_is_the_rest_a_year_on():
    assert one_year(drop_payroll=100.0, valuation_payroll=927.0).number(PAYROLL) == 900
    assert one_year(drop_payroll=100.0, valuation_payroll=1030.0).number(PAYROLL) == 1000


def test_imported_drop_pay_comes_out_unless_payroll_is_shown_to_be_without_it():
    def payroll(*facts, **figures):
        history = plan({2010: VALUATION | figures}, *facts)
        history.years[2010].values["drop_payroll"] = Value(100.0, "imported")
        return adjust(history).years[2010].number(PAYROLL)

    assert payroll() == 900
    assert payroll(valuation_payroll=1000.0) == 1000
    assert payroll(covered_payroll=printed(1000.0, includes_drop=False)) == 1000
    assert payroll(fact("payroll_includes_drop", "no")) == 1000


def test_a_report_can_show_its_defined_contribution_pay_either_way():
    assert one_year(defined_benefit_payroll=880.0).number(PAYROLL) == 880
    assert one_year(defined_contribution_payroll=120.0, valuation_payroll=906.0).number(PAYROLL) == 880
    assert one_year(defined_contribution_payroll=120.0, valuation_payroll=1030.0).number(PAYROLL) == 1000


def test_a_fact_holds_for_its_years_only_and_is_quoted():
    figures = VALUATION | {"drop_payroll": 100.0}
    years = adjusted({2010: figures, 2011: figures}, fact("payroll_includes_drop", "yes", 2003, 2010)).years
    assert [years[year].number(PAYROLL) for year in years] == [900, 1000]
    assert "Note 4 of the annual report" in years[2010].values[PAYROLL].steps[-1].evidence


def test_without_the_drop_amount_the_valuation_payroll_is_used_or_named_as_missing():
    assert one_year(covered_payroll=WITH_DROP, valuation_payroll=980.0).number(PAYROLL) == 980
    assert one_year(covered_payroll=WITH_DROP).missing[PAYROLL] == "drop_payroll or valuation_payroll"


def test_a_lone_year_with_drop_pay_takes_its_payroll_from_the_years_beside_it():
    years = dict.fromkeys((2009, 2011), VALUATION | {"covered_payroll": 900.0})
    year = adjusted(years | {2010: VALUATION | {"covered_payroll": WITH_DROP}}).years[2010]
    assert (year.number(PAYROLL), rules(year, PAYROLL)[-1]) == (approx(900), "remove_drop_payroll")
    assert year.values[PAYROLL].origin == "filled"


def test_drop_pay_stays_where_the_rates_are_shares_of_it():
    year = one_year(covered_payroll=WITH_DROP, valuation_payroll=WITH_DROP, drop_payroll=100.0)
    assert year.number(PAYROLL) == 1000


def test_defined_contribution_pay_comes_out():
    assert one_year(fact("defined_contribution_payroll_share", "4%")).number(PAYROLL) == 960
    flag = fact("payroll_includes_defined_contribution", "yes")
    assert one_year(flag, valuation_payroll=970.0).number(PAYROLL) == 970


def test_only_a_much_narrower_valuation_payroll_replaces_covered_payroll():
    assert rules(one_year(valuation_payroll=880.0), PAYROLL)[-1] == "use_narrower_valuation_payroll"
    for base in (1040.0, 980.0, 0.9):
        assert one_year(valuation_payroll=base).number(PAYROLL) == 1000


def test_annualized_payroll_loses_half_a_years_growth():
    years = {2009: VALUATION, 2010: VALUATION | {"covered_payroll": 1210.0}}
    assert adjusted(years, fact("payroll_is_annualized", "yes")).years[2010].number(PAYROLL) == approx(1100)
