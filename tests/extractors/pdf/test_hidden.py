"""Text that nobody can see is not read, and text that can be seen is."""

from contextlib import closing

import pypdfium2
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFString

from extractors.pdf import ReadOptions, open_pdf
from tests.extractors.pages import write
from tests.extractors.pdf.faults import (
    NEW,
    OLD,
    PAYROLL,
    RIGHT,
    ROWS,
    WIDE,
    WITHOUT_PAYROLL,
    X,
    Y,
    report,
    seen,
    summary,
    values,
)


def patch(canvas, gray, alpha=1, width=WIDE + 8):
    canvas.saveState()
    canvas.setFillGray(gray, alpha)
    canvas.rect(X - WIDE - 4, Y - 4, width, 15, stroke=0, fill=1)
    canvas.restoreState()


def picture(canvas, shade, box=(X - WIDE - 4, Y - 4, WIDE + 8, 15)):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), shade)), *box)


def window(canvas, left, width):
    path = canvas.beginPath()
    path.rect(left, Y - 5, width, 18)
    canvas.clipPath(path, stroke=0)


def figure(canvas, text=OLD, **options):
    canvas.drawRightString(X, Y, text, **options)


def in_form(canvas, draw):
    canvas.beginForm("inner", -200, -200, 900, 900)
    canvas.setFont("Helvetica", 10)
    canvas.translate(-30, -50)
    draw(canvas)
    canvas.endForm()
    canvas.translate(30, 50)
    canvas.doForm("inner")


HIDDEN = {
    "white": lambda c: (c.setFillGray(1), figure(c)),
    "white in CMYK": lambda c: (c.setFillColorCMYK(0, 0, 0, 0), figure(c)),
    "nearly white": lambda c: (c.setFillGray(0.97), figure(c)),
    "gray on the same gray": lambda c: (patch(c, 0.7), c.setFillGray(0.7), figure(c)),
    "black on black": lambda c: (patch(c, 0), figure(c)),
    "white on a white picture": lambda c: (picture(c, 255), c.setFillGray(1), figure(c)),
    "unpainted": lambda c: figure(c, mode=3),
    "unpainted over a blank picture": lambda c: (picture(c, 240, (0, 0, 612, 600)), figure(c, mode=3)),
    "transparent": lambda c: (c.setFillAlpha(0), figure(c)),
    "nearly transparent": lambda c: (c.setFillAlpha(0.02), figure(c)),
    "under a white box": lambda c: (figure(c), patch(c, 1)),
    "under a black box": lambda c: (figure(c), patch(c, 0)),
    "under a picture": lambda c: (figure(c), picture(c, 255)),
    "under a broad line": lambda c: (
        figure(c), c.setStrokeGray(1), c.setLineWidth(14), c.line(X - 60, Y + 3, X + 3, Y + 3)
    ),
    "half under a box": lambda c: (figure(c), patch(c, 1, width=23.5)),
    "clipped away": lambda c: (window(c, 10, 20), figure(c)),
    "half clipped": lambda c: (window(c, X - 36, 60), figure(c)),
    "off the page": lambda c: c.drawString(640, Y, OLD),
    "tiny": lambda c: (c.setFont("Helvetica", 1), figure(c)),
    "white in a form": lambda c: in_form(c, lambda c: (c.setFillGray(1), figure(c))),
    "covered in a form": lambda c: in_form(c, lambda c: (figure(c), patch(c, 1))),
    "in a clipped form": lambda c: (window(c, 10, 20), in_form(c, figure)),
}  # fmt: skip
SHOWN = {
    "white on a dark band": lambda c: (patch(c, 0.2), c.setFillGray(1), figure(c, NEW)),
    "white on a dark picture": lambda c: (picture(c, 40), c.setFillGray(1), figure(c, NEW)),
    "light gray": lambda c: (c.setFillGray(0.75), figure(c, NEW)),
    "in outline": lambda c: (c.setFillGray(1), figure(c, NEW, mode=1)),
    "under a tint": lambda c: (figure(c, NEW), patch(c, 0.5, 0.3)),
    "under a highlighter": lambda c: (figure(c, NEW), c.setBlendMode("Multiply"), patch(c, 0.8)),
    "in a frame": lambda c: (figure(c, NEW), c.rect(X - 60, Y - 4, 64, 15)),
    "in a tight cell": lambda c: (window(c, X - WIDE, WIDE - 1), figure(c, NEW)),
    "on a patch over the old one": lambda c: (figure(c), patch(c, 1), figure(c, NEW)),
    "drawn again on a patch": lambda c: (figure(c, NEW), patch(c, 1), figure(c, NEW)),
    "over an unpainted one": lambda c: (figure(c, mode=3), figure(c, NEW, mode=0)),
    "padded with white digits": lambda c: (
        figure(c, NEW), c.setFillGray(1), c.drawRightString(X - WIDE, Y, "1,")
    ),
}  # fmt: skip


@pytest.mark.parametrize("way", HIDDEN)
def test_a_hidden_figure_is_not_read(tmp_path, way):
    path = report(tmp_path, summary(payroll=HIDDEN[way]))
    assert values(path) == WITHOUT_PAYROLL
    text, words = seen(path)
    assert "905" not in words
    assert "905" not in text or "blank picture" in way  # the quick text paints no large picture


@pytest.mark.parametrize("way", SHOWN)
def test_a_figure_that_shows_is_read(tmp_path, way):
    assert values(report(tmp_path, summary(payroll=SHOWN[way]))) == RIGHT


def test_a_correction_keeps_the_digits_that_it_shares_with_what_it_covers(tmp_path):
    page = summary(payroll=lambda c: (figure(c, "1,874"), patch(c, 1), figure(c, "1,851")))
    assert "Covered payroll 1,851 119,870,650" in seen(report(tmp_path, page))[1]


def test_two_figures_printed_over_each_other_are_neither_read(tmp_path):
    assert PAYROLL not in values(report(tmp_path, summary(payroll=lambda c: (figure(c), figure(c, NEW)))))


def test_a_hidden_caption_scales_nothing(tmp_path):
    def page(canvas):
        summary()(canvas)
        canvas.setFillGray(1)
        canvas.drawString(60, 705, "(in thousands)")

    assert values(report(tmp_path, page)) == RIGHT


@pytest.mark.parametrize(("state", "expected"), [("OFF", WITHOUT_PAYROLL), ("ON", RIGHT)])
def test_a_layer_is_read_only_if_it_is_on(tmp_path, state, expected):
    def layered(canvas):
        document = canvas._doc
        layer = document.Reference(PDFDictionary({"Type": PDFName("OCG"), "Name": PDFString("Draft")}))
        shown = PDFDictionary({state: PDFArray([layer])})
        document.Catalog.OCProperties = PDFDictionary({"OCGs": PDFArray([layer]), "D": shown})
        document.Catalog.__NoDefault__ = [*document.Catalog.__NoDefault__, "OCProperties"]
        canvas.addLiteral("/OC /Draft BDC")
        figure(canvas, NEW)
        canvas.addLiteral("EMC")
        layers.append(document.idToObjectNumberAndVersion[layer.name][0])

    layers = []
    path = report(tmp_path, summary(payroll=layered))
    named = b"/Properties << /Draft %d 0 R >> /ProcSet" % layers[0]
    path.write_bytes(path.read_bytes().replace(b"/ProcSet", named))
    assert values(path) == expected


@pytest.mark.parametrize(
    "beneath", [ROWS, [(*row[:2], "777,777", "111,111") for row in ROWS]], ids=["same", "old"]
)
def test_a_picture_pasted_over_a_table_is_what_is_read(tmp_path, beneath):
    with closing(pypdfium2.PdfDocument(write(tmp_path / "shown.pdf", summary()))) as shown:
        table = ImageReader(shown[0].render(scale=3, crop=(50, 480, 50, 95)).to_pil())

    def page(canvas):
        summary(rows=beneath)(canvas)
        canvas.drawImage(table, 50, 480, 512, 217)

    assert values(report(tmp_path, page)) == RIGHT


def test_a_scanner_s_own_text_is_read_and_marked(tmp_path):
    def page(canvas):
        picture(canvas, 250, (0, 0, 612, 792))
        canvas.addLiteral("3 Tr")
        summary(rows=ROWS * 2)(canvas)

    with open_pdf(write(tmp_path / "scan.pdf", page), ReadOptions(ocr=False)) as pdf:
        assert NEW in pdf.text(1)
        assert {word.from_ocr for word in pdf.words(1)} == {True}
