"""In a report that has text, OCR goes only to the pictures that may hold a figure."""

from contextlib import closing

import pypdfium2
import pytest
from reportlab.lib.utils import ImageReader

from extractors.pdf import ReadOptions
from extractors.pdf.ocr.sheet import Sheet
from extractors.report import extract_report
from tests.extractors.pages import COVER, SUMMARY, facts, write

FILLER = ["The board meets each month in the town hall, and its meetings are open to all."] * 3
LETTER = "Dear trustees,\nThe actuarial valuation uses a discount rate of 7.25% a year.\nYours sincerely"
THANKS = "Dear trustees,\nWe thank the staff of the retirement system for their help.\nYours sincerely"
ALL_ELSE = """Valuation payroll  90,000,100  88,000,200
Total normal cost  12,000,300  11,000,400
Member contribution rate  6.00%  6.00%
Liability for retirees and beneficiaries  300,000,700  290,000,800
The actuarial cost method is entry age normal.
The actuarial valuation uses a discount rate of 7.25% a year.
"""


@pytest.fixture
def scan(tmp_path):
    def page(text):
        with closing(pypdfium2.PdfDocument(write(tmp_path / "printed.pdf", text))) as printed:
            picture = ImageReader(printed[0].render(scale=2.5).to_pil().convert("L"))
        return lambda canvas: canvas.drawImage(picture, 0, 0, 612, 792)

    return page


def extracted(tmp_path, *pages, **options):
    return extract_report(write(tmp_path / "report.pdf", COVER, *pages), ReadOptions(cache=None, **options))


def test_a_scanned_letter_is_read_for_a_figure_that_is_lacking(tmp_path, scan):
    rate = facts(extracted(tmp_path, scan(LETTER), *FILLER, SUMMARY))["discount_rate", 2023]
    assert (rate.value, rate.page) == (0.0725, 2)


def test_without_ocr_that_letter_is_listed_as_unread(tmp_path, scan):
    assert extracted(tmp_path, scan(LETTER), *FILLER, SUMMARY, ocr=False).unread_pages == [2]


def test_it_is_left_where_nothing_is_lacking(tmp_path, scan, monkeypatch):
    monkeypatch.setattr("extractors.pdf.ocr.sheet.Sheet", None)
    extraction = extracted(tmp_path, scan(LETTER), *FILLER, SUMMARY + ALL_ELSE)
    assert extraction.plans[0].gaps == []
    assert extraction.notices == [
        "These pages are pictures that promise no needed figure, and were not read: 2."
    ]


def test_a_letter_that_names_no_figure_is_only_skimmed(tmp_path, scan):
    assert "only skimmed" in extracted(tmp_path, scan(THANKS), *FILLER, SUMMARY).notices[0]


def test_a_report_s_only_table_is_read_wherever_it_is(tmp_path, scan):
    extraction = extracted(tmp_path, *FILLER, scan(SUMMARY), *FILLER)
    assert facts(extraction)["accrued_liability", 2023].value == 500_400_100


def test_a_picture_on_many_pages_is_skimmed_once(tmp_path, scan, monkeypatch):
    skims, skim = [], Sheet.skim
    monkeypatch.setattr(Sheet, "skim", lambda sheet: skims.append(sheet) or skim(sheet))
    extraction = extracted(tmp_path, *[scan(THANKS), *FILLER] * 2, SUMMARY)
    assert (len(skims), extraction.notices[0][-6:]) == (1, " 2, 6.")


def test_a_seal_on_a_page_left_blank_needs_no_ocr(tmp_path, scan):
    def page(canvas):
        scan(LETTER)(canvas)
        canvas.drawString(220, 60, "This page is intentionally left blank.")

    assert extracted(tmp_path, page, *FILLER, SUMMARY, ocr=False).unread_pages == []
