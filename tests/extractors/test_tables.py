"""Tables that go on overleaf, share headings, or stand among other text."""

from extractors.pdf import open_pdf
from extractors.tables.layout import lay_out_page
from tests.extractors.pages import draw, write

SCHEDULE = """
Schedule of Changes in Net Pension Liability
  2023  2022
Service cost  $1,020,300  $990,150
Interest  3,310,100  3,204,800
Benefit payments  (2,400,700)  (2,310,900)
Covered payroll  9,410,000  9,120,500
"""
LATER_ROWS = "Employer contributions  1,410,000  1,400,000\nMember contributions  610,200  590,300"


def cells(tmp_path, *pages):
    """Of the last page, by number."""
    layout = None
    with open_pdf(write(tmp_path / "tables.pdf", *pages)) as pdf:
        for number in range(1, len(pages) + 1):
            layout = lay_out_page(pdf, number, layout)
    return {abs(cell.number): cell for table in layout.tables for row in table.rows for cell in row.cells}


def place(cell):
    return cell.row.label, cell.column.heading


def test_earlier_years_on_the_facing_page_take_the_labels_level_with_them(tmp_path):
    facing = "_\n  2021  2020\n  $960,020  $930,400\n  3,100,900  3,010,200\n  (2,205,100)  (2,100,300)"
    cell = cells(tmp_path, SCHEDULE, f"{facing}\n  8,870,250  8,610,400".replace("_", "(continued)"))[
        2_100_300
    ]
    assert place(cell) == ("Benefit payments", "2020")
    assert "Schedule of Changes in Net Pension Liability" in cell.table.titles


def test_rows_overleaf_take_the_headings_of_the_page_before(tmp_path):
    assert place(cells(tmp_path, SCHEDULE, LATER_ROWS)[590_300]) == ("Member contributions", "2022")


def test_a_table_overleaf_with_a_title_of_its_own_borrows_no_headings(tmp_path):
    assert cells(tmp_path, SCHEDULE, f"Funding Results\n\n\n\n\n{LATER_ROWS}")[590_300].column.heading == ""


def test_one_column_under_a_dated_title_does_not_take_another_years_heading(tmp_path):
    page = "Accrued Benefits as of June 30, 2023\nVested  31,200,400\nNonvested  1,900,300"
    assert cells(tmp_path, SCHEDULE, page)[1_900_300].column.heading == ""


def test_a_table_without_headings_has_those_of_its_twin(tmp_path):
    rows = (
        "Service cost  $420,300  $410,100\nInterest  810,100  804,800\nBenefit payments  (90,700)  (88,900)"
    )
    prose = "The plan for firefighters is closed to those who were hired after the year in which it began."
    page = f"Fire Plan\n{rows}\nCovered payroll  3,410,000  3,120,500\n\n{prose}\n{SCHEDULE}"
    cell = cells(tmp_path, page)[410_100]
    assert (*place(cell), cell.row.parents) == ("Service cost", "2022", ("Fire Plan",))


def test_the_headings_of_the_table_above_stop_at_the_next_exhibit(tmp_path):
    assert (
        cells(tmp_path, f"{SCHEDULE}\nExhibit 4: Contributions\n{LATER_ROWS}")[590_300].column.heading == ""
    )


def test_two_columns_of_prose_are_no_headings(tmp_path):
    def page(canvas):
        draw(canvas, "\n".join(SCHEDULE.splitlines()[2:]))
        for line in range(4):
            canvas.drawString(
                60, 748 - 11 * line, "the board sets the rates that are paid by each employer in"
            )
            canvas.drawString(
                320, 748 - 11 * line, "and the actuary then tests them against the results of the"
            )

    assert place(cells(tmp_path, page)[990_150]) == ("Service cost", "2022")


def test_a_row_of_rates_belongs_to_the_amount_above_it(tmp_path):
    page = "  2023  2022\nTotal normal cost  $1,320,400  $1,280,900\n% of pay  14.03%  14.04%"
    page += "\nAmortization  658,600  649,800\n% of pay  7.00%  7.12%"
    found = cells(tmp_path, page)
    assert (found[14.04].row.parents, found[7.12].row.parents) == (("Total normal cost",), ("Amortization",))


def test_a_centred_subtitle_does_not_hide_the_dates_above_it(tmp_path):
    def page(canvas):
        draw(canvas, SCHEDULE.replace("2022\n", "2022\n\n"))
        canvas.drawCentredString(306, 670, "Police Officers' Plan")

    cell = cells(tmp_path, page)[1_020_300]
    assert (*place(cell), cell.table.titles[0]) == ("Service cost", "2023", "Police Officers' Plan")


def test_a_footnote_mark_that_wraps_does_not_split_the_table(tmp_path):
    page = (
        SCHEDULE.replace("3,204,800\n", "3,204,800\n\n") + "\n* Restated for a change in the mortality table."
    )

    def marked(canvas):
        draw(canvas, page)
        canvas.drawRightString(560, 644, "*")

    found = cells(tmp_path, marked)
    assert place(found[9_120_500]) == ("Covered payroll", "2022")
    assert "Restated" in found[3_204_800].footnote


def test_a_row_of_footnote_marks_holds_no_amounts(tmp_path):
    page = (
        "Year  Number  Payroll  Average  Increase\n2022  6  $410,100  $68,350  2.1%\n2023  4  (2)  (2)  (2)"
    )
    found = cells(tmp_path, f"{page}\n\n(2) Pay is not shown for years with fewer than five members.")
    assert 2 not in found
    assert place(found[4]) == ("2023", "Number")
