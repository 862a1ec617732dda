from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actuarial.errors import UsageError
from actuarial.fields import display
from actuarial.typed import parse_amount, parse_rate, parse_value
from actuarial.wording import spans
from actuarial.years import fiscal_year

seeded = settings(derandomize=True, database=None, deadline=None)


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("1,234", 1234),
        ("$1.2 billion", 1_200_000_000),
        ("$ 45.6M", 45_600_000),
        ("(500)", -500),
        ("($1.5) million", -1_500_000),
        ("−7", -7),
        ("1.5E+09", 1_500_000_000),
    ],
)
def test_amounts_as_people_type_them(text, amount):
    assert parse_amount(text) == amount


@pytest.mark.parametrize(
    "text", ["", "n/a", "1,23", "1.234,5", "12 34", "7%", "nan", "inf", "1..2", "5 bananas"]
)
def test_what_is_not_an_amount_is_refused(text):
    with pytest.raises(UsageError):
        parse_amount(text)


@pytest.mark.parametrize("text", ["0.06", "6%", " 6 % ", "6 percent", ".06"])
def test_a_rate_is_a_fraction_or_a_percentage(text):
    assert parse_rate(text) == 0.06


def test_a_bare_whole_number_is_no_rate():
    with pytest.raises(UsageError, match=r"Write 6% or 0\.06"):
        parse_rate("6")


def test_a_value_must_suit_its_field():
    assert parse_value("cost_method", "Entry Age") == "entry_age"
    assert parse_value("funded_ratio", "1.05") == 1.05
    for field, text in (("accrued_liability", "-5"), ("active_members", "10.5"), ("cost_method", "guess")):
        with pytest.raises(UsageError, match=text):
            parse_value(field, text)


@seeded
@given(st.integers(0, 10**13), st.integers(0, 999_999))
def test_whatever_is_displayed_can_be_typed_back(dollars, millionths):
    rate = millionths / 10**6
    assert parse_value("accrued_liability", display("accrued_liability", dollars)) == dollars
    assert parse_value("discount_rate", display("discount_rate", rate)) == rate


@seeded
@given(st.integers(0, 10**6), st.sampled_from([("thousand", 10), ("million", 10**4), ("billion", 10**7)]))
def test_scale_words_multiply_exactly(hundredths, scale):
    word, factor = scale
    assert parse_amount(f"${hundredths / 100:,.2f} {word}") == hundredths * factor


@seeded
@given(st.text(alphabet="0123456789,.$%()- ekmb", max_size=12))
def test_any_text_is_a_finite_amount_or_a_plain_refusal(text):
    try:
        assert abs(parse_amount(text)) < float("inf")
    except UsageError as error:
        assert text in str(error)


@seeded
@given(st.dates(date(1950, 1, 1), date(2100, 1, 1)))
def test_the_first_of_a_month_shares_its_fiscal_year_with_the_day_before(day):
    first = day.replace(day=1)
    assert fiscal_year(first) == fiscal_year(first - timedelta(days=1))
    assert fiscal_year(day) == day.year - ((day.month, day.day) == (1, 1))


def test_years_are_written_as_spans():
    assert spans([2007, 2001, 2002, 2003]) == "2001-2003, 2007"
