import pytest

from actuarial.errors import UsageError
from review.entry import UnclearScaleError, understand


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        ("active_members", "1,234", 1234),
        ("accrued_liability", "$1.2 billion", 1.2e9),
        ("accrued_liability", "1,234 thousand", 1_234_000),
        ("discount_rate", "7.25%", 0.0725),
        ("cost_method", "Entry age", "entry_age"),
    ],
)
def test_figures_as_people_type_them(field, text, value):
    assert understand(field, text, printed_scale=1000).value == value


def test_a_bare_amount_on_a_page_in_thousands_is_asked_about():
    with pytest.raises(UnclearScaleError, match="1,234,000 or 1,234 dollars"):
        understand("accrued_liability", "1,234", printed_scale=1000, near=1_243_000)
    assert understand("accrued_liability", "1,234", printed_scale=1000, scale=1000).value == 1_234_000
    assert understand("accrued_liability", "1,234,000", printed_scale=1000, near=1_243_000).value == 1_234_000


@pytest.mark.parametrize(
    ("field", "text"), [("discount_rate", "7.25"), ("accrued_liability", "1,23"), ("refunds", "9e99")]
)
def test_what_is_ambiguous_or_absurd_is_refused(field, text):
    with pytest.raises(UsageError):
        understand(field, text)
