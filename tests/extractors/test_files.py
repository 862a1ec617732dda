"""Odd files are read, bad ones are refused by cause, and neither harms the next."""

import json
import os
import signal

import pdfplumber
import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader

from actuarial.errors import InputError
from extractors import analysis, batch
from extractors.pdf.options import Limits, ReadOptions
from extractors.report import extract_report
from tests.extractors.pages import COVER, SUMMARY, accepted, facts, read, write

LIABILITY = ("accrued_liability", 2023)


def _turned(canvas):
    canvas.setPageRotation(90)
    canvas.translate(792, 0)
    canvas.rotate(90)


def _edited(path, change):
    path.write_bytes(change(write(path, COVER, SUMMARY).read_bytes()))
    return path


ORDINARY = {
    "plain": lambda path: write(path, COVER, SUMMARY),
    "rotated": lambda path: write(path, COVER, SUMMARY, prepare=_turned),
    "cropped": lambda path: write(path, COVER, SUMMARY, cropBox=(30, 100, 600, 760)),
    "locked against editing": lambda path: write(
        path, COVER, SUMMARY, encrypt=StandardEncryption("", "x", canModify=0)
    ),
    "junk before the header": lambda path: _edited(path, lambda data: b"HTTP/1.1 200 OK\r\n" * 200 + data),
    "damaged index": lambda path: _edited(path, lambda data: data.replace(b" 00000 n", b" 99999 x")),
}


@pytest.mark.parametrize("form", ORDINARY)
def test_an_ordinary_file_is_read(tmp_path, form):
    assert accepted(extract_report(ORDINARY[form](tmp_path / "report.pdf")))[LIABILITY] == 500_400_100


@pytest.mark.parametrize("form", ["plain", "rotated", "cropped"])
def test_a_box_encloses_its_text_as_pdfplumber_measures(tmp_path, form):
    path = ORDINARY[form](tmp_path / "report.pdf")
    fact = facts(extract_report(path))[LIABILITY]
    with pdfplumber.open(path) as pdf:
        inside = pdfplumber.utils.within_bbox(pdf.pages[fact.page - 1].chars, fact.bbox)
    assert "".join(char["text"] for char in inside) == fact.text == "$500,400,100"


def test_folders_are_searched_whatever_the_names(tmp_path, cli):
    (tmp_path / "in" / "año 2023").mkdir(parents=True)
    path = write(tmp_path / "in" / "año 2023" / "Évaluation finale.PDF", COVER, SUMMARY)
    (tmp_path / "in" / "empty.pdf").touch()
    done = cli("extract", "--json", tmp_path / "in")
    lines = {line["file"]: line for line in map(json.loads, done.out.splitlines())}
    assert (done.status, lines[str(path)]["kind"]) == (1, "valuation")
    assert lines[str(tmp_path / "in" / "empty.pdf")]["error"] == "is empty"


@pytest.mark.parametrize(("limit", "value"), [("pages", 1), ("page_inches", 10), ("file_megabytes", 0.001)])
def test_a_limit_is_named(tmp_path, limit, value):
    with pytest.raises(InputError, match=f"past the limit {limit} = {value}"):
        extract_report(
            write(tmp_path / "report.pdf", COVER, SUMMARY), ReadOptions(limits=Limits(**{limit: value}))
        )


def misbehave(path, options):
    """Stands in for a parser that a file sends astray."""
    if path.stem == "crash":
        os.kill(os.getpid(), signal.SIGSEGV)
    held = b"x" * 600_000_000 if path.stem == "memory" else b""
    while path.stem == "hang" or held:
        pass
    return extract_report(path, options)


@pytest.mark.parametrize(
    ("fault", "limits", "cause"),
    [
        ("crash", {}, "crashed the PDF reader"),
        ("hang", {"page_seconds": 8}, "page_seconds"),
        ("memory", {"memory_megabytes": 500}, "memory_megabytes"),
    ],
)
def test_a_file_that_crashes_hangs_or_swells_harms_only_itself(tmp_path, fault, limits, cause):
    bad, good = (
        write(tmp_path / f"{fault}.pdf", COVER, SUMMARY, SUMMARY),
        write(tmp_path / "good.pdf", COVER, SUMMARY),
    )
    paths, options = [bad, good], ReadOptions(limits=Limits(**limits))
    outcomes = batch.extract_many(
        paths, jobs=1, options=options, reader="tests.extractors.test_files:misbehave"
    )
    errors = {outcome.path.stem: outcome.error for outcome in outcomes}
    assert cause in errors[fault]
    assert errors["good"] is None


def test_a_page_that_trips_the_reader_costs_only_that_page(tmp_path, monkeypatch):
    original = analysis.from_table
    monkeypatch.setattr(
        analysis, "from_table", lambda table, when: original(table, when) if table.page == 2 else 1 / 0
    )
    extraction = read(tmp_path, SUMMARY, SUMMARY)
    assert LIABILITY in accepted(extraction)
    assert [notice[:25] for notice in extraction.notices] == ["Page 3 was not fully read"]


@pytest.fixture
def scanned(tmp_path):
    """The summary is a picture, a little askew."""
    page = pypdfium2.PdfDocument(write(tmp_path / "printed.pdf", SUMMARY))[0]
    picture = page.render(scale=3).to_pil().convert("L").rotate(0.6, fillcolor=255)
    return write(
        tmp_path / "scan.pdf", COVER, lambda canvas: canvas.drawImage(ImageReader(picture), 0, 0, 612, 792)
    )


def test_a_scanned_page_is_read_by_ocr_once(scanned, monkeypatch):
    first = extract_report(scanned)
    assert (accepted(first)[LIABILITY], first.unread_pages) == (500_400_100, [])
    monkeypatch.setattr("extractors.pdf.ocr.sheet.Sheet", None)
    assert extract_report(scanned) == first


def test_without_the_engine_the_unread_pages_are_listed(scanned, monkeypatch):
    from extractors.pdf.ocr import engine

    engine.recognizer.cache_clear()
    monkeypatch.setattr(engine, "find_spec", lambda name: None)
    assert extract_report(scanned).unread_pages == [2]


def test_inspect_draws_a_page_and_gives_its_reasons(tmp_path, cli):
    path = write(tmp_path / "report.pdf", COVER, SUMMARY)
    done = cli("inspect", path, 2, "--out", tmp_path / "page.png", "--cells")
    assert "liability less assets is the unfunded liability" in done.out
    assert (tmp_path / "page.png").read_bytes().startswith(b"\x89PNG")
    assert "report.pdf: has no page 9" in cli("inspect", path, 9).err
