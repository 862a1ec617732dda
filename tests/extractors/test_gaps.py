from datetime import date

from actuarial.needs import NEEDED_FIELDS
from extractors.extraction import PlanFigures, ReadFigure
from extractors.gaps import add_gaps
from extractors.likely_pages import all_cues

JUNE = date(2023, 6, 30)
PAGES = [
    "Table of contents. Normal cost 4. Actuarial accrued liability 3. Investment return 7%",
    "The unfunded actuarial accrued liability is $1,200,000, and is paid off over twenty years.",
    "Summary of results, June 30, 2023. Actuarial accrued liability 9,100,000. Funded ratio 80.1%",
    "Retiree health (OPEB), 2023. The medical trend and the discount rate of 4.00% are health assumptions.",
    "Assumptions, 2023. Investment return: 7.00% a year, compounded, net of expenses. Inflation 2.5%",
    "Police plan, 2023. Service cost 410,000. Interest 700,000. Total pension liability, ending 9,900,000",
    "Firefighters plan, 2023. Service cost 210,000. Interest 300,000. Total pension liability 4,900,000",
]


def plan(name, **pages):
    found = [
        ReadFigure(field, JUNE, 1.0, "accepted", page, (0, 0, 1, 1), "1") for field, page in pages.items()
    ]
    return PlanFigures(name, "OH", found)


def test_every_needed_field_has_cues():
    assert {field for cues in all_cues() for field in cues.fields} == set(NEEDED_FIELDS)


def test_a_valuation_lists_what_was_not_found_with_the_likeliest_page_first():
    only = plan("Exampleton Plan", market_assets=3, cost_method=5, total_normal_cost=3, valuation_payroll=3)
    add_gaps([only], "valuation", PAGES)
    gaps = {gap.field: gap for gap in only.gaps}
    assert list(gaps) == ["accrued_liability", "discount_rate", "member_contributions", "retired_liability"]
    assert (gaps["accrued_liability"].pages[0], gaps["discount_rate"].pages[0]) == (3, 5)
    assert gaps["discount_rate"].date == JUNE


def test_a_sponsors_plans_lack_gasb_figures_each_on_its_own_page():
    plans = [
        plan(f"Exampleton {name} Plan", total_pension_liability=1) for name in ("Police", "Firefighters")
    ]
    add_gaps(plans, "annual_report", PAGES)
    for one, page in zip(plans, (6, 7), strict=True):
        gaps = {gap.field: gap.pages for gap in one.gaps}
        assert list(gaps) == ["gasb_discount_rate", "service_cost", "covered_payroll", "member_contributions"]
        assert gaps["service_cost"][0] == page


def test_a_figures_own_place_does_not_move_its_ranking():
    found, missed = plan("A", market_assets=3, discount_rate=4), plan("A", market_assets=3)
    for one in (found, missed):
        add_gaps([one], "valuation", PAGES)
    assert found.likely_pages["discount_rate"] == missed.likely_pages["discount_rate"]
