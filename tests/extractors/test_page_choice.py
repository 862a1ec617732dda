"""Pages that cannot hold a pension plan's figure are left unlaid, and none is parsed without need."""

import pypdfium2
import pytest

from extractors.analysis import analyse
from extractors.pdf import open_pdf
from extractors.survey.pages import classify
from tests.extractors.pages import COVER, SUMMARY, write

LIST = "Schedule of Pension Amounts by Employer\n" + "Town of Mockford 1,200,300 2,400,600\n" * 12
HEALTH = "Schedule of Changes in the Net OPEB Liability\nService cost 1,200"
WATER = "Statement of Net Position\nWater Fund\nNet pension liability 1,200"


@pytest.mark.parametrize(
    ("texts", "sponsor", "passed_over"),
    [
        ([LIST, LIST, LIST, SUMMARY], False, [1, 2]),
        ([HEALTH, HEALTH, SUMMARY], True, [1]),
        ([HEALTH, HEALTH], False, []),
        ([f"{HEALTH}\nNote 9: Pension Plan", HEALTH], True, []),
        ([WATER], True, [1]),
        ([WATER], False, []),
        ([WATER.replace("Water", "Police Pension Trust")], True, []),
    ],
)
def test_pages_are_passed_over_by_their_headings(texts, sponsor, passed_over):
    flat = [" ".join(text.lower().split()) for text in texts]
    pages = classify(texts, flat, "pension", sponsor=sponsor, bundle=False)
    assert [page.number for page in pages if page.is_passed_over] == passed_over


@pytest.mark.parametrize(("room", "parsed"), [(1000, 3), (0, 5)])
def test_a_page_is_parsed_once_if_there_is_room_to_keep_it(tmp_path, monkeypatch, room, parsed):
    loads, load = [], pypdfium2.PdfDocument.get_page
    monkeypatch.setattr("extractors.pdf.pages._MOST_KEPT", room)
    with open_pdf(write(tmp_path / "report.pdf", COVER, SUMMARY, SUMMARY)) as pdf:
        monkeypatch.setattr(
            pypdfium2.PdfDocument, "get_page", lambda own, at: loads.append(at) or load(own, at)
        )
        assert all(map(pdf.text, (1, 2, 3)))
        assert pdf.words(2) == pdf.words(3) != []
    assert len(loads) == parsed


def test_kept_pages_outlast_the_reopening_of_a_long_file(tmp_path, monkeypatch):
    monkeypatch.setattr("extractors.pdf.pages._REOPEN_AFTER", 3)
    with open_pdf(write(tmp_path / "report.pdf", COVER, *[SUMMARY] * 4)) as pdf:
        assert [len(layout.tables[0].rows) for layout in analyse(pdf).layouts.values()] == [5] * 4
