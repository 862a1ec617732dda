from tests.actuarial.rules.plans import VALUATION, adjusted, fact, one_year

BOTH = ("standard_liability", "standard_employer_normal_cost")


def needs(year):
    return {lack.need: lack for lack in year.lacking if lack.results}


def test_every_lacking_input_is_listed_at_once():
    year = adjusted({2010: {"accrued_liability": 10_000.0}}).years[2010]
    assert set(needs(year)) == {"discount_rate", "cost_method", "normal_cost", "payroll", "member_share"}
    assert needs(year)["discount_rate"].results == BOTH
    assert needs(year)["payroll"].results == ("standard_employer_normal_cost",)


def test_giving_what_is_listed_completes_the_row():
    given = {"total_normal_cost": 150.0, "member_contributions": 50.0, "service_cost": 150.0, **VALUATION}
    given |= {"gasb_discount_rate": 0.08, "total_pension_liability": 10_000.0}
    for first in ("accrued_liability", "total_pension_liability", "service_cost", "covered_payroll"):
        figures = {first: given[first]}
        figures |= {
            lack.fields[0]: given[lack.fields[0]]
            for lack in needs(adjusted({2010: figures}).years[2010]).values()
        }
        year = adjusted({2010: figures}).years[2010]
        assert not needs(year)
        assert year.number("adjusted_liability") == 10_000
        assert year.number("adjusted_employer_normal_cost") == 100


def test_a_gasb_schedule_needs_no_cost_method_or_payroll():
    figures = {"total_pension_liability": 10_000.0, "service_cost": 150.0, "member_contributions": 50.0}
    (lack,) = needs(adjusted({2010: figures}).years[2010]).values()
    assert (lack.fields, lack.results) == (("gasb_discount_rate",), BOTH)


def test_an_unknown_split_is_listed_but_keeps_no_result_empty():
    (lack,) = one_year(total_normal_cost=150.0, member_contributions=50.0).lacking
    assert (lack.need, lack.results, lack.facts) == ("liability_split", (), ("retired_liability_share",))


def test_the_unknown_amount_of_a_rule_is_named():
    medical = fact("normal_cost_includes_medical", "yes")
    lack = needs(one_year(medical, total_normal_cost=150.0, member_contributions=50.0))["adjustment"]
    assert (lack.fields, lack.facts) == (("normal_cost_medical",), ("medical_cost_share",))
