"""Struck-out text is not read, and its correction takes its place."""

import pytest
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFString

from tests.extractors.pdf.faults import (
    NEW,
    OLD,
    PAYROLL,
    RIGHT,
    WIDE,
    WITHOUT_PAYROLL,
    X,
    Y,
    boxed,
    report,
    seen,
    summary,
    values,
)

LEFT = X - WIDE
BOX = (LEFT, Y - 2, X, Y + 9)


def annotate(canvas, kind, rect=BOX, **entries):
    entries = {key: PDFArray(value) if isinstance(value, list) else value for key, value in entries.items()}
    entries |= {"Type": PDFName("Annot"), "Subtype": PDFName(kind), "Rect": PDFArray(list(rect))}
    canvas._addAnnotation(PDFDictionary(entries))


STRIKES = {
    "line": lambda c: c.line(LEFT, Y + 3, X, Y + 3),
    "hairline": lambda c: (c.setLineWidth(0), c.line(LEFT, Y + 2.6, X, Y + 2.6)),
    "heavy line": lambda c: (c.setLineWidth(2.5), c.line(LEFT - 8, Y + 4, X + 8, Y + 4)),
    "short line": lambda c: c.line(LEFT + 12, Y + 3, X - 7, Y + 3),
    "across the cell": lambda c: c.line(LEFT - 45, Y + 3, X + 4, Y + 3),
    "double line": lambda c: (c.setLineWidth(0.4), c.lines([(LEFT, Y + y, X, Y + y) for y in (2.2, 4)])),
    "thin box": lambda c: c.rect(LEFT, Y + 2.6, WIDE, 0.6, stroke=0, fill=1),
    "slash": lambda c: c.line(LEFT, Y - 2, X, Y + 9),
    "cross": lambda c: c.lines([(LEFT, Y - 1, X, Y + 8), (LEFT, Y + 8, X, Y - 1)]),
    "one path with the rules": lambda c: c.lines([(60, 675, 520, 675), (LEFT, Y + 3, X, Y + 3)]),
    "typed dashes": lambda c: c.drawRightString(X, Y, "-" * 17),
    "annotation": lambda c: annotate(
        c, "StrikeOut", QuadPoints=[LEFT, Y + 9, X, Y + 9, LEFT, Y - 2, X, Y - 2], C=[1, 0, 0]
    ),
    "line annotation": lambda c: annotate(c, "Line", L=[LEFT, Y + 3, X, Y + 3]),
    "ink annotation": lambda c: annotate(
        c, "Ink", InkList=[PDFArray([LEFT, Y + 2, X - 30, Y + 4, X, Y + 3])]
    ),
}
NO_STRIKES = {
    "underline": lambda c: c.line(LEFT, Y - 1.5, X, Y - 1.5),
    "rule above": lambda c: c.line(LEFT, Y + 8.5, X, Y + 8.5),
    "shading in strips": lambda c: [
        (c.setFillGray(0.7), c.rect(LEFT - 2, Y - 3 + y, 60, 1, stroke=0, fill=1)) for y in range(13)
    ],
    "rule behind its background": lambda c: (
        c.line(LEFT - 9, Y + 3, X + 9, Y + 3), c.setFillGray(1), c.rect(LEFT, Y - 3, WIDE, 13, 0, 1)
    ),
    "highlight": lambda c: annotate(c, "Highlight", C=[1, 1, 0]),
    "hidden annotation": lambda c: annotate(c, "StrikeOut", F=2),
}  # fmt: skip
CORRECTIONS = {
    "above": lambda c: (c.setFontSize(8), c.drawRightString(X, Y + 9, NEW)),
    "close above": lambda c: (c.setFontSize(6), c.drawCentredString(X - 28, Y + 7.5, NEW)),
    "below": lambda c: (c.setFontSize(8), c.drawRightString(X, Y - 8.5, NEW)),
    "to the right": lambda c: c.drawString(X + 4, Y, NEW),
    "touching": lambda c: c.drawString(X, Y, NEW),
    "to the left": lambda c: c.drawRightString(LEFT - 12, Y, NEW),
    "raised to the right": lambda c: (c.setFontSize(8), c.drawString(X + 3, Y + 4, NEW)),
}


def redlined(strike, correct=lambda canvas: None):
    def draw(canvas):
        canvas.drawRightString(X, Y, OLD)
        canvas.saveState()
        correct(canvas)
        canvas.restoreState()
        strike(canvas)

    return summary(payroll=draw)


@pytest.mark.parametrize("way", STRIKES)
def test_a_struck_figure_is_not_read(tmp_path, way):
    assert values(report(tmp_path, redlined(STRIKES[way]))) == WITHOUT_PAYROLL


@pytest.mark.parametrize("way", NO_STRIKES)
def test_other_lines_strike_nothing(tmp_path, way):
    def draw(canvas):
        NO_STRIKES[way](canvas)
        canvas.setFillGray(0)
        canvas.drawRightString(X, Y, NEW)

    assert values(report(tmp_path, summary(payroll=draw))) == RIGHT


@pytest.mark.parametrize("place", CORRECTIONS)
def test_a_correction_takes_the_place_and_keeps_its_own_box(tmp_path, place):
    path = report(tmp_path, redlined(STRIKES["line"], CORRECTIONS[place]))
    assert (values(path), boxed(path, PAYROLL)) == (RIGHT, NEW)


def test_a_correction_may_be_typed_on(tmp_path):
    def typed(canvas):
        box = (LEFT, Y + 8, X, Y + 18)
        annotate(canvas, "FreeText", box, Contents=PDFString(NEW), DA=PDFString("/Helv 8 Tf 1 0 0 rg"))

    assert values(report(tmp_path, redlined(STRIKES["annotation"], typed))) == RIGHT


def test_the_struck_figure_may_be_the_one_set_aside(tmp_path):
    def draw(canvas):
        canvas.drawRightString(LEFT - 3, Y, OLD)
        canvas.line(LEFT - 3 - WIDE, Y + 3, LEFT - 3, Y + 3)
        canvas.drawRightString(X, Y, NEW)

    assert values(report(tmp_path, summary(payroll=draw))) == RIGHT


def test_a_struck_row_goes_whole(tmp_path):
    path = report(tmp_path, redlined(lambda canvas: canvas.line(50, Y + 3, 560, Y + 3)))
    assert values(path) == {slot: value for slot, value in RIGHT.items() if slot[0] != "covered_payroll"}


def test_a_sentence_is_read_as_amended(tmp_path):
    def page(canvas):
        canvas.setFont("Helvetica", 10)
        start = "The actuarial discount rate is "
        canvas.drawString(60, 700, f"{start}7.50% 7.25% a year.")
        left = 60 + canvas.stringWidth(start)
        canvas.line(left, 703, left + canvas.stringWidth("7.50%"), 703)

    assert set(seen(report(tmp_path, page))) == {"The actuarial discount rate is 7.25% a year."}


def test_a_strike_on_a_sideways_page(tmp_path):
    def page(canvas):
        canvas.transform(0, 1, -1, 0, 800, 100)
        redlined(STRIKES["line"], CORRECTIONS["above"])(canvas)

    assert values(report(tmp_path, page)) == RIGHT
