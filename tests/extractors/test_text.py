from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractors.text.dates import find_dates
from extractors.text.figures import parse_figure
from extractors.text.scales import find_scale

seeded = settings(derandomize=True, deadline=None)


@seeded
@given(
    st.integers(1, 10**12), st.sampled_from(["{:,}", "${:,}", "{:,}*", "({:,})", "$({:,})", "-{:,}", "–{:,}"])
)
def test_a_printed_amount_reads_back(number, form):
    sign = -1 if set(form) & set("(-–") else 1
    assert parse_figure(form.format(number)).number == sign * number


@seeded
@given(
    st.dates(date(1970, 1, 1), date(2060, 12, 31)),
    st.sampled_from(
        [
            "{0:%B} {0.day}, {0.year}",
            "{0:%m/%d/%Y}",
            "{0.month}/{0.day}/{0:%y}",
            "{0:%Y-%m-%d}",
            "{0:%d-%b-%y}",
        ]
    ),
)
def test_a_printed_date_reads_back(day, form):
    (found,) = find_dates(f"As of {form.format(day)}:")
    assert found.date == (day.replace(day=28) if (day.month, day.day) == (2, 29) else day)


@seeded
@given(
    st.sampled_from([("thousands", 1e3), ("millions", 1e6), ("billions", 1e9)]),
    st.sampled_from(["(in {})", "($ {})", "Dollars in {}", "[amounts expressed in {}]", "{} of dollars"]),
    st.sampled_from([str.lower, str.upper, str.title]),
)
def test_a_scale_is_found_in_any_wording(scale, form, case):
    assert find_scale(case(f"Solvency Test {form.format(scale[0])}")) == scale[1]


@seeded
@given(st.text(st.sampled_from("0123456789,.$%()-/ Jun"), max_size=16))
def test_any_text_is_a_figure_with_its_digits_or_is_none(text):
    figure = parse_figure(text)
    assert figure is None or figure.dash or f"{int(abs(figure.number))}"[:9] in "0" + text.replace(",", "")
    assert all(when.year is None or 1950 <= when.year <= 2100 for when in find_dates(text))


@pytest.mark.parametrize("text", ["a gain of $3.1 million", "1,000 members", "Table 2"])
def test_an_amount_is_no_scale(text):
    assert find_scale(text) is None
