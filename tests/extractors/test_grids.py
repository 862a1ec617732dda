import pytest

from tests.extractors.pages import SUMMARY, read

ACTIVES = """
Active Members by Age and Years of Service
Age  0-4  5-9  10 & Over  Total
Under 30  200  _  _  200
  $40,000  _  _  $40,000
30-39  100  200  _  300
  50,000  56,000  _  54,000
40-49  50  100  150  300
  50,000  62,000  70,000  64,000
50-59  _  50  100  150
  _  60,000  75,000  70,000
60-69  _  _  50  50
  _  _  80,000  80,000
Total  350  350  300  1,000
  44,286  58,286  73,333  57,900
"""
RETIREES = """
Retirees and Beneficiaries by Age
Age  Number  Annual Benefits
Under 60  50  $1,000,000
60-64  150  4,500,000
65-69  200  5,000,000
70-79  150  3,000,000
80 and over  50  500,000
Total  600  $14,000,000
"""


def test_both_grids_are_read_with_their_amounts(tmp_path):
    actives, retirees = read(tmp_path, SUMMARY, ACTIVES, RETIREES).plans[0].grids
    assert (actives.status, actives.page, retirees.status, retirees.page) == ("accepted", 3, "accepted", 4)
    cells = {
        (c.age_from, c.age_to, c.service_from, c.service_to): (c.count, c.average_amount)
        for c in actives.cells
    }
    assert len(cells) == 9
    assert (cells[None, 29, 0, 4], cells[40, 49, 10, None]) == ((200, 40_000), (150, 70_000))
    assert [(c.age_from, c.average_amount) for c in retirees.cells[-2:]] == [(70, 20_000), (80, 10_000)]


@pytest.mark.parametrize(
    ("page", "flag"),
    [
        (ACTIVES.replace("40-49  50", "40-49  60"), "does_not_add_up"),
        (RETIREES.replace("Total  600", "Total  550").replace("60-64  150", "60-64  100"), "part_of_plan"),
    ],
)
def test_a_grid_is_held_against_its_totals_and_the_plan(tmp_path, page, flag):
    (grid,) = read(tmp_path, SUMMARY, page).plans[0].grids
    assert (grid.status, [one.partition(":")[0] for one in grid.flags]) == ("flagged", [flag])


def _ruled(canvas):
    """Two figures of one row touch, and only the rule parts them."""
    rows = ["Age 0-4 5-9 10-14 Total", "25-39 200 100 10 310", "40-44 100 100 20 220", "45-49 100 100 30 230"]
    rows += ["50-64 100 100 40 240", "Total 500 400 100 1,000"]
    canvas.setFont("Helvetica", 9)
    canvas.drawString(100, 730, "Active Members by Age and Years of Service")
    canvas.grid([100, 160, 220, 280, 340, 400], [712 - 16 * line for line in range(7)])
    for line, row in enumerate(rows):
        for column, text in enumerate(row.split()):
            if (line, column) == (2, 2):
                canvas.drawString(220.3, 700 - 16 * line, text)
            else:
                canvas.drawRightString(159.7 + 60 * column, 700 - 16 * line, text)


def test_a_ruled_grid_whose_figures_touch_is_read_again_at_its_lines(tmp_path):
    (grid,) = read(tmp_path, SUMMARY, _ruled).plans[0].grids
    assert (grid.status, sum(cell.count for cell in grid.cells)) == ("accepted", 1000)
