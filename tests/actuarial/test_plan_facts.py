import pytest

from actuarial.errors import UsageError
from actuarial.plan_facts import display_value, display_years, fact_in_year, make_fact, parse_years


@pytest.mark.parametrize(
    ("name", "text", "value", "shown"),
    [
        ("Payroll-Includes-DROP", "Yes", True, "yes"),
        ("drop_payroll_share", "12.5%", 0.125, "12.5%"),
        ("legislated_offset", "$1.2 million", 1_200_000, "1,200,000"),
        ("liability_cost_method", "Entry age", "entry_age", "entry_age"),
        ("late_payment_months", "0", 0, "0"),
    ],
)
def test_values_are_read_as_people_type_them(name, text, value, shown):
    fact = make_fact(name, text, "why")
    assert (fact.value, display_value(fact)) == (value, shown)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("payroll_include_drop", "yes", "why"), "Did you mean payroll_includes_drop"),
        (("payroll_includes_drop", "maybe", "why"), "takes yes, no"),
        (("drop_payroll_share", "12", "why"), "ambiguous"),
        (("drop_payroll_share", "95%", "why"), "0% to 90%"),
        (("legislated_offset", "-5", "why"), "takes dollars"),
        (("payroll_includes_drop", "yes", "  "), "needs a reason"),
        (("payroll_includes_drop", "yes", "why", 2010, 2003), "backwards"),
    ],
)
def test_a_wrong_fact_is_refused_with_its_cause(arguments, message):
    with pytest.raises(UsageError, match=message):
        make_fact(*arguments)


@pytest.mark.parametrize("text", ["2003-2010", "2003-", "-2010", "2005", "all"])
def test_years_read_back_as_they_are_shown(text):
    assert display_years(*parse_years(text)) == text


@pytest.mark.parametrize("text", ["2003-10", "-", "2003 to 2010", "2003-2005-2007"])
def test_wrong_years_are_refused(text):
    with pytest.raises(UsageError):
        parse_years(text)


def test_the_latest_fact_that_covers_a_year_wins():
    name = "payroll_includes_drop"
    facts = [make_fact(name, "yes", "why", 2003), make_fact(name, "no", "why", 2008, 2008)]
    assert [fact_in_year(facts, name, year) for year in (2002, 2007, 2008)] == [None, *facts]
