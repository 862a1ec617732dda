"""Rows that lack a label, share one, or are not rows at all."""

import pytest

from extractors.pdf.words import Word
from extractors.tables.lines import read_line
from tests.extractors.pages import draw
from tests.extractors.test_tables import SCHEDULE, cells, place

ROLL_FORWARD = """
  2023  2022
Service cost  1,020  990
Interest  33,100  32,048
Other  21  19
Benefit payments  (24,007)  (23,109)
Net change  134  148
Ending liability  500,295  483,102
Ratio  81.9%  80.9%
"""
EARLIER = ["  960  930", "  31,009  30,102", "  17  15", "  (22,051)  (21,003)", "  135  144"]
EARLIER += ["  468,703  451,200", "  78.1%  77.0%"]


def test_rows_level_with_the_wrong_labels_take_the_right_ones(tmp_path):
    facing = "\n".join(["  2021  2020", *EARLIER[:-1], "", EARLIER[-1]])
    found = cells(tmp_path, f"Schedule{ROLL_FORWARD}", facing)
    assert [place(found[number]) for number in (960, 451_200)] == [
        ("Service cost", "2021"),
        ("Ending liability", "2020"),
    ]


def test_rows_that_resemble_their_neighbours_more_take_no_labels(tmp_path):
    found = cells(tmp_path, ROLL_FORWARD, "\n".join(["  2021  2020", *EARLIER[1:-1]]))
    assert found[31_009].row.label == ""


def test_columns_overleaf_may_be_narrower(tmp_path):
    def overleaf(canvas):
        canvas.setFont("Helvetica", 9)
        for at, row in enumerate([("Refunds", "410", "400", "390"), ("Payroll", "9,410", "9,120", "8,870")]):
            for x, text in zip((100, 300, 350, 400), row, strict=True):
                canvas.drawRightString(x, 700 - 15 * at, text)

    first = "  2023  2022  2021\nService cost  1,020  990  960\nInterest  3,310  3,204  3,100"
    assert place(cells(tmp_path, first, overleaf)[9_120]) == ("Payroll", "2022")


def test_a_name_beside_the_first_date_holds_for_its_group(tmp_path):
    page = "Plan  Date  Assets  Liability\nPolice  6/30/2022  4,100  5,100\n  6/30/2023  4,200  5,200"
    found = cells(tmp_path, f"{page}\nFire  6/30/2022  2,100  3,100\n  6/30/2023  2,200  3,200")
    assert [(found[number].row.label, *found[number].row.parents) for number in (5_200, 3_100, 3_200)] == [
        ("6/30/2023", "Police"),
        ("6/30/2022", "Fire"),
        ("6/30/2023", "Fire"),
    ]


def test_a_total_without_a_label_is_no_part_of_the_last_row(tmp_path):
    assert cells(tmp_path, "Retired members  270\nActive members  70\n  340")[340].row.parents == ()


def test_a_row_may_have_figures_beside_both_lines_of_its_label(tmp_path):
    def page(canvas):
        draw(canvas, "  Liability  Assets  Net\nInterest  3,310  -  3,310\nGains from  240  _  240")
        canvas.drawString(66, 659, "experience")
        canvas.drawRightString(460, 659, "-")

    row = cells(tmp_path, page)[240].row
    assert (row.label, [cell.number for cell in row.cells]) == ("Gains from experience", [240, 0, 240])


def test_a_label_in_title_case_wraps_without_an_indent(tmp_path):
    page = "Interest  3,310\nGap Between Expected and Actual\nExperience  240\nRefunds  (90)"
    found = cells(tmp_path, page)
    assert (found[240].row.label, found[90].row.parents) == ("Gap Between Expected and Actual Experience", ())


def test_a_page_number_within_wide_margins_is_no_cell(tmp_path):
    def page(canvas):
        draw(canvas, SCHEDULE)
        canvas.drawCentredString(306, 85, "17")

    assert 17 not in cells(tmp_path, page)


TERMS = """
  Police  Fire
Valuation date  July 1, 2023  July 1, 2022
Actuarial cost method  Entry age  Aggregate
Amortization method  Level percent of  Level dollar,
  pay, closed  open
Remaining
amortization
period  21 years  15 years
Assumptions
Investment return  7.25%  6.75%
"""
HEADINGS = {
    "rows_of_words": (TERMS, 6.75, "Fire July 1, 2022"),
    "one_row_of_words": (
        "  Police  Fire\nRaises  5% per year  4% per year\nInflation  2.5%  2.4%",
        2.4,
        "Fire",
    ),
    "tall_stub": (
        "Hiring  Member  Employer\nGroup  Rate  Rate\nTier One  7.5%  12.5%",
        12.5,
        "Employer Rate",
    ),
    "one_percent": (
        "As of  1%  Current  1%\nJune 30  Decrease  Rate  Increase\n2023  7,100  3,500  620",
        7_100,
        "1% Decrease",
    ),
}


@pytest.mark.parametrize("name", HEADINGS)
def test_headings_are_told_from_rows(tmp_path, name):
    page, number, heading = HEADINGS[name]
    assert cells(tmp_path, page)[number].column.heading == heading


def test_a_centred_title_is_no_heading_of_the_date_under_it(tmp_path):
    def page(canvas):
        draw(canvas, "Date  2023  2022  2021  2020\nRetirees  7,240  6,930  6,420  6,140")
        canvas.drawCentredString(306, 714, "Short Condition Test")

    cell = cells(tmp_path, page)[7_240]
    assert (cell.table.titles, cell.column.heading, cell.column.above) == (
        ("Short Condition Test",),
        "2023",
        [],
    )


def test_a_few_lines_of_justified_columns_are_prose(tmp_path):
    left = ["The actuary values the plan each year to set", "its rates, as of June 30, and the"]
    left += ["latest results are shown here with those for"]
    right = ["earlier years, which were made under rules", "that the board has since changed in several"]

    def page(canvas):
        draw(canvas, "\n".join(SCHEDULE.splitlines()[2:]))
        for x, lines in ((60, left), (320, [*right, "small ways."])):
            for at, text in enumerate(lines):
                spare = 230 - canvas.stringWidth(text) if text[-1] != "." else 0
                canvas.drawString(x, 752 - 11 * at, text, wordSpace=spare / text.count(" "))

    table = cells(tmp_path, page)[990_150].table
    assert table.titles == ()
    assert "those for earlier years" in table.intro


def test_tables_side_by_side_keep_their_own_labels_and_headings(tmp_path):
    page = """
  2023  _  2022
Active members  1,040  Retirees  610
Average age  44.5  Survivors  85
Payroll  61,200  Benefits  19,300
"""
    found = cells(tmp_path, page)
    assert [place(found[number]) for number in (1_040, 85, 19_300)] == [
        ("Active members", "2023"),
        ("Survivors", "2022"),
        ("Benefits", "2022"),
    ]


def test_a_column_of_words_does_not_part_a_table(tmp_path):
    page = "  Rate  Period  Years\nPolice  7.5%  Closed  21\nFire  7.0%  Closed  18\nGeneral  6.5%  Open  30"
    assert place(cells(tmp_path, page)[18]) == ("Fire", "Years")


def test_wide_headings_that_almost_touch_are_two(tmp_path):
    def page(canvas):
        draw(canvas, " \nInflation  2.5%  2.4%\nInterest  7.25%  6.75%")
        canvas.drawRightString(461, 700, "Miscellaneous Plan")
        canvas.drawString(467, 700, "Enhanced Police Plan")

    found = cells(tmp_path, page)
    assert [found[rate].column.heading for rate in (7.25, 6.75)] == [
        "Miscellaneous Plan",
        "Enhanced Police Plan",
    ]


def test_a_cell_that_wraps_does_not_split_a_run_of_years(tmp_path):
    page = "Year  Retirees  Raise\n2021  4,070  1.0%\n  _  0.2% + 0.8%\n2022  4,260  1.0%"
    found = cells(tmp_path, page)
    assert found[4_260].table is found[4_070].table


def test_a_spaced_pair_of_dashes_is_one_nil(tmp_path):
    row = cells(tmp_path, "  2023  2022\nDue  2,390  2,280\nPaid  - -  2,270")[2_270].row
    assert [(cell.column.heading, cell.number) for cell in row.cells] == [("2023", 0), ("2022", 2_270)]


def test_a_named_total_ends_the_lists_within_its_own(tmp_path):
    def page(canvas):
        rows = [
            (60, "Deductions", ""),
            (70, "Expenses:", ""),
            (80, "Fees", "540"),
            (90, "Total deductions", "8,140"),
        ]
        for at, (x, label, amount) in enumerate(rows):
            canvas.drawString(x, 700 - 20 * at, label)
            canvas.drawRightString(500, 700 - 20 * at, amount)

    assert cells(tmp_path, page)[8_140].row.parents == ("Deductions",)


@pytest.mark.parametrize(("total", "parents"), [(2_090, ("Active members:",)), (2_410, ())])
def test_a_bare_total_belongs_to_the_list_that_it_adds_up(tmp_path, total, parents):
    page = f"Retirees  320\nActive members:\nVested  1,370\nNonvested  720\nTotal  {total:,}"
    assert cells(tmp_path, page)[total].row.parents == parents


def test_a_footnote_mark_does_not_set_the_height_of_its_line():
    body = Word("contributions", 60, 100, 120, 110, 10)
    mark = Word("(1)", 121, 98, 128, 104, 6, raised=True)
    line = read_line([body, mark])
    assert (line.size, line.bottom) == (10, 110)
