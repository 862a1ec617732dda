"""The generator of sponsors' reports and its scoring, checked without the extractor."""

import re
from collections import defaultdict
from dataclasses import asdict

import pypdfium2
import pytest

from fixtures.maker.sponsors.kinds import CHOICES, draw_kinds, parse_switch
from fixtures.maker.sponsors.report import generate_sponsor
from fixtures.maker.sponsors.scoring import score_report
from fixtures.maker.sponsors.sponsor import draw_sponsor

PLAIN = {name: False for name, value in asdict(draw_kinds(0)).items() if isinstance(value, bool)} | {
    "region": "Florida",
    "government": "city",
    "plans": 2,
    "lag": 12,
    "overleaf": "no",
    "solvency": "no",
    "scale": "dollars",
}


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sponsors")
    return [generate_sponsor(folder / f"{seed}.pdf", seed) for seed in range(30)]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("sponsor") / "report.pdf"
    return generate_sponsor(path, 1, **PLAIN | {"health": True, "totals": True, "share": True})


def pages_of(report):
    return [
        " ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(report.path)
    ]


def as_read(name, figures):
    facts = {
        (one.field, one.date): asdict(one) | {"date": str(one.date), "status": "accepted"} for one in figures
    }
    return {"name": name, "facts": list(facts.values())}


def read_perfectly(report):
    return [
        as_read(plan.name, [one for one in report.answers if one.owner == plan.name])
        for plan in report.sponsor.pension_plans
    ]


def test_the_seeds_reach_every_value_of_every_switch():
    drawn = [asdict(draw_kinds(seed)) for seed in range(100)]
    for name in drawn[0]:
        assert {kinds[name] for kinds in drawn} == set(CHOICES.get(name, (True, False))), name


def test_each_figure_stands_on_its_page_with_its_value(reports):
    for report in reports:
        pages = pages_of(report)
        assert 10 <= len(pages) <= 30
        assert not any("{" in page for page in pages)
        for figure in report.figures:
            assert figure.text.split()[0] in pages[figure.page - 1], figure
            if figure.field != "cost_method":
                number = float(re.sub(r"[^\d.]", "", figure.text) or 0)
                unit = {"rate": 0.01, "members": 1}.get(figure.field.split("_")[-1], report.sponsor.unit)
                assert number * unit == pytest.approx(abs(figure.value)), figure


def test_printed_schedules_roll_forward_and_pay_is_plausible(reports):
    rolled = 0
    for report in reports:
        printed = defaultdict(dict)
        for one in report.answers:
            if one.place == "changes in the note":
                printed[one.owner, one.date.year][one.field] = one.value
        for (owner, year), now in printed.items():
            if before := printed.get((owner, year - 1)):
                rolled += 1
                growth = ("service_cost", "interest_cost", "benefit_changes", "experience_changes")
                added = sum(now.get(name, 0) for name in (*growth, "assumption_changes"))
                paid, liability = now["benefit_payments"], "total_pension_liability"
                assert now[liability] == before[liability] + added - paid
                income = (
                    now["employer_contributions"] + now["member_contributions"] + now["investment_income"]
                )
                assert now["market_assets"] == before["market_assets"] + income - paid - now["admin_expenses"]
        for plan in report.sponsor.pension_plans:
            books = plan.books[report.sponsor.year]
            assert 40_000 < books["covered_payroll"] / books["active_members"] < 110_000
    assert rolled > 30


def test_valuation_results_add_up(tmp_path):
    report = generate_sponsor(
        tmp_path / "report.pdf", 4, **PLAIN | {"percent_rows": True, "solvency": "transposed"}
    )
    latest = max(one.date for one in report.answers if one.field == "total_normal_cost")
    places = ("valuation results", "transposed solvency test")
    printed = {one.field: one.value for one in report.answers if one.place in places and one.date == latest}
    assert (
        sum(value for name, value in printed.items() if name.startswith("solvency"))
        == printed["accrued_liability"]
    )
    for cost in ("total_normal_cost", "employer_normal_cost"):
        assert printed[cost] == pytest.approx(printed[f"{cost}_rate"] * printed["covered_payroll"], abs=1)


def test_no_two_plans_of_a_report_share_a_name():
    for seed in range(150):
        sponsor = draw_sponsor(seed, draw_kinds(seed, plans=3, share=True, naming="acronym"))
        aliases = [account.alias for account in (*sponsor.pension_plans, sponsor.health)]
        assert len(set(aliases)) == 5, aliases


def test_a_plan_has_one_answer_for_a_field_and_date(reports):
    for report in reports:
        values = defaultdict(set)
        for one in report.answers:
            if one.field != "benefit_payments":  # printed with and without refunds
                values[one.owner, one.field, one.date].add(one.value)
        assert [key for key, seen in values.items() if len(seen) > 1] == []


@pytest.mark.parametrize(("lag", "day", "years_back"), [(0, "09-30", 0), (3, "06-30", 0), (12, "09-30", 1)])
def test_columns_headed_by_fiscal_year_are_answered_at_the_measurement_date(tmp_path, lag, day, years_back):
    report = generate_sponsor(tmp_path / "report.pdf", 2, **PLAIN | {"lag": lag, "date_in_prose": True})
    latest = max(one.date for one in report.answers if one.field == "service_cost")
    assert str(latest) == f"{report.sponsor.year - years_back}-{day}"
    assert f"{latest:%B} {latest.day}, {latest.year}" in " ".join(pages_of(report))


def test_a_seed_gives_the_same_bytes(tmp_path):
    first, second = (generate_sponsor(tmp_path / name, 3).path.read_bytes() for name in ("a.pdf", "b.pdf"))
    assert first == second


def test_the_answers_score_in_full(reports):
    for report in reports[:12]:
        score = score_report(report, read_perfectly(report))
        assert (score.missed, score.wrong, score.confused) == ([], [], [])
        assert score.summary()["automatic"] == 1


@pytest.mark.parametrize(
    ("role", "field", "strays"),
    [
        ("health", "service_cost", 1),
        ("total", "total_pension_liability", 1),
        ("employer's share", "covered_payroll", 0),
    ],
)
def test_a_look_alike_is_wrong_and_named(report, role, field, strays):
    figure = next(one for one in report.figures if one.role == role and one.field == field)
    score = score_report(report, [as_read(report.sponsor.plans[0].name, [figure])])
    assert (score.counts["wrong"], score.counts["strays"], score.counts["found"]) == (1, strays, 0)
    assert role in score.wrong[0]


def test_a_year_late_is_a_stray(report):
    plans = read_perfectly(report)
    fact = next(one for one in plans[0]["facts"] if one["field"] == "service_cost")
    fact["date"] = f"{int(fact['date'][:4]) + 1}{fact['date'][4:]}"
    score = score_report(report, plans)
    assert (score.counts["strays"], len(score.missed)) == (1, 1)


def test_plans_split_merged_and_invented_are_counted(report):
    first, second, _ = read_perfectly(report)
    halves = [{"name": f"Part {start}", "facts": first["facts"][start::2]} for start in (0, 1)]
    merged = {"name": first["name"], "facts": first["facts"] + second["facts"]}
    health = as_read(report.sponsor.health.name, [one for one in report.figures if one.role == "health"])
    for plans, expected in ((halves, [1, 0, 0]), ([merged], [0, 1, 0]), ([health], [0, 0, 1])):
        counts = score_report(report, plans).counts
        assert [counts["split"], counts["merged"], counts["invented"]] == expected


def test_switches_are_read_from_text():
    assert [parse_switch("lag=12"), parse_switch("health=no")] == [("lag", 12), ("health", False)]
    with pytest.raises(ValueError, match="lag cannot be '5'; choose from 0, 3"):
        parse_switch("lag=5")
