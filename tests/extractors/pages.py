"""Small reports of a fictional plan, written as plain text. Two spaces part the columns."""

import re

from reportlab.pdfgen.canvas import Canvas

from extractors.report import extract_report

COVER = (
    "City of Mockford Employees' Retirement System\nActuarial Valuation as of June 30, 2023\nMockford, Ohio"
)
SUMMARY = """
Summary of Results
  June 30, 2023  June 30, 2022
Active members  1,000  980
Retirees and beneficiaries  600  590
Actuarial accrued liability  $500,400,100  $480,200,300
Actuarial value of assets  400,100,000  390,100,200
Unfunded accrued liability  100,300,100  90,100,100
"""


def write(path, *pages, prepare=lambda canvas: None, **options):
    canvas = Canvas(str(path), (612, 792), invariant=True, **options)
    for page in pages:
        prepare(canvas)
        if callable(page):
            page(canvas)
        else:
            draw(canvas, page)
        canvas.showPage()
    canvas.save()
    return path


def draw(canvas, text):
    lines = [re.split(r" {2,}", line) for line in text.strip("\n").split("\n")]
    step = min(100, 400 / max(len(cells) for cells in lines))
    first = 560 - step * (max(len(cells) for cells in lines) - 2)
    canvas.setFont("Helvetica", 9)
    for at, (label, *cells) in enumerate(lines):
        canvas.drawString(60, 700 - 15 * at, label)
        for column, cell in enumerate(cells):
            canvas.drawRightString(first + step * column, 700 - 15 * at, cell.strip("_"))


def read(tmp_path, *pages, cover=COVER):
    return extract_report(write(tmp_path / "report.pdf", cover, *pages))


def facts(extraction, plan=0):
    """By field and year."""
    return {(fact.field, fact.date.year): fact for fact in extraction.plans[plan].facts}


def accepted(extraction, plan=0):
    return {slot: fact.value for slot, fact in facts(extraction, plan).items() if fact.status == "accepted"}
