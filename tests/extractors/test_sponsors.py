"""A government's annual report: whose each figure is, and of which date."""

from datetime import date

import pytest

from extractors.report import extract_report
from extractors.trace import trace_outline
from tests.extractors.pages import accepted, read, write

COVER = (
    "City of Mockford, Ohio\nComprehensive Annual Financial Report\nFor the Fiscal Year Ended June 30, 2023"
)
FRONT = "The general fund and the business-type activities are financed by property taxes and bonds payable."
POLICE, FIRE = "Mockford Police Pension Plan", "Mockford Firefighters' Pension Plan"


def described(name, kind="a single-employer defined benefit pension plan"):
    return f"{name}\nThe City contributes to the {name}, which is {kind}.\n"


def measured(day):
    return f"The net pension liability was measured as of {day}, by an independent actuary.\n"


def changes(size, title="", years=(2023, 2022)):
    """A schedule that rolls forward. Its latest liability is 1,080 times `size`."""
    rows = {
        "Service cost": (21, 20),
        "Interest": (73, 70),
        "Benefit payments": (-54, -50),
        "Total pension liability - beginning": (1040, 1000),
        "Total pension liability - ending": (1080, 1040),
        "Plan fiduciary net position - ending": (800, 770),
        "Net pension liability - ending": (280, 270),
    }
    lines = ["  " + "  ".join(map(str, years))]
    for label, amounts in rows.items():
        cells = (f"{amount * size:,}" if amount > 0 else f"({-amount * size:,})" for amount in amounts)
        lines.append("  ".join((label, *cells)))
    return f"Schedule of Changes in the Net Liability\n{title}\n".replace("\n\n", "\n") + "\n".join(lines)


def report(tmp_path, *pages, cover=COVER):
    return read(tmp_path, FRONT, *pages, cover=cover)


def liabilities(extraction):
    """The latest accepted one of each plan, by the plan's name."""
    found = {}
    for plan in extraction.plans:
        own = [fact for fact in plan.facts if fact.field == "total_pension_liability"]
        if own := [(fact.date, fact.value) for fact in own if fact.status == "accepted"]:
            found[plan.name] = max(own)
    return found


NOTE = "Note 7 - Pension Plans\n"
JUNE = date(2023, 6, 30)


def test_columns_of_fiscal_years_take_the_measurement_date_from_the_notes(tmp_path):
    note = NOTE + described(POLICE) + measured("June 30, 2022")
    extraction = report(tmp_path, note, changes(31_417, POLICE))
    assert liabilities(extraction) == {POLICE: (date(2022, 6, 30), 33_930_360)}
    assert accepted(extraction)["service_cost", 2021] == 628_340


def test_a_past_change_of_assumptions_is_not_the_measurement_date(tmp_path):
    note = NOTE + described(POLICE) + described(FIRE)
    note += (
        "The net pension liabilities of both plans were measured as of June 30, 2023 by the City's actuary."
    )
    recalled = "\nAmounts measured at June 30, 2022 reflect a reduction of the discount rate by the board."
    extraction = report(tmp_path, note, changes(31_417, POLICE) + recalled, changes(52_903, FIRE))
    assert liabilities(extraction) == {POLICE: (JUNE, 33_930_360), FIRE: (JUNE, 57_135_240)}


def test_without_a_measurement_date_a_schedule_of_fiscal_years_is_flagged(tmp_path):
    extraction = report(tmp_path, NOTE + described(POLICE), changes(31_417, POLICE))
    assert not liabilities(extraction)
    assert any(flag.startswith("date_unsure") for fact in extraction.plans[0].facts for flag in fact.flags)


def test_a_sentence_goes_on_from_the_page_before(tmp_path):
    note = (
        NOTE + described(POLICE) + "The net pension liability of the pension plan was measured as of December"
    )
    rest = "31, 2022, and the total pension liability was determined by an actuarial valuation."
    extraction = report(tmp_path, note, rest, changes(31_417, POLICE))
    assert liabilities(extraction) == {POLICE: (date(2022, 12, 31), 33_930_360)}


@pytest.mark.parametrize("short", ["MPPP", "Plan A", "Uniformed Plan"])
def test_a_short_name_is_the_plan_that_it_was_given_to(tmp_path, short):
    note = f"{NOTE}The {POLICE} ({short}) is a single-employer defined benefit pension plan of the City.\n"
    note += measured("June 30, 2023") + described(FIRE) + measured("June 30, 2023")
    extraction = report(tmp_path, note, changes(52_903, FIRE), changes(31_417, short))
    assert liabilities(extraction) == {POLICE: (JUNE, 33_930_360), FIRE: (JUNE, 57_135_240)}


@pytest.mark.parametrize("title", ["", "All Plans", "Citywide Pension Plan"])
def test_a_total_over_plans_is_no_plan(tmp_path, title):
    note = NOTE + "".join(described(name) + measured("June 30, 2023") for name in (POLICE, FIRE))
    schedules = changes(31_417, POLICE), changes(52_903, FIRE), changes(31_417 + 52_903, title)
    assert [plan.name for plan in report(tmp_path, note, *schedules).plans] in (
        [POLICE, FIRE],
        [FIRE, POLICE],
    )


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Mockford Line of Duty Death Benefit Plan", "a single-employer defined benefit plan"),
        ("Mockford Retiree Benefits Plan", "a single-employer plan that pays medical premiums"),
    ],
)
def test_a_plan_that_pays_no_pensions_gives_no_figure(tmp_path, name, kind):
    note = NOTE + described(POLICE) + measured("June 30, 2023") + described(name, kind)
    extraction = report(tmp_path, note, changes(31_417, POLICE), changes(7_219, name))
    assert liabilities(extraction) == {POLICE: (JUNE, 33_930_360)}
    assert [plan.name for plan in extraction.plans] == [POLICE]


FUNDED_STATUS = """
  Actuarial Value  Actuarial Accrued  Unfunded
  of Assets  Liability  AAL
Police  $2,151,300  $9,054,100  $6,902,800
Fire  1,587,200  7,385,900  5,798,700
"""


def test_groups_in_a_note_on_health_benefits_are_not_the_pension_plans(tmp_path):
    health = "Note 8 - Other Postemployment Benefits\nThe actuarial valuation of the retirement health plan"
    health += " as of June 30, 2022 gives the OPEB funded status below:" + FUNDED_STATUS
    extraction = report(tmp_path, NOTE + described(POLICE) + described(FIRE), health)
    assert not [fact for plan in extraction.plans for fact in plan.facts if fact.field == "accrued_liability"]


SYSTEM = "Ohio Valley Teachers Retirement System"
COMPONENTS = """Total pension liability  $91,204,300
Plan fiduciary net position  70,100,200
Net pension liability  21,104,100"""


def test_an_employers_share_is_not_the_plans_liability(tmp_path):
    note = NOTE + described(SYSTEM, "a cost-sharing multiple-employer defined benefit pension plan")
    note += "The City reported $21,104,100 for its proportionate share of the net pension liability.\n"
    note += (
        measured("June 30, 2022")
        + "The discount rate used to measure the total pension liability was 7.25%.\n"
    )
    extraction = report(tmp_path, note + COMPONENTS)
    assert accepted(extraction) == {("gasb_discount_rate", 2022): 0.0725}
    assert [fact.field for fact in extraction.plans[0].facts] == ["gasb_discount_rate"]


def test_an_agent_plans_figures_are_the_employers_own(tmp_path):
    name = "Ohio Valley Municipal Retirement Fund"
    note = NOTE + described(name, "an agent multiple-employer defined benefit pension plan")
    extraction = report(tmp_path, note + measured("December 31, 2022"), changes(31_417, name))
    assert liabilities(extraction) == {f"City of Mockford: {name}": (date(2022, 12, 31), 33_930_360)}


@pytest.mark.parametrize(
    "said",
    [
        f"was 7.25% for the {POLICE} and 6.5% for the {FIRE}.",
        f"was 6.5% and 7.25% for the {FIRE} and the {POLICE}, respectively.",
    ],
)
def test_one_sentence_gives_each_plan_its_rate(tmp_path, said):
    note = NOTE + "".join(described(name) + measured("June 30, 2023") for name in (POLICE, FIRE))
    note += f"The discount rate used to measure the total pension liability\n{said}"
    extraction = report(tmp_path, note, changes(31_417, POLICE), changes(52_903, FIRE))
    rates = {
        plan.name: accepted(extraction, at)["gasb_discount_rate", 2023]
        for at, plan in enumerate(extraction.plans)
    }
    assert rates == {POLICE: 0.0725, FIRE: 0.065}


def test_a_combining_statement_has_a_column_to_a_plan(tmp_path):
    note = NOTE + "".join(described(name) + measured("June 30, 2023") for name in (POLICE, FIRE))
    statement = """Combining Statement of Changes in Fiduciary Net Position
For the Year Ended June 30, 2023
  Police  Firefighters'  Retiree Health  _
  Pension Fund  Pension Fund  Trust  Total
Deductions
Benefit payments  1,696,518  2,856,762  400,100  4,953,380
Administrative expenses  41,200  63,900  9,100  114,200
Total deductions  1,737,718  2,920,662  409,200  5,067,580"""
    extraction = report(tmp_path, note, changes(31_417, POLICE), changes(52_903, FIRE), statement)
    expenses = {
        plan.name: accepted(extraction, at)["admin_expenses", 2023]
        for at, plan in enumerate(extraction.plans)
    }
    assert expenses == {POLICE: 41_200, FIRE: 63_900}


def test_members_are_counted_at_the_date_that_leads_to_their_table(tmp_path):
    note = NOTE + described(POLICE) + measured("June 30, 2023")
    note += """At December 31, 2021, the following employees were covered by the benefit terms of the plan:
Retirees and beneficiaries receiving benefits  64
Terminated vested members  9
Active employees  71
Total  144"""
    (plan,) = report(tmp_path, note, changes(31_417, POLICE)).plans
    assert [(fact.date, fact.value) for fact in plan.facts if fact.field == "active_members"] == [
        (date(2021, 12, 31), 71)
    ]


def test_a_scale_declared_once_holds_for_the_schedules(tmp_path):
    note = "Unless otherwise indicated, all amounts in this report are rounded to thousands.\n"
    note += NOTE + described(POLICE) + measured("June 30, 2023")
    assert liabilities(report(tmp_path, note, changes(317, POLICE))) == {POLICE: (JUNE, 342_360_000)}


@pytest.mark.parametrize(
    "government",
    [
        "Mockdale County",
        "Mockdale School District",
        "Commonwealth of Mockdale",
        "City and County of Mockdale",
    ],
)
def test_a_plan_takes_its_governments_name(tmp_path, government):
    note = NOTE + described("Police Pension Plan") + measured("June 30, 2023")
    cover = COVER.replace("City of Mockford", government)
    (plan,) = report(tmp_path, note, changes(31_417, "Police Pension Plan"), cover=cover).plans
    assert plan.name == f"{government}: Police Pension Plan"


def test_the_outline_is_printed_with_each_plans_type_and_date(tmp_path):
    note = f"{NOTE}The {POLICE} (MPPP) is a single-employer defined benefit pension plan of the City.\n"
    path = write(
        tmp_path / "city.pdf", COVER, FRONT, note + measured("June 30, 2022"), changes(31_417, POLICE)
    )
    lines = trace_outline(path)
    assert lines[0].startswith("City of Mockford: a government's annual report.")
    assert lines[1].startswith(f"Plan 1: {POLICE} (MPPP); single-employer; measured 2022-06-30")


def test_a_plan_named_once_keeps_its_rates_from_the_plan_before(tmp_path):
    note = NOTE + described(POLICE) + measured("June 30, 2023")
    note += f"Teachers have pensions through the {SYSTEM}, a cost-sharing multiple-employer plan.\n"
    note += (
        measured("June 30, 2022") + "The discount rate used to measure the total pension liability was 8.5%."
    )
    extraction = report(tmp_path, note, changes(31_417, POLICE))
    assert liabilities(extraction) == {POLICE: (JUNE, 33_930_360)}
    rates = {
        plan.name: [f.value for f in plan.facts if f.field == "gasb_discount_rate"]
        for plan in extraction.plans
    }
    assert rates == {POLICE: [], SYSTEM: [0.085]}


def test_a_heading_that_opens_a_description_and_heads_a_schedule_is_a_name(tmp_path):
    name = "Special Separation Allowance"
    note = NOTE + described(POLICE) + measured("June 30, 2023")
    note += f"{name}\nThe City administers a single-employer defined benefit pension plan for officers.\n"
    extraction = report(
        tmp_path, note + measured("December 31, 2022"), changes(31_417, POLICE), changes(7_219, name)
    )
    assert liabilities(extraction)[f"City of Mockford: {name}"] == (date(2022, 12, 31), 7_796_520)


def test_each_employer_in_an_agent_plan_has_its_own_account(tmp_path):
    name = "Ohio Valley Municipal Retirement Fund"
    note = (
        NOTE
        + described(name, "an agent multiple-employer defined benefit pension plan")
        + measured("June 30, 2022")
    )
    employers = "Primary Government", "Component Unit School Board"
    extraction = report(tmp_path, note, changes(31_417, employers[0]), changes(7_219, employers[1]))
    assert liabilities(extraction) == {
        f"City of Mockford: {name}, {employer}": (date(2022, 6, 30), amount)
        for employer, amount in zip(employers, (33_930_360, 7_796_520), strict=True)
    }


def test_a_list_of_assumptions_has_a_column_to_a_plan(tmp_path):
    note = NOTE + "".join(described(name) + measured("June 30, 2023") for name in (POLICE, FIRE))
    note += """The total pension liability was determined by an actuarial valuation with these assumptions:
  Police  Firefighters
Valuation date  July 1, 2022  July 1, 2021
Actuarial cost method  Entry age  Aggregate
Investment rate of return  7.25%  6.50%"""
    extraction = report(tmp_path, note, changes(31_417, POLICE), changes(52_903, FIRE))
    listed = {
        plan.name: {(f.date.year, f.value) for f in plan.facts if f.field in ("cost_method", "discount_rate")}
        for plan in extraction.plans
    }
    assert listed == {
        POLICE: {(2022, "entry_age"), (2022, 0.0725)},
        FIRE: {(2021, "aggregate"), (2021, 0.065)},
    }


def test_a_sum_of_the_trusts_in_the_statements_dates_their_liabilities(tmp_path):
    total = f"{(31_417 + 52_903) * 800:,}"
    statement = f"""Statement of Fiduciary Net Position
June 30, 2023
  Pension Trust Funds
Investments  {total}
Total assets  {total}
Net position restricted for pensions  {total}"""
    note = NOTE + described(POLICE) + described(FIRE)
    extraction = report(tmp_path, statement, note, changes(31_417, POLICE), changes(52_903, FIRE))
    assert liabilities(extraction) == {POLICE: (JUNE, 33_930_360), FIRE: (JUNE, 57_135_240)}


def test_a_table_takes_its_scale_from_the_sentence_that_leads_to_it(tmp_path):
    note = NOTE + described(SYSTEM, "a cost-sharing multiple-employer defined benefit pension plan")
    note += (
        measured("June 30, 2022")
        + "The amounts for all participating employers of the plan are (expressed in\nthousands):\n"
    )
    assert liabilities(report(tmp_path, note + COMPONENTS)) == {SYSTEM: (date(2022, 6, 30), 91_204_300_000)}


def test_a_liability_of_no_known_plan_is_said_aloud(tmp_path):
    note = NOTE + "".join(described(name) + measured("June 30, 2023") for name in (POLICE, FIRE))
    stray = "Statistical Section\nPension liability as of June 30, 2023\n" + COMPONENTS.replace(
        "91,204,3", "71,204,3"
    ).replace("70,1", "50,1")
    extraction = report(tmp_path, note, changes(31_417, POLICE), changes(52_903, FIRE), stray)
    assert liabilities(extraction) == {POLICE: (JUNE, 33_930_360), FIRE: (JUNE, 57_135_240)}
    assert extraction.notices[-1].endswith("whose plan could not be told, so it was left out: 6.")


def test_a_fire_plan_is_not_a_police_and_fire_plan(tmp_path):
    shared = "Statewide Police and Fire Retirement Fund"
    note = NOTE + described("Fire Pension Fund") + measured("December 31, 2022") + f"{shared}\n"
    note += "The City reported its proportionate share of the net pension liability of that fund.\n"
    extraction = report(tmp_path, note + measured("June 30, 2023"), changes(7_219, "Fire Pension Fund"))
    assert liabilities(extraction) == {"City of Mockford: Fire Pension Fund": (date(2022, 12, 31), 7_796_520)}


def test_a_plan_that_the_government_merely_takes_part_in_has_no_gaps(tmp_path, cli):
    note = NOTE + described(SYSTEM, "a cost-sharing multiple-employer defined benefit pension plan")
    note += (
        measured("June 30, 2022") + "The discount rate used to measure the total pension liability was 7.25%."
    )
    path = write(tmp_path / "city.pdf", COVER, FRONT, note)
    (plan,) = extract_report(path).plans
    assert (plan.in_passing, plan.gaps) == (True, [])
    assert cli("run", path, "--out", tmp_path / "out").status == 0
    assert '"now"' not in cli("queue", "list", "--json").out
