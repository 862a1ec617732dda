"""A fictional plan's summary page, into which a test draws one fault."""

import pdfplumber

from extractors.pdf import open_pdf
from extractors.pdf.words import as_text
from extractors.report import extract_report
from tests.extractors.pages import COVER, facts, write

ROWS = [
    ("active_members", "Active members", "1,874", "1,851"),
    ("accrued_liability", "Actuarial accrued liability", "598,400,167", "480,200,399"),
    ("actuarial_assets", "Actuarial value of assets", "400,100,024", "390,100,200"),
    ("unfunded_liability", "Unfunded accrued liability", "198,300,143", "90,100,199"),
    ("covered_payroll", "Covered payroll", "123,456,789", "119,870,650"),
]
RIGHT = {
    (field, year): int(text.replace(",", ""))
    for field, _, *texts in ROWS
    for year, text in zip((2023, 2022), texts, strict=True)
}
PAYROLL = ("covered_payroll", 2023)
WITHOUT_PAYROLL = {slot: value for slot, value in RIGHT.items() if slot != PAYROLL}
OLD, NEW = "112,905,330", "123,456,789"
X, Y, WIDE = 400, 580, 55.6  # where the latest payroll ends, and its width


def plainly(canvas, x, y, text):
    canvas.drawRightString(x, y, text)


def summary(figure=plainly, *, payroll=None, label=None, rows=ROWS, font="Helvetica"):
    """`figure` draws each figure, and `payroll` the latest payroll in its stead."""

    def page(canvas):
        canvas.setFont(font, 10)
        canvas.drawString(60, 720, "Summary of Results")
        canvas.drawRightString(400, 680, "June 30, 2023")
        canvas.drawRightString(520, 680, "June 30, 2022")
        for at, (_, name, *texts) in enumerate(rows):
            y = 660 - 20 * at
            label(canvas, y, name, texts[0]) if label else canvas.drawString(60, y, name)
            for x, text in zip((400, 520), texts, strict=True):
                canvas.saveState()
                payroll(canvas) if payroll and (x, y) == (X, Y) else figure(canvas, x, y, text)
                canvas.restoreState()

    return page


def report(tmp_path, *pages, **options):
    return write(tmp_path / "report.pdf", COVER, *pages, **options)


def values(path):
    """Accepted or flagged."""
    return {slot: figure.value for slot, figure in facts(extract_report(path)).items()}


def seen(path, number=2):
    """The page by both ways of reading it."""
    with open_pdf(path) as pdf:
        return pdf.text(number), as_text(pdf.words(number))


def boxed(path, slot):
    """What pdfplumber finds in a figure's box."""
    figure = facts(extract_report(path))[slot]
    with pdfplumber.open(path) as pdf:
        inside = pdfplumber.utils.within_bbox(pdf.pages[figure.page - 1].chars, figure.bbox)
    return "".join(
        char["text"]
        for char in sorted(inside, key=lambda char: char["x0"] * char["upright"] * char["matrix"][0])
    ).replace(" ", "")
