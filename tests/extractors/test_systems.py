"""A system's own report on several plans, which it names in more ways than one."""

from tests.extractors.pages import accepted, read
from tests.extractors.test_sponsors import changes
from tests.extractors.typesetting import typeset

COVER = "Mockford Public Employees Retirement Systems\nAnnual Financial Report\nYear Ended June 30, 2023"


def by_plan(extraction, field, year=2023):
    return {
        plan.name.rpartition(": ")[2]: accepted(extraction, at).get((field, year))
        for at, plan in enumerate(extraction.plans)
    }


def test_schedules_named_for_their_employers_under_a_header_that_lists_every_plan(tmp_path):
    header = "TEACHERS', JUDGES', AND POLICE RETIREMENT PLANS\n"
    title = "SCHEDULE OF CHANGES IN THE {} EMPLOYERS' NET PENSION LIABILITY\n"
    sizes = {"TEACHERS": 452_903, "JUDGES": 11_417, "POLICE": 31_729}
    pages = [header + title.format(name) + changes(size).partition("\n")[2] for name, size in sizes.items()]
    extraction = read(tmp_path, *pages, cover=COVER)
    assert by_plan(extraction, "total_pension_liability") == {
        name.title(): 1080 * size for name, size in sizes.items()
    }


def test_initials_that_are_never_spelled_out(tmp_path):
    pages = changes(452_903, "Teachers Retirement Fund"), changes(11_417, "Judicial Retirement Fund")
    progress = (
        "Schedule of Funding Progress\nValuation Date | Value of Assets | Accrued Liability | Unfunded AAL\n"
    )
    progress += "TRF\n  6/30/2022 | 390,100,200 | 480,200,300 | 90,100,100\n"
    progress += "  6/30/2023 | 400,100,000 | 500,400,100 | 100,300,100\n"
    progress += "JRF\n  6/30/2022 | 9,100,200 | 11,200,300 | 2,100,100\n"
    progress += "  6/30/2023 | 9,300,000 | 12,400,100 | 3,100,100"
    extraction = read(tmp_path, *pages, typeset(progress), cover=COVER)
    assert by_plan(extraction, "accrued_liability") == {
        "Teachers Retirement Fund": 500_400_100,
        "Judicial Retirement Fund": 12_400_100,
    }


def test_a_plan_of_custodial_officers_is_no_custodial_fund(tmp_path):
    names = "Teachers Retirement Fund", "Custodial Officer Retirement Fund"
    extraction = read(tmp_path, changes(452_903, names[0]), changes(31_729, names[1]), cover=COVER)
    assert by_plan(extraction, "total_pension_liability") == {names[0]: 489_135_240, names[1]: 34_267_320}


def test_one_noun_serves_a_list_of_names(tmp_path):
    sizes = {"State": 452_903, "School": 611_417, "Municipal": 131_729, "Judicial": 11_213}
    pages = [changes(size, f"{name} Division") for name, size in sizes.items()]
    rate = "The discount rate used to measure the total pension liability was 7.50 percent\n"
    rate += "for the State, School and Municipal Divisions."
    found = by_plan(read(tmp_path, rate, *pages, cover=COVER), "gasb_discount_rate")
    assert list(found.values()) == [0.075, 0.075, 0.075, None]


def test_initials_that_add_up_with_a_named_plan_are_a_plan(tmp_path):
    page = "Statements of Fiduciary Net Position as of June 30, 2023\n  PERS-DBRP  Judicial Plan  Total\n"
    page += "Investments  $401,100,000  $30,200,300  $431,300,300\n"
    page += "Total liabilities  1,000,000  100,000  1,100,000\n"
    page += "Net position restricted for pensions  $400,100,000  $30,100,300  $430,200,300"
    pages = changes(500_125, "PERS-DBRP"), changes(37_417, "Judicial Plan")
    assert by_plan(read(tmp_path, page, *pages, cover=COVER), "total_pension_liability") == {
        "PERS-DBRP": 540_135_000,
        "Judicial Plan": 40_410_360,
    }
