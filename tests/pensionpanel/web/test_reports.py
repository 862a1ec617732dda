import io
import os
import time

import numpy as np
import pytest
from PIL import Image

from actuarial.errors import InputError
from extractors.pdf.geometry import Affine
from pensionpanel.web.drawing import _Child
from tests.commands import FIXTURES
from tests.pensionpanel.web.scene import LAYOUTS, box_of, submit, words
from tests.readings import reported


def test_a_box_falls_on_its_figure_however_the_page_lies(client, items):
    report = f"/reports/{items['accrued_liability'].document}"
    for layout, page in LAYOUTS.items():
        frame = client.get(f"{report}/pages/{page}").json()
        pixels = np.array(Image.open(io.BytesIO(client.get(frame["image"]).content))).astype(int)
        rows, columns = np.nonzero(pixels[..., 0] - pixels[..., 1] > 100)
        ink = np.array([columns.min(), rows.min(), columns.max(), rows.max()])
        assert np.ptp(columns) > 3 * np.ptp(rows), f"the {layout} page is not upright"
        clicked = next(number["box"] for number in frame["numbers"] if number["text"] == "1,243,000")
        for box in (box_of("1,243,000", page), clicked):
            marked = np.array(Affine(*frame["matrix"]).box(box)) * (pixels.shape[1::-1] * 2)
            assert marked == pytest.approx(ink, abs=12), layout
        assert frame["scale"] == 1000
    assert [hit["page"] for hit in client.get(f"{report}/hits?text=RESULTS, rotated").json()] == [3]
    assert "has no page 6" in words(client.get(f"{report}/pages/6"))


def test_a_crash_or_a_hang_in_drawing_costs_only_that_page():
    child = _Child()
    with pytest.raises(InputError, match="crashed"):
        child.call(os._exit, (1,), 60)
    assert child.call(abs, (-1,), 60) == 1
    with pytest.raises(InputError, match=r"more than 0\.1 seconds"):
        child.call(time.sleep, (60,), 0.1)


def test_a_clicked_number_is_entered_with_its_provenance(client, workspace, items):
    document = items["accrued_liability"].document
    clicked = {"value": "240,500", "page": 2, "bbox": " ".join(map(str, box_of("240,500", 2))), "scale": 1000}
    submit(client, f"/reports/{document}", "/figures", field="covered_payroll", date="2023-06-30", **clicked)
    value = reported(workspace, "covered_payroll")
    assert (value.value, value.origin, value.source.document) == (240_500_000, "reviewed", document)
    assert (value.source.text, value.source.page, list(value.source.bbox)) == (
        "240,500",
        2,
        box_of("240,500", 2),
    )


def upload(client, name, content):
    response = client.post("/reports", files={"files": (name, content)})
    client.app.state.site.background.wait()
    return response


def test_an_upload_is_read_and_joins_the_panel(client):
    content = (FIXTURES / "exampleton-gasb67-2023.pdf").read_bytes()
    assert "Uploaded 1 report" in words(upload(client, "../../new.pdf", content))
    assert "new.pdf Exampleton Teachers' Retirement System 2023" in words(client.get("/reports"))
    assert "Exampleton" in client.get("/downloads/panel.csv").text
    assert "Already here, as new.pdf" in words(upload(client, "again.pdf", content))


def test_bad_uploads_are_named(client):
    assert "notes.pdf is not a PDF" in words(upload(client, "notes.pdf", b"<html>"))
    upload(client, "cut.pdf", (FIXTURES / "exampleton-gasb67-2023.pdf").read_bytes()[:3000])
    assert "Reports that could not be read cut.pdf Is truncated" in words(client.get("/overview"))
