"""Sideways tables, and two pages on one sheet."""

import pytest

from extractors.pdf import open_pdf
from extractors.pdf.pictures import picture_of
from extractors.report import extract_report
from tests.extractors.pages import draw, facts
from tests.extractors.pdf.faults import NEW, PAYROLL, RIGHT, ROWS, boxed, report, seen, summary, values

PROSE = "\n".join(["The board of the retirement system meets each month and hears from its staff."] * 14)
TURNS = {"left": (0, 1, -1, 0, 900, 0), "right": (0, -1, 1, 0, -300, 580), "over": (-1, 0, 0, -1, 612, 900)}


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("upright", ["Mockford Retirement System", PROSE], ids=["header", "prose"])
@pytest.mark.parametrize("turn", TURNS)
def test_a_turned_table_among_upright_text(tmp_path, turn, upright, rotation):
    def page(canvas):
        canvas.saveState()
        canvas.translate(0, 75)
        draw(canvas, upright)
        canvas.restoreState()
        canvas.transform(*TURNS[turn])
        summary()(canvas)

    path = report(tmp_path, page)
    path.write_bytes(path.read_bytes().replace(b"/Rotate 0 ", b"/Rotate %-2d" % rotation))
    assert (values(path), boxed(path, PAYROLL)) == (RIGHT, NEW)


def test_an_upright_caption_holds_for_a_sideways_table(tmp_path):
    rows = [(*row[:2], row[2][:-4], row[3][:-4]) for row in ROWS[1:]]

    def page(canvas):
        canvas.drawString(60, 750, "(dollars in thousands)")
        canvas.transform(*TURNS["left"])
        summary(rows=rows)(canvas)

    assert values(report(tmp_path, page))[PAYROLL] == 123_456_000


def numbered(canvas, y, name, _):
    canvas.drawString(60, y, f"{(680 - y) // 20}. {name}")


def spread(left, right, scale=1.0):
    def sheet(canvas):
        canvas.setPageSize((1224 * scale, 792 * scale))
        canvas.scale(scale, scale)
        left(canvas)
        canvas.translate(612, 0)
        right(canvas)

    return sheet


@pytest.mark.parametrize("scale", [1, 0.647])
@pytest.mark.parametrize(
    "pages",
    [
        (summary(rows=ROWS[:4]), summary(rows=ROWS[1:])),
        (lambda canvas: draw(canvas, PROSE), summary()),
        (summary(), lambda canvas: draw(canvas, PROSE)),
        (lambda canvas: None, summary()),
        (summary(rows=ROWS[:1]), summary(label=numbered)),
    ],
    ids=["two tables", "prose and table", "table and prose", "blank and table", "numbered rows"],
)
def test_two_pages_on_one_sheet(tmp_path, pages, scale):
    path = report(tmp_path, spread(*pages, scale))
    assert (values(path), boxed(path, PAYROLL)) == (RIGHT, NEW)


def test_four_pages_on_an_upright_sheet(tmp_path):
    def sheet(canvas):
        canvas.scale(0.5, 0.5)
        for y, rows in ((792, ROWS[:4]), (-792, ROWS[1:])):
            canvas.translate(0, y)
            draw(canvas, PROSE)
            canvas.translate(612, 0)
            summary(rows=rows)(canvas)
            canvas.translate(-612, 0)

    assert values(report(tmp_path, sheet)) == RIGHT


def test_the_picture_of_a_spread_shows_a_box_on_its_own_half(tmp_path):
    path = report(tmp_path, spread(summary(rows=ROWS[:4]), summary(rows=ROWS[1:])))
    with open_pdf(path) as pdf:
        picture = picture_of(pdf, 2, 1.0)
    assert picture.pixels(facts(extract_report(path))[PAYROLL].bbox)[2] == pytest.approx(1012, abs=1)


@pytest.mark.parametrize("middle", ["", "6/30/2023", "Level percent"])
def test_a_wide_table_is_not_cut_in_two(tmp_path, middle):
    def page(canvas):
        canvas.setPageSize((792, 612))
        canvas.setFont("Helvetica", 10)
        for at, (_, label, *figures) in enumerate(ROWS):
            for x, text in zip((40, 430, 560, 680), (label, middle, *figures), strict=True):
                canvas.drawString(x, 500 - 20 * at, text)

    assert seen(report(tmp_path, page))[1].splitlines()[-1].startswith("Covered payroll")


@pytest.mark.parametrize("degrees", [1.5, -0.8])
def test_text_that_runs_askew_keeps_its_rows(tmp_path, degrees):
    path = report(tmp_path, lambda canvas: (canvas.rotate(degrees), summary()(canvas)))
    assert (values(path), boxed(path, PAYROLL)) == (RIGHT, NEW)


@pytest.mark.parametrize(("degrees", "size"), [(0, 60), (5, 14), (45, 60)])
def test_a_stamp_across_a_table_is_no_part_of_it(tmp_path, degrees, size):
    def page(canvas):
        summary()(canvas)
        canvas.setFont("Helvetica-Bold", size)
        canvas.translate(250, 590)
        canvas.rotate(degrees)
        canvas.drawString(0, 0, "DRAFT 2021")

    assert values(report(tmp_path, page)) == RIGHT
