"""Every form in fixtures/layouts is cut as a person reads it."""

import pytest

from fixtures.layouts.forms import load_forms
from fixtures.layouts.judging import judge
from fixtures.layouts.setting import Style

FORMS = load_forms()
STYLES = [
    Style(),
    Style(font="Times-Roman", size=10, slack=24, rules="grid", hang=0, row_gap=0.3, dollars_apart=False),
    Style(size=8, headings="right", bold=False),
]


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        ("two_years_for_each_of_three_plans", 107),
        ("sensitivity_by_plan", 102),
        ("sensitivity_with_a_row_of_rates", 109),
        ("sensitivity_with_rates_over_words", 106),
    ],
)
def test_headings_set_to_one_side_or_half_a_line_apart(tmp_path, name, seed):
    judged = judge(tmp_path / "form.pdf", FORMS[name], [Style.of(seed)])
    assert judged[0]
    assert not any(judged[0])


@pytest.mark.parametrize("name", FORMS)
def test_each_figure_has_its_label_parent_headings_and_title(tmp_path, name):
    judged = judge(tmp_path / "form.pdf", FORMS[name], STYLES)
    assert all(judged)
    assert {fault for figures in judged for faults in figures for fault in faults} == set()
