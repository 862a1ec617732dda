"""The layouts of a solvency test."""

import pytest

from tests.extractors.pages import SUMMARY, accepted, facts, read

PARTS = ("solvency_member_contributions", "solvency_retirees", "solvency_active_employer")
HEADINGS = "Date  Member Contributions  Retirees  Employer Financed  Valuation Assets"
ROWS = """
6/30/2022  $70,000,100  $250,100,100  $160,100,100  $390,100,200
6/30/2023  75,100,000  260,200,000  165,100,100  400,100,000
"""
RIGHT = {2023: (75_100_000, 260_200_000, 165_100_100), 2022: (70_000_100, 250_100_100, 160_100_100)}
TRANSPOSED = """
{title}
  2023  2022
Active member contributions  $75,100,000  $70,000,100
Retirees and beneficiaries  260,200,000  250,100,100
Active members (employer-financed)  165,100,100  160,100,100
Actuarial value of assets  400,100,000  390,100,200
Portion covered
Active member contributions  100.00%  100.00%
Retirees and beneficiaries  100.00%  100.00%
Active members (employer-financed)  39.25%  43.72%
"""
LAYOUTS = {
    "a_row_to_a_date": [f"Solvency Test\n{HEADINGS}{ROWS}"],
    "transposed": [TRANSPOSED.format(title="Funded Liability by Type")],
    "transposed_under_a_day_yet_to_come": [TRANSPOSED.format(title="Liability by Type as of December 31")],
    "transposed_and_known_by_its_coverage": [TRANSPOSED.format(title="Table 9")],
    "continued_overleaf": [f"Solvency Test\n{HEADINGS}\n{ROWS.splitlines()[1]}", ROWS.splitlines()[2]],
    "continued_overleaf_under_numbers": [
        f"Solvency Test\n{HEADINGS}\n{ROWS.splitlines()[1]}",
        f"  (1)  (2)  (3)  (4)\n{ROWS.splitlines()[2]}",
    ],
    "continued_overleaf_above_prose": [
        f"Solvency Test\n{HEADINGS}\n{ROWS.splitlines()[1]}",
        ROWS.splitlines()[2] + "\n" + "\nThe trustees review these results with their staff every year." * 9,
    ],
    "headed_only_by_numbers": [
        """
Short Condition Test
Date  (1)  (2)  (3)  Assets  (3)
6/30/2022  $70,000,100  $250,100,100  $160,100,100  $390,100,200  43.7%
6/30/2023  75,100,000  260,200,000  165,100,100  400,100,000  39.2%
"""
    ],
}


def parts(values, year):
    return tuple(values.get((part, year)) for part in PARTS)


@pytest.mark.parametrize("name", LAYOUTS)
def test_the_parts_are_accepted_for_both_years(tmp_path, name):
    values = accepted(read(tmp_path, SUMMARY, *LAYOUTS[name]))
    assert {year: parts(values, year) for year in RIGHT} == RIGHT


def test_members_who_contribute_nothing_have_a_part_of_nil(tmp_path):
    page = f"""
Solvency Test
{HEADINGS}
6/30/2022  0  250,100,100  230,100,200  390,100,200
6/30/2023  0  260,200,000  240,200,100  400,100,000
"""
    assert parts(accepted(read(tmp_path, SUMMARY, page)), 2023) == (0, 260_200_000, 240_200_100)


def test_the_actives_whole_liability_is_not_the_employers_part(tmp_path):
    page = """
Solvency Test
Date  Retirees  Vested  Active  Assets  (3)
6/30/2022  250,100,100  20,000,100  210,100,100  390,100,200  57.1%
6/30/2023  260,200,000  21,100,000  219,100,100  400,100,000  54.2%
"""
    values = {slot: figure.value for slot, figure in facts(read(tmp_path, SUMMARY, page)).items()}
    assert parts(values, 2023) == (None, 260_200_000, None)


@pytest.mark.parametrize("nil", ["0", "-"])
def test_a_plan_with_nobody_at_work_keeps_its_other_parts(tmp_path, nil):
    row = f"6/30/2023  75,100,000  425,300,100  {nil}  400,100,000"
    headings = HEADINGS.replace("Employer Financed", "ER Financed")
    values = accepted(read(tmp_path, SUMMARY, f"Solvency Test\n{headings}\n{row}"))
    assert parts(values, 2023) == (75_100_000, 425_300_100, 0)
