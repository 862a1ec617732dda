import pytest

from tests.extractors.pages import SUMMARY, accepted, facts, read


def _titled(name, text=SUMMARY):
    return f"{name}\n{text.strip()}"


def test_one_plan_under_two_names_is_one_plan(tmp_path):
    cover = "Policemen's Annuity and Benefit Fund\nActuarial Valuation as of June 30, 2023\nMockford, Ohio"
    short, full = "Policemen's Annuity and Benefit Fund", "Policemen's Annuity and Benefit Fund of Mockford"
    assets = "Assets\n  June 30, 2023\nMarket value of assets  $395,000,123\n"
    assets += "Actuarial value of assets  400,100,000\nAccrued liability  500,400,100"
    pages = _titled(short), _titled(short), _titled(short), _titled(full, assets)
    assert len(read(tmp_path, *pages, cover=cover).plans) == 1


def test_a_bundled_report_belongs_to_the_plan_on_its_own_cover(tmp_path):
    second = "Mockford Judges' Retirement Fund\nActuarial Valuation Report as of June 30, 2023"
    smaller = (
        SUMMARY.replace("500,400", "150,400")
        .replace("400,100,000", "50,100,000")
        .replace("480,2", "140,2")
        .replace("390,1", "50,1")
    )
    under_system = _titled("City of Mockford Employees' Retirement System", smaller)
    extraction = read(tmp_path, SUMMARY, "Notes", second, under_system)
    assert extraction.plans[1].name == "Mockford Judges' Retirement Fund"
    assert [accepted(extraction, at)["accrued_liability", 2023] for at in (0, 1)] == [
        500_400_100,
        150_400_100,
    ]


def test_a_health_valuation_gives_no_pension_figure(tmp_path):
    cover = "City of Mockford Retiree Health Plan\nOPEB Actuarial Valuation as of June 30, 2023"
    extraction = read(tmp_path, SUMMARY, cover=cover)
    assert (extraction.kind, extraction.plans) == ("other", [])


def test_a_towns_plan_in_a_statewide_system_is_named_for_the_town(tmp_path):
    cover = "Ohio Mock Municipal Retirement System\nPlan of the City of Mockford\nValuation, June 30, 2023"
    (plan,) = read(tmp_path, SUMMARY, cover=cover).plans
    assert (plan.name, plan.state) == ("City of Mockford: Ohio Mock Municipal Retirement System", "OH")


def test_a_states_own_report_keeps_its_state_police_apart(tmp_path):
    cover = "STATE OF OHIO \nDivision of Mock Benefits \nFinancial Statements, Year Ended June 30, 2023"
    names = {
        "Police and Fire Retirement System": "900,100,000",
        "State Police Retirement System": "70,200,000",
    }
    statement = "Statement of Fiduciary Net Position\n  June 30, 2023\nTotal assets  {0}\nLiabilities  0\n"
    statement += "Net position restricted for pensions  {0}"
    pages = (_titled(name, statement.format(assets)) for name, assets in names.items())
    plans = read(tmp_path, "Table of Contents", *pages, cover=cover).plans
    assert {plan.name: plan.facts[0].text for plan in plans} == {
        f"State of Ohio: {name}": assets for name, assets in names.items()
    }


def _side_by_side(*heads):
    rows = {"Total pension liability": 900_400_100, "Plan fiduciary net position": 700_100_000}
    rows["Net pension liability"] = 200_300_100
    lines = (
        "  ".join((label, *(f"{amount // 100 * at:,}" for at in (100, 37, 11))))
        for label, amount in rows.items()
    )
    return "Net Pension Liability as of June 30, 2023\n  " + "  ".join(heads) + "\n" + "\n".join(lines)


def _liabilities(extraction):
    return {
        plan.name.rpartition(": ")[2]: accepted(extraction, at)["total_pension_liability", 2023]
        for at, plan in enumerate(extraction.plans)
    }


SYSTEM_COVER = "Mockland Retirement Systems\nAnnual Financial Report\nFor the Year Ended June 30, 2023"


def test_a_name_within_another_is_a_plan_of_its_own_if_its_figures_differ(tmp_path):
    names = "Consolidated Police Pension Fund", "Police Retirement System", "Judges Retirement Fund"
    note = f"It runs the {names[0]} (CPPF), the {names[1]} (PRS),\nand the {names[2]} (JRF)."
    extraction = read(tmp_path, note, _side_by_side("CPPF", "PRS", "JRF"), cover=SYSTEM_COVER)
    assert _liabilities(extraction) == dict(zip(names, (900_400_100, 333_148_037, 99_044_011), strict=True))


def test_a_group_with_its_own_assets_is_a_plan(tmp_path):
    name = "County Employees Retirement System"
    note = f"It runs the {name} (CERS) and the Judges Retirement Fund (JRF)."
    extraction = read(tmp_path, note, _side_by_side("CERS Non-Haz", "CERS Haz", "JRF"), cover=SYSTEM_COVER)
    assert _liabilities(extraction) == {
        f"{name}, Non-Haz": 900_400_100,
        f"{name}, Haz": 333_148_037,
        "Judges Retirement Fund": 99_044_011,
    }


def test_a_plan_that_holds_bonds_is_not_its_government(tmp_path):
    cover = "Annual Financial Report\nA Component Unit of the State of Mockland\nYear Ended June 30, 2023"
    holdings = (
        "Mockland Teachers' Retirement System\nIt holds general obligation bonds and other long-term debt,"
    )
    holdings += "\nwhose debt service is paid from a property tax."
    (plan,) = read(tmp_path, holdings, SUMMARY, cover=cover).plans
    assert plan.name == "Mockland Teachers' Retirement System"


def test_a_fund_beside_the_defined_benefit_plan_is_not_the_plans(tmp_path):
    statement = """Statement of Changes in Fiduciary Net Position
For the Year Ended June 30, 2023
  Defined Benefit  Stabilization  _
  Plan  Fund  Total
Deductions
Benefit payments  28,600,300  62,800  28,663,100
Administrative expenses  410,200  9,100  419,300
Total deductions  29,010,500  71,900  29,082,400"""
    assert accepted(read(tmp_path, SUMMARY, statement))["admin_expenses", 2023] == 410_200


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("SAFETY PLAN OF THE COUNTY OF MOCKDALE (ID: 123)", "County of Mockdale: {}, Safety Plan"),
        (
            "Miscellaneous Plan of the Mockford Water District",
            "Mockford Water District: {}, Miscellaneous Plan",
        ),
        ("Mockford, City of (4321)", "City of Mockford: {}"),
        ("Mockford Police Dept. (021)", "Mockford Police Dept.: {}"),
        ("Prepared for the Board (2023)", "{}"),
    ],
)
def test_one_employers_valuation_is_not_the_statewide_systems(tmp_path, line, name):
    system = "Ohio Valley Employers' Retirement System"
    (plan,) = read(
        tmp_path, SUMMARY, cover=f"{system}\n{line}\nActuarial Valuation as of June 30, 2023"
    ).plans
    assert plan.name == name.format(system)


def test_two_systems_under_one_name_are_two_plans(tmp_path):
    cover = (
        "Mockland School and Library Retirement Systems\nAnnual Financial Report\nYear Ended June 30, 2023"
    )
    names = "School Retirement System", "Library Retirement System", "Judges Retirement Fund"
    note = f"It runs the {names[0]} (SRS), the {names[1]} (LRS),\nand the {names[2]} (JRF)."
    extraction = read(tmp_path, note, _side_by_side("SRS", "LRS", "JRF"), cover=cover)
    assert _liabilities(extraction) == dict(zip(names, (900_400_100, 333_148_037, 99_044_011), strict=True))


def test_members_counted_at_one_of_several_dates_are_flagged(tmp_path):
    note = """Membership of the pension plan consisted of the following at June 30, 2022. Membership of the
savings plan is not shown, and was taken from the files as of June 30, 2023:
  Number
Retirees and beneficiaries  640
Terminated vested members  90
Active members  710
Total  1,440"""
    (plan,) = read(tmp_path, note).plans
    (actives,) = (fact for fact in plan.facts if fact.field == "active_members")
    assert any(flag.startswith("date_unsure") for flag in actives.flags)


def _two_columns(*heads):
    rows = {
        "Actuarial accrued liability": ("300,400,100", "200,100,300"),
        "Actuarial value of assets": ("250,100,000", "150,200,100"),
        "Unfunded accrued liability": ("50,300,100", "49,900,200"),
        "Market value of assets": ("241,300,700", "144,800,900"),
    }
    return "\n".join(("Results as of June 30, 2023", *heads, *("  ".join((k, *v)) for k, v in rows.items())))


def _sizes(extraction):
    return sorted(accepted(extraction, at)["accrued_liability", 2023] for at in range(len(extraction.plans)))


def test_a_group_named_like_its_system_is_a_plan_beside_another(tmp_path):
    cover = "Employees' Retirement System of the State of Mockland\nActuarial Valuation as of June 30, 2023"
    extraction = read(tmp_path, _two_columns("  State Employees  Teachers"), cover=cover)
    assert _sizes(extraction) == [200_100_300, 300_400_100]


def test_two_systems_may_each_have_a_first_plan(tmp_path):
    names = "The Judges Retirement System (JRS) and the Teachers Retirement System (TRS) are valued here."
    extraction = read(tmp_path, names, _two_columns("  JRS  TRS", "  Plan 1  Plan 1"))
    assert _sizes(extraction) == [200_100_300, 300_400_100]


def test_a_method_in_the_first_column_of_a_list_is_that_columns_plans(tmp_path):
    methods = "Actuarial Methods\n  Police Plan  Fire Plan\nActuarial cost method  Entry age  Aggregate"
    extraction = read(tmp_path, _two_columns("  Police Plan  Fire Plan"), methods)
    found = {plan.name[-9:]: accepted(extraction, at) for at, plan in enumerate(extraction.plans)}
    assert (found["lice Plan"]["cost_method", 2023], found["Fire Plan"]["cost_method", 2023]) == (
        "entry_age",
        "aggregate",
    )


@pytest.mark.parametrize("named", [True, False])
def test_an_undated_prior_valuation_is_accepted_only_if_the_report_dates_it(tmp_path, named):
    page = SUMMARY.replace("June 30, 2023  June 30, 2022", "Current Valuation  Prior Valuation")
    extraction = read(tmp_path, page, "The last valuation was as of June 30, 2022." * named or "Notes")
    prior = facts(extraction)["accrued_liability", 2022]
    assert (prior.value, prior.status) == (480_200_300, "accepted" if named else "flagged")


def test_a_column_that_adds_up_with_named_groups_is_a_plan_however_it_is_headed(tmp_path):
    page = "Results as of June 30, 2023\n  Harbor Crew  Police  Fire  Total\n"
    page += "Market value of assets  $301,110,250  $61,000,000  $30,200,200  $392,310,450\n"
    page += "Actuarial accrued liability  385,100,000  80,100,000  35,200,100  500,400,100"
    extraction = read(tmp_path, page)
    found = {plan.name.split(": ")[-1]: facts(extraction, at) for at, plan in enumerate(extraction.plans)}
    assert found["Harbor Crew"]["accrued_liability", 2023].value == 385_100_000


def test_the_course_of_assets_under_last_years_heading_ends_on_a_january_valuation_date(tmp_path):
    cover = "City of Mockford Employees' Retirement System\nActuarial Valuation as of January 1, 2023"
    page = "Development of Assets\n  2022\nBeginning of year market value  71,482,907\n"
    page += "Employer contributions  5,292,581\nBenefit payments  (8,542,578)\n"
    page += "End of year market value  75,626,659"
    found = facts(read(tmp_path, page, cover=cover))
    assert [found["market_assets", year].value for year in (2021, 2022)] == [71_482_907, 75_626_659]


def test_one_balance_at_two_dates_is_doubted(tmp_path):
    rows = "Cash  1,000,100\nInvestments  394,000,023\nMarket value of assets  $395,000,123"
    pages = (f"Assets as of June 30, {year}\n{rows}" for year in (2023, 2023, 2022))
    found = facts(read(tmp_path, SUMMARY, *pages))
    assert not found["market_assets", 2023].flags
    assert found["market_assets", 2022].flags[0].startswith("date_unsure: page 3 prints the same figure")


@pytest.mark.parametrize(
    "lines",
    [
        [
            (60, 700, "ASSUMED INVESTMENT"),
            (250, 700, "6.9% annually, net of"),
            (60, 689, "RETURN:"),
            (250, 689, "fees"),
        ],
        [
            (250, 700, "6.9% per annum, net of the fees of managers, as"),
            (60, 689, "Investment Return"),
            (250, 689, "set in 2016."),
        ],
    ],
)
def test_a_listed_rate_need_not_start_on_the_line_of_its_label(tmp_path, lines):
    def page(canvas):
        canvas.setFont("Helvetica", 9)
        for line in [
            (60, 740, "Actuarial Methods and Assumptions"),
            (60, 725, "Inflation is assumed to be 2.5%."),
            *lines,
        ]:
            canvas.drawString(*line)

    assert facts(read(tmp_path, SUMMARY, page))["discount_rate", 2023].value == 0.069


def test_groups_under_one_plans_title_are_its_parts_and_a_systems_total_is_no_plans(tmp_path):
    rows = "Market value of assets  {}\nActuarial value of assets  {}\nActuarial accrued liability  {}"
    teachers = "Teachers' Combined System\n  State  Municipal  Total\n" + rows.format(
        "$200,100,100  $90,200,100  $290,300,200",
        "210,000,000  91,000,000  301,000,000",
        "280,100,000  100,200,300  380,300,300",
    )
    judges = "Judges' Retirement Fund\n  June 30, 2023\n" + rows.format(
        "$30,200,200", "31,100,300", "35,200,100"
    )
    extraction = read(tmp_path, teachers, judges)
    assert {
        plan.name.split(": ")[-1]: facts(extraction, at)["accrued_liability", 2023].value
        for at, plan in enumerate(extraction.plans)
    } == {"Teachers' Combined System": 380_300_300, "Judges' Retirement Fund": 35_200_100}


def test_a_scale_that_is_too_large_for_the_members_puts_every_year_in_doubt(tmp_path):
    page = "Schedule of Funding Progress (in thousands)\n"
    page += "Valuation Date  Valuation Assets  Accrued Liability  Unfunded\n"
    page += "June 30, 2021  50,100,100  70,300,200  20,200,100\n"
    page += "June 30, 2022  56,764,208  75,118,381  18,354,173\n"
    page += "June 30, 2023  60,726,591  78,871,645  18,145,054"
    members = "Membership\n  June 30, 2023\nActive members  110\nRetirees and beneficiaries  90\nTotal  200"
    assert facts(read(tmp_path, page, members))["accrued_liability", 2021].flags[0].startswith("implausible")


def test_the_groups_of_the_plan_on_the_cover_are_plans_with_their_own_books(tmp_path):
    cover = "Mockford Employees Retirement System (MERS)\nAnnual Financial Report\nYear Ended June 30, 2023"
    rows = "\n  2023  2022\nTotal pension liability  {0},400,100  {0},200,300\n"
    rows += "Plan fiduciary net position  {1},100,000  {1},100,200\n"
    rows += "Net pension liability  {2},300,100  {2},100,100"
    large = "Schedule of Net Pension Liability - MERS Non-Hazardous" + rows.format(500, 400, 100)
    small = "Schedule of Net Pension Liability - MERS Hazardous" + rows.format(90, 60, 30)
    extraction = read(tmp_path, large, small, cover=cover)
    found = {
        plan.name.rpartition(": ")[2]: facts(extraction, at)["total_pension_liability", 2023].value
        for at, plan in enumerate(extraction.plans)
    }
    assert found == {"Non-Hazardous": 500_400_100, "Hazardous": 90_400_100}


def test_a_table_beside_a_paragraph(tmp_path):
    text = (
        "The cost of the plan has three parts, and each is",
        "set as a share of the pay of all active members, so",
        "that it stays level from one year to the next as long",
        "as all of the assumptions are met over the years.",
    )
    rows = (
        ("Development of Cost as of June 30, 2023", ""),
        ("Total Normal Cost", "$11,031,245"),
        ("Expected Member Contributions", "5,422,663"),
        ("Employer Normal Cost", "5,608,582"),
    )

    def page(canvas):
        canvas.setFont("Helvetica", 9)
        for at, (said, (label, amount)) in enumerate(zip(text, rows, strict=True)):
            canvas.drawString(50, 700 - 12 * at, said)
            canvas.drawString(320, 700 - 12 * at, label)
            canvas.drawRightString(560, 700 - 12 * at, amount)

    found = accepted(read(tmp_path, SUMMARY, page))
    assert (found["total_normal_cost", 2023], found["employer_normal_cost", 2023]) == (11_031_245, 5_608_582)


def test_a_sum_shows_that_a_combined_plan_is_one_of_the_systems(tmp_path):
    page = """
Net Pension Liability as of June 30, 2023
  All Plans  Legacy Pension Plan  Combined Plan
Total pension liability  $535,600,200  $500,400,100  $35,200,100
Plan fiduciary net position  430,200,300  400,100,000  30,100,300
Net pension liability  105,399,900  100,300,100  5,099,800
"""
    cover = "Mockford Retirement System\nAnnual Financial Report\nYear Ended June 30, 2023"
    extraction = read(tmp_path, page, cover=cover)
    assert {
        plan.name: accepted(extraction, at)["total_pension_liability", 2023]
        for at, plan in enumerate(extraction.plans)
    } == {
        "Mockford Retirement System: Legacy Pension Plan": 500_400_100,
        "Mockford Retirement System: Combined Plan": 35_200_100,
    }


def test_a_title_names_its_group_in_brackets(tmp_path):
    rows = (
        "\n  June 30, 2023\nActuarial accrued liability  {0},400,100\nMarket value of assets  {1},300,200\n"
    )
    rows += "Actuarial value of assets  {1},100,000\nUnfunded accrued liability  {2},300,100"
    pages = (
        "Executive Summary (Police Officers)" + rows.format(90, 60, 30),
        "Executive Summary (Teachers)" + rows.format(500, 400, 100),
    )
    extraction = read(tmp_path, *pages)
    found = {
        plan.name.rpartition(": ")[2]: accepted(extraction, at)["accrued_liability", 2023]
        for at, plan in enumerate(extraction.plans)
    }
    assert found == {"Police Officers": 90_400_100, "Teachers": 500_400_100}
