"""Fonts whose map to Unicode gives other signs than the page shows."""

import pytest
from reportlab.pdfbase import pdfmetrics, ttfonts

from extractors.pdf import open_pdf
from extractors.pdf.pictures import picture_of
from extractors.report import extract_report
from tests.extractors.pages import COVER, facts, write
from tests.extractors.pdf.faults import PAYROLL, RIGHT, ROWS, plainly, report, summary, values

SURPLUS = {("actuarial_assets", 2023): 600_100_024, ("unfunded_liability", 2023): -1_699_857}


@pytest.fixture
def mapped(monkeypatch):
    """Gives the name of a font that maps some characters to others."""

    def font(wrong, file="Vera.ttf"):
        right = ttfonts.makeToUnicodeCMap
        lie = lambda name, codes: right(name, [ord(wrong.get(chr(code), chr(code))) for code in codes])  # noqa: E731
        monkeypatch.setattr(ttfonts, "makeToUnicodeCMap", lie)
        pdfmetrics.registerFont(ttfonts.TTFont(file, file))
        return file

    return font


@pytest.mark.parametrize("file", ["Vera.ttf", "VeraBd.ttf", "VeraIt.ttf"])
@pytest.mark.parametrize(
    "wrong",
    [
        {"9": "7"},
        {"8": "0"},
        {"5": "6", "6": "5"},
        {"3": "8", "8": "3", "1": "7", "7": "1"},
        dict(zip("0123456789", "1234567890", strict=True)),
        {"4": "\uf734"},
        {",": "."},
    ],
    ids=ascii,
)
def test_digits_are_read_as_shown(tmp_path, mapped, wrong, file):
    assert values(report(tmp_path, summary(font=mapped(wrong, file)))) == RIGHT


def test_such_a_font_s_figure_needs_a_check(tmp_path, mapped):
    read = facts(extract_report(report(tmp_path, summary(font=mapped({"9": "7"})))))
    assert (read[PAYROLL].status, read["accrued_liability", 2023].status) == ("flagged", "accepted")


def test_the_cover_s_date_is_read_as_shown(tmp_path, mapped):
    font = mapped({"3": "1"})

    def cover(canvas):
        canvas.setFont(font, 12)
        for at, line in enumerate(COVER.splitlines()):
            canvas.drawString(60, 700 - 20 * at, line)

    def page(canvas):
        canvas.setFont(font, 10)
        canvas.drawString(60, 700, "The actuarial valuation uses a discount rate of 7.35% a year.")

    assert values(write(tmp_path / "report.pdf", cover, page)) == {("discount_rate", 2023): 0.0735}


def in_surplus(minus):
    assets, unfunded = (
        (*ROWS[2][:2], "600,100,024", ROWS[2][3]),
        (*ROWS[3][:2], f"{minus}1,699,857", ROWS[3][3]),
    )
    return [*ROWS[:2], assets, unfunded, ROWS[4]]


@pytest.mark.parametrize("named", [*"\x00\x01\x02\x03\x1f −‐‑–—\xad\uf02d\ufffd2?Ð±"], ids=ascii)
def test_a_minus_sign_under_any_name(tmp_path, mapped, named):
    page = summary(rows=in_surplus("−"), font=mapped({"−": named}))
    assert values(report(tmp_path, page)) == RIGHT | SURPLUS


def test_brackets_without_a_name(tmp_path, mapped):
    rows = in_surplus("(")
    rows[3] = (*rows[3][:2], f"{rows[3][2]})", rows[3][3])
    page = summary(rows=rows, font=mapped({"(": "\x0b", ")": "\x0c"}))
    assert values(report(tmp_path, page)) == RIGHT | SURPLUS


def test_a_minus_sign_that_is_drawn(tmp_path):
    def figure(canvas, x, y, text):
        plainly(canvas, x, y, text)
        if text == "1,699,857":
            canvas.rect(x - canvas.stringWidth(text) - 6, y + 2.7, 5, 0.7, stroke=0, fill=1)

    assert values(report(tmp_path, summary(figure, rows=in_surplus("")))) == RIGHT | SURPLUS


def test_a_figure_offered_to_screen_readers_gives_way_to_the_printed_one(tmp_path):
    def figure(canvas, x, y, text):
        canvas.addLiteral("/Span << /ActualText (999,111) >> BDC")
        plainly(canvas, x, y, text)
        canvas.addLiteral("EMC")

    assert values(report(tmp_path, summary(figure))) == RIGHT


def unembedded(path, text, width):
    """A page in a font that the file only names, all of whose letters are `width` thousandths wide."""
    write(path, text, pageCompression=0)
    described = b"/FontDescriptor << /FontName /Absent /Flags 32 /StemV 80 >>"
    widths = b"/FirstChar 32 /LastChar 126 /Widths [278 %s]" % (b"%d " % width * 94)
    path.write_bytes(path.read_bytes().replace(b"/Helvetica", b"/Absent %s %s" % (described, widths)))
    return path


def test_digits_in_an_absent_font_do_not_depend_on_what_was_drawn_before(tmp_path):
    with open_pdf(unembedded(tmp_path / "narrow.pdf", "mw", 200)) as pdf:
        picture_of(pdf, 1)
    with open_pdf(unembedded(tmp_path / "wide.pdf", "1,234,567,890", 556)) as pdf:
        assert [(word.text, word.from_ocr) for word in pdf.words(1)] == [("1,234,567,890", False)]


def test_words_in_an_absent_font_do_not_depend_on_what_was_drawn_before(tmp_path):
    with open_pdf(unembedded(tmp_path / "wide.pdf", "mw", 1400)) as pdf:
        picture_of(pdf, 1)
    with open_pdf(unembedded(tmp_path / "narrow.pdf", "sum from items", 400)) as pdf:
        assert [round(word.x1 - word.x0, 1) for word in pdf.words(1)] == [10.8, 14.4, 18.0]
