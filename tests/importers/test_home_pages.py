import json

from sqlmodel import select

from db.tables.plans import Plan
from tests.importers.samples import load

ADDRESSES = {
    108: "https://old.example.org/members/handbook.pdf",  # a plan of the registry
    9001: "http://www.Mockford.example/hr/guide.pdf?v=2",
    9002: "https://publicplansdata.org/reports/ZZ_FABLEBURG_AV_2020_9002.pdf",
    9003: "N/A",
    9004: "pension.sampleton.example/benefits",
}
NAMES = ("Texas Teachers", "Mockford Teachers", "Fableburg Police", "Exampleton Fire", "Sampleton Transit")
TABLE = "ppd_id,PlanName,StateAbbrev,fy,ActLiabilities_GASB,BenefitsWebsite\n" + "".join(
    f"{number},{name},TX,2020,1000,{address}\n"
    for name, (number, address) in zip(NAMES, ADDRESSES.items(), strict=True)
)
HOME_PAGES = {
    108: "https://trs.texas.gov",
    9001: "http://www.mockford.example/",
    9002: None,
    9003: None,
    9004: "https://pension.sampleton.example/",
}


def home_pages(cli):
    plans = map(json.loads, cli("plans", "list", "--json").out.splitlines())
    return {plan["ppd_id"]: plan["website"] for plan in plans if plan["ppd_id"] in ADDRESSES}


def test_an_import_fills_in_home_pages_and_replaces_none(cli, tmp_path):
    cli("plans", "add", "Sampleton Transit", "--state", "TX", "--website", "https://own.example/reports")
    assert load(cli, tmp_path, "ppd", TABLE).status == 0
    assert home_pages(cli) == HOME_PAGES | {9004: "https://own.example/reports"}


def test_overwritten_home_pages_come_back_once_and_a_user_s_stays(cli, tmp_path, each_database):
    load(cli, tmp_path, "ppd", TABLE)
    with each_database.database.write() as session:  # as format 1 left them
        for plan in session.exec(select(Plan)):
            given = ADDRESSES | {9003: "https://own.example/"}
            plan.website, plan.imported_website = given.get(plan.ppd_id, plan.website), None
    assert home_pages(cli) == HOME_PAGES | {9003: "https://own.example/"}

    cli("plans", "add", "Mockford Teachers", "--state", "TX", "--website", ADDRESSES[9001])
    assert home_pages(cli)[9001] == ADDRESSES[9001]
