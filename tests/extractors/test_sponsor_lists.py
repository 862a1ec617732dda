"""Lists of assumptions and provisions in a government's notes, with a column for each plan."""

import pytest

from tests.extractors.test_sponsor_notes import BOTH, SCHEDULES, stated, values
from tests.extractors.test_sponsors import (
    FIRE,
    JUNE,
    NOTE,
    POLICE,
    changes,
    described,
    liabilities,
    measured,
    report,
)
from tests.extractors.typesetting import typeset

LEAD = (
    "Pension Plans\nThe total pension liability of each plan rests on the assumptions that are listed here:\n"
)


def progress(size):
    years = (
        f"6/30/{year} | {size * year:,} | {size * year * 2:,} | {size * year:,}" for year in (2022, 2023)
    )
    return "\n".join((*years, ""))


HEADS = "Valuation Date | Value of Assets | Accrued Liability | Unfunded AAL\n"


def listed(tmp_path, rows):
    return report(tmp_path, BOTH, *SCHEDULES, typeset(f"{LEAD} | Police | Firefighters\n{rows}"))


def test_a_label_ends_on_the_line_under_its_values(tmp_path):
    rows = "Funding | Entry age | Aggregate\nmethod\nActuarial\nassumptions:\n"
    extraction = listed(tmp_path, rows + "Investment rate of | 8.0% | 7.75%\nreturn")
    assert values(extraction, "discount_rate") == {POLICE: [0.08], FIRE: [0.0775]}
    assert values(extraction, "cost_method") == {POLICE: ["entry_age"], FIRE: ["aggregate"]}


def test_members_rates_under_a_wrapped_heading(tmp_path):
    rows = "Vesting | Ten years | Six years\nContribution\nrates:\n  City | 26.95% | 28.62%\n"
    extraction = listed(tmp_path, rows + "  Plan members | 8.0% | 9.5%")
    assert values(extraction, "member_contribution_rate") == {POLICE: [0.08], FIRE: [0.095]}


def test_a_discount_rate_beside_the_return_is_gasbs(tmp_path):
    rows = (
        "Discount rate | 7.65% | 6.10%\nInflation | 2.75% | 2.75%\nInvestment rate of return | 7.50% | 7.25%"
    )
    extraction = listed(tmp_path, rows)
    assert values(extraction, "discount_rate") == {POLICE: [0.075], FIRE: [0.0725]}
    assert values(extraction, "gasb_discount_rate") == {POLICE: [0.0765], FIRE: [0.061]}


def test_one_tiers_rate_is_not_accepted_as_its_plans(tmp_path):
    page = LEAD + " | Police | > | Firefighters | >\nHired | Earlier | Later | Earlier | Later\n"
    page += "Required employee contribution rates | 8.000% | 6.250% | 9.000% | 11.500%"
    extraction = report(tmp_path, BOTH, *SCHEDULES, typeset(page))
    assert all(values(extraction, "member_contribution_rate").values())
    assert stated(extraction, "member_contribution_rate") == {}


def test_the_end_of_a_listed_value_does_not_name_the_next_sentences_plan(tmp_path):
    page = f"{POLICE}\nThe police plan's liability rests on the assumptions that are listed here:\n"
    page += "Mortality | As for the Mockford\n | Firefighters' Plan\n"
    page += "The discount rate used to measure the total pension liability was 6.50% for the year."
    extraction = report(tmp_path, BOTH, *SCHEDULES, typeset(page))
    assert values(extraction, "gasb_discount_rate")[POLICE] == [0.065]


def test_health_plans_at_the_foot_of_a_schedule_of_funding_progress(tmp_path):
    page = f"Required Supplementary Information\nPension Plans\nSchedule of Funding Progress\n{HEADS}"
    page += f"Police Plan\n{progress(8_103)}Firefighters' Plan\n{progress(14_211)}"
    page += f"Retirees - OPEB\n{progress(3_007)}"
    extraction = report(tmp_path, BOTH, *SCHEDULES, typeset(page))
    assert values(extraction, "accrued_liability") == {
        POLICE: [32_784_738, 32_768_532],
        FIRE: [57_497_706, 57_469_284],
    }


def test_agent_plans_that_are_each_affiliated_with_one_association(tmp_path):
    names = ("Old Hire Fire Pension Fund", "Old Hire Police Pension Fund")
    kind = "The City contributes to an agent multiple-employer pension plan, affiliated with the SPA.\n"
    opening = NOTE + described("Statewide Pension Association (SPA)", "an agent multiple-employer system")
    notes = [
        f"{name}\n{kind}{measured('June 30, 2023')}{changes(size)}"
        for name, size in zip(names, (7_219, 3_121), strict=True)
    ]
    found = liabilities(report(tmp_path, opening, *notes))
    assert {name.rpartition(", ")[2]: value for name, (_, value) in found.items()} == dict(
        zip(names, (7_796_520, 3_370_680), strict=True)
    )


def test_a_label_centred_beside_values_of_two_lines(tmp_path):
    def page(canvas):
        canvas.setFont("Helvetica", 9)
        canvas.drawString(50, 720, "Pension Plans")
        canvas.drawString(50, 700, LEAD.split("\n")[1])
        for x, cells in (
            (260, ("Police", "Projected", "unit credit")),
            (400, ("Firefighters", "Entry age", "normal")),
        ):
            for y, cell in zip((670, 650, 640), cells, strict=True):
                canvas.drawString(x, y, cell)
        canvas.drawString(50, 645, "Actuarial cost method")

    extraction = report(tmp_path, BOTH, *SCHEDULES, page)
    assert values(extraction, "cost_method") == {POLICE: ["projected_unit_credit"], FIRE: ["entry_age"]}


def test_state_and_local_blocks_with_their_total_are_one_plan(tmp_path):
    page = f"Required Supplementary Information\nSchedule of Funding Progress\n^{POLICE}\n{HEADS}"
    page += f"State\n{progress(8_103)}Local\n{progress(14_211)}Total\n{progress(22_314)}"
    extraction = report(tmp_path, NOTE + described(POLICE), typeset(page))
    assert values(extraction, "accrued_liability") == {POLICE: [90_282_444, 90_237_816]}


def test_a_separation_allowance_is_a_pension_plan(tmp_path):
    name = "Law Enforcement Officers' Special Separation Allowance"
    page = f"Required Supplementary Information\n{name}\nSchedule of Funding Progress\n{HEADS}{progress(603)}"
    note = NOTE + described(POLICE) + measured("June 30, 2023") + described(name)
    found = values(report(tmp_path, note, SCHEDULES[0], typeset(page)), "accrued_liability")
    assert [own for plan, own in found.items() if name in plan] == [[2_439_738, 2_438_532]]


def test_a_method_stated_for_an_earlier_valuation_is_flagged_for_the_latest(tmp_path):
    note = NOTE + described(POLICE) + measured("June 30, 2023")
    note += "The total pension liability was determined by an actuarial valuation as of December 31, 2022."
    funding = f"{POLICE}\nMethods and assumptions used to determine contribution rates:\n"
    funding += "Valuation date: December 31, 2021\nActuarial cost method: Aggregate"
    (plan,) = report(tmp_path, note, SCHEDULES[0], funding).plans
    methods = {one.date.year: (one.value, one.status) for one in plan.facts if one.field == "cost_method"}
    assert methods == {2021: ("aggregate", "accepted"), 2022: ("aggregate", "flagged")}


@pytest.mark.parametrize(
    "rows", ["Investment Rate of | 8.0% | 7.75%\nReturn", "Investment Rate of\nReturn | 8.0% | 7.75%"]
)
def test_a_label_in_capitals_wraps_after_a_small_word(tmp_path, rows):
    extraction = listed(tmp_path, f"Inflation | 2.75% | 2.50%\n{rows}")
    assert values(extraction, "discount_rate") == {POLICE: [0.08], FIRE: [0.0775]}


def test_centred_headings_over_rates_at_the_right_of_wide_cells(tmp_path):
    def page(canvas):
        canvas.setFont("Helvetica", 9)
        for at, line in enumerate(LEAD.splitlines()):
            canvas.drawString(55, 730 - 14 * at, line)
        canvas.drawCentredString(345, 690, "Police")
        canvas.drawCentredString(490, 690, "Firefighters")
        rows = (
            ("Salary increases", "3.0% - 8.5%", "2.75% - 5.0%"),
            ("Investment rate of return", "7.30%", "7.40%"),
        )
        for y, (label, police, fire) in zip((676, 662), rows, strict=True):
            canvas.drawString(55, y, label)
            canvas.drawRightString(417, y, police)
            canvas.drawRightString(556, y, fire)

    extraction = report(tmp_path, BOTH, *SCHEDULES, page)
    assert values(extraction, "discount_rate") == {POLICE: [0.073], FIRE: [0.074]}


def test_a_rate_denied_to_a_plan_is_not_accepted_from_a_heading_over_all(tmp_path):
    page = (
        "Pension Plans\nThe discount rate used to measure the total pension liability was 7.0% for all but "
    )
    page += f"the {FIRE}.\nSensitivity of the net pension liability\n"
    page += " | 1% Decrease (6.0%) | Current (7.0%) | 1% Increase (8.0%)\n"
    page += f"{POLICE} | 12,100,200 | 8,796,760 | 5,300,100\n{FIRE} | 20,400,100 | 14,812,840 | 9,100,300"
    extraction = report(tmp_path, BOTH, *SCHEDULES, typeset(page))
    assert stated(extraction, "gasb_discount_rate") == {POLICE: {(JUNE, 0.07)}}
