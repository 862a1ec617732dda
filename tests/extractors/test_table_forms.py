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


@pytest.mark.parametrize("name", FORMS)
def test_each_figure_has_its_label_parent_headings_and_title(tmp_path, name):
    judged = judge(tmp_path / "form.pdf", FORMS[name], STYLES)
    assert all(judged)
    assert {fault for figures in judged for faults in figures for fault in faults} == set()
