"""Tables that only pdfplumber or camelot cut right."""

import pypdfium2 as pdfium
import pytest

from extractors.pdf import open_pdf
from extractors.pdf.words import enclosing
from extractors.report import extract_report
from extractors.second_cut import contest, cutters
from tests.extractors.pages import COVER, SUMMARY, accepted, facts, read, write

RIGHT = {"accrued_liability": 5004, "actuarial_assets": 4001, "unfunded_liability": 1003}


def _ruled(canvas, rows, touching=None):
    """Figures stand beside the first line of their label, and rows are as close as lines."""
    canvas.setFont("Helvetica", 9)
    canvas.drawString(100, 730, "Summary of Results (in thousands)")
    levels = [712]
    for at, (label, *cells) in enumerate(rows):
        for line, text in enumerate(label.split("/")):
            canvas.drawString(103, levels[-1] - 9 - 12 * line, text)
        for column, text in enumerate(cells):
            if (at, column) == touching:
                canvas.drawString(330.2 + 80 * column - 80, levels[-1] - 9, text)
            else:
                canvas.drawRightString(329.8 + 80 * column, levels[-1] - 9, text)
        levels.append(levels[-1] - 12 * (1 + label.count("/")))
    canvas.grid([100, 250, 330, 410], levels)


def _wrapped(canvas):
    rows = [("", "June 30, 2023", "June 30, 2022"), ("Active Members", "100", "98")]
    rows += [("Entry Age Normal/Accrued Liability", "$5,004", "$4,802")]
    rows += [
        ("Smoothed Market/Value of Assets", "4,001", "3,901"),
        ("Unfunded Accrued Liability", "1,003", "901"),
    ]
    _ruled(canvas, [*rows, ("Covered Payroll", "4,100", "4,050")])


def _touching(canvas):
    rows = [("", "June 30, 2023", "June 30, 2022"), ("Active members", "100", "98")]
    rows += [
        ("Actuarial accrued liability", "$5,004", "$4,802"),
        ("Actuarial value of assets", "4,001", "3,901"),
    ]
    _ruled(
        canvas,
        [*rows, ("Unfunded accrued liability", "1003", "901"), ("Covered payroll", "4,100", "4,050")],
        (4, 1),
    )


def _values(extraction):
    return {field: accepted(extraction).get((field, 2023), 0) / 1000 for field in RIGHT}


@pytest.mark.parametrize("page", [_wrapped, _touching])
def test_the_cut_that_adds_up_wins(tmp_path, monkeypatch, page):
    assert _values(read(tmp_path, page)) == RIGHT
    monkeypatch.setattr(contest, "cut_page", lambda *_: [])
    assert _values(read(tmp_path, page)) != RIGHT


def test_camelot_is_asked_where_pdfplumber_fails(tmp_path, monkeypatch):
    monkeypatch.setattr(cutters, "_by_pdfplumber", lambda *_: 1 / 0)
    assert _values(read(tmp_path, _wrapped)) == RIGHT


def test_a_report_that_adds_up_is_cut_once(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(contest, "cut_page", lambda *arguments: asked.append(arguments) or [])
    assert accepted(read(tmp_path, SUMMARY))
    assert asked == []


def test_a_misprinted_sum_stays_flagged(tmp_path):
    figures = facts(read(tmp_path, SUMMARY.replace("100,300,100", "130,300,100")))
    assert figures["unfunded_liability", 2023].flags[0].startswith("does_not_add_up")


def _moved(tmp_path, change):
    document = pdfium.PdfDocument(write(tmp_path / "plain.pdf", COVER, _touching))
    change(document[1])
    document.save(tmp_path / "moved.pdf")
    document.close()
    return tmp_path / "moved.pdf"


CHANGES = {
    "media_box": lambda page: page.set_mediabox(-40, 300, 572, 800),
    "crop_box": lambda page: page.set_cropbox(60, 400, 520, 770),
    "turned": lambda page: page.set_rotation(90),
}


@pytest.mark.parametrize("cutter", ["pdfplumber", "camelot"])
@pytest.mark.parametrize("change", CHANGES)
def test_cells_hold_their_words_wherever_the_page_starts(tmp_path, change, cutter):
    with open_pdf(_moved(tmp_path, CHANGES[change])) as pdf:
        (cut,) = cutters.cut_page(pdf, 2, cutter)
        fused = next(word for word in pdf.words(2) if word.text == "1003901")
    texts = [" ".join(word.text for word in cell.words) for cell in cut[4]]
    assert texts == ["Unfunded accrued liability", "1003", "901"]
    assert enclosing([*cut[4][1].words, *cut[4][2].words]) == pytest.approx(fused.box)


def test_a_rescued_figure_has_its_own_box_on_a_cropped_page(tmp_path):
    figure = facts(extract_report(_moved(tmp_path, CHANGES["crop_box"])))["unfunded_liability", 2023]
    assert figure.bbox == pytest.approx((309.8, 130, 330, 139), abs=3)
