"""What a file holds beside its pages: form fields, typed-on notes and attachments."""

import re

import pypdfium2
import pytest
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFString

from actuarial.errors import InputError
from extractors.pdf import Limits, ReadOptions, open_pdf
from extractors.report import extract_report
from tests.extractors.pages import COVER, facts, write
from tests.extractors.pdf.faults import (
    NEW,
    OLD,
    PAYROLL,
    RIGHT,
    WITHOUT_PAYROLL,
    X,
    Y,
    report,
    summary,
    values,
)
from tests.extractors.pdf.test_struck import BOX, annotate


def field(canvas, x, y, text, **options):
    canvas.acroForm.textfield(
        name=f"at {x} {y}", value=text, x=x - 70, y=y - 4, width=75, height=15, fontSize=10, **options
    )


def typed(canvas, x, y, text, **entries):
    style = PDFString("0 g /Helv 10 Tf")
    annotate(
        canvas, "FreeText", (x - 58, y - 4, x + 4, y + 11), Contents=PDFString(text), DA=style, **entries
    )


@pytest.mark.parametrize("options", [{}, {"cropBox": (30, 100, 600, 760)}], ids=["whole", "cropped"])
@pytest.mark.parametrize("figure", [field, typed])
def test_figures_that_were_typed_in_are_read(tmp_path, figure, options):
    path = report(tmp_path, summary(figure), **options)
    left, top, right, bottom = facts(extract_report(path))[PAYROLL].bbox
    assert values(path) == RIGHT
    assert X - 70 < left < right < X + 5
    assert top < 792 - Y < bottom


def test_fields_that_are_left_to_the_viewer_to_draw(tmp_path):
    path = report(tmp_path, summary(field))
    path.write_bytes(re.sub(rb"/AP <<", b"/XX <<", path.read_bytes()))
    assert values(path) == RIGHT


@pytest.mark.parametrize("flag", ["hidden", "noview"])
def test_a_hidden_field_is_not_read(tmp_path, flag):
    page = summary(payroll=lambda canvas: field(canvas, X, Y, OLD, annotationFlags=flag))
    assert values(report(tmp_path, page)) == WITHOUT_PAYROLL


@pytest.mark.parametrize(
    "cover",
    [
        lambda canvas: field(canvas, X, Y, NEW),
        lambda canvas: typed(canvas, X, Y, NEW, C=[1, 1, 1]),
        lambda canvas: (annotate(canvas, "Square", BOX, IC=[1, 1, 1]), typed(canvas, X, Y, NEW)),
    ],
    ids=["field", "note", "box and note"],
)
def test_what_is_typed_over_a_figure_replaces_it(tmp_path, cover):
    page = summary(payroll=lambda canvas: (canvas.drawRightString(X, Y, OLD), cover(canvas)))
    assert values(report(tmp_path, page)) == RIGHT


def test_a_sticky_note_is_not_read(tmp_path):
    page = summary(payroll=lambda canvas: annotate(canvas, "Text", Contents=PDFString(OLD)))
    assert values(report(tmp_path, page)) == WITHOUT_PAYROLL


def holding(path, attachments, page="For the best experience, open this PDF portfolio in Acrobat."):
    document = pypdfium2.PdfDocument(write(path, page).read_bytes())
    for name, content in attachments.items():
        document.new_attachment(name).set_data(content)
    document.save(path)
    return path


@pytest.fixture
def valuation(tmp_path):
    return report(tmp_path, summary()).read_bytes()


def test_a_portfolio_s_pages_are_those_of_its_report(tmp_path, valuation):
    path = holding(tmp_path / "p.pdf", {"data.xlsx": b"PK", "cut.pdf": valuation[:900], "v.pdf": valuation})
    extraction = extract_report(path)
    assert (values(path), facts(extraction)[PAYROLL].page) == (RIGHT, 2)
    assert extraction.notices == [
        "The attachment data.xlsx was not read: it is not a PDF.",
        "The attachment cut.pdf was not read: it is truncated: the end of the PDF is missing,"
        " so fetch it again.",
        "Pages 1-2 are those of the attachment v.pdf.",
    ]


def test_a_report_attached_to_a_letter(tmp_path, valuation):
    path = holding(tmp_path / "letter.pdf", {"report": valuation}, "Dear trustees, please see the attached.")
    assert (values(path), facts(extract_report(path))[PAYROLL].page) == (RIGHT, 3)


def test_a_portfolio_in_a_portfolio(tmp_path, valuation):
    inner = holding(tmp_path / "inner.pdf", {"v.pdf": valuation}).read_bytes()
    assert values(holding(tmp_path / "outer.pdf", {"inner.pdf": inner})) == RIGHT


def test_a_portfolio_without_a_pdf_is_refused_by_cause(tmp_path):
    with pytest.raises(InputError, match=r"portfolio with no PDF that can be read.*data\.xlsx"):
        extract_report(holding(tmp_path / "p.pdf", {"data.xlsx": b"PK"}))


def test_attachments_count_towards_the_limit_on_pages(tmp_path, valuation):
    path = holding(tmp_path / "p.pdf", {"v.pdf": valuation}, COVER)
    with (
        pytest.raises(InputError, match="past the limit pages = 2"),
        open_pdf(path, ReadOptions(limits=Limits(pages=2))),
    ):
        pass


def test_a_form_that_only_its_maker_s_viewer_draws_is_named(tmp_path):
    def page(canvas):
        canvas.drawString(60, 700, "Please wait...")
        catalog = canvas._doc.Catalog
        catalog.AcroForm, catalog.NeedsRendering = PDFDictionary({"XFA": PDFArray([])}), "true"
        catalog.__NoDefault__ = [*catalog.__NoDefault__, "NeedsRendering"]

    assert "(XFA)" in extract_report(write(tmp_path / "form.pdf", page)).notices[0]
